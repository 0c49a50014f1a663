# SPDX-License-Identifier: GPL-3.0-or-later
# The definitions for gr-fec's encoders and decoders.
variable_tanner_fec_encoder_def: &definition
    label: LDPC Encoder Definition (gr-fec)
    category: 7 For gr-fec
    flags: [show_id]
    options_of: encoder
    without: [ending, padding]
    parameters:
    - code
    - ...
    - &value {id: value, dtype: raw, default: '"ok"', hide: all}
    - &ndim
        id: ndim
        label: Parallelism
        dtype: enum
        default: '0'
        options: ['0', '1', '2']
        hide: if-default
        help: >-
            With 0 the variable is one object. With 1 it is a list of them, for the threaded
            wrappers, and with 2 it is a list of lists, for the BER Curve Generator.
    - &dim1
        id: dim1
        label: Dimension 1
        dtype: int
        default: '4'
        when: 'int({ndim}) >= 1'
        help: The length of the list.
    - &dim2
        id: dim2
        label: Dimension 2
        dtype: int
        default: '4'
        when: 'int({ndim}) >= 2'
        help: The length of each inner list.
    changes:
        puncture: &puncture
            note: >-
                The mask's length must divide the frame's length. Use it instead of the wrapper's
                own Puncture Pattern, and leave that at 11.
    value: ${ value }
    asserts:
    - ${ not tanner.code(code).is_convolutional or not 'gr-fec takes block codes only' }
    var_make: |-
        self.${id} = ${id} = ${'[' * int(ndim)}tanner.fec_encoder(${code}, ...)\
        % for size in [dim2, dim1][2 - int(ndim):]:
         for _ in range(${size})]\
        % endfor
    documentation:
    - >-
        Defines the encoder of an LDPC block code for gr-fec's stream, tagged and async encoders,
        including the extended ones. Give them this block's ID.
    - >-
        A packet must hold whole frames of k bits, any number of them. Any other packet is logged as
        an error and yields no bits.

variable_tanner_fec_decoder_def:
    <<: *definition
    label: LDPC Decoder Definition (gr-fec)
    options_of: block_decoder
    without: [ending, padding, input, output, span, threads]
    parameters:
    - code
    - ...
    -   id: frames
        label: Frames at Once
        dtype: int
        default: '1'
        hide: if-default
        help: >-
            The number of frames that a stream wrapper passes at once. A code that is not
            quasi-cyclic is decoded with one frame in each SIMD lane, so it is fastest with 64 or
            more. The wrapper drops a last batch that is not full.
    - *value
    - *ndim
    - *dim1
    - *dim2
    changes:
        puncture: *puncture
    var_make: |-
        self.${id} = ${id} = ${'[' * int(ndim)}tanner.fec_decoder(${code}, ...)\
        % for size in [dim2, dim1][2 - int(ndim):]:
         for _ in range(${size})]\
        % endfor
    documentation:
    - >-
        Defines the decoder of an LDPC block code for gr-fec's stream, tagged and async decoders,
        including the extended ones. Give them this block's ID. A field is hidden if the rule and
        the schedule do not use it.
    - >-
        The input is log-likelihood ratios (LLRs). A positive LLR favours the bit 1, and 0 and NaN
        are erasures. Input Scale replaces the stock decoder's Sigma, and raw samples will fail to
        decode if it is left at 1. The output has one bit per byte.
    - >-
        A packet must hold whole frames, within the wrapper's MTU. A partial frame is logged as an
        error and gives zeros. gr-fec cannot report a frame that failed; the LDPC Block Decoder
        does.
