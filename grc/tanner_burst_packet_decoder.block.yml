# SPDX-License-Identifier: GPL-3.0-or-later
id: tanner_burst_packet_decoder
label: LDPC Burst Packet Decoder
category: '[Tanner]'

parameters:
-   id: code
    label: Code
    dtype: raw
    default: '"wifi-648-1/2"'
-   id: codes
    label: Other Codes
    dtype: raw
    default: '[]'
    hide: ${ 'part' if not codes else 'none' }
-   id: rule
    label: Rule
    dtype: string
    default: 'sum-product'
    options: ['sum-product', 'min-sum', 'normalized-min-sum', 'offset-min-sum', 'corrected-min-sum',
        'approx-min-star']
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
    hide: ${ 'part' if scale == 1 else 'none' }
-   id: others
    label: Other Options
    dtype: raw
    default: '{}'
    hide: ${ 'part' if not others else 'none' }
-   id: puncture
    label: Puncture Mask
    dtype: string
    default: ''
    hide: ${ 'part' if not puncture else 'none' }
-   id: rates
    label: Rates
    category: Retransmission
    dtype: string
    default: ''
    hide: ${ 'part' if not rates else 'none' }
-   id: order
    label: Pattern File
    category: Retransmission
    dtype: file_open
    default: ''
    hide: ${ 'part' if not order else 'none' }
-   id: memory
    label: Memory (bytes)
    category: Retransmission
    dtype: int
    default: '16 * 2**20'
    hide: part
-   id: code_key
    label: Code Key
    category: Tags
    dtype: string
    default: '"code"'
    hide: part
-   id: frame_start_key
    label: Frame Start Key
    category: Tags
    dtype: string
    default: '"frame_start"'
    hide: part

inputs:
-   domain: stream
    dtype: float
-   domain: message
    id: control
    optional: true

outputs:
-   domain: message
    id: out
-   domain: message
    id: failed
    optional: true
-   domain: message
    id: feedback
    optional: true

templates:
    imports: from gnuradio import tanner
    make: |-
        tanner.burst_packet_decoder(
            ${code}, codes=${codes}, rule=${rule}, iterations=${iterations}, scale=${scale},
            puncture=${puncture}, rates=${rates}, order=${order}, memory=${memory},
            code_key=${code_key}, frame_start_key=${frame_start_key}, **${others})
    # Quoted names, because GRC puts "self." before any word that is also a variable's name.
    callbacks:
    -   "set_options(**{'rule': ${rule}})"
    -   "set_options(**{'iterations': ${iterations}})"
    -   "set_options(**{'scale': ${scale}})"
    -   "set_options(**${others})"

documentation: >-
    Decodes what an LDPC Packet Encoder sent. A continuous stream of float soft values goes in, and
    PDUs of packed bytes come out. A packet may begin at each tag under Frame Start Key, and its
    header says where it ends. False tags do no harm. The tags of its first value are its metadata.
    Positive means 1. The metadata gains ok, iterations, corrected, packet_number and redundancy.
    Only packets whose CRC holds come out; the others leave on failed, with the reason.


    Code: the ID of an LDPC Code block, or in quotes a built-in name or a file's path. Either kind
    of code will do. A symbol in the metadata under Code Key names another code for that packet.
    Other Codes: a list of those that may come without such metadata; the header tells them apart.


    Rule and Iterations: as in the LDPC Block Decoder. Input Scale: multiplies the input to make
    log-likelihood ratios of it; "auto" measures BPSK or QPSK values of unknown gain. Other Options:
    a dictionary of any others, such as {'threads': 2}. A variable in these four takes effect while
    running, and so does a dictionary on the control port.


    Puncture Mask: such as 1110, where 0 is not sent. Rates: for incremental redundancy instead,
    falling rates such as 5/6,2/3,1/2. Pattern File: the order in which they leave out bits; empty
    for the default order. Both ends must have the same three.


    The feedback port answers each transmission, for the encoder's port of that name. Memory: where
    failed packets wait for more redundancy; the oldest make room.

file_format: 1
