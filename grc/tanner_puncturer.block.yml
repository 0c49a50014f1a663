# SPDX-License-Identifier: GPL-3.0-or-later
id: tanner_puncturer
label: Puncturer
category: '[Tanner]'

parameters:
-   id: pattern
    label: Pattern
    dtype: string
    default: '1110'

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
    make: tanner.puncturer(${pattern})

documentation: >-
    Raises a code's rate by leaving out encoded bits. Both streams hold one bit per byte.


    Pattern: a mask of any length, repeated from the first bit on. A bit under 1 is sent and a bit
    under 0 is not, so 1110 turns rate 1/2 into 2/3.


    The tags of a bit that is left out move to the next that is sent. The receiver needs a
    Depuncturer with the same pattern.

file_format: 1
