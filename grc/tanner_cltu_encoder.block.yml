# SPDX-License-Identifier: GPL-3.0-or-later
id: tanner_cltu_encoder
label: CLTU Encoder
category: '[Tanner]'

parameters:
-   id: code
    label: Code
    dtype: raw
    default: "'ccsds-tc-128'"
-   id: tail
    label: Tail
    dtype: string
    default: none
    options: [none, ccsds]

inputs:
-   domain: message
    id: in

outputs:
-   domain: message
    id: out
    optional: true
-   domain: message
    id: failed
    optional: true

templates:
    imports: from gnuradio import tanner
    make: >-
        tanner.cltu_encoder(${code}, tail=${tail})

documentation: >-
    Turns each PDU with a CCSDS telecommand transfer frame into a PDU with the bits of its CLTU, one
    to a byte: the start sequence, the randomised codewords and an optional tail. A PDU that is
    empty or longer than 4,096 bytes goes to failed.


    Code: ccsds-tc-128, ccsds-tc-256 or ccsds-tc-512.


    Tail: none, ccsds for the optional tail of ccsds-tc-128, or hexadecimal digits behind 0x.

file_format: 1
