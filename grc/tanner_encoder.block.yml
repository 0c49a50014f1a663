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
  hold one bit per byte, so turn Packed Message on if the input comes from a File Source.
  Tags move with their bits.


  The block obeys three tags. The tag frame_start begins a frame, or a time instant of a convolutional
  code, and restarts the puncture mask. The tag burst_end marks the last bit of a message,
  which the padding and the tail then follow. The tag code switches to the code that it names.


  Give the decoder the same Ending, Padding and Puncture Mask.


  Code: The ID of an LDPC Code block, or a built-in name or a file's path in quotes.


  CRC: The CRC in the last bits of each frame's message. Leave those bits 0, and the encoder
  fills them in. The decoder reports ok only if the CRC is correct, and stops as soon as it
  is. crc16, crc24a and crc24b are those of 5G NR, crc24q is that of GPS, and ft8 is that
  of FT8. crc16-ccitt starts from all ones.


  Ending: Whether the stream of a convolutional code is terminated with a tail, which protects
  its last bits. Open means no tail, and also suits a recording that was cut off. A block
  code has no tail.


  Padding: How the last frame of a message is completed. Zeros fills an incomplete frame with
  zeros. Marked always appends a 1 and then zeros, which the decoder removes, so the message
  keeps its length. The encoder warns when it fills up a frame with zeros.


  Puncture Mask: A mask such as 111110, which repeats over the encoded bits, or the ID of
  a Puncture Pattern block. A bit under a 0 is not transmitted, and an empty mask transmits
  every bit.


  Frame Start Key: The key of the tag on the first item of a frame. An empty key turns that
  tag off.


  Burst End Key: The key of the tag on the last item of a burst. An empty key turns that tag
  off.


  Code Key: The key of the tag or metadata that names a code. An empty key turns that off.


  Packed Message: The message is packed bytes, as a File Source gives them and a File Sink
  takes them, with the most significant bit first. Zeros fill an incomplete last byte.


  Packed Output: The encoded bits are packed bytes, as GNU Radio's own modulators take them.


  Announce Changes: Tags the first item, and each item at which a variable changes a setting.
  The matching block at the receiving end then changes at the same item, so nothing is lost.


  A variable in Code or Puncture Mask takes effect while running.
file_format: 1
