# SPDX-License-Identifier: GPL-3.0-or-later
id: variable_tanner_fec_decoder_def
label: LDPC Decoder Definition (gr-fec)
category: '[Tanner]'
flags: [show_id]

parameters:
-   id: code
    label: Code
    dtype: raw
    default: '"wifi-648-1/2"'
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
    hide: ${ 'all' if rule in ('gallager-a', 'gallager-b') or rule == 'binary' and levels == '2'
        else 'part' if scale == 1 else 'none' }
-   id: puncture
    label: Puncture Mask
    dtype: string
    default: ''
    hide: ${ 'part' if not puncture else 'none' }
-   id: frames
    label: Frames at Once
    dtype: int
    default: '1'
    hide: ${ 'part' if frames == 1 else 'none' }
-   id: value
    label: Value
    dtype: raw
    default: '"ok"'
    hide: all
-   id: ndim
    label: Parallelism
    dtype: enum
    default: '0'
    options: ['0', '1', '2']
    hide: ${ 'part' if ndim == '0' else 'none' }
-   id: dim1
    label: Dimension 1
    dtype: int
    default: '4'
    hide: ${ 'none' if int(ndim) >= 1 else 'all' }
-   id: dim2
    label: Dimension 2
    dtype: int
    default: '4'
    hide: ${ 'none' if int(ndim) >= 2 else 'all' }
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

value: ${ value }

asserts:
- ${ not tanner.code(code).is_convolutional or not 'gr-fec takes block codes only' }
- ${ precision != 'int8' or schedule in ('auto', 'layered', 'flooding') or rule in ('binary',
    'gallager-a', 'gallager-b', 'weighted-bit-flip') or
    not 'this schedule works in float, so set Precision to auto' }

templates:
    imports: from gnuradio import tanner
    var_make: |-
        self.${id} = ${id} = ${'[' * int(ndim)}tanner.fec_decoder(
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
        % if not (rule() in ('gallager-a', 'gallager-b') or rule() == 'binary' and levels == '2'):
            scale=${scale},
        % endif
            rule=${rule}, iterations=${iterations}, puncture=${puncture},
            frames=${frames}, clamp=${clamp}, known_bits=${known_bits})\
        % for size in [dim2, dim1][2 - int(ndim):]:
         for _ in range(${size})]\
        % endfor

documentation: >-
    An LDPC block code's decoder for gr-fec's stream, tagged and async decoders, extended ones too.
    Give them this block's ID. The input is log-likelihood ratios: positive means 1, and 0 and NaN
    are erasures. The output has one bit per byte.


    Input Scale: multiplies the input, to make log-likelihood ratios of it. For BPSK at +1 and -1 in
    noise of variance v it is 2/v. Auto measures BPSK or QPSK soft values of any gain. It takes the
    place of the stock decoder's Sigma; left at 1 for raw samples, frames will fail. It is hidden
    for gallager-a, gallager-b and binary with 2 levels, which see only signs.


    A packet must hold whole frames, within the wrapper's MTU. A partial frame is logged as an error
    and gives zeros. gr-fec cannot report a frame that failed; the LDPC Block Decoder does.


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


    Puncture Mask: such as 1110, where 0 is not sent, or the ID of a Puncture Pattern; its length
    must divide the frame's. Use it in place of the wrappers' own pattern, and leave that at 11.


    Frames at Once: how many a stream wrapper hands over. A matrix without circulants is decoded
    across frames, and is fastest with 64 or more. The wrapper drops a last batch that is not full.


    Parallelism: 0 makes one object, 1 a list of them for the threaded wrappers, and 2 a list of
    lists for the BER Curve Generator.


    Precision: auto is int8, the vector path, wherever the schedule has it. Early Stop: end the work
    once the checks hold. Clamp: the largest message, in LLR units. Known Bits: infinite values are
    certain, and are not clipped.

file_format: 1
