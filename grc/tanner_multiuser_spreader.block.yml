# SPDX-License-Identifier: GPL-3.0-or-later
id: tanner_multiuser_spreader
label: Multi-User Spreader
category: '[Tanner]/6 Iterative Receivers'
flags: [python, cpp]

parameters:
-   id: code
    label: Code
    dtype: raw
    default: '"wifi-648-1/2"'
-   id: user
    label: User
    dtype: int
    default: '0'
-   id: spreading
    label: Spreading
    dtype: int
    default: '4'
-   id: seed
    label: Seed
    dtype: int
    default: '0'
    hide: part
-   id: frame_start_key
    label: Frame Start Key
    dtype: string
    default: '"frame_start"'
    category: Tags
    hide: part
-   id: burst_end_key
    label: Burst End Key
    dtype: string
    default: '"burst_end"'
    category: Tags
    hide: part

inputs:
-   domain: stream
    dtype: byte

outputs:
-   domain: stream
    dtype: float

asserts:
- ${ 0 <= user < 128 }
- ${ 1 <= spreading <= 1024 }

templates:
    imports: from gnuradio import tanner
    make: >-
        tanner.multiuser_spreader(${code}, ${user}, ${spreading}, seed=${seed},
        frame_start_key=${frame_start_key}, burst_end_key=${burst_end_key})

cpp_templates:
    includes: ['#include <gnuradio/tanner/multiuser.h>', '#include <cmath>']
    declarations: gr::tanner::multiuser_spreader::sptr ${id};
    make: >-
        <%! from gnuradio.tanner import _cpp as cpp %>this->${id} =
        gr::tanner::multiuser_spreader::make(${cpp.length(code)}, ${cpp.value(user)},
        ${cpp.value(spreading)}, ${cpp.options(seed=seed, frame_start_key=frame_start_key,
        burst_end_key=burst_end_key)});
    packages: [tanner REQUIRED COMPONENTS blocks]
    link: ['tanner::blocks']

documentation: >-
    Spreads the bits from one user's LDPC Encoder into real chips, for a Multi-User Receiver. Each
    bit becomes several chips with a total energy of 1, whose signs and positions in the frame are
    the user's signature. All users must begin their frames on the same chip. Zeros fill an
    incomplete frame, with a warning.


    Code: The block code, or the number of bits in its frame.


    User: The index of this user, from 0. It selects the receiver's output for these bits.


    Spreading: The spreading factor, in chips per bit.


    Seed: The seed of the signatures, which must be the same for all users and for the receiver.


    Frame Start Key, Burst End Key: The keys of the tags on the first item of a frame and on the
    last item of a burst. An empty key turns that tag off.

file_format: 1
