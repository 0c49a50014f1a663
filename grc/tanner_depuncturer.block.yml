# SPDX-License-Identifier: GPL-3.0-or-later
id: tanner_depuncturer
label: Depuncturer
category: '[Tanner]/2 Encoders and Decoders'
flags: [python, cpp]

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
    dtype: float

outputs:
-   domain: stream
    dtype: float

asserts:
- ${ '1' in pattern and set(pattern) <= set('01') }

templates:
    imports: from gnuradio import tanner
    make: |-
        tanner.depuncturer(
            ${pattern}, frame_start_key=${frame_start_key}, burst_end_key=${burst_end_key})
    callbacks:
    - set_pattern(${pattern})

cpp_templates:
    includes: ['#include <gnuradio/tanner/depuncturer.h>', '#include <cmath>']
    declarations: gr::tanner::depuncturer::sptr ${id};
    make: >-
        <%! from gnuradio.tanner import _cpp as cpp %>this->${id} =
        gr::tanner::depuncturer::make(${cpp.value(pattern)},
        ${cpp.options(frame_start_key=frame_start_key, burst_end_key=burst_end_key)});
    callbacks:
    - >-
        <%! from gnuradio.tanner import _cpp as cpp %>set_pattern(${cpp.value(pattern)})
    packages: [tanner REQUIRED COMPONENTS blocks]
    link: ['tanner::blocks']

documentation: >-
    Puts an erasure, a log-likelihood ratio (LLR) of 0, wherever a Puncturer left out a bit. Tags
    move with their LLRs.


    Pattern: the Puncturer's mask of 1 (sent) and 0 (not sent), repeated from the first LLR on.


    A decoder's own Puncture Mask does the same job without this block.


    The ID of a Puncture Pattern will do for the mask. It starts again at the tag frame_start and
    after the tag burst_end. Frame Start Key and Burst End Key rename those; an empty one obeys
    none.

    A variable in Pattern takes effect while running: at the bit where a Puncturer announces the
    same change, or else where the mask next repeats.

file_format: 1
