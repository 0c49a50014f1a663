# SPDX-License-Identifier: GPL-3.0-or-later
id: tanner_ccsds_decoder
label: CCSDS Decoder
category: '[Tanner]/5 Standards'
flags: [python, cpp]

parameters:
-   id: code
    label: Code
    dtype: raw
    default: "'ccsds-ar4ja-1024-1/2'"
-   id: qpsk
    label: Symbols
    dtype: bool
    default: 'False'
    options: ['False', 'True']
    option_labels: [BPSK, QPSK]
-   id: randomizer
    label: Randomiser
    dtype: enum
    default: auto
    options: [auto, ccsds-255, ccsds-131071, none]
-   id: options
    label: Decoder Options
    dtype: raw
    default: '{}'
    hide: part

inputs:
-   domain: stream
    dtype: float

outputs:
-   domain: message
    id: out
    optional: true
-   domain: message
    id: failed
    optional: true
-   domain: message
    id: status
    optional: true

templates:
    imports: from gnuradio import tanner
    make: >-
        tanner.ccsds_decoder(${code}, qpsk=${qpsk}, randomizer='${randomizer}', **${options})

cpp_templates:
    includes: ['#include <gnuradio/tanner/ccsds.h>', '#include <cmath>']
    declarations: gr::tanner::ccsds_decoder::sptr ${id};
    make: >-
        <%! from gnuradio.tanner import _cpp as cpp %>this->${id} =
        gr::tanner::ccsds_decoder::make(${cpp.value(code)}, ${cpp.value(qpsk)},
        ${cpp.value(randomizer)}, ${cpp.options(options)});
    packages: [tanner REQUIRED COMPONENTS blocks]
    link: ['tanner::blocks']

documentation: >-
    Turns the soft symbols of any demodulator, such as those of gr-satellites, into PDUs of CCSDS
    transfer frames. It finds the sync markers, the polarity, the gain and the randomiser by itself.
    Frames that do not decode leave on the port failed.


    The port status and the getters are like those of the LDPC Block Decoder.


    Code: An AR4JA code or ccsds-c2-8160 for telemetry, or a ccsds-tc code for telecommand CLTUs.


    Symbols: With QPSK the values are I and Q in turn, and may be rotated by 90 degrees or swapped.


    Randomiser: The telemetry randomiser, named by its period in bits. Leave it at auto for CLTUs.


    Decoder Options: A dictionary of the LDPC Block Decoder's options, such as {'iterations': 100}.

file_format: 1
