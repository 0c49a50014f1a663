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
    Defines the rate matching of 5G NR, with its filler bits, circular buffer and bit interleaver.
    It adds no CRC. The NR Transport Block does that, and also chooses the code.


    Put this block's ID in the Matching field of an LDPC Rate-Matched Encoder or Decoder. If the ID
    is rule, then rule.k is the number of message bits and rule.n is the number of transmitted bits.


    Code: One of NR's codes, which gives the base graph and the lifting size.


    Message Bits (K'): The number of bits in each code block, including its CRC.


    Bits Sent (G): The transmitted bits of all code blocks together. It must be a multiple of Bits
    per Symbol times Layers.


    Code Blocks: The number of code blocks C.


    Bits per Symbol: The modulation order Q.


    Redundancy Version: A version from 0 to 3, or a list such as [0, 2]. The versions of a list are
    sent one after another, and the decoder combines their LLRs (HARQ).


    Layers: The number of transmission layers.


    Buffer (Nref): The length of a limited circular buffer, or 0 for no limit.

file_format: 1
