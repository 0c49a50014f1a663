# SPDX-License-Identifier: GPL-3.0-or-later
id: tanner_cltu_encoder
label: CLTU Encoder
category: '[Tanner]/5 Standards'
flags: [python, cpp]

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

cpp_templates:
    includes: ['#include <gnuradio/tanner/ccsds.h>', '#include <cmath>']
    declarations: gr::tanner::cltu_encoder::sptr ${id};
    make: >-
        <%! from gnuradio.tanner import _cpp as cpp %>this->${id} =
        gr::tanner::cltu_encoder::make(${cpp.value(code)}, ${cpp.value(tail)});
    packages: [tanner REQUIRED COMPONENTS blocks]
    link: ['tanner::blocks']

documentation: >-
    Turns each PDU with a CCSDS telecommand transfer frame into a PDU with the bits of its
    communications link transmission unit (CLTU), one per byte. A CLTU consists of the start
    sequence, the randomised codewords and an optional tail. A PDU that is empty or longer than
    4,096 bytes leaves on the port failed.


    Code: One of the telecommand codes ccsds-tc-128, ccsds-tc-256 and ccsds-tc-512.


    Tail: The tail sequence. It is none, ccsds for the optional tail of ccsds-tc-128, or 0x followed
    by hexadecimal digits.

file_format: 1
