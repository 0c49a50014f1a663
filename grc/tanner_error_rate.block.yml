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
    Counts the bit errors and frame errors in the input in, the decoded bits, against the input ref,
    the bits that entered the encoder. Both hold one bit per byte, and must begin at the same bit.
    The reference may run 16 Mbit ahead, so a decoder's latency needs no Delay block.


    The outputs ber and fer give the bit error rate and the frame error rate, once for each frame.
    To use fer, connect ber too. Any message on the port reset clears the counts. In Python,
    counts() returns the totals.


    Frame: The number of bits in a frame, or a code. The frame of a block code has k bits, and that
    of a convolutional code is memory + 1 time instants.


    Window (frames): The number of recent frames that the outputs cover, or 0 for all frames.

file_format: 1
