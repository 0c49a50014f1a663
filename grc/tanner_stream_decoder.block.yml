# SPDX-License-Identifier: GPL-3.0-or-later
id: tanner_stream_decoder
label: LDPC Stream Decoder
category: '[Tanner]'

parameters:
-   id: code
    label: Code
    dtype: raw
    default: '"cc-tanner-1/2"'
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
        'approx-min-star']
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
-   id: schedule
    label: Schedule
    dtype: string
    default: 'auto'
    options: ['auto', 'layered', 'flooding', 'rbp', 'node-wise-rbp', 'eds', 'modified-eds']
    hide: ${ 'part' if schedule == 'auto' else 'none' }
-   id: iterations
    label: Iterations
    dtype: raw
    default: '"auto"'
    options: ['"auto"']
    option_labels: ['auto']
    hide: ${ 'part' if iterations == 'auto' else 'none' }
-   id: window
    label: Window
    dtype: raw
    default: '"auto"'
    options: ['"auto"']
    option_labels: ['auto']
    hide: ${ ('part' if window == 'auto' else 'none') if schedule != 'flooding' else 'all' }
-   id: updates
    label: Updates
    dtype: raw
    default: '"auto"'
    options: ['"auto"']
    option_labels: ['auto']
    hide: ${ ('part' if updates == 'auto' else 'none') if schedule in ('rbp', 'node-wise-rbp',
        'eds', 'modified-eds') else 'all' }
-   id: scale
    label: Input Scale
    dtype: raw
    default: '1'
    options: ['1', '"auto"']
    option_labels: ['1', 'auto']
    hide: ${ 'part' if scale == 1 else 'none' }
-   id: ending
    label: Ending
    dtype: enum
    default: 'terminated'
    options: ['terminated', 'open']
    hide: ${ 'part' if ending == 'terminated' else 'none' }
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
-   id: sync
    label: Sync
    category: Tuning
    dtype: bool
    default: 'True'
    options: ['True', 'False']
    option_labels: ['on', 'off']
    hide: ${ 'part' if sync else 'none' }
-   id: flip_patterns
    label: Flip Patterns
    category: Tuning
    dtype: bool
    default: 'False'
    options: ['True', 'False']
    option_labels: ['on', 'off']
    hide: ${ ('part' if not flip_patterns else 'none') if schedule != 'flooding' else 'all' }
-   id: perturb
    label: Perturb
    category: Tuning
    dtype: bool
    default: 'False'
    options: ['True', 'False']
    option_labels: ['on', 'off']
    hide: ${ ('part' if not perturb else 'none') if schedule != 'flooding' else 'all' }
-   id: perturb_tries
    label: Perturb Tries
    category: Tuning
    dtype: raw
    default: '"auto"'
    options: ['"auto"']
    option_labels: ['auto']
    hide: ${ ('part' if perturb_tries == 'auto' else 'none') if schedule != 'flooding' and perturb
        else 'all' }
-   id: perturb_noise
    label: Perturb Noise
    category: Tuning
    dtype: raw
    default: '"auto"'
    options: ['"auto"']
    option_labels: ['auto']
    hide: ${ ('part' if perturb_noise == 'auto' else 'none') if schedule != 'flooding' and perturb
        else 'all' }
-   id: perturb_seed
    label: Perturb Seed
    category: Tuning
    dtype: int
    default: '0'
    hide: ${ ('part' if perturb_seed == 0 else 'none') if schedule != 'flooding' and perturb else
        'all' }
-   id: precision
    label: Precision
    category: Tuning
    dtype: enum
    default: 'auto'
    options: ['auto', 'int8', 'float']
    hide: ${ 'part' if precision == 'auto' else 'none' }
-   id: early_stop
    label: Early Stop
    category: Tuning
    dtype: bool
    default: 'True'
    options: ['True', 'False']
    option_labels: ['on', 'off']
    hide: ${ 'part' if early_stop else 'none' }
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
- ${ tanner.code(code).is_convolutional or not 'use LDPC Block Decoder for this code' }
- ${ input != 'bits' or scale != 'auto' or not 'bits have no gain to measure' }
- ${ input == 'float' or not known_bits or not 'only float input can mark known bits' }
- ${ precision != 'int8' or schedule in ('auto', 'layered', 'flooding') or
    not 'this schedule works in float, so set Precision to auto' }

templates:
    imports: from gnuradio import tanner
    make: |-
        tanner.stream_decoder(
            ${code},
        % if rule() == 'normalized-min-sum':
            factor=${factor},
        % endif
        % if rule() == 'offset-min-sum':
            offset=${offset},
        % endif
        % if schedule() != 'flooding':
            window=${window}, perturb=${perturb}, flip_patterns=${flip_patterns},
        % endif
        % if schedule() in ('rbp', 'node-wise-rbp', 'eds', 'modified-eds'):
            updates=${updates},
        % endif
        % if schedule() != 'flooding' and perturb():
            perturb_tries=${perturb_tries}, perturb_noise=${perturb_noise},
            perturb_seed=${perturb_seed},
        % endif
        % if output != 'bits':
            span='${span}',
        % endif
            input='${input}', output='${output}', rule=${rule}, schedule=${schedule},
            iterations=${iterations}, scale=${scale}, ending='${ending}', padding='${padding}',
            puncture=${puncture}, sync=${sync}, precision='${precision}', early_stop=${early_stop},
            clamp=${clamp}, known_bits=${known_bits}, threads=${threads},
            frame_start_key=${frame_start_key}, burst_end_key=${burst_end_key},
            code_key=${code_key})
    # Quoted names, because GRC puts "self." before any word that is also a variable's name.
    # What depends on the rule or the schedule changes with them, in one call.
    callbacks:
    -   >-
        set_options(**{
        'rule': ${rule},
        'schedule': ${schedule},
        'factor': ${factor} if ${rule} == 'normalized-min-sum' else None,
        'offset': ${offset} if ${rule} == 'offset-min-sum' else None,
        'updates': ${updates} if ${schedule} in ('rbp', 'node-wise-rbp', 'eds', 'modified-eds') else
        None,
        'perturb': ${perturb} if ${schedule} != 'flooding' else None,
        'flip_patterns': ${flip_patterns} if ${schedule} != 'flooding' else None,
        'perturb_tries': ${perturb_tries} if ${schedule} != 'flooding' and ${perturb} else None,
        'perturb_noise': ${perturb_noise} if ${schedule} != 'flooding' and ${perturb} else None,
        'perturb_seed': ${perturb_seed} if ${schedule} != 'flooding' and ${perturb} else None})
    -   "set_options(**{'iterations': ${iterations}})"
    -   "set_options(**{'scale': ${scale}})"
    -   "set_options(**{'clamp': ${clamp}})"
    -   "set_options(**{'early_stop': ${early_stop}})"

documentation: >-
    Decodes an LDPC convolutional code in a sliding window. It runs for ever in constant memory,
    finds its place in the stream, and recovers by itself after an outage or a slipped sample. The
    input is log-likelihood ratios: positive means 1, and 0 and NaN are erasures. The output has one
    bit per byte.


    Input Scale: multiplies the input, to make log-likelihood ratios of it. For BPSK at +1 and -1 in
    noise of variance v it is 2/v. Auto measures BPSK or QPSK soft values of any gain.


    Latency: about Window times (memory + 1) times k message bits. By default the output lags by at
    most 147,456 bits with cc-tanner-1/2, 39,936 with cc-203-1/2, and 51,200 with cc-395-2/5; marked
    padding holds back one segment more. A finite stream comes out whole, even if the last few
    samples of its tail are lost.


    Sync: finds the bit of the instant, the phase of the code and of the mask, and the sign, and
    tags locked each time it has. A code whose checks all have even weight, as those of cc-203-1/2
    do, cannot notice an inverted stream: it decodes to inverted bits, tagged ok.


    The first bit of each segment has the tags ok (whether its checks hold), iterations and
    corrected (received values whose sign was overruled). Other tags move with their bits. A value
    with the tag frame_start begins an instant and the mask, one with burst_end is a stream's last,
    and a tag code names the code from its value on. Frame Start Key, Burst End Key and Code Key
    rename those tags; an empty one obeys none.


    Where a field takes a number, Auto is typed with quotes: "auto". So is "sequence".


    Code: the ID of an LDPC Code block, or in quotes a built-in name or a file's path.


    Rule: sum-product corrects the most, and offset-min-sum is the fast choice. Factor and Offset
    belong to normalized-min-sum and offset-min-sum: a number, or a list with one for each
    iteration. Auto works out a number for the code, and sequence a list.


    Schedule: auto is layered, the fast sliding window. Flooding is a pipeline with a processor for
    each iteration. The last four update first what would change most, and are far slower; Updates
    is their picks for each block.


    Iterations: the most updates of each check. Window: its length in blocks of memory + 1 instants.
    A longer one corrects more and adds latency.


    Input Type: float, int8 with 4 steps to the LLR unit, or hard bits. Output: bits, or as floats
    their posterior, or its extrinsic part, which leaves out the bit's own input. Span: whether
    those cover the message, or all the bits that the code sends.


    Ending, Padding and Puncture Mask: as in the encoder. Open also suits a recording that was cut
    off. Leave the mask empty behind a Depuncturer.


    Flip Patterns: flips any light codeword that brings the bits closer to what was received. It is
    refused for a code without any, such as cc-tanner-1/2. Perturb: adds noise where decoding is
    stuck, and tries again. Perturb Tries, Perturb Noise and Perturb Seed say how often, how much
    and which. Neither stage takes a periodic code.


    Precision: auto is int8, the vector path, wherever the schedule has it. Early Stop: end the work
    once the checks hold. Clamp: the largest message, in LLR units. Known Bits: infinite values are
    certain, and are not clipped.


    Threads: how many decode. More than one cuts the stream into overlapping jobs, which makes
    the latency about six times as long.


    A variable in Rule, Schedule, their own settings, Iterations, Input Scale, Early Stop or Clamp
    takes effect while running. So does a dictionary of options, or one (name . value) pair, on the
    control port. A running stream keeps its Window, and its Schedule changes only among the last
    four.

file_format: 1
