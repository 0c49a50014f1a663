# SPDX-License-Identifier: GPL-3.0-or-later
id: tanner_demapper
label: Demapper
category: '[Tanner]/4 Mapping and Framing'
flags: [python, cpp]

parameters:
-   id: constellation
    label: Constellation
    dtype: raw
    default: "'qpsk'"
    options: ["'bpsk'", "'qpsk'", "'8psk'", "'16qam'", "'64qam'", "'256qam'", "'16qam-sp'",
        "'dvbs2-qpsk'", "'dvbs2-8psk'", "'dvbs2-16apsk-2/3'", "'dvbs2-16apsk-3/4'",
        "'dvbs2-16apsk-4/5'", "'dvbs2-16apsk-5/6'", "'dvbs2-16apsk-8/9'", "'dvbs2-16apsk-9/10'",
        "'dvbs2-32apsk-3/4'", "'dvbs2-32apsk-4/5'", "'dvbs2-32apsk-5/6'", "'dvbs2-32apsk-8/9'",
        "'dvbs2-32apsk-9/10'", "'nr-bpsk'", "'nr-qpsk'", "'nr-16qam'", "'nr-64qam'", "'nr-256qam'",
        "'wifi-bpsk'", "'wifi-qpsk'", "'wifi-16qam'", "'wifi-64qam'", "'wifi-256qam'",
        "'nr-1024qam'"]
-   id: noise_power
    label: Noise Power
    dtype: raw
    default: "'auto'"
    options: ["'auto'"]
    option_labels: ['auto']
-   id: demapping
    label: Demapping
    dtype: string
    default: exact
    options: [exact, max-log]
-   id: window
    label: Window (symbols)
    dtype: int
    default: '2048'
    hide: ${ 'part' if noise_power == 'auto' else 'all' }
-   id: noise_power_key
    label: Noise Power Key
    category: Tags
    dtype: string
    default: '"noise_power"'
    hide: part
-   id: frame_start_key
    label: Frame Start Key
    category: Tags
    dtype: string
    default: '"frame_start"'
    hide: part
-   id: burst_end_key
    label: Burst End Key
    category: Tags
    dtype: string
    default: '"burst_end"'
    hide: part
-   id: length_key
    label: Length Key
    category: Tags
    dtype: string
    default: ''
    hide: part

inputs:
-   domain: stream
    dtype: complex
-   domain: message
    id: control
    optional: true

outputs:
-   domain: stream
    dtype: float

asserts:
- ${ noise_power == 'auto' or noise_power >= 0 }
- ${ 64 <= window <= 8192 }

templates:
    imports: from gnuradio import tanner
    make: >-
        tanner.demapper(${constellation}, ${noise_power}, demapping=${demapping}, window=${window},
        noise_power_key=${noise_power_key}, frame_start_key=${frame_start_key},
        burst_end_key=${burst_end_key}, length_key=${length_key})
    # Quoted names, because GRC puts "self." before any word that is also a variable's name.
    callbacks:
    -   "set_options(**{'noise_power': ${noise_power}})"
    -   "set_options(**{'demapping': ${demapping}})"
    - set_constellation(${constellation})

cpp_templates:
    includes: ['#include <gnuradio/tanner/demapper.h>', '#include <cmath>']
    declarations: gr::tanner::demapper::sptr ${id};
    make: >-
        <%! from gnuradio.tanner import _cpp as cpp %>this->${id} =
        gr::tanner::demapper::make(${cpp.constellation(constellation)},
        ${cpp.noise_power(noise_power)}, ${cpp.options(demapping=demapping, window=window,
        noise_power_key=noise_power_key, length_key=length_key, frame_start_key=frame_start_key,
        burst_end_key=burst_end_key)});
    callbacks:
    - >-
        <%! from gnuradio.tanner import _cpp as cpp
        %>set_options(${cpp.options(noise_power=noise_power, demapping=demapping)})
    - >-
        <%! from gnuradio.tanner import _cpp as cpp
        %>set_constellation(${cpp.constellation(constellation)})
    packages: [tanner REQUIRED COMPONENTS blocks]
    link: ['tanner::blocks']

documentation: >-
    Turns symbols into true log-likelihood ratios (LLRs), positive for 1, which are finite whatever
    comes in. Tags move to the first LLR of their symbol.


    Constellation: a name from the list, the ID of a Constellation Object, or a list of points. A
    symbol's first bit is the most significant of its label. An object's Symbol Map gives the label
    of each point, as in GNU Radio's own soft decoder.


    Noise Power: the mean of |noise|², with the symbols at the scale of the constellation. 'auto'
    estimates the gain and the noise for each Window of symbols, and adds the tag snr_db to each
    Frame Start. A tag with the Noise Power Key changes the setting from its symbol on, and so does
    a message to control: a number, or a dictionary with noise_power or demapping.


    Demapping: max-log is faster, and loses little above QPSK and nothing up to it.


    With a Length Key, each packet of a tagged stream has an estimate of its own, and its length
    becomes a number of LLRs.

    A variable in Constellation takes effect while running: at the symbol where a Mapper announces
    the same change, or else at once.

file_format: 1
