# SPDX-License-Identifier: GPL-3.0-or-later
# GENERATED, every line, from grc/sources/devices.yml and the core's tables.
# Edit those, and run: cmake --build build --target forms
id: tanner_radio_source
label: Radio Source
category: '[Tanner]/1 Start Here'
flags: [python, throttle]
parameters:
- id: device
  label: Device
  dtype: string
  default: ''
  hide: none
- id: frequency
  label: Frequency (Hz)
  dtype: real
  default: '0'
  hide: none
- id: sample_rate
  label: Sample Rate
  dtype: real
  default: 1e6
  hide: none
- id: bandwidth
  label: Bandwidth (Hz)
  dtype: raw
  default: None
  hide: ${ 'part' if bandwidth == None else 'none' }
- id: gain
  label: Gain (dB)
  dtype: raw
  default: None
  hide: none
- id: antenna
  label: Antenna
  dtype: string
  default: ''
  hide: ${ 'part' if antenna == '' else 'none' }
outputs:
- domain: stream
  dtype: complex
asserts:
- ${ sample_rate > 0 }
templates:
  imports: from gnuradio import tanner
  make: |-
    tanner.radio_source(${device}, ${frequency}, ${sample_rate},
        bandwidth=${bandwidth}, gain=${gain}, antenna=${antenna})
documentation: >-
  Gives the samples of any radio that SoapySDR has a module for.


  It needs both a Device and a Frequency, and opens the radio as tanner send and tanner receive
  do. The settings cannot change while running.


  Device: SoapySDR's name for the radio, such as driver=rtlsdr, driver=hackrf, driver=plutosdr
  or driver=uhd. SoapySDRUtil --find lists those that are plugged in.


  Sample Rate: That of the flowgraph. The radio runs at one that it has, and the block resamples.


  Bandwidth (Hz): The band that must pass; None is the whole Sample Rate. The radio's DC spike
  is kept outside it, wherever the radio is fast enough for that.


  Gain (dB): A gain outside the radio's range is refused. With None a transmitter takes its
  least gain, and a receiver its driver's default.


  Antenna: Leave it empty for the driver's default.
file_format: 1
