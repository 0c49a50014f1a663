# SPDX-License-Identifier: GPL-3.0-or-later
id: tanner_bch_decoder
label: BCH Decoder
category: '[Tanner]/5 Standards'
flags: [python, cpp]

parameters:
-   id: code
    label: Code
    dtype: raw
    default: "'dvbs2-normal-1/2'"
-   id: frame_start_key
    label: Frame Start Key
    category: Tags
    dtype: string
    default: '"frame_start"'
    hide: part
-   id: burst_end_key
    label: Burst End Key
    category: Tags
    dtype: string
    default: '"burst_end"'
    hide: part
-   id: packed
    label: Packed Message
    dtype: bool
    default: 'False'
    options: ['True', 'False']
    option_labels: ['on', 'off']
    hide: ${ 'part' if packed == False else 'none' }

inputs:
-   domain: stream
    dtype: byte

outputs:
-   domain: stream
    dtype: byte
-   domain: message
    id: status
    optional: true

templates:
    imports: from gnuradio import tanner
    make: >-
        tanner.bch_decoder(${code}, frame_start_key=${frame_start_key},
        burst_end_key=${burst_end_key}, packed=${packed})

cpp_templates:
    includes: ['#include <gnuradio/tanner/bch.h>', '#include <cmath>']
    declarations: gr::tanner::bch_decoder::sptr ${id};
    make: >-
        <%! from gnuradio.tanner import _cpp as cpp %>this->${id} =
        gr::tanner::bch_decoder::make(${cpp.value(code)}, ${cpp.options(packed=packed,
        frame_start_key=frame_start_key, burst_end_key=burst_end_key)});
    packages: [tanner REQUIRED COMPONENTS blocks]
    link: ['tanner::blocks']

documentation: >-
    Corrects up to 8, 10 or 12 errors in each frame of bits from a Block Decoder, and removes the
    BCH parity. The first bit of a frame gets the tags ok, in place of the Block Decoder's, and
    bch_corrected. A frame that is not ok passes unchanged.


    Code: the LDPC code of DVB-S2, DVB-T2 or DVB-S2X whose message is the BCH codeword, as a name or
    a Code variable.

    With Packed Message, the message is packed bytes. The status port and the getters are those of
    the LDPC Block Decoder.

file_format: 1
