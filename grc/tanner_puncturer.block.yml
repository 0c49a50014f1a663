# SPDX-License-Identifier: GPL-3.0-or-later
id: tanner_puncturer
label: Puncturer
category: '[Tanner]'

parameters:
-   id: pattern
    label: Pattern
    dtype: string
    default: '111110'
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

inputs:
-   domain: stream
    dtype: byte

outputs:
-   domain: stream
    dtype: byte

asserts:
- ${ '1' in pattern and set(pattern) <= set('01') }

templates:
    imports: from gnuradio import tanner
    make: |-
        tanner.puncturer(
            ${pattern}, frame_start_key=${frame_start_key}, burst_end_key=${burst_end_key})

documentation: >-
    Raises a code's rate by leaving out encoded bits. Both streams hold one bit per byte.


    Pattern: a mask of any length, repeated from the first bit on. A bit under 1 is sent and a bit
    under 0 is not, so 111110 turns rate 1/2 into 3/5.


    The tags of a bit that is left out move to the next that is sent. The receiver needs a
    Depuncturer with the same pattern.


    The ID of a Puncture Pattern will do for the mask. It starts again at the tag frame_start and
    after the tag burst_end. Frame Start Key and Burst End Key rename those; an empty one obeys
    none.

file_format: 1
