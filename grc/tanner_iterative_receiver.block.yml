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
  parity checks are satisfied. That gains most with a labelling that is not Gray, such as
  16qam-sp, and a code that was designed for it.


  The first bit of each frame has the tags ok, rounds, iterations and corrected; other tags
  move there too. A tag with the Noise Power Key sets the noise power from its frame on. A
  frame begins at each Frame Start tag.


  In a field that takes a number, type a word such as "auto" with its quotes.


  Code: The ID of an LDPC Code block, or a built-in name or a file's path in quotes. It must
  be a block code.


  Constellation: The same as in the Mapper.


  Noise Power: The mean of |noise|², with the symbols at the scale of the constellation. Auto
  estimates the gain and the noise for each frame, which is less exact than a known value.


  Interleaver: The Kind of the transmitter's Interleaver, whose Length must be that of the
  code.


  Columns: The number of columns of a block interleaver.


  Seed: The seed of a random interleaver.


  Demapping: The max-log approximation is faster than exact demapping, and less accurate.


  Rounds: The most rounds (outer iterations), each of which runs the demapper or detector
  and then the decoder.


  Iterations: The decoder's iterations in each round. Auto is 5, or more if that would give
  fewer than 50 in all rounds together. Its range is 1 to 100000.


  Rule: The update rule of the check nodes. Sum-product is exact belief propagation and corrects
  the most errors; offset-min-sum is faster and loses about 0.1 dB.


  Other Options: A dictionary with any of the decoder's options schedule, precision, early_stop,
  factor, offset and clamp.


  Packed Message: The message is packed bytes, as a File Source gives them and a File Sink
  takes them, with the most significant bit first. Zeros fill an incomplete last byte.


  Noise Power Key: The key of the tag that sets the noise power. An empty key turns that tag
  off.


  Frame Start Key: The key of the tag on the first item of a frame. An empty key turns that
  tag off.


  Burst End Key: The key of the tag on the last item of a burst. An empty key turns that tag
  off.


  A variable in Noise Power, Rounds, Iterations or Rule takes effect while running. The port
  control also changes options, and takes a dictionary or one (name . value) pair.


  The port status gives a dictionary up to ten times a second, for a Link Monitor. It has
  frames, failures, mean_iterations, channel_ber (the bit error rate before decoding), locked
  and mbps, and a Function Probe can call each of these names. If nothing decodes for a long
  time, the block logs the likely reason once.
file_format: 1
