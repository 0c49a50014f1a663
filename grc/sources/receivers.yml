# SPDX-License-Identifier: GPL-3.0-or-later
# The receivers that run a detector and a decoder in a loop.
tanner_iterative_receiver:
    label: Iterative Receiver
    category: 6 Iterative Receivers
    parameters:
    - &code {id: code, note: It must be a block code.}
    - {id: constellation, dtype: raw, default: "'qpsk'", help: The same as in the Mapper.}
    -   id: noise_power
        dtype: raw
        default: "'auto'"
        options: ["'auto'"]
        option_labels: [auto]
        live: true
        help: >-
            The mean of |noise|², with the symbols at the scale of the constellation. Auto
            estimates the gain and the noise for each frame, which is less exact than a known value.
    -   id: interleaver
        dtype: enum
        default: random
        options: [random, none, block, dvbs2-8psk, dvbs2-8psk-3/5, dvbs2-16apsk, dvbs2-32apsk]
        help: >-
            The Kind of the transmitter's Interleaver, whose Length must be that of the code.
    -   id: columns
        dtype: int
        default: '4'
        when: "{interleaver} == 'block'"
        help: The number of columns of a block interleaver.
    -   id: seed
        dtype: int
        default: '0'
        hide: part
        when: "{interleaver} == 'random'"
        help: The seed of a random interleaver.
    -   id: demapping
        dtype: enum
        default: exact
        options: [exact, max-log]
        hide: part
        help: The max-log approximation is faster than exact demapping, and less accurate.
    - &rounds
        id: rounds
        dtype: int
        default: '100'
        live: true
        help: >-
            The most rounds (outer iterations), each of which runs the demapper or detector and then
            the decoder.
    - &iterations
        id: iterations
        help: >-
            The decoder's iterations in each round. Auto is 5, or more if that would give fewer than
            50 in all rounds together.
    - &rule {id: rule, hide: if-default}
    - &others
        id: others
        help: >-
            A dictionary with any of the decoder's options schedule, precision, early_stop, factor,
            offset and clamp.
    more_parameters: [packed, noise_power_key, frame_start_key, burst_end_key]
    inputs:
    - {domain: stream, dtype: complex}
    - &control {domain: message, id: control, optional: true}
    outputs:
    - {domain: stream, dtype: byte}
    - status
    asserts:
    - &block_code ${ not tanner.code(code).is_convolutional or not 'use a block code' }
    - ${ noise_power == 'auto' or noise_power >= 0 }
    - &rounds_range ${ 1 <= rounds <= 10000 }
    make: |-
        tanner.iterative_receiver(${code}, ${constellation}, ${noise_power},
            interleaver='${interleaver}', columns=${columns if interleaver == 'block' else 0},
            seed=${seed if interleaver == 'random' else 0}, ..., **${others})
    cpp:
        header: iterative_receiver
        make: ${cpp.value(code)}, ${cpp.constellation(constellation)}, ${cpp.noise_power(noise_power)}, ...
        callbacks: [&noise_power 'set_options(${cpp.options(noise_power=noise_power)})']
    documentation:
    - >-
        Undoes an LDPC Encoder, an Interleaver and a Mapper by iterative demapping (BICM-ID). The
        decoder's extrinsic LLRs go back to the demapper as priors, round after round, until the
        parity checks are satisfied. That gains most with a labelling that is not Gray, such as
        16qam-sp, and a code that was designed for it.
    - &tags >-
        The first bit of each frame has the tags ok, rounds, iterations and corrected; other tags
        move there too. A tag with the Noise Power Key sets the noise power from its frame on. A
        frame begins at each Frame Start tag.

tanner_multiuser_receiver:
    label: Multi-User Receiver
    category: 6 Iterative Receivers
    parameters:
    - *code
    -   id: users
        dtype: int
        default: '4'
        help: The number of users.
    -   id: spreading
        dtype: int
        default: '4'
        help: The spreading factor, in chips per bit.
    -   id: noise_power
        dtype: real
        default: '0.5'
        live: true
        help: The variance of the noise on a chip, which is N0/2.
    -   id: gains_from
        dtype: enum
        default: setting
        options: [setting, stream]
        help: >-
            With setting, the users' gains come from the field Gains. With stream, a second input
            has a vector of them for every chip, so they can follow fading.
    -   id: gains
        dtype: real_vector
        default: '[1]'
        when: "{gains_from} == 'setting'"
        help: >-
            The channel gain of the users' chips: one number for all users, or one for each.
    -   id: seed
        dtype: int
        default: '0'
        hide: part
        help: The seed of the spreaders.
    - {id: passes, dtype: int, default: '2', hide: part, help: The detector passes in each round.}
    - *rounds
    - *iterations
    - *rule
    - *others
    more_parameters: [noise_power_key, frame_start_key, burst_end_key]
    inputs:
    - {label: chips, domain: stream, dtype: float}
    -   label: gains
        domain: stream
        dtype: float
        vlen: ${ users }
        hide: ${ gains_from == 'setting' }
    - *control
    outputs:
    - {label: user, domain: stream, dtype: byte, multiplicity: '${ users }'}
    - status
    asserts:
    - *block_code
    - ${ 1 <= users <= 128 }
    - ${ 1 <= spreading <= 1024 }
    - ${ noise_power >= 0 }
    - ${ gains_from == 'stream' or len(gains) in (1, users) }
    - ${ 1 <= passes <= 100 }
    - *rounds_range
    make: |-
        tanner.multiuser_receiver(${code}, ${users}, ${spreading}, ${noise_power},
            gains=${gains if gains_from == 'setting' else repr('stream')}, ..., **${others})
    callbacks:
    - "set_options(**{'gains': ${gains}} if '${gains_from}' == 'setting' else {})"
    cpp:
        header: multiuser
        make: ${cpp.value(code)}, ${cpp.value(users)}, ${cpp.value(spreading)}, ${cpp.value(noise_power)}, ...
        fixed: "dict(gains='stream') if gains_from() == 'stream' else dict()"
        without: [gains_from]
        callbacks: [*noise_power]
    documentation:
    - >-
        Separates and decodes users who transmit at the same time (IDMA), each through an LDPC
        Encoder and a Multi-User Spreader. It cancels interference chip by chip, in a loop with the
        decoders, until the parity checks of all users are satisfied. Each user has an output.
    - >-
        Code, Spreading and Seed must be those of the spreaders. If there are more users than chips
        per bit, use a code that was designed for that load.
    - *tags
