# SPDX-License-Identifier: GPL-3.0-or-later
id: tanner_block_decoder
label: LDPC Block Decoder
category: '[Tanner]'

parameters:
-   id: code
    label: Code
    dtype: raw
    default: '"wifi-648-1/2"'
-   id: input
    label: Input Type
    dtype: enum
    default: 'float'
    options: ['float', 'int8', 'bits']
    option_attributes:
        port: [float, byte, byte]
    hide: ${ 'part' if input == 'float' else 'none' }
-   id: output
    label: Output
    dtype: enum
    default: 'bits'
    options: ['bits', 'posterior', 'extrinsic']
    option_attributes:
        port: [byte, float, float]
    hide: ${ 'part' if output == 'bits' else 'none' }
-   id: span
    label: Span
    dtype: enum
    default: 'message'
    options: ['message', 'sent']
    hide: ${ ('part' if span == 'message' else 'none') if output != 'bits' else 'all' }
-   id: rule
    label: Rule
    dtype: string
    default: 'sum-product'
    options: ['sum-product', 'min-sum', 'normalized-min-sum', 'offset-min-sum', 'corrected-min-sum',
        'approx-min-star', 'binary', 'gallager-a', 'gallager-b', 'weighted-bit-flip']
-   id: factor
    label: Factor
    dtype: raw
    default: '"auto"'
    options: ['"auto"', '"sequence"']
    option_labels: ['auto', 'sequence']
    hide: ${ 'none' if rule == 'normalized-min-sum' else 'all' }
-   id: offset
    label: Offset
    dtype: raw
    default: '"auto"'
    options: ['"auto"', '"sequence"']
    option_labels: ['auto', 'sequence']
    hide: ${ 'none' if rule == 'offset-min-sum' else 'all' }
-   id: levels
    label: Levels
    dtype: enum
    default: 'auto'
    options: ['auto', '2', '3', '4', 'soft']
    hide: ${ ('part' if levels == 'auto' else 'none') if rule == 'binary' else 'all' }
-   id: zeta
    label: Zeta
    dtype: raw
    default: '"auto"'
    options: ['"auto"']
    option_labels: ['auto']
    hide: ${ ('part' if zeta == 'auto' else 'none') if rule == 'binary' and levels in ('3', '4')
        else 'all' }
-   id: schedule
    label: Schedule
    dtype: string
    default: 'auto'
    options: ['auto', 'layered', 'flooding', 'shuffled', 'wbf-layered', 'rbp', 'node-wise-rbp',
        'eds', 'modified-eds']
    hide: ${ ('part' if schedule == 'auto' else 'none') if rule not in ('binary', 'gallager-a',
        'gallager-b', 'weighted-bit-flip') else 'all' }
-   id: alpha
    label: Alpha
    dtype: raw
    default: '"auto"'
    options: ['"auto"']
    option_labels: ['auto']
    hide: ${ ('part' if alpha == 'auto' else 'none') if rule == 'weighted-bit-flip' or schedule ==
        'wbf-layered' and rule not in ('binary', 'gallager-a', 'gallager-b', 'weighted-bit-flip')
        else 'all' }
-   id: sort
    label: Sort
    dtype: enum
    default: 'always'
    options: ['always', 'once']
    hide: ${ ('part' if sort == 'always' else 'none') if schedule == 'wbf-layered' and rule not in
        ('binary', 'gallager-a', 'gallager-b', 'weighted-bit-flip') else 'all' }
-   id: iterations
    label: Iterations
    dtype: raw
    default: '"auto"'
    options: ['"auto"']
    option_labels: ['auto']
    hide: ${ 'part' if iterations == 'auto' else 'none' }
-   id: scale
    label: Input Scale
    dtype: raw
    default: '1'
    options: ['1', '"auto"']
    option_labels: ['1', 'auto']
    hide: ${ 'all' if rule in ('gallager-a', 'gallager-b') or rule == 'binary' and (levels == '2' or
        input == 'bits') else 'part' if scale == 1 else 'none' }
-   id: padding
    label: Padding
    dtype: enum
    default: 'zeros'
    options: ['zeros', 'marked']
    hide: ${ 'part' if padding == 'zeros' else 'none' }
-   id: puncture
    label: Puncture Mask
    dtype: string
    default: ''
    hide: ${ 'part' if not puncture else 'none' }
-   id: precision
    label: Precision
    category: Tuning
    dtype: enum
    default: 'auto'
    options: ['auto', 'int8', 'float']
    hide: ${ ('part' if precision == 'auto' else 'none') if rule not in ('binary', 'gallager-a',
        'gallager-b', 'weighted-bit-flip') else 'all' }
-   id: early_stop
    label: Early Stop
    category: Tuning
    dtype: bool
    default: 'True'
    options: ['True', 'False']
    option_labels: ['on', 'off']
    hide: ${ ('part' if early_stop else 'none') if rule != 'weighted-bit-flip' else 'all' }
-   id: clamp
    label: Clamp
    category: Tuning
    dtype: raw
    default: '"auto"'
    options: ['"auto"']
    option_labels: ['auto']
    hide: ${ 'part' if clamp == 'auto' else 'none' }
-   id: known_bits
    label: Known Bits
    category: Tuning
    dtype: bool
    default: 'False'
    options: ['True', 'False']
    option_labels: ['on', 'off']
    hide: ${ 'part' if not known_bits else 'none' }
-   id: threads
    label: Threads
    category: Tuning
    dtype: int
    default: '1'
    hide: ${ 'part' if threads == 1 else 'none' }
-   id: frame_start_key
    label: Frame Start Key
    category: Tags
    dtype: string
    default: '"frame_start"'
    hide: ${ 'part' if frame_start_key == 'frame_start' else 'none' }
-   id: burst_end_key
    label: Burst End Key
    category: Tags
    dtype: string
    default: '"burst_end"'
    hide: ${ 'part' if burst_end_key == 'burst_end' else 'none' }
-   id: code_key
    label: Code Key
    category: Tags
    dtype: string
    default: '"code"'
    hide: ${ 'part' if code_key == 'code' else 'none' }

inputs:
-   domain: stream
    dtype: ${ input.port }
-   domain: message
    id: control
    optional: true

outputs:
-   domain: stream
    dtype: ${ output.port }

asserts:
- ${ not tanner.code(code).is_convolutional or not 'use LDPC Stream Decoder for this code' }
- ${ input != 'bits' or scale != 'auto' or rule in ('binary', 'gallager-a', 'gallager-b') or
    not 'bits have no gain to measure' }
- ${ input == 'float' or not known_bits or not 'only float input can mark known bits' }
- ${ output == 'bits' or rule not in ('binary', 'gallager-a', 'gallager-b', 'weighted-bit-flip') or
    not 'this rule gives no soft output' }
- ${ precision != 'int8' or schedule in ('auto', 'layered', 'flooding') or rule in ('binary',
    'gallager-a', 'gallager-b', 'weighted-bit-flip') or
    not 'this schedule works in float, so set Precision to auto' }

templates:
    imports: from gnuradio import tanner
    make: |-
        tanner.block_decoder(
            ${code},
        % if rule() == 'normalized-min-sum':
            factor=${factor},
        % endif
        % if rule() == 'offset-min-sum':
            offset=${offset},
        % endif
        % if rule() not in ('binary', 'gallager-a', 'gallager-b', 'weighted-bit-flip'):
            schedule=${schedule}, precision='${precision}',
        % endif
        % if rule() != 'weighted-bit-flip':
            early_stop=${early_stop},
        % endif
        % if schedule() == 'wbf-layered' and rule() not in ('binary', 'gallager-a', 'gallager-b', 'weighted-bit-flip'):
            sort='${sort}',
        % endif
        % if rule() == 'weighted-bit-flip' or schedule() == 'wbf-layered' and rule() not in ('binary', 'gallager-a', 'gallager-b', 'weighted-bit-flip'):
            alpha=${alpha},
        % endif
        % if rule() == 'binary':
            levels='${levels}',
        % endif
        % if rule() == 'binary' and levels in ('3', '4'):
            zeta=${zeta},
        % endif
        % if not (rule() in ('gallager-a', 'gallager-b') or rule() == 'binary' and (levels == '2' or input == 'bits')):
            scale=${scale},
        % endif
        % if output != 'bits':
            span='${span}',
        % endif
            input='${input}', output='${output}', rule=${rule}, iterations=${iterations},
            padding='${padding}', puncture=${puncture}, clamp=${clamp},
            known_bits=${known_bits}, threads=${threads}, frame_start_key=${frame_start_key},
            burst_end_key=${burst_end_key}, code_key=${code_key})
    # Quoted names, because GRC puts "self." before any word that is also a variable's name.
    # What depends on the rule or the schedule changes with them, in one call.
    callbacks:
    -   >-
        set_options(**{
        'rule': ${rule},
        'factor': ${factor} if ${rule} == 'normalized-min-sum' else None,
        'offset': ${offset} if ${rule} == 'offset-min-sum' else None,
        'schedule': ${schedule} if ${rule} not in ('binary', 'gallager-a', 'gallager-b',
        'weighted-bit-flip') else None,
        'precision': '${precision}' if ${rule} not in ('binary', 'gallager-a', 'gallager-b',
        'weighted-bit-flip') else None,
        'early_stop': ${early_stop} if ${rule} != 'weighted-bit-flip' else None,
        'sort': '${sort}' if ${schedule} == 'wbf-layered' and ${rule} not in ('binary',
        'gallager-a', 'gallager-b', 'weighted-bit-flip') else None,
        'alpha': ${alpha} if ${rule} == 'weighted-bit-flip' or ${schedule} == 'wbf-layered' and
        ${rule} not in ('binary', 'gallager-a', 'gallager-b', 'weighted-bit-flip') else None,
        'scale': None if ${rule} in ('gallager-a', 'gallager-b') or ${rule} == 'binary' and
        ('${levels}' == '2' or '${input}' == 'bits') else ${scale},
        'levels': '${levels}' if ${rule} == 'binary' else None,
        'zeta': ${zeta} if ${rule} == 'binary' and '${levels}' in ('3', '4') else None})
    -   "set_options(**{'iterations': ${iterations}})"
    -   "set_options(**{'clamp': ${clamp}})"

documentation: >-
    Decodes the frames of an LDPC block code. The first soft value begins a frame, as does each that
    has the tag frame_start. The input is log-likelihood ratios: positive means 1, and 0 and NaN are
    erasures. The output has one bit per byte.


    Input Scale: multiplies the input, to make log-likelihood ratios of it. For BPSK at +1 and -1 in
    noise of variance v it is 2/v. Auto measures BPSK or QPSK soft values of any gain. It is hidden
    for gallager-a, gallager-b and binary with 2 levels, which see only signs.


    The first bit of each frame has the tags ok (whether its checks hold), iterations and corrected
    (received values whose sign was overruled). Other tags move with their bits. A value with the
    tag burst_end is a message's last, and a tag code names the code from its value on. Frame Start
    Key, Burst End Key and Code Key rename those tags; an empty one obeys none.


    Where a field takes a number, Auto is typed with quotes: "auto". So is "sequence".


    Code: the ID of an LDPC Code block, or in quotes a built-in name or a file's path.


    Rule: sum-product corrects the most, and offset-min-sum is the fast choice. Factor and Offset
    belong to normalized-min-sum and offset-min-sum: a number, or a list with one for each
    iteration. Auto works out a number for the code, and sequence a list. The last four rules pass
    one-bit messages. Levels is how many sizes of input binary tells apart, and Zeta the size below
    which input is weak.


    Schedule: auto is layered, which needs about half the iterations of flooding. The others work in
    float and are far slower. Of them, rbp and node-wise-rbp leave the fewest errors in few
    iterations, and eds and wbf-layered gain a little on some codes; shuffled and modified-eds gain
    nothing on layered. Sort says when wbf-layered orders the checks. Alpha weighs a bit's own
    reliability there and in weighted-bit-flip.


    Iterations: the most for a frame; auto is 50.


    Input Type: float, int8 with 4 steps to the LLR unit, or hard bits. Output: bits, or as floats
    their posterior, or its extrinsic part, which leaves out the bit's own input. Span: whether
    those cover the message, or all the bits that the code sends.


    Padding and Puncture Mask: as in the encoder. Leave the mask empty behind a Depuncturer.


    Precision: auto is int8, the vector path, wherever the schedule has it. Early Stop: end the work
    once the checks hold. Clamp: the largest message, in LLR units. Known Bits: infinite values are
    certain, and are not clipped.


    Threads: how many decode. The frames come out the same, and in order.


    A variable in Rule, Schedule, their own settings, Iterations, Input Scale, Early Stop or Clamp
    takes effect while running. So does a dictionary of options, or one (name . value) pair, on the
    control port.

file_format: 1
