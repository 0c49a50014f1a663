# SPDX-License-Identifier: GPL-3.0-or-later
id: tanner_bch_decoder
label: BCH Decoder
category: '[Tanner]'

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

inputs:
-   domain: stream
    dtype: byte

outputs:
-   domain: stream
    dtype: byte

templates:
    imports: from gnuradio import tanner
    make: >-
        tanner.bch_decoder(${code}, frame_start_key=${frame_start_key},
        burst_end_key=${burst_end_key})

documentation: >-
    Corrects up to 8, 10 or 12 errors in each frame of bits from a Block Decoder, and removes the
    BCH parity. The first bit of a frame gets the tags ok, in place of the Block Decoder's, and
    bch_corrected. A frame that is not ok passes unchanged.


    Code: the LDPC code of DVB-S2, DVB-T2 or DVB-S2X whose message is the BCH codeword, as a name or
    a Code variable.

file_format: 1
