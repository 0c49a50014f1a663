# SPDX-License-Identifier: GPL-3.0-or-later
# GENERATED, every line, from grc/sources/syndromes.yml and the core's tables.
# Edit those, and run: cmake --build build --target forms
id: tanner_syndrome_decoder
label: LDPC Syndrome Decoder
category: '[Tanner]/2 Encoders and Decoders'
flags: [python, cpp]
parameters:
- id: code
  label: Code
  dtype: raw
  default: '"wifi-648-1/2"'
  hide: none
- id: rule
  label: Rule
  dtype: string
  default: sum-product
  options: [sum-product, min-sum, normalized-min-sum, offset-min-sum, corrected-min-sum, approx-min-star]
  hide: none
- id: iterations
  label: Iterations
  dtype: raw
  default: '"auto"'
  options: ['"auto"']
  option_labels: [auto]
  hide: ${ 'part' if iterations == "auto" else 'none' }
- id: scale
  label: Input Scale
  dtype: raw
  default: '1'
  options: ['1', '"auto"']
  option_labels: ['1', auto]
  hide: ${ 'part' if scale == 1 else 'none' }
- id: osd
  label: OSD Order
  dtype: raw
  default: '"off"'
  options: ['"off"']
  option_labels: ['off']
  hide: ${ 'part' if osd == "off" else 'none' }
- id: others
  label: Other Options
  dtype: raw
  default: '{}'
  hide: ${ 'part' if others == {} else 'none' }
inputs:
- label: llrs
  domain: stream
  dtype: float
  vlen: ${ tanner.code(code).n }
- domain: stream
  dtype: byte
  vlen: ${ tanner.code(code).checks }
  label: syndrome
- domain: message
  id: control
  optional: true
outputs:
- domain: stream
  dtype: byte
  vlen: ${ tanner.code(code).columns }
- domain: message
  id: status
  optional: true
asserts:
- ${ not tanner.code(code).is_convolutional or not 'a syndrome needs a block code' }
- ${ 'iterations must be from 1 to 100000' and not (type(iterations) in (int, float) and not
  1 <= iterations <= 100000) }
- ${ 'scale must be from 1e-12 to 1e+12' and not (type(scale) in (int, float) and not 1e-12
  <= scale <= 1e+12) }
- ${ 'osd must be from 0 to 4' and not (type(osd) in (int, float) and not 0 <= osd <= 4) }
templates:
  imports: from gnuradio import tanner
  make: |-
    tanner.syndrome_decoder(${code},
        rule=${rule}, iterations=${iterations}, scale=${scale}, osd=${osd}, **${others})
  callbacks:
  - >-
    set_options(**{'rule': ${rule}})
  - >-
    set_options(**{'iterations': ${iterations}})
  - >-
    set_options(**{'scale': ${scale}})
  - >-
    set_options(**{'osd': ${osd}})
  - >-
    set_options(**${others})
cpp_templates:
  includes: ['#include <gnuradio/tanner/syndrome.h>', '#include <cmath>']
  declarations: gr::tanner::syndrome_decoder::sptr ${id};
  make: >-
    <%! from gnuradio.tanner import _cpp as cpp %>this->${id} = gr::tanner::syndrome_decoder::make(${cpp.value(code)},
    ${cpp.options(others, rule=rule, iterations=iterations, scale=scale, osd=osd)});
  callbacks:
  - >-
    <%! from gnuradio.tanner import _cpp as cpp %>set_options(${cpp.options(others, rule=rule,
    iterations=iterations, scale=scale, osd=osd)})
  packages: [tanner REQUIRED COMPONENTS blocks]
  link: ['tanner::blocks']
documentation: >-
  Finds the most likely word that has a given syndrome, from log-likelihood ratios (LLRs)
  of its bits. A positive LLR favours the bit 1. Each word has the tags ok (whether it has
  that syndrome), iterations and corrected.


  Each item is a whole frame, with one bit or LLR to an element, so use Stream to Vector and
  Vector to Stream around it.


  In a field that takes a number, type a word such as "auto" with its quotes.


  Code: The ID of an LDPC Code block, or a built-in name or a file's path in quotes.


  Rule: The update rule of the check nodes. Sum-product is exact belief propagation and corrects
  the most errors; offset-min-sum is faster and loses about 0.1 dB.


  Iterations: The most iterations, each of which updates every check node once. Auto is 50
  for a block code. For a convolutional code it is 200, or 500 if the code was designed for
  a short window, or 100 with a dynamic schedule. Its range is 1 to 100000.


  Input Scale: The factor that turns the input into log-likelihood ratios (LLRs). Auto estimates
  it from BPSK or QPSK soft symbols of unknown gain. Its range is 1e-12 to 1e+12. For BPSK
  at +1 and -1 in noise of variance v, the right scale is 2/v.


  OSD Order: The order of ordered-statistics decoding (OSD), which is tried on frames where
  belief propagation fails. Order 2 gains up to 1 dB on codes of a few hundred bits. Its range
  is 0 to 4.


  Other Options: A dictionary of any other options of the decoder, such as {'threads': 2}.


  A variable in Rule, Iterations, Input Scale, OSD Order or Other Options takes effect while
  running. The port control also changes options, and takes a dictionary or one (name . value)
  pair.


  The port status gives a dictionary up to ten times a second, for a Link Monitor. It has
  frames, failures, mean_iterations, channel_ber (the bit error rate before decoding), locked
  and mbps, and a Function Probe can call each of these names. If nothing decodes for a long
  time, the block logs the likely reason once.
file_format: 1
