# SPDX-License-Identifier: GPL-3.0-or-later
# The modem's two ends, and the receivers of the standards.
tanner_transmitter:
    label: Transmitter
    category: 1 Start Here
    parameters:
    -   id: code
        default: '"wifi-1944-1/2"'
        note: >-
            With a block code, each packet is sent as a burst. With a convolutional code, such as
            "cc-tanner-1/2", the signal is one continuous stream, which needs less power but has
            more latency.
    -   id: modulation
        dtype: string
        default: qpsk
        options: [bpsk, qpsk, 8psk, 16qam, 64qam]
        help: >-
            Each choice carries more bits in a symbol than the one before it, and needs a higher
            SNR.
    - &samples_per_symbol
        id: samples_per_symbol
        label: Samples/Symbol
        dtype: real
        default: '4'
        help: >-
            The sample rate divided by the symbol rate, which may be any real number from 2 to
            10,000. Both ends must have the same symbol rate. The signal's bandwidth is 1.35 times
            the symbol rate.
    -   id: backlog
        label: Backlog (bytes)
        category: Tuning
        dtype: int
        default: '268435456'
        hide: if-default
        help: >-
            The most bytes of PDUs that may wait on the message port, or 0 for no limit. PDUs beyond
            that leave on the port failed. The byte input needs no limit, since it holds its source
            back.
    -   id: transfer
        category: Tuning
        dtype: raw
        default: None
        hide: if-default
        help: >-
            An identifier that distinguishes the byte input from those of other senders. With None
            each run draws a random one, and with a fixed number every run gives the same samples.
    -   id: length_key
        help: >-
            The key of the tag that gives the number of samples in a burst. Give a Soapy sink the
            same text as its Length Tag Name. A UHD sink needs none, since it obeys the tags tx_sob
            and tx_eob.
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
        sends each as one packet. A PDU that cannot be sent leaves on the port failed, with the
        reason.
    - >-
        With a block code, no samples come out between bursts. With a convolutional code, the stream
        carries idle fill while there is no data, so a radio or a Throttle must follow this block.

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
            Sets the unit of every frequency, in this dialog and in the block's reports. If it is in
            Hz, so are they. If it is 1, they are in cycles per sample.
    - &frequency_offset
        id: frequency_offset
        dtype: real
        default: '0'
        hide: if-default
        help: >-
            The expected centre frequency of the signal in the input, as when the radio is tuned to
            one side of it.
    - &search_range
        id: search_range
        dtype: real
        default: '0.5'
        hide: if-default
        help: >-
            How far to search on either side of the Frequency Offset, in multiples of the symbol
            rate. A wider search takes more processor time.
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
        help: A list of up to 16 codes that the signal may use and that are not built in.
    - &rule {id: rule, category: Tuning, hide: if-default, live: false}
    - &iterations {id: iterations, category: Tuning, live: false}
    - {id: window, category: Tuning}
    - {id: osd, category: Tuning, live: false, note: It also applies to the header.}
    - &status_interval
        id: status_interval
        category: Tuning
        dtype: int
        default: '25000'
        hide: if-default
        help: The number of symbols between two messages on the port status.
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
        Turns the samples of a Transmitter back into its data. It needs only the symbol rate, since
        it recovers the gain, frequency and timing, and the signal names its own code and
        modulation. If it receives nothing for a long time, it logs what its input contains instead.
    - >-
        The bytes of the good packets come out as a stream, and as PDUs on the port out, with
        snr_db, frequency_offset, code and modulation in their metadata. Packets that fail leave on
        the port failed.
    - >-
        The port status gives a dictionary at regular intervals, and at each change of lock. It has
        locked, snr_db (Es/N0), frequency_offset, code, modulation, channel_ber (the bit error rate
        before decoding), fer (the frame error rate after it), mean_iterations, and totals. A
        Function Probe can call locked, snr_db, frequency_offset, frames, failures, mean_iterations,
        channel_ber and mbps.

tanner_dvbs2_receiver:
    label: DVB-S2 Receiver
    category: 5 Standards
    parameters:
    - &standard_samples
        <<: *samples_per_symbol
        help: >-
            The sample rate divided by the symbol rate, which may be any real number from 1.5 to
            10,000.
    - *sample_rate
    - *frequency_offset
    - *search_range
    -   id: bbframes
        label: Output
        dtype: bool
        default: 'False'
        options: ['False', 'True']
        option_labels: [Transport stream, BBFRAMEs]
        help: >-
            Selects transport stream packets or whole baseband frames (BBFRAMEs). Generic streams,
            such as GSE, come out only as BBFRAMEs, with their header and padding.
    -   id: drop_failed
        label: Failed Packets
        dtype: bool
        default: 'False'
        options: ['False', 'True']
        option_labels: [Flag, Drop]
        hide: if-default
        help: >-
            Flag keeps failed packets in the byte output, with their transport error indicator set,
            and Drop leaves them out. Failed BBFRAMEs are always left out.
    -   id: stream
        dtype: raw
        default: None
        hide: if-default
        help: >-
            The input stream to select from a multistream signal, from 0 to 255. None selects the
            first transport stream that is seen, or the BBFRAMEs of all streams.
    -   id: gold_code
        dtype: int
        default: '0'
        hide: if-default
        help: The index of the physical-layer scrambling sequence. Broadcasts use 0.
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
        rate, since it recovers the gain, frequency and timing, and detects the roll-off, the pilots
        and the MODCOD of each frame, from QPSK 1/4 to 32APSK 9/10. If it outputs nothing, as with
        DVB-S2X or a generic stream, it logs the reason.
    - >-
        For a video player, connect the byte output to a UDP Sink with a payload of 1316 bytes. Each
        packet also leaves as a PDU, on the port out or failed.
    - >-
        The port status gives a dictionary at regular intervals, and at each change of lock. It has
        locked, modcod, snr_db (Es/N0), margin_db (the SNR above the standard's threshold),
        frequency_offset, the error rates channel_ber and fer, and totals.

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
        help: The carrier must be suppressed. In QPSK the sync marker may begin on I or on Q.
    - *standard_samples
    - *sample_rate
    - *frequency_offset
    - *search_range
    -   id: roll_off
        label: Roll-off
        dtype: real
        default: '0.35'
        hide: if-default
        help: >-
            The roll-off of the transmitter's root-raised-cosine pulse, from 0.1 to 1.
    -   id: randomizer
        label: Randomiser
        dtype: string
        default: auto
        options: [auto, ccsds-255, ccsds-131071, none]
        hide: part
        help: >-
            The telemetry randomiser, named by its period in bits. With auto, the block detects it.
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
        Turns the samples of CCSDS telemetry with an LDPC code into transfer frames. It recovers the
        gain, frequency, timing and phase, finds the sync markers and the randomiser, and tracks
        Doppler shift. For soft symbols from another demodulator, use the CCSDS Decoder.
    - >-
        Good frames come out on the byte output, and as PDUs on the port out, with snr_db and
        frequency_offset in their metadata. The others leave on the port failed. The port status is
        like that of the Receiver.
