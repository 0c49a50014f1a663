# SPDX-License-Identifier: GPL-3.0-or-later
# Any radio, through the opener that the command uses.
tanner_radio_source: &source
    label: Radio Source
    category: 1 Start Here
    flags: [python, throttle]
    parameters:
    -   id: device
        dtype: string
        default: ''
        help: >-
            SoapySDR's arguments for the radio, such as driver=rtlsdr, driver=hackrf,
            driver=plutosdr or driver=uhd. The command SoapySDRUtil --find lists the radios that are
            plugged in.
    -   id: frequency
        label: Frequency (Hz)
        dtype: real
        default: '0'
        help: The centre frequency.
    -   id: sample_rate
        dtype: real
        default: '1e6'
        help: >-
            The sample rate of the flowgraph, in Hz. The radio runs at a rate that it supports, and
            the block resamples.
    -   id: bandwidth
        label: Bandwidth (Hz)
        dtype: raw
        default: None
        hide: if-default
        help: >-
            The width of the band around the centre frequency that must pass, or None for the whole
            Sample Rate. The radio's DC spike is kept outside this band if the radio can sample fast
            enough.
    -   id: gain
        label: Gain (dB)
        dtype: raw
        default: None
        help: >-
            With None, a transmitter uses its lowest gain, and a receiver uses its driver's default.
            A gain outside the radio's range is refused.
    -   id: antenna
        dtype: string
        default: ''
        hide: if-default
        help: >-
            The name of the antenna port. Leave it empty for the driver's default.
    outputs: &samples [{domain: stream, dtype: complex}]
    asserts:
    - ${ sample_rate > 0 }
    make: tanner.radio_source(${device}, ${frequency}, ${sample_rate}, ...)
    documentation:
    - Receives complex samples from any radio that SoapySDR has a module for.
    - &opener >-
        It needs both a Device and a Frequency, and opens the radio as tanner send and tanner
        receive do. The settings cannot change while running.

tanner_radio_sink:
    <<: *source
    label: Radio Sink
    inputs: *samples
    outputs: []
    make: tanner.radio_sink(${device}, ${frequency}, ${sample_rate}, ...)
    documentation:
    - >-
        Transmits samples on any radio that SoapySDR has a module for. When the program ends, it
        waits until the last sample is on the air. A driver may hold back the end of a burst until
        more samples follow, so give it a stream without pauses.
    - *opener
