# SPDX-License-Identifier: GPL-3.0-or-later
id: tanner_matched_encoder
label: LDPC Rate-Matched Encoder
category: '[Tanner]'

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
            ${matching}, frame_start_key=${frame_start_key})

documentation: >-
    Encodes each k bits to n by a standard's own rule of shortening, puncturing, repetition and
    interleaving. Both streams hold one bit per byte. A partial last frame is filled with zeros.


    Matching: the ID of an NR Transport Block, NR Rate Matching or 802.11n Packet Rule block. A tag under Frame Start
    Key begins a new frame. Other tags move with their frame.

file_format: 1
