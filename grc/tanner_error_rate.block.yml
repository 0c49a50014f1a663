# SPDX-License-Identifier: GPL-3.0-or-later
id: tanner_error_rate
label: Error Rate
category: '[Tanner]/2 Encoders and Decoders'
flags: [python, cpp]

parameters:
-   id: frame
    label: Frame
    dtype: raw
    default: '1000'
-   id: window
    label: Window (frames)
    dtype: int
    default: '0'

inputs:
-   label: ref
    domain: stream
    dtype: byte
-   label: in
    domain: stream
    dtype: byte
-   domain: message
    id: reset
    optional: true

outputs:
-   label: ber
    domain: stream
    dtype: float
    optional: true
-   label: fer
    domain: stream
    dtype: float
    optional: true

asserts:
- ${ window >= 0 }

templates:
    imports: from gnuradio import tanner
    make: tanner.error_rate(${frame}, window=${window})

cpp_templates:
    includes: ['#include <gnuradio/tanner/error_rate.h>', '#include <cmath>']
    declarations: gr::tanner::error_rate::sptr ${id};
    make: >-
        <%! from gnuradio.tanner import _cpp as cpp %>this->${id} =
        gr::tanner::error_rate::make(${cpp.error_frame(frame)}, ${cpp.value(window)});
    packages: [tanner REQUIRED COMPONENTS blocks]
    link: ['tanner::blocks']

documentation: >-
    Counts the bit and frame errors of in, the decoded bits, against ref, the bits that entered the
    encoder. Both hold one bit per byte and begin at the same bit. The reference may run 16 Mbit
    ahead, so a decoder's latency needs no Delay block.


    Frame: a number of bits, or a code. A block code's frame has k bits; a convolutional code's is
    memory + 1 instants.


    Window: the outputs ber and fer give the error rates of this many of the latest frames, once a
    frame. 0 covers all frames. To use fer, connect ber too.


    Any message on the reset port starts the count afresh. In Python, counts() gives the totals.

file_format: 1
