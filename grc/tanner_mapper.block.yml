# SPDX-License-Identifier: GPL-3.0-or-later
id: tanner_mapper
label: Mapper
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
    dtype: complex

templates:
    imports: from gnuradio import tanner
    make: >-
        tanner.mapper(${constellation}, frame_start_key=${frame_start_key},
        burst_end_key=${burst_end_key}, length_key=${length_key}, announce=${announce})
    callbacks:
    - set_constellation(${constellation})

cpp_templates:
    includes: ['#include <gnuradio/tanner/mapper.h>', '#include <cmath>']
    declarations: gr::tanner::mapper::sptr ${id};
    make: >-
        <%! from gnuradio.tanner import _cpp as cpp %>this->${id} =
        gr::tanner::mapper::make(${cpp.constellation(constellation)},
        ${cpp.options(length_key=length_key, announce=announce, frame_start_key=frame_start_key,
        burst_end_key=burst_end_key)});
    callbacks:
    - >-
        <%! from gnuradio.tanner import _cpp as cpp
        %>set_constellation(${cpp.constellation(constellation)})
    packages: [tanner REQUIRED COMPONENTS blocks]
    link: ['tanner::blocks']

documentation: >-
    Maps bits, one per byte, to complex symbols. Tags move to the symbol that holds their bit. A
    symbol begins at each tag frame_start and ends at each tag burst_end, and zeros fill an
    incomplete one. A variable in Constellation takes effect while running.


    Constellation: A name from the list, the ID of a Constellation Object, or a list of complex
    points. The first bit of a symbol is the most significant bit of its label. An object's Symbol
    Map gives the label of each point, as in GNU Radio's own soft decoder.


    Frame Start Key, Burst End Key: The keys of the tags on the first item of a frame and on the
    last item of a burst. An empty key turns that tag off.


    Length Key: The key of a tagged stream's length tag, or empty. Each packet then begins a new
    symbol, and its length is converted to a number of symbols.


    Announce Changes: Tags each change of the constellation, so that the Demapper changes at the
    same symbol and nothing is lost.

file_format: 1
