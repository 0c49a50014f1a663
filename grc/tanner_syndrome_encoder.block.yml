# SPDX-License-Identifier: GPL-3.0-or-later
# GENERATED, every line, from grc/sources/syndromes.yml and the core's tables.
# Edit those, and run: cmake --build build --target forms
id: tanner_syndrome_encoder
label: LDPC Syndrome Encoder
category: '[Tanner]/2 Encoders and Decoders'
flags: [python, cpp]
parameters:
- id: code
  label: Code
  dtype: raw
  default: '"wifi-648-1/2"'
  hide: none
inputs:
- domain: stream
  dtype: byte
  vlen: ${ tanner.code(code).columns }
outputs:
- domain: stream
  dtype: byte
  vlen: ${ tanner.code(code).checks }
asserts:
- ${ not tanner.code(code).is_convolutional or not 'a syndrome needs a block code' }
templates:
  imports: from gnuradio import tanner
  make: tanner.syndrome_encoder(${code})
cpp_templates:
  includes: ['#include <gnuradio/tanner/syndrome.h>', '#include <cmath>']
  declarations: gr::tanner::syndrome_encoder::sptr ${id};
  make: >-
    <%! from gnuradio.tanner import _cpp as cpp %>this->${id} = gr::tanner::syndrome_encoder::make(${cpp.value(code)});
  callbacks: []
  packages: [tanner REQUIRED COMPONENTS blocks]
  link: ['tanner::blocks']
documentation: >-
  Multiplies each word by the parity-check matrix of a block code. The syndrome lets an LDPC
  Syndrome Decoder recover the word from a noisy copy, as key reconciliation and compression
  with side information need.


  Each item is a whole frame, with one bit or LLR to an element, so use Stream to Vector and
  Vector to Stream around it.


  Code: The ID of an LDPC Code block, or in quotes a built-in name or a file's path.
file_format: 1
