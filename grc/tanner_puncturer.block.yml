# SPDX-License-Identifier: GPL-3.0-or-later
id: tanner_puncturer
label: Puncturer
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
-   id: announce
    label: Announce Changes
    category: Tags
    dtype: bool
    default: 'True'
    options: ['True', 'False']
    option_labels: ['on', 'off']
    hide: ${ 'part' if announce == True else 'none' }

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
            ${pattern}, frame_start_key=${frame_start_key}, burst_end_key=${burst_end_key},
            announce=${announce})
    callbacks:
    - set_pattern(${pattern})

cpp_templates:
    includes: ['#include <gnuradio/tanner/puncturer.h>', '#include <cmath>']
    declarations: gr::tanner::puncturer::sptr ${id};
    make: >-
        <%! from gnuradio.tanner import _cpp as cpp %>this->${id} =
        gr::tanner::puncturer::make(${cpp.value(pattern)}, ${cpp.options(announce=announce,
        frame_start_key=frame_start_key, burst_end_key=burst_end_key)});
    callbacks:
    - >-
        <%! from gnuradio.tanner import _cpp as cpp %>set_pattern(${cpp.value(pattern)})
    packages: [tanner REQUIRED COMPONENTS blocks]
    link: ['tanner::blocks']

documentation: >-
    Raises a code's rate by leaving out encoded bits. Both streams hold one bit per byte, and the
    tags of a punctured bit move to the next bit that is transmitted. The receiver needs a
    Depuncturer with the same pattern. A variable in Pattern takes effect while running.


    Pattern: A mask of any length, or the ID of a Puncture Pattern block. It repeats from the first
    bit on. A bit under a 1 is transmitted and a bit under a 0 is not, so 111110 turns rate 1/2 into
    3/5.


    Frame Start Key, Burst End Key: The keys of the tags at which and after which the mask restarts.
    An empty key turns that tag off.


    Announce Changes: Tags each change of the mask, so that the Depuncturer changes at the same bit
    and nothing is lost.

file_format: 1
