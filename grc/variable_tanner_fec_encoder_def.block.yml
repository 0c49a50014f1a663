# SPDX-License-Identifier: GPL-3.0-or-later
# GENERATED, every line, from grc/sources/fec.yml and the core's tables.
# Edit those, and run: cmake --build build --target forms
id: variable_tanner_fec_encoder_def
label: LDPC Encoder Definition (gr-fec)
category: '[Tanner]/7 For gr-fec'
flags: [show_id]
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
- id: puncture
  label: Puncture Mask
  dtype: string
  default: ''
  hide: ${ 'part' if puncture == '' else 'none' }
- id: value
  label: Value
  dtype: raw
  default: '"ok"'
  hide: all
- id: ndim
  label: Parallelism
  dtype: enum
  default: '0'
  options: ['0', '1', '2']
  hide: ${ 'part' if ndim == '0' else 'none' }
- id: dim1
  label: Dimension 1
  dtype: int
  default: '4'
  hide: ${ ('none') if int(ndim) >= 1 else 'all' }
- id: dim2
  label: Dimension 2
  dtype: int
  default: '4'
  hide: ${ ('none') if int(ndim) >= 2 else 'all' }
value: ${ value }
asserts:
- ${ not tanner.code(code).is_convolutional or not 'gr-fec takes block codes only' }
templates:
  imports: from gnuradio import tanner
  var_make: |-
    self.${id} = ${id} = ${'[' * int(ndim)}tanner.fec_encoder(${code},
        crc='${crc}', puncture=${puncture})\
    % for size in [dim2, dim1][2 - int(ndim):]:
     for _ in range(${size})]\
    % endfor
documentation: >-
  An LDPC block code's encoder for gr-fec's stream, tagged and async encoders, extended ones
  too. Give them this block's ID.


  A packet must hold whole frames of k bits, any number of them. Any other packet is logged
  as an error and yields no bits.


  Code: The ID of an LDPC Code block, or in quotes a built-in name or a file's path.


  CRC: The CRC in the last bits of each frame's message. An encoder writes it over zeros.
  A decoder needs it for ok, and stops as soon as it holds. The choices are NR's crc16, crc24a
  and crc24b, GPS's crc24q, that of FT8, and crc16-ccitt, which starts from all ones.


  Puncture Mask: A mask such as 111110, repeated over the encoded bits, or the ID of a Puncture
  Pattern. A bit under 0 is not sent, and an empty mask sends all. Its length must divide
  the frame's. Use it instead of the wrappers' own pattern, and leave that at 11.


  Parallelism: 0 makes one object, 1 a list of them for the threaded wrappers, and 2 a list
  of lists for the BER Curve Generator.
file_format: 1
