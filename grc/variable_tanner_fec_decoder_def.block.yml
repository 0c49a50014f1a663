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
-   id: scale
    label: Input Scale
    dtype: real
    default: '1'
    hide: ${ 'part' if scale == 1 else 'none' }
-   id: puncture
    label: Puncture Mask
    dtype: string
    default: ''
    hide: ${ 'none' if puncture else 'part' }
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
-   id: schedule
    label: Schedule
    category: Tuning
    dtype: string
    default: 'layered'
    options: ['layered', 'flooding']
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

value: ${ value }

asserts:
- ${ not tanner.code(code).is_convolutional or not 'gr-fec takes block codes only' }

templates:
    imports: from gnuradio import tanner
    var_make: |-
        self.${id} = ${id} = ${'[' * int(ndim)}tanner.fec_decoder(
            ${code},
            rule=${rule},
        % if rule() == 'normalized-min-sum':
            factor=${factor},
        % elif rule() == 'offset-min-sum':
            offset=${offset},
        % endif
            iterations=${iterations}, scale=${scale}, schedule=${schedule},
            precision='${precision}', early_stop=${early_stop}, clamp=${clamp},
            puncture=${puncture}, frames=${frames})\
        % for size in [dim2, dim1][2 - int(ndim):]:
         for _ in range(${size})]\
        % endfor

documentation: >-
    An LDPC block code's decoder for gr-fec's stream, tagged and async decoders, extended ones too.
    Give them this block's ID. The input is log-likelihood ratios: positive means 1, and 0 and NaN
    are erasures. For BPSK at +1 and -1 in noise of variance v, that is the sample times 2/v. The
    output has one bit per byte.


    Input Scale takes the place of the stock decoder's Sigma: for raw samples at +1 and -1 it must
    be 2 / sigma ** 2, or frames will fail.


    A packet must hold whole frames, within the wrapper's MTU. A partial frame is logged as an error
    and gives zeros. gr-fec cannot report a frame that failed; the LDPC Block Decoder does.


    Code: the ID of an LDPC Code block, or in quotes a built-in name or a file's path.


    Rule: sum-product corrects the most, and offset-min-sum is the fast choice. Factor and Offset
    belong to normalized-min-sum and offset-min-sum; auto is 0.8 and 0.5.


    Input Scale: multiplies the input, to make log-likelihood ratios of it.


    Iterations: the most for a frame; auto is 50.


    Puncture Mask: such as 1110, where 0 is not sent; its length must divide the frame's. Use it in
    place of the wrappers' own pattern, and leave that at 11.


    Frames at Once: how many a stream wrapper hands over. A matrix without circulants is decoded
    across frames, and is fastest with 64 or more. The wrapper drops a last batch that is not full.


    Parallelism: 0 makes one object, 1 a list of them for the threaded wrappers, and 2 a list of
    lists for the BER Curve Generator.


    Schedule: layered needs about half the iterations of flooding. Precision: auto is int8, the
    vector path; float is a slower reference. Early Stop: end the work once the checks hold. Clamp:
    the largest message, in LLR units.

file_format: 1
