# SPDX-License-Identifier: GPL-3.0-or-later
id: tanner_psk_modulator
label: PSK Modulator
category: '[Tanner]/8 Old PSK Modem'

parameters:
-   id: modulation
    label: Modulation
    dtype: string
    default: bpsk
    options: [bpsk, qpsk]
-   id: samples_per_symbol
    label: Samples/Symbol
    dtype: int
    default: '4'
-   id: rolloff
    label: Roll-Off
    dtype: real
    default: '0.5'
-   id: length_key
    label: Length Key
    category: Tags
    dtype: string
    default: '"packet_len"'
    hide: part

inputs:
-   domain: stream
    dtype: byte

outputs:
-   domain: stream
    dtype: complex

asserts:
- ${ modulation in ('bpsk', 'qpsk') }
- ${ 2 <= samples_per_symbol <= 64 }
- ${ 0.2 <= rolloff <= 1 }

templates:
    imports: from gnuradio import tanner
    make: >-
        tanner.psk_modulator(${modulation}, ${samples_per_symbol}, ${rolloff},
        length_key=${length_key})

documentation: >-
    Turns bits, one per byte, into BPSK or QPSK samples, with a Mapper and a root-raised-cosine
    filter. The mean power is 0.25, which keeps the peaks below 1. The PSK Demodulator needs the
    same settings, and a signal without gaps. For a new link, use the Transmitter and the Receiver.


    Only the tags that a radio needs pass through: the length tag, and those whose keys begin with
    tx_. The filter delays the signal by 6 symbols, so end each burst with 12 idle symbols, such as
    a Framer's Lead-Out.


    Modulation: BPSK carries one bit in a symbol, and QPSK two.


    Samples/Symbol: An integer from 2 to 64.


    Roll-Off: The roll-off of the root-raised-cosine pulse, from 0.2 to 1.


    Length Key: The key of a tagged stream's length tag. Each packet begins a new symbol, and its
    length is converted to a number of samples.

file_format: 1
