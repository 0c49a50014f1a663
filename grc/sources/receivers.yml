# SPDX-License-Identifier: GPL-3.0-or-later
# The receivers that run a detector and a decoder in a loop.
tanner_iterative_receiver:
    label: Iterative Receiver
    category: 6 Iterative Receivers
    parameters:
    - &code {id: code, note: It must be a block code.}
    - {id: constellation, dtype: raw, default: "'qpsk'", help: As in the Mapper.}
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
        help: With Columns and Seed, as in the transmitter's Interleaver of the code's length.
    - {id: columns, dtype: int, default: '4', when: "{interleaver} == 'block'"}
    - {id: seed, dtype: int, default: '0', hide: part, when: "{interleaver} == 'random'"}
    -   id: demapping
        dtype: enum
        default: exact
        options: [exact, max-log]
        hide: part
        help: Max-log is faster, and less exact.
    - &rounds
        id: rounds
        dtype: int
        default: '100'
        live: true
        help: The most outer iterations, each of which runs the detector and then the decoder.
    - &iterations
        id: iterations
        help: The decoder's iterations in each round. Auto is 5, or with few rounds 50 in all.
    - &rule {id: rule, hide: if-default}
    - &others
        id: others
        help: A dictionary with schedule, precision, early_stop, factor, offset or clamp.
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
        parity checks hold. That pays with labels that are not Gray, such as 16qam-sp, and a code
        that was designed for them.
    - &tags >-
        The first bit of each frame has the tags ok, rounds, iterations and corrected; other tags
        move there too. A tag with the Noise Power Key sets the noise power from its frame on. A
        frame begins at each Frame Start tag.

tanner_multiuser_receiver:
    label: Multi-User Receiver
    category: 6 Iterative Receivers
    parameters:
    - *code
    - {id: users, dtype: int, default: '4'}
    - {id: spreading, dtype: int, default: '4'}
    -   id: noise_power
        dtype: real
        default: '0.5'
        live: true
        help: The mean square of the noise on a chip, which is N0/2.
    - {id: gains_from, dtype: enum, default: setting, options: [setting, stream]}
    -   id: gains
        dtype: real_vector
        default: '[1]'
        when: "{gains_from} == 'setting'"
        help: >-
            What each user's chips were multiplied by: one number for all, or one for each. From a
            stream, the gains are a vector for every chip, so they can follow fading.
    - {id: seed, dtype: int, default: '0', hide: part}
    - {id: passes, dtype: int, default: '2', hide: part, help: The detector's passes in each round.}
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
        Separates and decodes users who send at once (IDMA), each through an LDPC Encoder and a
        Multi-User Spreader. Interference is cancelled chip by chip, in a loop with the decoders,
        until the parity checks of all users hold. Each user has an output.
    - >-
        Code, Spreading and Seed must be those of the spreaders. With more users than chips to a
        bit, take a code that was designed for that load.
    - *tags
