# SPDX-License-Identifier: GPL-3.0-or-later
id: tanner_iterative_receiver
label: Iterative Receiver
category: '[Tanner]'

parameters:
-   id: code
    label: Code
    dtype: raw
    default: '"wifi-648-1/2"'
-   id: constellation
    label: Constellation
    dtype: raw
    default: "'16qam-sp'"
-   id: noise_power
    label: Noise Power
    dtype: raw
    default: "'auto'"
    options: ["'auto'"]
    option_labels: ['auto']
-   id: interleaver
    label: Interleaver
    dtype: enum
    default: random
    options: [random, none, block, dvbs2-8psk, dvbs2-8psk-3/5, dvbs2-16apsk, dvbs2-32apsk]
-   id: columns
    label: Columns
    dtype: int
    default: '4'
    hide: ${ 'none' if interleaver == 'block' else 'all' }
-   id: seed
    label: Seed
    dtype: int
    default: '0'
    hide: ${ 'part' if interleaver == 'random' else 'all' }
-   id: demapping
    label: Demapping
    dtype: enum
    default: exact
    options: [exact, max-log]
    hide: part
-   id: rounds
    label: Rounds
    dtype: int
    default: '100'
-   id: iterations
    label: Iterations
    dtype: raw
    default: '"auto"'
    options: ['"auto"']
    option_labels: ['auto']
    hide: ${ 'part' if iterations == 'auto' else 'none' }
-   id: rule
    label: Rule
    dtype: string
    default: sum-product
    options: [sum-product, min-sum, normalized-min-sum, offset-min-sum, corrected-min-sum,
        approx-min-star]
    hide: ${ 'part' if rule == 'sum-product' else 'none' }
-   id: others
    label: Other Options
    dtype: raw
    default: '{}'
    hide: ${ 'part' if not others else 'none' }
-   id: noise_power_key
    label: Noise Power Key
    dtype: string
    default: '"noise_power"'
    category: Tags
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
    dtype: complex
-   domain: message
    id: control
    optional: true

outputs:
-   domain: stream
    dtype: byte

asserts:
- ${ not tanner.code(code).is_convolutional or not 'use a block code' }
- ${ noise_power == 'auto' or noise_power >= 0 }
- ${ 1 <= rounds <= 10000 }

templates:
    imports: from gnuradio import tanner
    make: >-
        tanner.iterative_receiver(${code}, ${constellation}, ${noise_power},
        interleaver='${interleaver}', columns=${columns if interleaver == 'block' else 0},
        seed=${seed if interleaver == 'random' else 0}, demapping='${demapping}',
        rounds=${rounds}, iterations=${iterations}, rule=${rule},
        noise_power_key=${noise_power_key}, frame_start_key=${frame_start_key},
        burst_end_key=${burst_end_key}, **${others})
    # Quoted names, because GRC puts "self." before any word that is also a variable's name.
    callbacks:
    -   "set_options(**{'noise_power': ${noise_power}})"
    -   "set_options(**{'rounds': ${rounds}})"
    -   "set_options(**{'iterations': ${iterations}})"
    -   "set_options(**{'rule': ${rule}})"

documentation: >-
    Undoes an LDPC Encoder, an Interleaver and a Mapper. The decoder's beliefs go back to the
    demapper as priors, round after round, until the checks hold. That pays with labels that are not
    Gray, such as 16qam-sp, and a code that was designed for them. The first bit of each frame has
    the tags ok, rounds, iterations and corrected; other tags move there too.


    Code: a block code. Constellation: as in the Mapper.


    Noise Power: the mean of |noise|², with the symbols at the size of the points. 'auto' estimates
    the gain and the noise for each frame, which is less exact than a known value.


    Interleaver, Columns and Seed: as in the transmitter's Interleaver, whose length is the code's.
    Demapping: max-log is faster, and less exact.


    Rounds: the most turns of the demapper. Iterations: of the decoder in each round; auto is 5, or
    with few rounds 50 in all. Rule: the decoder's. Other Options: a dictionary with schedule,
    precision, early_stop, factor, offset or clamp.


    A variable in Noise Power, Rounds, Iterations or Rule takes effect while running, and so does a
    dictionary on the control port. A tag with the Noise Power Key sets that from its frame on. A
    frame begins at each Frame Start tag.

file_format: 1
