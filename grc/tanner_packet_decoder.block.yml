# SPDX-License-Identifier: GPL-3.0-or-later
# GENERATED, every line, from grc/sources/packets.yml and the core's tables.
# Edit those, and run: cmake --build build --target forms
id: tanner_packet_decoder
label: LDPC Packet Decoder
category: '[Tanner]/3 Packets'
flags: [python, cpp]
parameters:
- id: code
  label: Code
  dtype: raw
  default: '"wifi-648-1/2"'
  hide: none
- id: codes
  label: Other Codes
  dtype: raw
  default: '[]'
  hide: ${ 'part' if codes == [] else 'none' }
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
- id: puncture
  label: Puncture Mask
  dtype: string
  default: ''
  hide: ${ 'part' if puncture == '' else 'none' }
- id: rates
  label: Rates
  category: Retransmission
  dtype: string
  default: ''
  hide: ${ 'part' if rates == '' else 'none' }
- id: order
  label: Pattern File
  category: Retransmission
  dtype: file_open
  default: ''
  hide: ${ 'part' if order == '' else 'none' }
- id: memory
  label: Memory (bytes)
  category: Retransmission
  dtype: int
  default: 16 * 2**20
  hide: part
- id: code_key
  label: Code Key
  category: Tags
  dtype: string
  default: '"code"'
  hide: part
- id: backlog
  label: Backlog (bytes)
  category: Tuning
  dtype: int
  default: 256 * 2**20
  hide: part
inputs:
- domain: message
  id: in
- domain: message
  id: control
  optional: true
outputs:
- domain: message
  id: out
- domain: message
  id: failed
  optional: true
- domain: message
  id: feedback
  optional: true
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
    tanner.packet_decoder(${code},
        codes=${codes}, rule=${rule}, iterations=${iterations}, scale=${scale},
        invert=${invert}, osd=${osd}, puncture=${puncture}, rates=${rates}, order=${order},
        memory=${memory}, code_key=${code_key}, backlog=${backlog}, **${others})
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
  - set_code(${code})
  - set_puncture(${puncture})
cpp_templates:
  includes: ['#include <gnuradio/tanner/packets.h>', '#include <cmath>']
  declarations: gr::tanner::packet_decoder::sptr ${id};
  make: >-
    <%! from gnuradio.tanner import _cpp as cpp %>this->${id} = gr::tanner::packet_decoder::make(${cpp.value(code)},
    ${cpp.options(others, rule=rule, iterations=iterations, scale=scale, invert=invert, osd=osd)},
    ${cpp.packet_settings(code, puncture=puncture, rates=rates, order=order, code_key=code_key,
    codes=codes, memory=memory)}); this->${id}->set_backlog(${cpp.value(backlog)});
  callbacks:
  - >-
    <%! from gnuradio.tanner import _cpp as cpp %>set_options(${cpp.options(others, rule=rule,
    iterations=iterations, scale=scale, invert=invert, osd=osd)})
  - >-
    <%! from gnuradio.tanner import _cpp as cpp %>set_code(${cpp.value(code)})
  - >-
    <%! from gnuradio.tanner import _cpp as cpp %>set_puncture(${cpp.value(puncture)})
  packages: [tanner REQUIRED COMPONENTS blocks]
  link: ['tanner::blocks']
documentation: >-
  Decodes what an LDPC Packet Encoder sent, from float log-likelihood ratios (LLRs). Positive
  means 1.


  PDUs of LLRs go in, and PDUs of packed bytes come out. A packet begins at the first LLR,
  and anything may follow it.


  The metadata gains ok, iterations, corrected, packet_number and redundancy. Only packets
  whose CRC holds come out; the others leave on failed, with the reason. The feedback port
  answers each transmission, for the encoder's port of that name.


  Where a field takes a number, a word such as "auto" is typed with its quotes.


  Code: The ID of an LDPC Code block, or in quotes a built-in name or a file's path. It may
  be a block code or a convolutional code. A symbol in the metadata under Code Key names another
  code for that packet.


  Other Codes: A list of the codes that may come without such metadata. The header tells them
  apart.


  Rule: The check rule. Sum-product corrects the most; offset-min-sum is the fast choice.


  Iterations: The most updates of each check. Auto is 50 for a frame and 200 for a stream,
  or 500 for a code that is made for a short window, or 100 under a dynamic schedule. Its
  range is 1 to 100000.


  Input Scale: Multiplies the input, to make log-likelihood ratios of it. Auto measures BPSK
  or QPSK input of unknown gain. Its range is 1e-12 to 1e+12. For BPSK at +1 and -1 in noise
  of variance v, the right scale is 2/v.


  Invert Input: Take positive input for 0, as MATLAB, DPDK, codec2 and most FPGA vectors do.
  Soft output is still positive for 1. A code whose checks all have even weight, such as ccsds-c2
  or cc-203-1/2, cannot notice the wrong sign: it decodes to inverted bits that count as ok.


  OSD Order: The order of ordered-statistics decoding, which tries again on frames that fail.
  Order 2 gains up to 1 dB on codes of a few hundred bits. Its range is 0 to 4. It serves
  the header too.


  Other Options: A dictionary of any other options of the decoder, such as {'threads': 2}.


  Puncture Mask: A mask such as 111110, repeated over the encoded bits, or the ID of a Puncture
  Pattern. A bit under 0 is not sent, and an empty mask sends all.


  Rates: Falling rates such as 5/6,2/3,1/2, for incremental redundancy (HARQ) instead of a
  mask. Both ends must have the same Puncture Mask, Rates and Pattern File.


  Pattern File: The order in which the rates puncture bits. Leave it empty for the default
  order.


  Memory (bytes): The room in which failed packets wait for more redundancy. The oldest leave
  first.


  Backlog (bytes): While the PDUs that wait take more memory than this, the oldest leave on
  failed. 0 sets no limit.


  A variable in Code, Rule, Iterations, Input Scale, Invert Input, OSD Order, Other Options
  or Puncture Mask takes effect while running. Options also change by a dictionary, or one
  (name . value) pair, on the control port.


  The status port gives a dictionary up to ten times a second, for a Link Monitor: frames,
  failures, mean_iterations, channel_ber (the error rate before decoding), locked and mbps.
  A Function Probe can call each of these names. If nothing decodes for long, the block logs
  why, once.
file_format: 1
