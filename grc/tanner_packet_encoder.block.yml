# SPDX-License-Identifier: GPL-3.0-or-later
id: tanner_packet_encoder
label: LDPC Packet Encoder
category: '[Tanner]'

parameters:
-   id: code
    label: Code
    dtype: raw
    default: '"wifi-648-1/2"'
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
-   id: transmissions
    label: Transmissions
    category: Retransmission
    dtype: int
    default: '16'
    hide: ${ 'part' if transmissions == 16 else 'none' }
-   id: history
    label: History
    category: Retransmission
    dtype: int
    default: '256'
    hide: part
-   id: code_key
    label: Code Key
    category: Tags
    dtype: string
    default: '"code"'
    hide: part

inputs:
-   domain: message
    id: in
-   domain: message
    id: feedback
    optional: true

outputs:
-   domain: message
    id: out
-   domain: message
    id: failed
    optional: true

asserts:
- ${ 1 <= transmissions <= 16 }

templates:
    imports: from gnuradio import tanner
    make: |-
        tanner.packet_encoder(
            ${code}, puncture=${puncture}, rates=${rates}, order=${order},
            transmissions=${transmissions}, history=${history}, code_key=${code_key})

documentation: >-
    Encodes packets of 1 to 65,536 bytes, with a header and a CRC-32, and whitens them. PDUs of
    packed bytes go in, and PDUs of bits come out, one per byte. The metadata gains packet_number
    and redundancy. A packet that cannot be sent leaves on failed, with the reason.


    Code: the ID of an LDPC Code block, or in quotes a built-in name or a file's path. Either kind
    of code will do. A symbol in the metadata under Code Key names another code for that packet.


    Puncture Mask: such as 1110, where 0 is not sent. Rates: for incremental redundancy instead,
    falling rates such as 5/6,2/3,1/2. Pattern File: the order in which they leave out bits; empty
    for the default order. Both ends must have the same three.


    Connect a decoder's feedback port to this one, and each failure brings the next transmission.
    Transmissions: the most for a packet, which then leaves on failed. History: how many packets are
    kept for that.

file_format: 1
