# SPDX-License-Identifier: GPL-3.0-or-later
# The encoders and decoders of packets.
tanner_packet_encoder: &encoder
    label: LDPC Packet Encoder
    category: 3 Packets
    parameters:
    - &code
        id: code
        note: >-
            It may be a block code or a convolutional code. A packet can name another code in its
            metadata, as a symbol under the Code Key.
    - puncture
    - &rates
        id: rates
        category: Retransmission
        dtype: string
        default: ''
        hide: if-default
        help: >-
            Decreasing code rates such as 5/6,2/3,1/2, for HARQ with incremental redundancy instead
            of a mask. The first transmission has the first rate, and each retransmission adds the
            bits that lower it to the next. Both ends must have the same Puncture Mask, Rates and
            Pattern File.
    - &order
        <<: *rates
        id: order
        label: Pattern File
        dtype: file_open
        help: >-
            A file that gives the order in which the Rates puncture bits. Leave it empty for the
            default order.
    -   id: transmissions
        category: Retransmission
        dtype: int
        default: '16'
        hide: if-default
        help: >-
            The number of transmissions after which a packet is given up. It then leaves on the port
            failed.
    -   id: history
        category: Retransmission
        dtype: int
        default: '256'
        hide: part
        help: The number of packets that are kept for retransmission.
    - code_key
    inputs:
    - &in {domain: message, id: in}
    - &feedback {domain: message, id: feedback, optional: true}
    outputs:
    - &out {domain: message, id: out}
    - &failed {domain: message, id: failed, optional: true}
    more_parameters:
    - &backlog
        id: backlog
        label: Backlog (bytes)
        category: Tuning
        dtype: int
        default: 256 * 2**20
        hide: part
        help: >-
            The most memory that waiting PDUs may take. Above it, the oldest leave on the port
            failed. 0 means no limit.
    asserts:
    - ${ 1 <= transmissions <= 16 }
    make: tanner.packet_encoder(${code}, ...)
    callbacks: &setters ['set_code(${code})', 'set_puncture(${puncture})']
    cpp:
        header: packets
        make: >-
            ${cpp.value(code)}, ${cpp.packet_settings(code, puncture=puncture, rates=rates,
            order=order, code_key=code_key, transmissions=transmissions, history=history)}
        then: &set_backlog ' this->${id}->set_backlog(${cpp.value(backlog)});'
        callbacks: &cpp_setters ['set_code(${cpp.value(code)})', 'set_puncture(${cpp.value(puncture)})']
    documentation:
    - &encodes Encodes packets of 1 to 65,536 bytes, with a header and a CRC-32, and whitens them.
    - PDUs of packed bytes go in, and PDUs of bits come out, one per byte.
    - &sending >-
        The block adds packet_number and redundancy to the metadata. A packet that cannot be sent
        leaves on the port failed, with the reason. For retransmission (HARQ), connect a decoder's
        port feedback to this block's, and each failure then causes the next transmission.

tanner_tagged_packet_encoder:
    <<: *encoder
    label: LDPC Tagged Packet Encoder
    more_parameters: [length_key]
    inputs: [&bytes {domain: stream, dtype: byte}, *feedback]
    outputs: [*bytes, *failed]
    make: tanner.tagged_packet_encoder(${code}, ...)
    cpp:
        header: packets
        make: >-
            ${cpp.value(code)}, ${cpp.packet_settings(code, puncture=puncture, rates=rates,
            order=order, code_key=code_key, transmissions=transmissions, history=history,
            length_key=length_key)}
        callbacks: *cpp_setters
    documentation:
    - *encodes
    - >-
        Both sides are tagged streams, with the length under Length Key: packed bytes go in, and
        bits come out, one per byte. A packet's tags are its metadata, and come out on its first
        bit.
    - *sending

tanner_packet_decoder: &decoder
    label: LDPC Packet Decoder
    category: 3 Packets
    parameters:
    - *code
    -   id: codes
        label: Other Codes
        dtype: raw
        default: '[]'
        hide: if-default
        help: >-
            A list of other codes that packets may use without naming them in their metadata. Each
            packet's header identifies its code.
    - rule
    - iterations
    - scale
    - invert
    - {id: osd, note: It also applies to the header.}
    - others
    - puncture
    - *rates
    - *order
    -   id: memory
        label: Memory (bytes)
        category: Retransmission
        dtype: int
        default: 16 * 2**20
        hide: part
        help: >-
            The memory in which the LLRs of failed packets wait to be combined with a
            retransmission. When it is full, the oldest are discarded.
    - code_key
    more_parameters: [*backlog]
    inputs: [*in, &control {domain: message, id: control, optional: true}]
    outputs: [*out, *failed, *feedback, status]
    make: tanner.packet_decoder(${code}, ..., **${others})
    callbacks: ['set_options(**${others})', 'set_code(${code})', 'set_puncture(${puncture})']
    cpp:
        header: packets
        make: >-
            ${cpp.value(code)}, ..., ${cpp.packet_settings(code, puncture=puncture, rates=rates,
            order=order, code_key=code_key, codes=codes, memory=memory)}
        then: *set_backlog
        callbacks: *cpp_setters
    documentation:
    - &decodes >-
        Decodes the packets of an LDPC Packet Encoder from float log-likelihood ratios (LLRs). A
        positive LLR favours the bit 1.
    - >-
        PDUs of LLRs go in, and PDUs of packed bytes come out. A packet begins at the first LLR, and
        anything may follow it.
    - &receiving >-
        The block adds ok, iterations, corrected, packet_number and redundancy to the metadata. Only
        packets whose CRC is correct are output, and the others leave on the port failed, with the
        reason. The port feedback acknowledges each transmission, for the encoder's port of the same
        name.

tanner_tagged_packet_decoder:
    <<: *decoder
    label: LDPC Tagged Packet Decoder
    more_parameters: [length_key]
    inputs: &stream [{domain: stream, dtype: float}, *control]
    outputs: [*bytes, *failed, *feedback, status]
    make: tanner.tagged_packet_decoder(${code}, ..., **${others})
    cpp:
        header: packets
        make: >-
            ${cpp.value(code)}, ..., ${cpp.packet_settings(code, puncture=puncture, rates=rates,
            order=order, code_key=code_key, codes=codes, memory=memory,
            length_key=length_key)}
        callbacks: *cpp_setters
    documentation:
    - *decodes
    - >-
        Both sides are tagged streams, with the length under Length Key: LLRs go in, and packed
        bytes come out. A packet begins at the tag, and anything may follow it. Its tags are its
        metadata.
    - *receiving

tanner_burst_packet_decoder:
    <<: *decoder
    label: LDPC Burst Packet Decoder
    more_parameters: [frame_start_key]
    inputs: *stream
    make: tanner.burst_packet_decoder(${code}, ..., **${others})
    cpp:
        header: packets
        make: >-
            ${cpp.value(code)}, ..., ${cpp.packet_settings(code, puncture=puncture, rates=rates,
            order=order, code_key=code_key, codes=codes, memory=memory,
            frame_start_key=frame_start_key)}
        callbacks: *cpp_setters
    documentation:
    - *decodes
    - >-
        A continuous stream of LLRs goes in, and PDUs of packed bytes come out. A packet may begin
        at each tag under Frame Start Key, and its header says where it ends. False tags do no harm.
        The tags of its first LLR are its metadata.
    - *receiving
