# SPDX-License-Identifier: GPL-3.0-or-later
# The modem's two ends, and the receivers of the standards.
tanner_transmitter:
    label: Transmitter
    category: 1 Start Here
    parameters:
    -   id: code
        default: '"wifi-1944-1/2"'
        note: >-
            A block code sends each packet as a burst. A convolutional code, such as
            "cc-tanner-1/2", sends one stream that needs less power and has more delay.
    -   id: modulation
        dtype: string
        default: qpsk
        options: [bpsk, qpsk, 8psk, 16qam, 64qam]
        help: Each step up this list carries more bits in a symbol, and needs a stronger signal.
    - &samples_per_symbol
        id: samples_per_symbol
        label: Samples/Symbol
        dtype: real
        default: '4'
        help: >-
            The sample rate over the symbol rate: any real number from 2. Both ends must have the
            same symbol rate. The signal is 1.35 symbol rates wide.
    -   id: backlog
        label: Backlog (bytes)
        category: Tuning
        dtype: int
        default: '268435456'
        hide: if-default
        help: >-
            How much may wait on the message port, or 0 for no limit. PDUs beyond it leave on
            failed. The byte input holds its source back instead.
    -   id: transfer
        category: Tuning
        dtype: raw
        default: None
        hide: if-default
        help: >-
            A number that tells the byte input from other senders'. None draws one for each run, and
            a fixed one gives the same samples every time.
    -   id: length_key
        help: >-
            The tag that counts a burst's samples. Give a Soapy sink the same name as its Length Tag
            Name. A UHD sink needs none, as it obeys the tags tx_sob and tx_eob.
    inputs:
    - {domain: stream, dtype: byte, label: bytes, optional: true}
    - {domain: message, id: in, optional: true}
    outputs:
    - {domain: stream, dtype: complex}
    - &failed {domain: message, id: failed, optional: true}
    asserts:
    - &two_samples ${ 2 <= samples_per_symbol <= 10000 }
    - ${ modulation in ('bpsk', 'qpsk', '8psk', '16qam', '64qam') }
    make: tanner.transmitter(${code}, ${modulation}, ${samples_per_symbol}, ...)
    callbacks: ['set_code(${code})', 'set_modulation(${modulation})']
    cpp:
        header: transmitter
        make: >-
            ${cpp.value(code)}, ${cpp.value(modulation)}, ${cpp.value(samples_per_symbol)},
            {${cpp.value(length_key)}, size_t(${cpp.value(backlog)}), ${cpp.value(transfer)}}
        callbacks: ['set_code(${cpp.value(code)})', 'set_modulation(${cpp.value(modulation)})']
    documentation:
    - >-
        Turns your data into samples for a radio, with an LDPC code, a CRC, a header and pilots. A
        Receiver turns them back. The RMS of the samples is 0.4, and their peaks stay under 1.
    - >-
        Connect either input, or both. The stream input takes packed bytes, as a File Source gives
        them, and cuts them into packets. The message port takes PDUs of up to 65,535 bytes, and
        each leaves whole at once. One that cannot be sent leaves on failed, with the reason.
    - >-
        Between bursts no samples come out. A stream goes on with idle fill while the source is
        silent, so it needs a radio or a Throttle behind it.

tanner_receiver:
    label: Receiver
    category: 1 Start Here
    parameters:
    - *samples_per_symbol
    - &sample_rate
        id: sample_rate
        dtype: real
        default: '1'
        hide: if-default
        help: >-
            The unit of every frequency, here and in the reports. Give the rate in Hz for Hz; with 1
            they are in cycles per sample.
    - &frequency_offset
        id: frequency_offset
        dtype: real
        default: '0'
        hide: if-default
        help: Where the signal is expected, such as the offset by which the radio is tuned away.
    - &search_range
        id: search_range
        dtype: real
        default: '0.5'
        hide: if-default
        help: >-
            How far from there the signal may be, to either side, in symbol rates. A wider search
            takes more processor time.
    - &symbols
        id: symbols
        label: Symbol Output
        dtype: bool
        default: 'False'
        options: ['True', 'False']
        option_labels: ['on', 'off']
        hide: part
        help: >-
            Adds an output of the equalised symbols, for a constellation plot. The byte output must
            then be connected too, if only to a Null Sink.
    -   id: codes
        label: Other Codes
        category: Tuning
        dtype: raw
        default: '[]'
        hide: if-default
        help: A list of the codes that may come and are not built in.
    - &rule {id: rule, category: Tuning, hide: if-default, live: false}
    - &iterations {id: iterations, category: Tuning, live: false}
    - {id: window, category: Tuning}
    - {id: osd, category: Tuning, live: false, note: It serves the header too.}
    - &status_interval
        id: status_interval
        category: Tuning
        dtype: int
        default: '25000'
        hide: if-default
        help: The symbols between two messages on status.
    inputs: &samples
    - {domain: stream, dtype: complex}
    outputs: &received
    - {domain: stream, dtype: byte, label: bytes, optional: '${ not symbols }'}
    - {domain: stream, dtype: complex, label: symbols, optional: true, hide: '${ not symbols }'}
    - {domain: message, id: out, optional: true}
    - *failed
    - {domain: message, id: status, optional: true}
    asserts:
    - *two_samples
    - &near ${ abs(frequency_offset) <= sample_rate / 2 or not 'the offset is beyond half the Sample Rate' }
    - &range ${ 0 <= search_range <= 16 }
    - &interval ${ status_interval > 0 }
    make: |-
        tanner.receiver(${samples_per_symbol}, sample_rate=${sample_rate},
            frequency_offset=${frequency_offset}, search_range=${search_range}, codes=${codes},
            rule=${rule}, iterations=${iterations}, window=${window}, osd=${osd},
            status_interval=${status_interval})
    cpp:
        header: receiver
        without: [symbols]
        make: >-
            ${cpp.value(samples_per_symbol)}, ..., {double(${cpp.value(sample_rate)}),
            double(${cpp.value(frequency_offset)}), double(${cpp.value(search_range)}), ${cpp.value(codes)},
            size_t(${cpp.value(status_interval)})}
    documentation:
    - >-
        Turns the samples of a Transmitter back into its data. It needs only the symbol rate: it
        finds level, frequency and timing, and the signal names its code and modulation. If it hears
        nothing for long, it logs what it sees instead.
    - >-
        The bytes of the good packets come out as a stream, and as PDUs on out, with snr_db,
        frequency_offset, code and modulation in their metadata. Packets that fail leave on failed.
    - >-
        The status port gives a dictionary at a steady pace, and at each change of lock. It has
        locked, snr_db, frequency_offset, code, modulation, the error rates before and after decoding
        (channel_ber and fer), mean_iterations, and totals. A Function Probe can call locked, snr_db,
        frequency_offset, frames, failures, mean_iterations, channel_ber and mbps.

tanner_dvbs2_receiver:
    label: DVB-S2 Receiver
    category: 5 Standards
    parameters:
    - &standard_samples
        <<: *samples_per_symbol
        help: 'The sample rate over the symbol rate: any real number from 1.5.'
    - *sample_rate
    - *frequency_offset
    - *search_range
    -   id: bbframes
        label: Output
        dtype: bool
        default: 'False'
        options: ['False', 'True']
        option_labels: [Transport stream, BBFRAMEs]
        help: Generic streams, such as GSE, come out only as BBFRAMEs, with header and padding.
    -   id: drop_failed
        label: Failed Packets
        dtype: bool
        default: 'False'
        options: ['False', 'True']
        option_labels: [Flag, Drop]
        hide: if-default
        help: >-
            Whether the byte output has them, with their transport error indicator set. It never has
            failed BBFRAMEs.
    -   id: stream
        dtype: raw
        default: None
        hide: if-default
        help: >-
            One of several streams, from 0 to 255. None takes the first transport stream that is
            seen, or the BBFRAMEs of all.
    -   id: gold_code
        dtype: int
        default: '0'
        hide: if-default
        help: The number of the sequence that scrambles the symbols. Broadcasts use 0.
    - *symbols
    - *rule
    - *iterations
    - *status_interval
    inputs: *samples
    outputs: *received
    asserts:
    - &enough_samples ${ 1.5 <= samples_per_symbol <= 10000 }
    - *near
    - *range
    - *interval
    - ${ stream is None or 0 <= stream <= 255 }
    - ${ 0 <= gold_code <= 262141 }
    make: |-
        tanner.dvbs2_receiver(${samples_per_symbol}, sample_rate=${sample_rate},
            frequency_offset=${frequency_offset}, search_range=${search_range},
            gold_code=${gold_code}, stream=${stream}, bbframes=${bbframes}, drop_failed=${drop_failed},
            rule=${rule}, iterations=${iterations}, status_interval=${status_interval})
    cpp:
        header: dvbs2_receiver
        without: [symbols]
        make: >-
            ${cpp.value(samples_per_symbol)}, ..., {double(${cpp.value(sample_rate)}),
            double(${cpp.value(frequency_offset)}), double(${cpp.value(search_range)}), {},
            size_t(${cpp.value(status_interval)})}, {uint32_t(${cpp.value(gold_code)}),
            ${cpp.value(stream)}, ${cpp.value(bbframes)}, ${cpp.value(drop_failed)}}
    documentation:
    - >-
        Turns the samples of a DVB-S2 signal into its transport stream. It needs only the symbol
        rate: it finds level, frequency, timing, roll-off, pilots and the MODCOD of each frame, from
        QPSK 1/4 to 32APSK 9/10. It logs why it gives nothing, as for DVB-S2X or a generic stream.
    - >-
        For a video player, connect the byte output to a UDP Sink with a payload of 1316 bytes. Each
        packet also leaves as a PDU, on out or on failed.
    - >-
        The status port gives a dictionary at a steady pace, and at each change of lock. It has
        locked, modcod, snr_db, margin_db (above the standard's threshold), frequency_offset, the
        error rates channel_ber and fer, and totals.

tanner_ccsds_receiver:
    label: CCSDS Receiver
    category: 5 Standards
    parameters:
    -   id: code
        default: '"ccsds-ar4ja-1024-1/2"'
        note: Use an AR4JA code, or "ccsds-c2-8160" for C2.
    -   id: modulation
        dtype: string
        default: bpsk
        options: [bpsk, qpsk]
        help: With a suppressed carrier. In QPSK the marker may begin on I or on Q.
    - *standard_samples
    - *sample_rate
    - *frequency_offset
    - *search_range
    -   id: roll_off
        label: Roll-off
        dtype: real
        default: '0.35'
        hide: if-default
        help: That of the sender's root-raised-cosine pulse, from 0.1 to 1.
    -   id: randomizer
        label: Randomiser
        dtype: string
        default: auto
        options: [auto, ccsds-255, ccsds-131071, none]
        hide: part
        help: It is named by its period in bits, and auto finds it.
    - *symbols
    - *rule
    - *iterations
    - *status_interval
    inputs: *samples
    outputs: *received
    asserts:
    - *enough_samples
    - *near
    - *range
    - *interval
    - ${ modulation in ('bpsk', 'qpsk') }
    - ${ 0.1 <= roll_off <= 1 }
    make: |-
        tanner.ccsds_receiver(${code}, ${modulation}, ${samples_per_symbol},
            sample_rate=${sample_rate}, frequency_offset=${frequency_offset},
            search_range=${search_range}, roll_off=${roll_off}, randomizer=${randomizer},
            rule=${rule}, iterations=${iterations}, status_interval=${status_interval})
    cpp:
        header: ccsds_receiver
        without: [symbols]
        make: >-
            ${cpp.value(code)}, ${cpp.value(modulation)}, ${cpp.value(samples_per_symbol)}, ...,
            {double(${cpp.value(sample_rate)}),
            double(${cpp.value(frequency_offset)}), double(${cpp.value(search_range)}), {},
            size_t(${cpp.value(status_interval)})}, {double(${cpp.value(roll_off)}),
            ${cpp.value(randomizer)}}
    documentation:
    - >-
        Turns the samples of CCSDS telemetry with an LDPC code into transfer frames. It finds level,
        frequency, timing, phase, the markers and the randomiser by itself, and follows Doppler. For
        the soft symbols of another demodulator, use the CCSDS Decoder.
    - >-
        Good frames leave as PDUs on out, with snr_db and frequency_offset in their metadata, and on
        the byte output. The others leave on failed. The status port is that of the Receiver.
