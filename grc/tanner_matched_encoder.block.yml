# SPDX-License-Identifier: GPL-3.0-or-later
id: tanner_matched_encoder
label: LDPC Rate-Matched Encoder
category: '[Tanner]/5 Standards'
flags: [python, cpp]

parameters:
-   id: matching
    label: Matching
    dtype: raw
    default: 'tanner.wifi_matching(8000, "1/2", 52)'
-   id: frame_start_key
    label: Frame Start Key
    category: Tags
    dtype: string
    default: '"frame_start"'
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

templates:
    imports: from gnuradio import tanner
    make: |-
        tanner.matched_encoder(
            ${matching}, frame_start_key=${frame_start_key}, packed=${packed})

cpp_templates:
    includes: ['#include <gnuradio/tanner/matching.h>', '#include <cmath>']
    declarations: gr::tanner::matched_encoder::sptr ${id};
    make: >-
        <%! from gnuradio.tanner import _cpp as cpp %>this->${id} =
        gr::tanner::matched_encoder::make(${cpp.matching(matching)}, ${cpp.value(frame_start_key)},
        ${cpp.value(packed)});
    packages: [tanner REQUIRED COMPONENTS blocks]
    link: ['tanner::blocks']

documentation: >-
    Encodes each frame of k bits to n bits with the rate matching of 5G NR or IEEE 802.11n, which
    shortens, punctures, repeats and interleaves the codewords. Both streams hold one bit per byte.
    Zeros fill an incomplete last frame, and tags move with their frame.


    Matching: The ID of an NR Transport Block, NR Rate Matching or 802.11n Packet Rule block.


    Frame Start Key: The key of the tag that begins a new frame.


    Packed Message: The message is packed bytes, with the most significant bit first.

file_format: 1
