# SPDX-License-Identifier: GPL-3.0-or-later
# GENERATED, every line, from grc/sources/receivers.yml and the core's tables.
# Edit those, and run: cmake --build build --target forms
id: tanner_iterative_receiver
label: Iterative Receiver
category: '[Tanner]/6 Iterative Receivers'
flags: [python, cpp]
parameters:
- id: code
  label: Code
  dtype: raw
  default: '"wifi-648-1/2"'
  hide: none
- id: constellation
  label: Constellation
  dtype: raw
  default: '''qpsk'''
  hide: none
- id: noise_power
  label: Noise Power
  dtype: raw
  default: '''auto'''
  options: ['''auto''']
  option_labels: [auto]
  hide: none
- id: interleaver
  label: Interleaver
  dtype: enum
  default: random
  options: [random, none, block, dvbs2-8psk, dvbs2-8psk-3/5, dvbs2-16apsk, dvbs2-32apsk]
  hide: none
- id: columns
  label: Columns
  dtype: int
  default: '4'
  hide: ${ ('none') if interleaver == 'block' else 'all' }
- id: seed
  label: Seed
  dtype: int
  default: '0'
  hide: ${ ('part') if interleaver == 'random' else 'all' }
- id: demapping
  label: Demapping
  dtype: enum
  default: exact
  options: [exact, max-log]
  hide: part
- id: rounds
  label: Rounds
  dtype: int
  default: '100'
  hide: none
- id: iterations
  label: Iterations
  dtype: raw
  default: '"auto"'
  options: ['"auto"']
  option_labels: [auto]
  hide: ${ 'part' if iterations == "auto" else 'none' }
- id: rule
  label: Rule
  dtype: string
  default: sum-product
  options: [sum-product, min-sum, normalized-min-sum, offset-min-sum, corrected-min-sum, approx-min-star]
  hide: ${ 'part' if rule == 'sum-product' else 'none' }
- id: others
  label: Other Options
  dtype: raw
  default: '{}'
  hide: ${ 'part' if others == {} else 'none' }
- id: packed
  label: Packed Message
  dtype: bool
  default: 'False'
  options: ['True', 'False']
  option_labels: ['on', 'off']
  hide: ${ 'part' if packed == False else 'none' }
- id: noise_power_key
  label: Noise Power Key
  category: Tags
  dtype: string
  default: '"noise_power"'
  hide: part
- id: frame_start_key
  label: Frame Start Key
  category: Tags
  dtype: string
  default: '"frame_start"'
  hide: part
- id: burst_end_key
  label: Burst End Key
  category: Tags
  dtype: string
  default: '"burst_end"'
  hide: part
inputs:
- domain: stream
  dtype: complex
- domain: message
  id: control
  optional: true
outputs:
- domain: stream
  dtype: byte
- domain: message
  id: status
  optional: true
asserts:
- ${ not tanner.code(code).is_convolutional or not 'use a block code' }
- ${ noise_power == 'auto' or noise_power >= 0 }
- ${ 1 <= rounds <= 10000 }
- ${ 'iterations must be from 1 to 100000' and not (type(iterations) in (int, float) and not
  1 <= iterations <= 100000) }
templates:
  imports: from gnuradio import tanner
  make: |-
    tanner.iterative_receiver(${code}, ${constellation}, ${noise_power},
        interleaver='${interleaver}', columns=${columns if interleaver == 'block' else 0},
        seed=${seed if interleaver == 'random' else 0},
        demapping='${demapping}', rounds=${rounds}, iterations=${iterations}, rule=${rule},
        packed=${packed}, noise_power_key=${noise_power_key},
        frame_start_key=${frame_start_key}, burst_end_key=${burst_end_key}, **${others})
  callbacks:
  - >-
    set_options(**{'rule': ${rule}})
  - >-
    set_options(**{'noise_power': ${noise_power}})
  - >-
    set_options(**{'rounds': ${rounds}})
  - >-
    set_options(**{'iterations': ${iterations}})
cpp_templates:
  includes: ['#include <gnuradio/tanner/iterative_receiver.h>', '#include <cmath>']
  declarations: gr::tanner::iterative_receiver::sptr ${id};
  make: >-
    <%! from gnuradio.tanner import _cpp as cpp %>this->${id} = gr::tanner::iterative_receiver::make(${cpp.value(code)},
    ${cpp.constellation(constellation)}, ${cpp.noise_power(noise_power)}, ${cpp.options(others,
    interleaver=interleaver, columns=columns if interleaver() == 'block' else None, seed=seed
    if interleaver() == 'random' else None, demapping=demapping, rounds=rounds, iterations=iterations,
    rule=rule, packed=packed, noise_power_key=noise_power_key, frame_start_key=frame_start_key,
    burst_end_key=burst_end_key)});
  callbacks:
  - >-
    <%! from gnuradio.tanner import _cpp as cpp %>set_options(${cpp.options(others, rounds=rounds,
    iterations=iterations, rule=rule)})
  - >-
    <%! from gnuradio.tanner import _cpp as cpp %>set_options(${cpp.options(noise_power=noise_power)})
  packages: [tanner REQUIRED COMPONENTS blocks]
  link: ['tanner::blocks']
documentation: >-
  Undoes an LDPC Encoder, an Interleaver and a Mapper by iterative demapping (BICM-ID). The
  decoder's extrinsic LLRs go back to the demapper as priors, round after round, until the
  parity checks hold. That pays with labels that are not Gray, such as 16qam-sp, and a code
  that was designed for them.


  The first bit of each frame has the tags ok, rounds, iterations and corrected; other tags
  move there too. A tag with the Noise Power Key sets the noise power from its frame on. A
  frame begins at each Frame Start tag.


  Where a field takes a number, a word such as "auto" is typed with its quotes.


  Code: The ID of an LDPC Code block, or in quotes a built-in name or a file's path. It must
  be a block code.


  Constellation: As in the Mapper.


  Noise Power: The mean of |noise|², with the symbols at the scale of the constellation. Auto
  estimates the gain and the noise for each frame, which is less exact than a known value.


  Interleaver: With Columns and Seed, as in the transmitter's Interleaver of the code's length.


  Demapping: Max-log is faster, and less exact.


  Rounds: The most outer iterations, each of which runs the detector and then the decoder.


  Iterations: The decoder's iterations in each round. Auto is 5, or with few rounds 50 in
  all. Its range is 1 to 100000.


  Rule: The check rule. Sum-product corrects the most; offset-min-sum is the fast choice.


  Other Options: A dictionary with schedule, precision, early_stop, factor, offset or clamp.


  Packed Message: The message is packed bytes, as a File Source or a File Sink has them, with
  the most significant bit first. Zeros fill a last byte.


  A variable in Noise Power, Rounds, Iterations or Rule takes effect while running. Options
  also change by a dictionary, or one (name . value) pair, on the control port.


  The status port gives a dictionary up to ten times a second, for a Link Monitor: frames,
  failures, mean_iterations, channel_ber (the error rate before decoding), locked and mbps.
  A Function Probe can call each of these names. If nothing decodes for long, the block logs
  why, once.
file_format: 1
