# SPDX-License-Identifier: GPL-3.0-or-later
# The encoder and the decoders of untagged streams.
tanner_encoder:
    label: LDPC Encoder
    category: 2 Encoders and Decoders
    options_of: encoder
    parameters: &parameters
    - code
    - ...
    - {id: frame_start_key, hide: if-default}
    - {id: burst_end_key, hide: if-default}
    - {id: code_key, hide: if-default}
    more_parameters:
    - packed
    -   id: packed_output
        dtype: bool
        default: 'False'
        options: ['True', 'False']
        option_labels: ['on', 'off']
        hide: if-default
        help: >-
            The encoded bits are packed bytes, as GNU Radio's own modulators take them.
    - announce
    changes:
        padding: {note: The encoder warns when it fills up a frame with zeros.}
    inputs: &bits
    - {domain: stream, dtype: byte}
    outputs: *bits
    make: tanner.encoder(${code}, ...)
    callbacks: &setters ['set_code(${code})', 'set_puncture(${puncture})']
    cpp:
        header: encoder
        make: &arguments ${cpp.value(code)}, ...
        callbacks: &cpp_setters ['set_code(${cpp.value(code)})', 'set_puncture(${cpp.value(puncture)})']
    documentation:
    - >-
        Encodes with an LDPC block code or a convolutional (spatially coupled) code. Both streams
        hold one bit per byte, so turn Packed Message on if the input comes from a File Source. Tags
        move with their bits.
    - >-
        The block obeys three tags. The tag frame_start begins a frame, or a time instant of a
        convolutional code, and restarts the puncture mask. The tag burst_end marks the last bit of
        a message, which the padding and the tail then follow. The tag code switches to the code
        that it names.
    - Give the decoder the same Ending, Padding and Puncture Mask.

tanner_block_decoder: &decoder
    label: LDPC Block Decoder
    category: 2 Encoders and Decoders
    options_of: block_decoder
    without: [ending]
    parameters: *parameters
    more_parameters: [{id: packed, when: "{output} in ('bits', 'word')"}]
    changes:
        invert: &invert
            shown_label: >-
                ${ 'Invert Input' if tanner.code(code).notices_inversion(puncture)
                else 'Invert Input (this code cannot notice a wrong sign)' }
    inputs:
    - {domain: stream, dtype: '${ input.port }'}
    - &control {domain: message, id: control, optional: true}
    outputs:
    - {domain: stream, dtype: '${ output.port }'}
    - status
    asserts:
    - ${ not tanner.code(code).is_convolutional or not 'use LDPC Stream Decoder for this code' }
    make: tanner.block_decoder(${code}, ...)
    callbacks: *setters
    cpp: {header: block_decoder, make: *arguments, callbacks: *cpp_setters}
    documentation:
    - Decodes the frames of an LDPC block code by belief propagation.
    - &llrs >-
        The input is log-likelihood ratios (LLRs). A positive LLR favours the bit 1, and 0 and NaN
        are erasures. The output has one bit per byte. Give the decoder the same settings as the
        encoder, but leave Puncture Mask empty if a Depuncturer precedes it. A field is hidden if
        the rule and the schedule do not use it.
    - >-
        The first bit of each frame has the tags ok (whether its parity checks are satisfied),
        iterations and corrected (the number of LLRs whose sign the decoder changed). Other tags
        move with their bits. A frame begins at the first LLR, and at each tag frame_start. The tag
        burst_end marks the last LLR of a message, and the tag code switches to the code that it
        names.

tanner_stream_decoder:
    <<: *decoder
    label: LDPC Stream Decoder
    options_of: stream_decoder
    without: []
    changes:
        code: {default: '"cc-tanner-1/2"'}
        invert: *invert
        schedule:
            note: >-
                Here layered is a sliding-window decoder, and flooding is a pipeline with one
                processor for each iteration. While running, the schedule can change only from one
                dynamic schedule to another.
        sync:
            note: >-
                The alignment is the offset within a time instant, together with the phases of the
                code and of the puncture mask. The tag locked marks each time that it is found. A
                code whose parity checks all have even weight, such as cc-203-1/2, cannot detect an
                inverted stream, and decodes it to inverted bits that are tagged ok.
        flip_patterns:
            note: >-
                It is refused for a time-varying code, and for a code without low-weight codewords,
                such as cc-tanner-1/2.
        perturb: {note: It is refused for a time-varying code.}
        threads: {note: More than one thread makes the latency about six times as long.}
    asserts:
    - ${ tanner.code(code).is_convolutional or not 'use LDPC Block Decoder for this code' }
    make: tanner.stream_decoder(${code}, ...)
    cpp: {header: stream_decoder, make: *arguments, callbacks: *cpp_setters}
    documentation:
    - >-
        Decodes an LDPC convolutional (spatially coupled) code in a sliding window. It runs for ever
        in constant memory, finds the alignment of the stream, and recovers by itself after an
        outage or a slipped sample.
    - *llrs
    - >-
        The latency is about Window times (memory + 1) times k message bits. By default the output
        lags by at most 147,456 bits with cc-tanner-1/2, 4,608 with cc-tanner-short-1/2,
        39,936 with cc-203-1/2, and 51,200 with
        cc-395-2/5; marked padding holds back one segment more. A finite stream comes out whole,
        even if the last few samples of its tail are lost.
    - >-
        The output comes in segments. The first bit of each has the tags ok (whether its parity
        checks are satisfied), iterations and corrected (the number of LLRs whose sign the decoder
        changed). Other tags move with their bits. The tag frame_start begins a time instant and
        restarts the puncture mask, the tag burst_end marks the last LLR of a stream, and the tag
        code switches to the code that it names.

tanner_matched_decoder:
    label: LDPC Rate-Matched Decoder
    category: 5 Standards
    parameters:
    -   id: matching
        dtype: raw
        default: tanner.wifi_matching(8000, "1/2", 52)
        help: The ID of an NR Transport Block, NR Rate Matching or 802.11n Packet Rule block.
    - rule
    - iterations
    - scale
    - invert
    - osd
    - others
    - packed
    - frame_start_key
    inputs:
    - {domain: stream, dtype: float}
    - *control
    outputs: [{domain: stream, dtype: byte}, status]
    make: tanner.matched_decoder(${matching}, ..., **${others})
    callbacks: ['set_options(**${others})']
    cpp:
        header: matching
        make: ${cpp.matching(matching)}, ..., ${cpp.value(frame_start_key)}
    documentation:
    - >-
        Undoes the rate matching of 5G NR or IEEE 802.11n, and decodes each frame of n
        log-likelihood ratios (LLRs) to k bits, one per byte. A positive LLR favours the bit 1. The
        LLRs of repeated bits are added up, and filler bits and shortened bits are treated as known.
    - >-
        The first bit of each frame has the tags ok, iterations and corrected. A tag under Frame
        Start Key begins a new frame. Other tags move with their frame.
