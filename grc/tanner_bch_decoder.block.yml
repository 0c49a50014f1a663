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
    Corrects up to 8, 10 or 12 errors in each frame of bits from an LDPC Block Decoder, with DVB's
    outer BCH code, and removes the BCH parity bits. The first bit of a frame gets the tag
    bch_corrected, and a tag ok that replaces the LDPC decoder's. A frame that is not ok passes
    uncorrected.


    The port status and the getters are like those of the LDPC Block Decoder.


    Code: The LDPC code of DVB-S2, DVB-T2 or DVB-S2X whose message is the BCH codeword. Give its
    name in quotes, or the ID of an LDPC Code block.


    Packed Message: The message is packed bytes, with the most significant bit first.


    Frame Start Key, Burst End Key: The keys of the tags on the first item of a frame and on the
    last item of a burst. An empty key turns that tag off.

file_format: 1
