# SPDX-License-Identifier: GPL-3.0-or-later
id: variable_tanner_nr_transport
label: NR Transport Block
category: '[Tanner]/5 Standards'
flags: [show_id, python, cpp]

parameters:
-   id: bits
    label: Transport Block Bits (A)
    dtype: int
    default: '808'
-   id: rate
    label: Target Rate
    dtype: real
    default: 379/1024
-   id: sent_bits
    label: Bits Sent (G)
    dtype: int
    default: '2160'
-   id: bits_per_symbol
    label: Bits per Symbol
    dtype: int
    default: '2'
    options: ['1', '2', '4', '6', '8', '10']
-   id: rv
    label: Redundancy Version
    dtype: raw
    default: '0'
-   id: layers
    label: Layers
    dtype: int
    default: '1'
    hide: ${ 'part' if layers == 1 else 'none' }
-   id: nref
    label: Buffer (Nref)
    dtype: int
    default: '0'
    hide: ${ 'part' if nref == 0 else 'none' }
-   id: rnti
    label: RNTI
    dtype: raw
    default: 'None'
-   id: n_id
    label: Scrambling ID
    dtype: int
    default: '0'
    hide: ${ 'all' if rnti is None else 'none' }
-   id: codeword
    label: Codeword
    dtype: int
    default: '0'
    options: ['0', '1']
    hide: ${ 'all' if rnti is None else 'part' }
# A flowgraph in C++ takes the type of a variable from this field.
-   id: value
    label: Value
    dtype: string
    default: ''
    hide: all

value: ${ tanner.nr_transport(bits, rate, sent_bits, bits_per_symbol=bits_per_symbol, layers=layers,
    rv=rv, buffer=nref, **(dict() if rnti is None else dict(rnti=rnti, n_id=n_id,
    codeword=codeword))) }

templates:
    imports: from gnuradio import tanner
    var_make: |-
        self.${id} = ${id} = tanner.nr_transport(
            ${bits}, ${rate}, ${sent_bits}, bits_per_symbol=${bits_per_symbol}, layers=${layers},
        % if rnti() is not None:
            rnti=${rnti}, n_id=${n_id}, codeword=${codeword},
        % endif
            rv=${rv}, buffer=${nref})

cpp_templates:
    includes: ['#include <string>']
    var_make: >-
        ${id} = "Each block makes its own matching.";

documentation: >-
    Defines a transport block of 5G NR's shared channels, with its CRCs, code block segmentation,
    rate matching and scrambling.


    Put this block's ID in the Matching field of an LDPC Rate-Matched Encoder or Decoder. Their
    message is then the bare transport block, and the tag ok says that its CRCs are correct.


    Transport Block Bits (A): The size of the transport block, without its CRC.


    Target Rate: The code rate of the modulation and coding scheme, which selects the base graph.


    Bits Sent (G): The transmitted bits of all code blocks together. It must be a multiple of Bits
    per Symbol times Layers.


    Bits per Symbol: The modulation order Q.


    Redundancy Version: A version from 0 to 3, or a list such as [0, 2]. The versions of a list are
    sent one after another, and the decoder combines their LLRs (HARQ).


    Layers: The number of transmission layers.


    Buffer (Nref): The length of a limited circular buffer, or 0 for no limit.


    RNTI: The identifier that seeds the scrambler, from 0 to 65535, or None for no scrambling.


    Scrambling ID: A number from 0 to 1023, which is usually the cell's identity.


    Codeword: It is 1 for the second of two codewords, and otherwise 0.

file_format: 1
