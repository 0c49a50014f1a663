# SPDX-License-Identifier: GPL-3.0-or-later
# GENERATED, every line, from grc/sources/packets.yml and the core's tables.
# Edit those, and run: cmake --build build --target forms
id: tanner_tagged_packet_decoder
label: LDPC Tagged Packet Decoder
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
- id: length_key
  label: Length Key
  category: Tags
  dtype: string
  default: '"packet_len"'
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
    tanner.tagged_packet_decoder(${code},
        codes=${codes}, rule=${rule}, iterations=${iterations}, scale=${scale},
        invert=${invert}, osd=${osd}, puncture=${puncture}, rates=${rates}, order=${order},
        memory=${memory}, code_key=${code_key}, length_key=${length_key}, **${others})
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
  declarations: gr::tanner::tagged_packet_decoder::sptr ${id};
  make: >-
    <%! from gnuradio.tanner import _cpp as cpp %>this->${id} = gr::tanner::tagged_packet_decoder::make(${cpp.value(code)},
    ${cpp.options(others, rule=rule, iterations=iterations, scale=scale, invert=invert, osd=osd)},
    ${cpp.packet_settings(code, puncture=puncture, rates=rates, order=order, code_key=code_key,
    codes=codes, memory=memory, length_key=length_key)});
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
  Decodes the packets of an LDPC Packet Encoder from float log-likelihood ratios (LLRs). A
  positive LLR favours the bit 1.


  Both sides are tagged streams, with the length under Length Key: LLRs go in, and packed
  bytes come out. A packet begins at the tag, and anything may follow it. Its tags are its
  metadata.


  The block adds ok, iterations, corrected, packet_number and redundancy to the metadata.
  Only packets whose CRC is correct are output, and the others leave on the port failed, with
  the reason. The port feedback acknowledges each transmission, for the encoder's port of
  the same name.


  In a field that takes a number, type a word such as "auto" with its quotes.


  Code: The ID of an LDPC Code block, or a built-in name or a file's path in quotes. It may
  be a block code or a convolutional code. A packet can name another code in its metadata,
  as a symbol under the Code Key.


  Other Codes: A list of other codes that packets may use without naming them in their metadata.
  Each packet's header identifies its code.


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
  is 0 to 4. It also applies to the header.


  Other Options: A dictionary of any other options of the decoder, such as {'threads': 2}.


  Puncture Mask: A mask such as 111110, which repeats over the encoded bits, or the ID of
  a Puncture Pattern block. A bit under a 0 is not transmitted, and an empty mask transmits
  every bit.


  Rates: Decreasing code rates such as 5/6,2/3,1/2, for HARQ with incremental redundancy instead
  of a mask. The first transmission has the first rate, and each retransmission adds the bits
  that lower it to the next. Both ends must have the same Puncture Mask, Rates and Pattern
  File.


  Pattern File: A file that gives the order in which the Rates puncture bits. Leave it empty
  for the default order.


  Memory (bytes): The memory in which the LLRs of failed packets wait to be combined with
  a retransmission. When it is full, the oldest are discarded.


  Code Key: The key of the tag or metadata that names a code. An empty key turns that off.


  Length Key: The key of the tag that gives the length of a packet.


  A variable in Code, Rule, Iterations, Input Scale, Invert Input, OSD Order, Other Options
  or Puncture Mask takes effect while running. The port control also changes options, and
  takes a dictionary or one (name . value) pair.


  The port status gives a dictionary up to ten times a second, for a Link Monitor. It has
  frames, failures, mean_iterations, channel_ber (the bit error rate before decoding), locked
  and mbps, and a Function Probe can call each of these names. If nothing decodes for a long
  time, the block logs the likely reason once.
file_format: 1
