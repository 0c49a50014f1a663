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
  Defines the encoder of an LDPC block code for gr-fec's stream, tagged and async encoders,
  including the extended ones. Give them this block's ID.


  A packet must hold whole frames of k bits, any number of them. Any other packet is logged
  as an error and yields no bits.


  Code: The ID of an LDPC Code block, or a built-in name or a file's path in quotes.


  CRC: The CRC in the last bits of each frame's message. Leave those bits 0, and the encoder
  fills them in. The decoder reports ok only if the CRC is correct, and stops as soon as it
  is. crc16, crc24a and crc24b are those of 5G NR, crc24q is that of GPS, and ft8 is that
  of FT8. crc16-ccitt starts from all ones.


  Puncture Mask: A mask such as 111110, which repeats over the encoded bits, or the ID of
  a Puncture Pattern block. A bit under a 0 is not transmitted, and an empty mask transmits
  every bit. The mask's length must divide the frame's length. Use it instead of the wrapper's
  own Puncture Pattern, and leave that at 11.


  Parallelism: With 0 the variable is one object. With 1 it is a list of them, for the threaded
  wrappers, and with 2 it is a list of lists, for the BER Curve Generator.


  Dimension 1: The length of the list.


  Dimension 2: The length of each inner list.
file_format: 1
