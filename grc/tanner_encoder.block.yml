# SPDX-License-Identifier: GPL-3.0-or-later
id: tanner_encoder
label: LDPC Encoder
category: '[Tanner]'

parameters:
-   id: code
    label: Code
    dtype: raw
    default: '"wifi-648-1/2"'
-   id: ending
    label: Ending
    dtype: enum
    default: 'terminated'
    options: ['terminated', 'open']
    hide: ${ 'part' if ending == 'terminated' else 'none' }
-   id: padding
    label: Padding
    dtype: enum
    default: 'zeros'
    options: ['zeros', 'marked']
    hide: ${ 'part' if padding == 'zeros' else 'none' }
-   id: puncture
    label: Puncture Mask
    dtype: string
    default: ''
    hide: ${ 'none' if puncture else 'part' }
-   id: frame_start_key
    label: Frame Start Key
    category: Tags
    dtype: string
    default: '"frame_start"'
    hide: ${ 'part' if frame_start_key == 'frame_start' else 'none' }
-   id: burst_end_key
    label: Burst End Key
    category: Tags
    dtype: string
    default: '"burst_end"'
    hide: ${ 'part' if burst_end_key == 'burst_end' else 'none' }
-   id: code_key
    label: Code Key
    category: Tags
    dtype: string
    default: '"code"'
    hide: ${ 'part' if code_key == 'code' else 'none' }

inputs:
-   domain: stream
    dtype: byte

outputs:
-   domain: stream
    dtype: byte

templates:
    imports: from gnuradio import tanner
    make: |-
        tanner.encoder(
            ${code},
            ending='${ending}', padding='${padding}', puncture=${puncture},
            frame_start_key=${frame_start_key}, burst_end_key=${burst_end_key},
            code_key=${code_key})

documentation: >-
    Encodes with an LDPC block code or convolutional code. Both streams hold one bit per byte, so
    put Unpack K Bits after a source of packed bytes. Tags move with their bits.


    Code: the ID of an LDPC Code block, or in quotes a built-in name or a file's path.


    Ending: a terminated convolutional stream ends with a tail that protects its last bits; an open
    one has none. A block code has no tail.


    Padding: zeros fills up a partial last frame, with a warning. Marked always adds a 1 and then
    zeros, which the decoder removes, so that a file keeps its length.


    Puncture Mask: such as 1110, repeated over the encoded bits; 0 is not sent. Empty sends all.
    The ID of a Puncture Pattern will do too.


    A bit with the tag frame_start begins a frame or instant, and the mask. One with burst_end is a
    message's last, so the padding and the tail follow. A tag code names the code from its bit on.
    Frame Start Key, Burst End Key and Code Key rename those tags; an empty one obeys none.


    Give the decoder the same Ending, Padding and Puncture Mask.

file_format: 1
