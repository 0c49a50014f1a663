# SPDX-License-Identifier: GPL-3.0-or-later
# GENERATED, every line, from grc/sources/packets.yml and the core's tables.
# Edit those, and run: cmake --build build --target forms
id: tanner_packet_encoder
label: LDPC Packet Encoder
category: '[Tanner]/3 Packets'
flags: [python, cpp]
parameters:
- id: code
  label: Code
  dtype: raw
  default: '"wifi-648-1/2"'
  hide: none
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
- id: transmissions
  label: Transmissions
  category: Retransmission
  dtype: int
  default: '16'
  hide: ${ 'part' if transmissions == 16 else 'none' }
- id: history
  label: History
  category: Retransmission
  dtype: int
  default: '256'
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
  id: feedback
  optional: true
outputs:
- domain: message
  id: out
- domain: message
  id: failed
  optional: true
asserts:
- ${ 1 <= transmissions <= 16 }
templates:
  imports: from gnuradio import tanner
  make: |-
    tanner.packet_encoder(${code},
        puncture=${puncture}, rates=${rates}, order=${order}, transmissions=${transmissions},
        history=${history}, code_key=${code_key}, backlog=${backlog})
  callbacks:
  - set_code(${code})
  - set_puncture(${puncture})
cpp_templates:
  includes: ['#include <gnuradio/tanner/packets.h>', '#include <cmath>']
  declarations: gr::tanner::packet_encoder::sptr ${id};
  make: >-
    <%! from gnuradio.tanner import _cpp as cpp %>this->${id} = gr::tanner::packet_encoder::make(${cpp.value(code)},
    ${cpp.packet_settings(code, puncture=puncture, rates=rates, order=order, code_key=code_key,
    transmissions=transmissions, history=history)}); this->${id}->set_backlog(${cpp.value(backlog)});
  callbacks:
  - >-
    <%! from gnuradio.tanner import _cpp as cpp %>set_code(${cpp.value(code)})
  - >-
    <%! from gnuradio.tanner import _cpp as cpp %>set_puncture(${cpp.value(puncture)})
  packages: [tanner REQUIRED COMPONENTS blocks]
  link: ['tanner::blocks']
documentation: >-
  Encodes packets of 1 to 65,536 bytes, with a header and a CRC-32, and whitens them.


  PDUs of packed bytes go in, and PDUs of bits come out, one per byte.


  The block adds packet_number and redundancy to the metadata. A packet that cannot be sent
  leaves on the port failed, with the reason. For retransmission (HARQ), connect a decoder's
  port feedback to this block's, and each failure then causes the next transmission.


  Code: The ID of an LDPC Code block, or a built-in name or a file's path in quotes. It may
  be a block code or a convolutional code. A packet can name another code in its metadata,
  as a symbol under the Code Key.


  Puncture Mask: A mask such as 111110, which repeats over the encoded bits, or the ID of
  a Puncture Pattern block. A bit under a 0 is not transmitted, and an empty mask transmits
  every bit.


  Rates: Decreasing code rates such as 5/6,2/3,1/2, for HARQ with incremental redundancy instead
  of a mask. The first transmission has the first rate, and each retransmission adds the bits
  that lower it to the next. Both ends must have the same Puncture Mask, Rates and Pattern
  File.


  Pattern File: A file that gives the order in which the Rates puncture bits. Leave it empty
  for the default order.


  Transmissions: The number of transmissions after which a packet is given up. It then leaves
  on the port failed.


  History: The number of packets that are kept for retransmission.


  Code Key: The key of the tag or metadata that names a code. An empty key turns that off.


  Backlog (bytes): The most memory that waiting PDUs may take. Above it, the oldest leave
  on the port failed. 0 means no limit.


  A variable in Code or Puncture Mask takes effect while running.
file_format: 1
