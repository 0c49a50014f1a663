# SPDX-License-Identifier: GPL-3.0-or-later
id: tanner_stream_decoder
label: LDPC Stream Decoder
category: '[Tanner]'

parameters:
-   id: code
    label: Code
    dtype: raw
    default: '"cc-203-1/2"'
-   id: input
    label: Input Type
    dtype: enum
    default: 'float'
    options: ['float', 'int8']
    option_attributes:
        port: [float, byte]
    hide: ${ 'part' if input == 'float' else 'none' }
-   id: rule
    label: Rule
    dtype: string
    default: 'sum-product'
    options: ['sum-product', 'min-sum', 'normalized-min-sum', 'offset-min-sum', 'approx-min-star']
-   id: factor
    label: Factor
    dtype: raw
    default: '"auto"'
    options: ['"auto"']
    option_labels: ['auto']
    hide: ${ 'none' if rule == 'normalized-min-sum' else 'all' }
-   id: offset
    label: Offset
    dtype: raw
    default: '"auto"'
    options: ['"auto"']
    option_labels: ['auto']
    hide: ${ 'none' if rule == 'offset-min-sum' else 'all' }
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
    hide: ${ 'part' if window == 'auto' else 'none' }
-   id: scale
    label: Input Scale
    dtype: real
    default: '1'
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
    hide: ${ 'none' if puncture else 'part' }
-   id: schedule
    label: Schedule
    category: Tuning
    dtype: string
    default: 'layered'
    options: ['layered']
    hide: ${ 'part' if schedule == 'layered' else 'none' }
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
-   id: threads
    label: Threads
    category: Tuning
    dtype: int
    default: '1'
    hide: ${ 'part' if threads == 1 else 'none' }

inputs:
-   domain: stream
    dtype: ${ input.port }
-   domain: message
    id: control
    optional: true

outputs:
-   domain: stream
    dtype: byte

asserts:
- ${ tanner.code(code).is_convolutional or not 'use LDPC Block Decoder for this code' }

templates:
    imports: from gnuradio import tanner
    make: |-
        tanner.stream_decoder(
            ${code},
            rule=${rule},
        % if rule() == 'normalized-min-sum':
            factor=${factor},
        % elif rule() == 'offset-min-sum':
            offset=${offset},
        % endif
            iterations=${iterations}, scale=${scale}, schedule=${schedule},
            precision='${precision}', early_stop=${early_stop}, clamp=${clamp},
            input='${input}', threads=${threads},
            window=${window}, ending='${ending}', padding='${padding}', puncture=${puncture})
    # Quoted names, because GRC puts "self." before any word that is also a variable's name.
    callbacks:
    -   >-
        set_options(**{'rule': ${rule},
        'factor': ${factor} if ${rule} == 'normalized-min-sum' else None,
        'offset': ${offset} if ${rule} == 'offset-min-sum' else None})
    -   "set_options(**{'iterations': ${iterations}})"
    -   "set_options(**{'scale': ${scale}})"
    -   "set_options(**{'schedule': ${schedule}})"
    -   "set_options(**{'early_stop': ${early_stop}})"
    -   "set_options(**{'clamp': ${clamp}})"

documentation: >-
    Decodes an LDPC convolutional code in a sliding window. It runs for ever in constant memory,
    recovers by itself after an outage, and can join a stream late, at the first bit of any time
    instant. The input is log-likelihood ratios: positive means 1, and 0 and NaN are erasures. For
    BPSK at +1 and -1 in noise of variance v, that is the sample times 2/v. The output has one bit
    per byte.


    Latency: about Window times (memory + 1) times k message bits. At the default window of 64 the
    output lags by at most 39,936 bits with cc-203-1/2, and 51,200 with cc-395-2/5; marked padding
    holds back one stretch more. A finite stream comes out whole, even if the last few samples of its
    tail are lost.


    A code whose checks all have even weight, as those of cc-203-1/2 do, cannot notice an inverted
    stream: it decodes to inverted bits, tagged ok. cc-395-2/5 does notice.


    The first bit of each stretch has the tags ok (whether its checks hold), iterations and
    corrected (received values whose sign was overruled). Other tags move with their bits.


    Code: the ID of an LDPC Code block, or in quotes a built-in name or a file's path.


    Rule: sum-product corrects the most, and offset-min-sum is the fast choice. Factor and Offset
    belong to normalized-min-sum and offset-min-sum; auto is 0.8 and 0.5.


    Input Type: float, or int8 with 4 steps to the LLR unit.


    Input Scale: multiplies the input, to make log-likelihood ratios of it.


    Iterations: the most updates of each check; auto is 200.


    Window: its length in blocks of memory + 1 instants. A longer one corrects more and adds
    latency.


    Ending, Padding and Puncture Mask: as in the encoder. Open also suits a recording that was cut
    off. Leave the mask empty behind a Depuncturer.


    Precision: auto is int8, the vector path; float is a slower reference. Early Stop: end the work
    once the checks hold. Clamp: the largest message, in LLR units.


    Threads: how many decode. More than one cuts the stream into overlapping segments, which makes
    the latency about six times as long.


    A variable in Rule, Factor, Offset, Iterations, Input Scale, Schedule, Early Stop or Clamp takes
    effect while running. So does a dictionary of options, or one (name . value) pair, on the
    control port.

file_format: 1
