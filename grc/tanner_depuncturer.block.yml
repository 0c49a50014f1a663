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
    Inserts an erasure, which is a log-likelihood ratio (LLR) of 0, wherever a Puncturer left out a
    bit. Tags move with their LLRs. A decoder's own Puncture Mask does the same job without this
    block.


    A variable in Pattern takes effect while running. It does so at the bit where a Puncturer
    announces the same change, or otherwise where the mask next repeats.


    Pattern: The Puncturer's mask of 1 (transmitted) and 0 (punctured), or the ID of a Puncture
    Pattern block. It repeats from the first LLR on.


    Frame Start Key, Burst End Key: The keys of the tags at which and after which the mask restarts.
    An empty key turns that tag off.

file_format: 1
