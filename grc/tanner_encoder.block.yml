# SPDX-License-Identifier: GPL-3.0-or-later
# GENERATED, every line, from grc/sources/streams.yml and the core's tables.
# Edit those, and run: cmake --build build --target forms
id: tanner_encoder
label: LDPC Encoder
category: '[Tanner]/2 Encoders and Decoders'
flags: [python, cpp]
parameters:
- id: code
  label: Code
  dtype: raw
  default: '"wifi-648-1/2"'
  hide: none
- id: crc
  label: CRC
  dtype: enum
  default: none
  options: [none, crc16, crc24a, crc24b, crc24q, ft8, crc16-ccitt]
  hide: ${ 'part' if crc == 'none' else 'none' }
- id: ending
  label: Ending
  dtype: enum
  default: terminated
  options: [terminated, open]
  hide: ${ 'part' if ending == 'terminated' else 'none' }
- id: padding
  label: Padding
  dtype: enum
  default: zeros
  options: [zeros, marked]
  hide: ${ 'part' if padding == 'zeros' else 'none' }
- id: puncture
  label: Puncture Mask
  dtype: string
  default: ''
  hide: ${ 'part' if puncture == '' else 'none' }
- id: frame_start_key
  label: Frame Start Key
  category: Tags
  dtype: string
  default: '"frame_start"'
  hide: ${ 'part' if frame_start_key == "frame_start" else 'none' }
- id: burst_end_key
  label: Burst End Key
  category: Tags
  dtype: string
  default: '"burst_end"'
  hide: ${ 'part' if burst_end_key == "burst_end" else 'none' }
- id: code_key
  label: Code Key
  category: Tags
  dtype: string
  default: '"code"'
  hide: ${ 'part' if code_key == "code" else 'none' }
- id: packed
  label: Packed Message
  dtype: bool
  default: 'False'
  options: ['True', 'False']
  option_labels: ['on', 'off']
  hide: ${ 'part' if packed == False else 'none' }
- id: packed_output
  label: Packed Output
  dtype: bool
  default: 'False'
  options: ['True', 'False']
  option_labels: ['on', 'off']
  hide: ${ 'part' if packed_output == False else 'none' }
- id: announce
  label: Announce Changes
  category: Tags
  dtype: bool
  default: 'True'
  options: ['True', 'False']
  option_labels: ['on', 'off']
  hide: ${ 'part' if announce == True else 'none' }
inputs:
- domain: stream
  dtype: byte
outputs:
- domain: stream
  dtype: byte
templates:
  imports: from gnuradio import tanner
  make: |-
    tanner.encoder(${code},
        crc='${crc}', ending='${ending}', padding='${padding}', puncture=${puncture},
        frame_start_key=${frame_start_key}, burst_end_key=${burst_end_key},
        code_key=${code_key}, packed=${packed}, packed_output=${packed_output},
        announce=${announce})
  callbacks:
  - set_code(${code})
  - set_puncture(${puncture})
cpp_templates:
  includes: ['#include <gnuradio/tanner/encoder.h>', '#include <cmath>']
  declarations: gr::tanner::encoder::sptr ${id};
  make: >-
    <%! from gnuradio.tanner import _cpp as cpp %>this->${id} = gr::tanner::encoder::make(${cpp.value(code)},
    ${cpp.options(crc=crc, ending=ending, padding=padding, puncture=puncture, frame_start_key=frame_start_key,
    burst_end_key=burst_end_key, code_key=code_key, packed=packed, packed_output=packed_output,
    announce=announce)});
  callbacks:
  - >-
    <%! from gnuradio.tanner import _cpp as cpp %>set_code(${cpp.value(code)})
  - >-
    <%! from gnuradio.tanner import _cpp as cpp %>set_puncture(${cpp.value(puncture)})
  packages: [tanner REQUIRED COMPONENTS blocks]
  link: ['tanner::blocks']
documentation: >-
  Encodes with an LDPC block code or a convolutional (spatially coupled) code. Both streams
  hold one bit per byte, so turn Packed Message on behind a File Source. Tags move with their
  bits.


  A bit with the tag frame_start begins a frame or instant, and the mask. A bit with burst_end
  is a message's last, so the padding and the tail follow. The tag code names the code from
  its bit on.


  Frame Start Key, Burst End Key and Code Key rename the tags frame_start, burst_end and code.
  With an empty key, the block obeys no such tag.


  Give the decoder the same Ending, Padding and Puncture Mask.


  Code: The ID of an LDPC Code block, or in quotes a built-in name or a file's path.


  CRC: The CRC in the last bits of each frame's message. An encoder writes it over zeros.
  A decoder needs it for ok, and stops as soon as it holds. The choices are NR's crc16, crc24a
  and crc24b, GPS's crc24q, that of FT8, and crc16-ccitt, which starts from all ones.


  Ending: Whether a convolutional stream ends with a tail that protects its last bits. Open
  also suits a recording that was cut off. A block code's tail is empty.


  Padding: Zeros fills up a partial last frame. Marked always adds a 1 and then zeros, which
  the decoder removes, so the length is kept. The encoder warns when it fills up a frame with
  zeros.


  Puncture Mask: A mask such as 111110, repeated over the encoded bits, or the ID of a Puncture
  Pattern. A bit under 0 is not sent, and an empty mask sends all.


  Packed Message: The message is packed bytes, as a File Source or a File Sink has them, with
  the most significant bit first. Zeros fill a last byte.


  Packed Output: The encoded bits are packed bytes too, as GNU Radio's own modulators take
  them.


  Announce Changes: Tags the first item, and each change from a variable. The block that undoes
  this one then changes at the same item, so nothing is lost.


  A variable in Code or Puncture Mask takes effect while running.
file_format: 1
