# SPDX-License-Identifier: GPL-3.0-or-later
id: tanner_interleaver
label: Interleaver
category: '[Tanner]/4 Mapping and Framing'
flags: [python, cpp]

parameters:
-   id: kind
    label: Kind
    dtype: enum
    default: random
    options: [random, block, dvbs2-8psk, dvbs2-8psk-3/5, dvbs2-16apsk, dvbs2-32apsk]
-   id: length
    label: Length
    dtype: raw
    default: "'wifi-648-1/2'"
-   id: columns
    label: Columns
    dtype: int
    default: '4'
    hide: ${ 'none' if kind == 'block' else 'all' }
-   id: seed
    label: Seed
    dtype: int
    default: '0'
    hide: ${ 'none' if kind == 'random' else 'all' }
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

inputs:
-   domain: stream
    dtype: byte

outputs:
-   domain: stream
    dtype: byte

templates:
    imports: from gnuradio import tanner
    make: >-
        tanner.interleaver('${kind}', ${length}, columns=${columns if kind == 'block' else 0},
        seed=${seed if kind == 'random' else 0}, frame_start_key=${frame_start_key},
        burst_end_key=${burst_end_key})

cpp_templates:
    includes: ['#include <gnuradio/tanner/interleaver.h>', '#include <cmath>']
    declarations: gr::tanner::interleaver::sptr ${id};
    make: >-
        <%! from gnuradio.tanner import _cpp as cpp %>this->${id} =
        gr::tanner::interleaver::make(${cpp.value(kind)}, ${cpp.length(length)},
        ${cpp.value(columns) if kind == 'block' else 0}, ${cpp.value(seed) if kind == 'random' else
        0}, ${cpp.options(frame_start_key=frame_start_key, burst_end_key=burst_end_key)});
    packages: [tanner REQUIRED COMPONENTS blocks]
    link: ['tanner::blocks']

documentation: >-
    Permutes each block of bits, so that the less reliable bits of a symbol and bursts of noise are
    spread over a frame. Zeros fill an incomplete block, with a warning.


    Tags keep their offsets in the stream. A block begins at each tag frame_start, so clear the
    Frame Start Key if a block spans several tagged frames.


    Kind: The kind random is drawn from the Seed. The kind block writes down the Columns and reads
    along the rows. The others are those of DVB-S2, for 16,200 or 64,800 bits, where 8PSK at rate
    3/5 has its own.


    Length: The number of bits in a block, or a block code, whose frame length is then used.


    Columns: The number of columns of a block interleaver.


    Seed: The seed of a random interleaver, which must be the same at both ends.


    Frame Start Key, Burst End Key: The keys of the tags on the first item of a frame and on the
    last item of a burst. An empty key turns that tag off.

file_format: 1
