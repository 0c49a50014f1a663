# SPDX-License-Identifier: GPL-3.0-or-later
id: tanner_depuncturer
label: Depuncturer
category: '[Tanner]'

parameters:
-   id: pattern
    label: Pattern
    dtype: string
    default: '1110'

inputs:
-   domain: stream
    dtype: float

outputs:
-   domain: stream
    dtype: float

asserts:
- ${ '1' in pattern and set(pattern) <= set('01') }

templates:
    imports: from gnuradio import tanner
    make: tanner.depuncturer(${pattern})

documentation: >-
    Puts an erasure, the soft value 0, wherever a Puncturer left out a bit. Tags move with their
    values.


    Pattern: the Puncturer's mask of 1 (sent) and 0 (not sent), repeated from the first value on.


    A decoder's own Puncture Mask does the same job without this block.

file_format: 1
