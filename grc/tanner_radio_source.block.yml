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
  Receives complex samples from any radio that SoapySDR has a module for.


  It needs both a Device and a Frequency, and opens the radio as tanner send and tanner receive
  do. The settings cannot change while running.


  Device: SoapySDR's arguments for the radio, such as driver=rtlsdr, driver=hackrf, driver=plutosdr
  or driver=uhd. The command SoapySDRUtil --find lists the radios that are plugged in.


  Frequency (Hz): The centre frequency.


  Sample Rate: The sample rate of the flowgraph, in Hz. The radio runs at a rate that it supports,
  and the block resamples.


  Bandwidth (Hz): The width of the band around the centre frequency that must pass, or None
  for the whole Sample Rate. The radio's DC spike is kept outside this band if the radio can
  sample fast enough.


  Gain (dB): With None, a transmitter uses its lowest gain, and a receiver uses its driver's
  default. A gain outside the radio's range is refused.


  Antenna: The name of the antenna port. Leave it empty for the driver's default.
file_format: 1
