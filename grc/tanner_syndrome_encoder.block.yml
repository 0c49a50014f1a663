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
  Computes the syndrome of each word, by multiplying it by the parity-check matrix of a block
  code. From the syndrome and a noisy copy, an LDPC Syndrome Decoder can recover the word,
  as key reconciliation and Slepian-Wolf compression need.


  Each item is a whole frame, with one bit or LLR to an element, so use Stream to Vector and
  Vector to Stream around it.


  Code: The ID of an LDPC Code block, or a built-in name or a file's path in quotes.
file_format: 1
