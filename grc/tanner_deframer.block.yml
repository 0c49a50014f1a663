# SPDX-License-Identifier: GPL-3.0-or-later
id: tanner_deframer
label: Deframer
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
-   id: qpsk
    label: QPSK Turns
    dtype: bool
    default: 'False'
    options: ['False', 'True']
    option_labels: ['No', 'Yes']
-   id: threshold
    label: Threshold
    dtype: real
    default: '0'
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

inputs:
-   domain: stream
    dtype: float

outputs:
-   domain: stream
    dtype: float

asserts:
- ${ 0 <= threshold <= 1 }

templates:
    imports: from gnuradio import tanner
    make: >-
        tanner.deframer(${length}, ${marker}, randomize=${randomize} and ${length} != 0,
        **(dict(randomizer='${randomizer}') if ${randomize} and ${length} != 0 else {}),
        qpsk=${qpsk}, threshold=${threshold}, frame_start_key=${frame_start_key},
        burst_end_key=${burst_end_key})

cpp_templates:
    includes: ['#include <gnuradio/tanner/deframer.h>', '#include <cmath>']
    declarations: gr::tanner::deframer::sptr ${id};
    make: >-
        <%! from gnuradio.tanner import _cpp as cpp %>this->${id} =
        gr::tanner::deframer::make(${cpp.framing(length, marker, randomize)}, ${cpp.value(qpsk)},
        ${cpp.options(randomizer=randomizer if randomize() and length() != 0 else None,
        threshold=threshold, frame_start_key=frame_start_key, burst_end_key=burst_end_key)});
    packages: [tanner REQUIRED COMPONENTS blocks]
    link: ['tanner::blocks']

documentation: >-
    Finds a Framer's sync markers in log-likelihood ratios (LLRs) of any scale, corrects the
    polarity of the LLRs, and undoes the randomiser. The first LLR after each marker gets the tag
    frame_start, whose value is the marker's correlation. If the block finds no marker for a long
    time, it logs that once.


    Frame Length: The same as in the Framer. Only whole frames come out, ready for a decoder. With 0
    every LLR comes out, for an LDPC Burst Packet Decoder.


    Marker: A preset, 0x followed by hexadecimal digits, or a string of 0 and 1. With auto, it is
    the 32-bit marker of CCSDS for the C2 code, its 64-bit marker for other frames, and a 128-bit
    marker for packets.


    Randomiser: Undoes the CCSDS telemetry randomiser on each frame of a fixed length.


    Sequence: The randomiser's sequence, named by its period in bits. The standard now prefers the
    longer one.


    QPSK Turns: Also resolves the 90-degree phase ambiguity of a QPSK carrier loop.


    Threshold: The lowest correlation that counts as a marker, up to 1. With 0, it is chosen so that
    noise gives a few false markers in a million positions.


    Frame Start Key, Burst End Key: The keys of the tags on the first item of a frame and on the
    last item of a burst. An empty key turns that tag off.

file_format: 1
