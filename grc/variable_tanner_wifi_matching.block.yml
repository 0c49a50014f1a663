# SPDX-License-Identifier: GPL-3.0-or-later
id: variable_tanner_wifi_matching
label: 802.11n Packet Rule
category: '[Tanner]/5 Standards'
flags: [show_id, python, cpp]

parameters:
-   id: payload_bits
    label: Payload Bits
    dtype: int
    default: '8000'
-   id: rate
    label: Rate
    dtype: string
    default: '1/2'
    options: ['1/2', '2/3', '3/4', '5/6']
-   id: symbol_bits
    label: Bits per OFDM Symbol
    dtype: int
    default: '52'
# A flowgraph in C++ takes the type of a variable from this field.
-   id: value
    label: Value
    dtype: string
    default: ''
    hide: all

value: ${ tanner.wifi_matching(payload_bits, rate, symbol_bits) }

templates:
    imports: from gnuradio import tanner
    var_make: |-
        self.${id} = ${id} = tanner.wifi_matching(
            ${payload_bits}, ${rate}, ${symbol_bits})

cpp_templates:
    includes: ['#include <string>']
    var_make: >-
        ${id} = "Each block makes its own matching.";

documentation: >-
    Chooses the codewords for a packet as IEEE 802.11n does, and shortens, punctures or repeats them
    to fill whole OFDM symbols.


    Put this block's ID in the Matching field of an LDPC Rate-Matched Encoder or Decoder. If the ID
    is rule, then rule.k is the number of message bits and rule.n is the number of transmitted bits.


    Payload Bits: The number of message bits, including the SERVICE field.


    Rate: The code rate of the modulation and coding scheme.


    Bits per OFDM Symbol: The number of coded bits in an OFDM symbol. Double it for space-time block
    coding.

file_format: 1
