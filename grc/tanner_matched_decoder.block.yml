# SPDX-License-Identifier: GPL-3.0-or-later
# GENERATED, every line, from grc/sources/streams.yml and the core's tables.
# Edit those, and run: cmake --build build --target forms
id: tanner_matched_decoder
label: LDPC Rate-Matched Decoder
category: '[Tanner]/5 Standards'
flags: [python, cpp]
parameters:
- id: matching
  label: Matching
  dtype: raw
  default: tanner.wifi_matching(8000, "1/2", 52)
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
- id: invert
  label: Invert Input
  dtype: bool
  default: 'False'
  options: ['True', 'False']
  option_labels: ['on', 'off']
  hide: ${ 'part' if invert == False else 'none' }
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
- id: packed
  label: Packed Message
  dtype: bool
  default: 'False'
  options: ['True', 'False']
  option_labels: ['on', 'off']
  hide: ${ 'part' if packed == False else 'none' }
- id: frame_start_key
  label: Frame Start Key
  category: Tags
  dtype: string
  default: '"frame_start"'
  hide: part
inputs:
- domain: stream
  dtype: float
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
- ${ 'iterations must be from 1 to 100000' and not (type(iterations) in (int, float) and not
  1 <= iterations <= 100000) }
- ${ 'scale must be from 1e-12 to 1e+12' and not (type(scale) in (int, float) and not 1e-12
  <= scale <= 1e+12) }
- ${ 'osd must be from 0 to 4' and not (type(osd) in (int, float) and not 0 <= osd <= 4) }
templates:
  imports: from gnuradio import tanner
  make: |-
    tanner.matched_decoder(${matching},
        rule=${rule}, iterations=${iterations}, scale=${scale}, invert=${invert}, osd=${osd},
        packed=${packed}, frame_start_key=${frame_start_key}, **${others})
  callbacks:
  - >-
    set_options(**{'rule': ${rule}})
  - >-
    set_options(**{'iterations': ${iterations}})
  - >-
    set_options(**{'scale': ${scale}})
  - >-
    set_options(**{'invert': ${invert}})
  - >-
    set_options(**{'osd': ${osd}})
  - >-
    set_options(**${others})
cpp_templates:
  includes: ['#include <gnuradio/tanner/matching.h>', '#include <cmath>']
  declarations: gr::tanner::matched_decoder::sptr ${id};
  make: >-
    <%! from gnuradio.tanner import _cpp as cpp %>this->${id} = gr::tanner::matched_decoder::make(${cpp.matching(matching)},
    ${cpp.options(others, rule=rule, iterations=iterations, scale=scale, invert=invert, osd=osd,
    packed=packed)}, ${cpp.value(frame_start_key)});
  callbacks:
  - >-
    <%! from gnuradio.tanner import _cpp as cpp %>set_options(${cpp.options(others, rule=rule,
    iterations=iterations, scale=scale, invert=invert, osd=osd)})
  packages: [tanner REQUIRED COMPONENTS blocks]
  link: ['tanner::blocks']
documentation: >-
  Undoes the rate matching of 5G NR or IEEE 802.11n, and decodes each frame of n log-likelihood
  ratios (LLRs) to k bits, one per byte. A positive LLR favours the bit 1. The LLRs of repeated
  bits are added up, and filler bits and shortened bits are treated as known.


  The first bit of each frame has the tags ok, iterations and corrected. A tag under Frame
  Start Key begins a new frame. Other tags move with their frame.


  In a field that takes a number, type a word such as "auto" with its quotes.


  Matching: The ID of an NR Transport Block, NR Rate Matching or 802.11n Packet Rule block.


  Rule: The update rule of the check nodes. Sum-product is exact belief propagation and corrects
  the most errors; offset-min-sum is faster and loses about 0.1 dB.


  Iterations: The most iterations, each of which updates every check node once. Auto is 50
  for a block code. For a convolutional code it is 200, or 500 if the code was designed for
  a short window, or 100 with a dynamic schedule. Its range is 1 to 100000.


  Input Scale: The factor that turns the input into log-likelihood ratios (LLRs). Auto estimates
  it from BPSK or QPSK soft symbols of unknown gain. Its range is 1e-12 to 1e+12. For BPSK
  at +1 and -1 in noise of variance v, the right scale is 2/v.


  Invert Input: Treat a positive input LLR as the bit 0, as MATLAB, DPDK, codec2 and most
  FPGA test vectors do. Soft output is still positive for 1. A code whose parity checks all
  have even weight, such as ccsds-c2 or cc-203-1/2, cannot detect the wrong sign. It then
  decodes to inverted bits that are tagged ok.


  OSD Order: The order of ordered-statistics decoding (OSD), which is tried on frames where
  belief propagation fails. Order 2 gains up to 1 dB on codes of a few hundred bits. Its range
  is 0 to 4.


  Other Options: A dictionary of any other options of the decoder, such as {'threads': 2}.


  Packed Message: The message is packed bytes, as a File Source gives them and a File Sink
  takes them, with the most significant bit first. Zeros fill an incomplete last byte.


  Frame Start Key: The key of the tag on the first item of a frame. An empty key turns that
  tag off.


  A variable in Rule, Iterations, Input Scale, Invert Input, OSD Order or Other Options takes
  effect while running. The port control also changes options, and takes a dictionary or one
  (name . value) pair.


  The port status gives a dictionary up to ten times a second, for a Link Monitor. It has
  frames, failures, mean_iterations, channel_ber (the bit error rate before decoding), locked
  and mbps, and a Function Probe can call each of these names. If nothing decodes for a long
  time, the block logs the likely reason once.
file_format: 1
