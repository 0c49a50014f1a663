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
  Separates and decodes users who send at once (IDMA), each through an LDPC Encoder and a
  Multi-User Spreader. Interference is cancelled chip by chip, in a loop with the decoders,
  until the parity checks of all users hold. Each user has an output.


  Code, Spreading and Seed must be those of the spreaders. With more users than chips to a
  bit, take a code that was designed for that load.


  The first bit of each frame has the tags ok, rounds, iterations and corrected; other tags
  move there too. A tag with the Noise Power Key sets the noise power from its frame on. A
  frame begins at each Frame Start tag.


  Where a field takes a number, a word such as "auto" is typed with its quotes.


  Code: The ID of an LDPC Code block, or in quotes a built-in name or a file's path. It must
  be a block code.


  Noise Power: The mean square of the noise on a chip, which is N0/2.


  Gains: What each user's chips were multiplied by: one number for all, or one for each. From
  a stream, the gains are a vector for every chip, so they can follow fading.


  Passes: The detector's passes in each round.


  Rounds: The most outer iterations, each of which runs the detector and then the decoder.


  Iterations: The decoder's iterations in each round. Auto is 5, or with few rounds 50 in
  all. Its range is 1 to 100000.


  Rule: The check rule. Sum-product corrects the most; offset-min-sum is the fast choice.


  Other Options: A dictionary with schedule, precision, early_stop, factor, offset or clamp.


  A variable in Noise Power, Gains, Rounds, Iterations or Rule takes effect while running.
  Options also change by a dictionary, or one (name . value) pair, on the control port.


  The status port gives a dictionary up to ten times a second, for a Link Monitor: frames,
  failures, mean_iterations, channel_ber (the error rate before decoding), locked and mbps.
  A Function Probe can call each of these names. If nothing decodes for long, the block logs
  why, once.
file_format: 1
