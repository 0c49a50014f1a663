# SPDX-License-Identifier: GPL-3.0-or-later
# GENERATED, every line, from grc/sources/packets.yml and the core's tables.
# Edit those, and run: cmake --build build --target forms
id: tanner_tagged_packet_encoder
label: LDPC Tagged Packet Encoder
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
- id: length_key
  label: Length Key
  category: Tags
  dtype: string
  default: '"packet_len"'
  hide: part
inputs:
- domain: stream
  dtype: byte
- domain: message
  id: feedback
  optional: true
outputs:
- domain: stream
  dtype: byte
- domain: message
  id: failed
  optional: true
asserts:
- ${ 1 <= transmissions <= 16 }
templates:
  imports: from gnuradio import tanner
  make: |-
    tanner.tagged_packet_encoder(${code},
        puncture=${puncture}, rates=${rates}, order=${order}, transmissions=${transmissions},
        history=${history}, code_key=${code_key}, length_key=${length_key})
  callbacks:
  - set_code(${code})
  - set_puncture(${puncture})
cpp_templates:
  includes: ['#include <gnuradio/tanner/packets.h>', '#include <cmath>']
  declarations: gr::tanner::tagged_packet_encoder::sptr ${id};
  make: >-
    <%! from gnuradio.tanner import _cpp as cpp %>this->${id} = gr::tanner::tagged_packet_encoder::make(${cpp.value(code)},
    ${cpp.packet_settings(code, puncture=puncture, rates=rates, order=order, code_key=code_key,
    transmissions=transmissions, history=history, length_key=length_key)});
  callbacks:
  - >-
    <%! from gnuradio.tanner import _cpp as cpp %>set_code(${cpp.value(code)})
  - >-
    <%! from gnuradio.tanner import _cpp as cpp %>set_puncture(${cpp.value(puncture)})
  packages: [tanner REQUIRED COMPONENTS blocks]
  link: ['tanner::blocks']
documentation: >-
  Encodes packets of 1 to 65,536 bytes, with a header and a CRC-32, and whitens them.


  Both sides are tagged streams, with the length under Length Key: packed bytes go in, and
  bits come out, one per byte. A packet's tags are its metadata, and come out on its first
  bit.


  The metadata gains packet_number and redundancy. A packet that cannot be sent leaves on
  failed, with the reason. Connect a decoder's feedback port to this one, and each failure
  brings the next transmission.


  Code: The ID of an LDPC Code block, or in quotes a built-in name or a file's path. It may
  be a block code or a convolutional code. A symbol in the metadata under Code Key names another
  code for that packet.


  Puncture Mask: A mask such as 111110, repeated over the encoded bits, or the ID of a Puncture
  Pattern. A bit under 0 is not sent, and an empty mask sends all.


  Rates: Falling rates such as 5/6,2/3,1/2, for incremental redundancy (HARQ) instead of a
  mask. Both ends must have the same Puncture Mask, Rates and Pattern File.


  Pattern File: The order in which the rates puncture bits. Leave it empty for the default
  order.


  Transmissions: The most transmissions of a packet, which then leaves on failed.


  History: How many packets are kept for retransmission.


  A variable in Code or Puncture Mask takes effect while running.
file_format: 1
