# SPDX-License-Identifier: GPL-3.0-or-later
# GENERATED, every line, from grc/sources/receivers.yml and the core's tables.
# Edit those, and run: cmake --build build --target forms
id: tanner_multiuser_receiver
label: Multi-User Receiver
category: '[Tanner]/6 Iterative Receivers'
flags: [python, cpp]
parameters:
- id: code
  label: Code
  dtype: raw
  default: '"wifi-648-1/2"'
  hide: none
- id: users
  label: Users
  dtype: int
  default: '4'
  hide: none
- id: spreading
  label: Spreading
  dtype: int
  default: '4'
  hide: none
- id: noise_power
  label: Noise Power
  dtype: real
  default: '0.5'
  hide: none
- id: gains_from
  label: Gains From
  dtype: enum
  default: setting
  options: [setting, stream]
  hide: none
- id: gains
  label: Gains
  dtype: real_vector
  default: '[1]'
  hide: ${ ('none') if gains_from == 'setting' else 'all' }
- id: seed
  label: Seed
  dtype: int
  default: '0'
  hide: part
- id: passes
  label: Passes
  dtype: int
  default: '2'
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
- label: chips
  domain: stream
  dtype: float
- label: gains
  domain: stream
  dtype: float
  vlen: ${ users }
  hide: ${ gains_from == 'setting' }
- domain: message
  id: control
  optional: true
outputs:
- label: user
  domain: stream
  dtype: byte
  multiplicity: ${ users }
- domain: message
  id: status
  optional: true
asserts:
- ${ not tanner.code(code).is_convolutional or not 'use a block code' }
- ${ 1 <= users <= 128 }
- ${ 1 <= spreading <= 1024 }
- ${ noise_power >= 0 }
- ${ gains_from == 'stream' or len(gains) in (1, users) }
- ${ 1 <= passes <= 100 }
- ${ 1 <= rounds <= 10000 }
- ${ 'iterations must be from 1 to 100000' and not (type(iterations) in (int, float) and not
  1 <= iterations <= 100000) }
templates:
  imports: from gnuradio import tanner
  make: |-
    tanner.multiuser_receiver(${code}, ${users}, ${spreading}, ${noise_power},
        gains=${gains if gains_from == 'setting' else repr('stream')},
        seed=${seed}, passes=${passes}, rounds=${rounds}, iterations=${iterations},
        rule=${rule}, noise_power_key=${noise_power_key}, frame_start_key=${frame_start_key},
        burst_end_key=${burst_end_key}, **${others})
  callbacks:
  - >-
    set_options(**{'rule': ${rule}})
  - >-
    set_options(**{'noise_power': ${noise_power}})
  - >-
    set_options(**{'rounds': ${rounds}})
  - >-
    set_options(**{'iterations': ${iterations}})
  - >-
    set_options(**{'gains': ${gains}} if '${gains_from}' == 'setting' else {})
cpp_templates:
  includes: ['#include <gnuradio/tanner/multiuser.h>', '#include <cmath>']
  declarations: gr::tanner::multiuser_receiver::sptr ${id};
  make: >-
    <%! from gnuradio.tanner import _cpp as cpp %>this->${id} = gr::tanner::multiuser_receiver::make(${cpp.value(code)},
    ${cpp.value(users)}, ${cpp.value(spreading)}, ${cpp.value(noise_power)}, ${cpp.options(lambda:
    others() | (dict(gains='stream') if gains_from() == 'stream' else dict()), gains=gains
    if gains_from() == 'setting' else None, seed=seed, passes=passes, rounds=rounds, iterations=iterations,
    rule=rule, noise_power_key=noise_power_key, frame_start_key=frame_start_key, burst_end_key=burst_end_key)});
  callbacks:
  - >-
    <%! from gnuradio.tanner import _cpp as cpp %>set_options(${cpp.options(others, gains=gains
    if gains_from() == 'setting' else None, rounds=rounds, iterations=iterations, rule=rule)})
  - >-
    <%! from gnuradio.tanner import _cpp as cpp %>set_options(${cpp.options(noise_power=noise_power)})
  packages: [tanner REQUIRED COMPONENTS blocks]
  link: ['tanner::blocks']
documentation: >-
  Separates and decodes users who transmit at the same time (IDMA), each through an LDPC Encoder
  and a Multi-User Spreader. It cancels interference chip by chip, in a loop with the decoders,
  until the parity checks of all users are satisfied. Each user has an output.


  Code, Spreading and Seed must be those of the spreaders. If there are more users than chips
  per bit, use a code that was designed for that load.


  The first bit of each frame has the tags ok, rounds, iterations and corrected; other tags
  move there too. A tag with the Noise Power Key sets the noise power from its frame on. A
  frame begins at each Frame Start tag.


  In a field that takes a number, type a word such as "auto" with its quotes.


  Code: The ID of an LDPC Code block, or a built-in name or a file's path in quotes. It must
  be a block code.


  Users: The number of users.


  Spreading: The spreading factor, in chips per bit.


  Noise Power: The variance of the noise on a chip, which is N0/2.


  Gains From: With setting, the users' gains come from the field Gains. With stream, a second
  input has a vector of them for every chip, so they can follow fading.


  Gains: The channel gain of the users' chips: one number for all users, or one for each.


  Seed: The seed of the spreaders.


  Passes: The detector passes in each round.


  Rounds: The most rounds (outer iterations), each of which runs the demapper or detector
  and then the decoder.


  Iterations: The decoder's iterations in each round. Auto is 5, or more if that would give
  fewer than 50 in all rounds together. Its range is 1 to 100000.


  Rule: The update rule of the check nodes. Sum-product is exact belief propagation and corrects
  the most errors; offset-min-sum is faster and loses about 0.1 dB.


  Other Options: A dictionary with any of the decoder's options schedule, precision, early_stop,
  factor, offset and clamp.


  Noise Power Key: The key of the tag that sets the noise power. An empty key turns that tag
  off.


  Frame Start Key: The key of the tag on the first item of a frame. An empty key turns that
  tag off.


  Burst End Key: The key of the tag on the last item of a burst. An empty key turns that tag
  off.


  A variable in Noise Power, Gains, Rounds, Iterations or Rule takes effect while running.
  The port control also changes options, and takes a dictionary or one (name . value) pair.


  The port status gives a dictionary up to ten times a second, for a Link Monitor. It has
  frames, failures, mean_iterations, channel_ber (the bit error rate before decoding), locked
  and mbps, and a Function Probe can call each of these names. If nothing decodes for a long
  time, the block logs the likely reason once.
file_format: 1
