# SPDX-License-Identifier: GPL-3.0-or-later
id: variable_tanner_nr_matching
label: NR Rate Matching
category: '[Tanner]/5 Standards'
flags: [show_id, python, cpp]

parameters:
-   id: code
    label: Code
    dtype: raw
    default: '"nr-bg2-z52"'
-   id: message_bits
    label: Message Bits (K')
    dtype: int
    default: '500'
-   id: sent_bits
    label: Bits Sent (G)
    dtype: int
    default: '1200'
-   id: rv
    label: Redundancy Version
    dtype: raw
    default: '0'
-   id: bits_per_symbol
    label: Bits per Symbol
    dtype: int
    default: '1'
    options: ['1', '2', '4', '6', '8', '10']
-   id: blocks
    label: Code Blocks
    dtype: int
    default: '1'
    hide: ${ 'part' if blocks == 1 else 'none' }
-   id: layers
    label: Layers
    dtype: int
    default: '1'
    hide: ${ 'part' if layers == 1 else 'none' }
# Not "buffer", as in Python: GRC's template engine keeps that name for itself.
-   id: nref
    label: Buffer (Nref)
    dtype: int
    default: '0'
    hide: ${ 'part' if nref == 0 else 'none' }
# A flowgraph in C++ takes the type of a variable from this field.
-   id: value
    label: Value
    dtype: string
    default: ''
    hide: all

value: ${ tanner.nr_matching(code, message_bits, sent_bits, rv=rv, bits_per_symbol=bits_per_symbol,
    blocks=blocks, layers=layers, buffer=nref) }

templates:
    imports: from gnuradio import tanner
    var_make: |-
        self.${id} = ${id} = tanner.nr_matching(
            ${code}, ${message_bits}, ${sent_bits}, rv=${rv}, bits_per_symbol=${bits_per_symbol},
            blocks=${blocks}, layers=${layers}, buffer=${nref})

cpp_templates:
    includes: ['#include <string>']
    var_make: >-
        ${id} = "Each block makes its own matching.";

documentation: >-
    The rate matching of 5G NR, with fillers, the circular buffer and the bit interleaver. Put this
    block's ID in the Matching field of an LDPC Rate-Matched Encoder or Decoder. If the ID is rule,
    a Variable block can hold rule.k (message bits) or rule.n (bits sent).


    Message Bits: of each code block, its CRC included, which is not added here.
    The NR Transport Block
    does that, and chooses the code. Bits Sent: of all code blocks together, a multiple of Bits per Symbol times Layers.


    Redundancy Version: 0 to 3, or a list such as [0, 2], which are sent one after the other and
    added up by the decoder. Buffer: the length of a limited buffer, or 0.

file_format: 1
