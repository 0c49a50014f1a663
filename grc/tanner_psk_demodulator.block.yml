# SPDX-License-Identifier: GPL-3.0-or-later
id: tanner_psk_demodulator
label: PSK Demodulator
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
-   id: marker
    label: Marker
    dtype: string
    default: ''
    hide: ${ 'none' if marker else 'part' }
-   id: bandwidth
    label: Loop Bandwidth
    dtype: real
    default: '1'
    hide: part

inputs:
-   domain: stream
    dtype: complex

outputs:
-   domain: stream
    dtype: float

asserts:
- ${ modulation in ('bpsk', 'qpsk') }
- ${ 2 <= samples_per_symbol <= 64 }
- ${ 0.2 <= rolloff <= 1 }
- ${ 0.01 <= bandwidth <= 10 }

templates:
    imports: from gnuradio import tanner
    make: >-
        tanner.psk_demodulator(${modulation}, ${samples_per_symbol}, ${rolloff}, marker=${marker},
        bandwidth=${bandwidth})

documentation: >-
    Turns the samples of a PSK Modulator into log-likelihood ratios (LLRs), at any input level. It
    consists of GNU Radio's FLL Band-Edge, a matched filter, Symbol Sync and Costas Loop, followed
    by a Demapper that estimates the noise. Near a code's threshold the loops take up to 100,000
    symbols to lock, or 600,000 with QPSK. For a new link, use the Transmitter and the Receiver.


    Modulation: BPSK carries one bit in a symbol, and QPSK two.


    Samples/Symbol: An integer from 2 to 64.


    Roll-Off: The roll-off of the root-raised-cosine pulse, from 0.2 to 1.


    Marker: Empty, or the Framer's marker, such as packet. GNU Radio's Correlation Estimator then
    finds each marker and resolves the phase. The first LLR after it gets the tags corr_est, snr_db
    and frame_start, at which an LDPC Burst Packet Decoder begins. Without a marker the LLRs may be
    inverted, which a Deframer corrects.


    Loop Bandwidth: A factor on the bandwidth of each loop. Wider loops lock sooner and track a
    worse oscillator, but need a stronger signal.

file_format: 1
