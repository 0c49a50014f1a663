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
            SoapySDR's name for the radio, such as driver=rtlsdr, driver=hackrf, driver=plutosdr or
            driver=uhd. SoapySDRUtil --find lists those that are plugged in.
    - {id: frequency, label: Frequency (Hz), dtype: real, default: '0'}
    -   id: sample_rate
        dtype: real
        default: '1e6'
        help: That of the flowgraph. The radio runs at one that it has, and the block resamples.
    -   id: bandwidth
        label: Bandwidth (Hz)
        dtype: raw
        default: None
        hide: if-default
        help: >-
            The band that must pass; None is the whole Sample Rate. The radio's DC spike is kept
            outside it, wherever the radio is fast enough for that.
    -   id: gain
        label: Gain (dB)
        dtype: raw
        default: None
        help: >-
            A gain outside the radio's range is refused. With None a transmitter takes its least
            gain, and a receiver its driver's default.
    -   id: antenna
        dtype: string
        default: ''
        hide: if-default
        help: Leave it empty for the driver's default.
    outputs: &samples [{domain: stream, dtype: complex}]
    asserts:
    - ${ sample_rate > 0 }
    make: tanner.radio_source(${device}, ${frequency}, ${sample_rate}, ...)
    documentation:
    - Gives the samples of any radio that SoapySDR has a module for.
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
