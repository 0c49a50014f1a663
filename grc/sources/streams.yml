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
        help: The encoded bits are packed bytes too, as GNU Radio's own modulators take them.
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
        hold one bit per byte, so turn Packed Message on behind a File Source. Tags move with their
        bits.
    - >-
        A bit with the tag frame_start begins a frame or instant, and the mask. A bit with burst_end
        is a message's last, so the padding and the tail follow. The tag code names the code from
        its bit on.
    - &keys >-
        Frame Start Key, Burst End Key and Code Key rename the tags frame_start, burst_end and code.
        With an empty key, the block obeys no such tag.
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
    - Decodes the frames of an LDPC block code.
    - &llrs >-
        The input is log-likelihood ratios (LLRs): positive means 1, and 0 and NaN are erasures. The
        output has one bit per byte. Give the decoder the encoder's settings, but leave Puncture
        Mask empty behind a Depuncturer. A field is hidden if the rule and schedule do not use it.
    - >-
        The first bit of each frame has the tags ok (whether its parity checks hold), iterations and
        corrected (the count of LLRs whose sign was overruled). Other tags move with their bits. A
        frame begins at the first LLR, and at each that has the tag frame_start. An LLR with
        burst_end is a message's last, and the tag code names the code from its LLR on.
    - *keys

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
                Layered is the sliding window, and flooding is a pipeline with a processor for each
                iteration. A running stream can change only from one dynamic schedule to another.
        sync:
            note: >-
                The alignment is the offset within an instant, and the phases of the code and of the
                mask. The tag locked marks each time that it is found. A code whose checks all have
                even weight, as those of cc-203-1/2 do, cannot notice an inverted stream: it decodes
                to inverted bits, tagged ok.
        flip_patterns:
            note: It is refused for a periodic code, and for one without any, such as cc-tanner-1/2.
        perturb: {note: It is refused for a periodic code.}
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
        The first bit of each segment has the tags ok (whether its parity checks hold), iterations
        and corrected (the count of LLRs whose sign was overruled). Other tags move with their bits.
        An LLR with the tag frame_start begins an instant and the mask, one with burst_end is a
        stream's last, and the tag code names the code from its LLR on.
    - *keys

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
        Decodes each n log-likelihood ratios (LLRs) to k bits, one per byte. Positive means 1. The
        LLRs of repeated bits are added up, and fillers and shortened bits are known.
    - >-
        The first bit of each frame has the tags ok, iterations and corrected. A tag under Frame
        Start Key begins a new frame. Other tags move with their frame.
