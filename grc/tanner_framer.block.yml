# SPDX-License-Identifier: GPL-3.0-or-later
id: tanner_framer
label: Framer
category: '[Tanner]/4 Mapping and Framing'
flags: [python, cpp]

parameters:
-   id: length
    label: Frame Length
    dtype: raw
    default: "'wifi-648-1/2'"
-   id: marker
    label: Marker
    dtype: string
    default: auto
    options: [auto, ccsds-ar4ja, ccsds-c2, packet]
-   id: randomize
    label: Randomiser
    dtype: bool
    default: 'True'
    options: ['True', 'False']
    option_labels: [CCSDS, 'Off']
    hide: ${ 'all' if length == 0 else 'none' }
-   id: randomizer
    label: Sequence
    dtype: enum
    default: ccsds-255
    options: [ccsds-255, ccsds-131071]
    hide: ${ 'none' if randomize and length != 0 else 'all' }
-   id: lead_in
    label: Lead-In (bits)
    dtype: int
    default: '0'
    hide: ${ 'none' if lead_in else 'part' }
-   id: lead_out
    label: Lead-Out (bits)
    dtype: int
    default: '0'
    hide: ${ 'none' if lead_out else 'part' }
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
    default: '"packet_len"'
    hide: ${ 'part' if length == 0 else 'all' }

inputs:
-   domain: stream
    dtype: byte

outputs:
-   domain: stream
    dtype: byte

asserts:
- ${ lead_in >= 0 and lead_out >= 0 }

templates:
    imports: from gnuradio import tanner
    make: >-
        tanner.framer(${length}, ${marker}, randomize=${randomize} and ${length} != 0,
        **(dict(randomizer='${randomizer}') if ${randomize} and ${length} != 0 else {}),
        lead_in=${lead_in}, lead_out=${lead_out}, frame_start_key=${frame_start_key},
        burst_end_key=${burst_end_key}, length_key=${length_key} if ${length} == 0 else '')

cpp_templates:
    includes: ['#include <gnuradio/tanner/framer.h>', '#include <cmath>']
    declarations: gr::tanner::framer::sptr ${id};
    make: >-
        <%! from gnuradio.tanner import _cpp as cpp %>this->${id} =
        gr::tanner::framer::make(${cpp.framing(length, marker, randomize)},
        ${cpp.options(randomizer=randomizer if randomize() and length() != 0 else None,
        lead_in=lead_in, lead_out=lead_out, length_key=length_key if length() == 0 else None,
        frame_start_key=frame_start_key, burst_end_key=burst_end_key)});
    packages: [tanner REQUIRED COMPONENTS blocks]
    link: ['tanner::blocks']

documentation: >-
    Inserts a sync marker before each frame of bits. Tags move with their bits, except that those on
    a frame's first bit move to its marker.


    Frame Length: The number of bits in a frame, or a block code, whose frame length is then used.
    With 0, a marker precedes each packet of a tagged stream and each tag frame_start.


    Marker: A preset, 0x followed by hexadecimal digits, or a string of 0 and 1. With auto, it is
    the 32-bit marker of CCSDS for the C2 code, its 64-bit marker for other frames, and a 128-bit
    marker for packets.


    Randomiser: Applies the CCSDS telemetry randomiser to each frame of a fixed length.


    Sequence: The randomiser's sequence, named by its period in bits. The standard now prefers the
    longer one.


    Lead-In (bits): The number of idle bits before the first frame of the stream or of each burst. A
    receiver's loops can lock on them.


    Lead-Out (bits): The number of idle bits after the last frame. They push the end of the signal
    through the filters.


    Frame Start Key, Burst End Key: The keys of the tags on the first item of a frame and on the
    last item of a burst. An empty key turns that tag off.


    Length Key: The key of a tagged stream's length tag. A packet's length grows by the bits that
    are added.

file_format: 1
