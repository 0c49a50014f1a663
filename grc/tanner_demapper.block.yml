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
    Turns complex symbols into log-likelihood ratios (LLRs), which are positive for the bit 1 and
    finite for any input. Tags move to the first LLR of their symbol.


    A variable in Constellation takes effect while running. It does so at the symbol where a Mapper
    announces the same change, or otherwise at once. A message to the port control changes the other
    settings: it is a noise power, or a dictionary with noise_power or demapping.


    Constellation: A name from the list, the ID of a Constellation Object, or a list of complex
    points. The first bit of a symbol is the most significant bit of its label. An object's Symbol
    Map gives the label of each point, as in GNU Radio's own soft decoder.


    Noise Power: The mean of |noise|², with the symbols at the scale of the constellation. With
    auto, the block estimates the gain and the noise power, and adds the tag snr_db to each tag
    frame_start.


    Demapping: The max-log approximation is faster than exact demapping. It loses nothing with BPSK
    and QPSK, and little with larger constellations.


    Window (symbols): The number of symbols for each estimate of the gain and the noise power.


    Noise Power Key: The key of a tag that sets the noise power from its symbol on.


    Frame Start Key, Burst End Key: The keys of the tags on the first item of a frame and on the
    last item of a burst. An empty key turns that tag off.


    Length Key: The key of a tagged stream's length tag, or empty. Each packet then has its own
    estimate, and its length is converted to a number of LLRs.

file_format: 1
