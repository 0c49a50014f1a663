# SPDX-License-Identifier: GPL-3.0-or-later
# GENERATED, every line, from grc/sources/radio.yml and the core's tables.
# Edit those, and run: cmake --build build --target forms
id: tanner_ccsds_receiver
label: CCSDS Receiver
category: '[Tanner]/5 Standards'
flags: [python, cpp]
parameters:
- id: code
  label: Code
  dtype: raw
  default: '"ccsds-ar4ja-1024-1/2"'
  hide: none
- id: modulation
  label: Modulation
  dtype: string
  default: bpsk
  options: [bpsk, qpsk]
  hide: none
- id: samples_per_symbol
  label: Samples/Symbol
  dtype: real
  default: '4'
  hide: none
- id: sample_rate
  label: Sample Rate
  dtype: real
  default: '1'
  hide: ${ 'part' if sample_rate == 1 else 'none' }
- id: frequency_offset
  label: Frequency Offset
  dtype: real
  default: '0'
  hide: ${ 'part' if frequency_offset == 0 else 'none' }
- id: search_range
  label: Search Range
  dtype: real
  default: '0.5'
  hide: ${ 'part' if search_range == 0.5 else 'none' }
- id: roll_off
  label: Roll-off
  dtype: real
  default: '0.35'
  hide: ${ 'part' if roll_off == 0.35 else 'none' }
- id: randomizer
  label: Randomiser
  dtype: string
  default: auto
  options: [auto, ccsds-255, ccsds-131071, none]
  hide: part
- id: symbols
  label: Symbol Output
  dtype: bool
  default: 'False'
  options: ['True', 'False']
  option_labels: ['on', 'off']
  hide: part
- id: rule
  label: Rule
  category: Tuning
  dtype: string
  default: sum-product
  options: [sum-product, min-sum, normalized-min-sum, offset-min-sum, corrected-min-sum, approx-min-star]
  hide: ${ 'part' if rule == 'sum-product' else 'none' }
- id: iterations
  label: Iterations
  category: Tuning
  dtype: raw
  default: '"auto"'
  options: ['"auto"']
  option_labels: [auto]
  hide: ${ 'part' if iterations == "auto" else 'none' }
- id: status_interval
  label: Status Interval
  category: Tuning
  dtype: int
  default: '25000'
  hide: ${ 'part' if status_interval == 25000 else 'none' }
inputs:
- domain: stream
  dtype: complex
outputs:
- domain: stream
  dtype: byte
  label: bytes
  optional: ${ not symbols }
- domain: stream
  dtype: complex
  label: symbols
  optional: true
  hide: ${ not symbols }
- domain: message
  id: out
  optional: true
- domain: message
  id: failed
  optional: true
- domain: message
  id: status
  optional: true
asserts:
- ${ 1.5 <= samples_per_symbol <= 10000 }
- ${ abs(frequency_offset) <= sample_rate / 2 or not 'the offset is beyond half the Sample
  Rate' }
- ${ 0 <= search_range <= 16 }
- ${ status_interval > 0 }
- ${ modulation in ('bpsk', 'qpsk') }
- ${ 0.1 <= roll_off <= 1 }
- ${ 'iterations must be from 1 to 100000' and not (type(iterations) in (int, float) and not
  1 <= iterations <= 100000) }
templates:
  imports: from gnuradio import tanner
  make: |-
    tanner.ccsds_receiver(${code}, ${modulation}, ${samples_per_symbol},
        sample_rate=${sample_rate}, frequency_offset=${frequency_offset},
        search_range=${search_range}, roll_off=${roll_off}, randomizer=${randomizer},
        rule=${rule}, iterations=${iterations}, status_interval=${status_interval})
cpp_templates:
  includes: ['#include <gnuradio/tanner/ccsds_receiver.h>', '#include <cmath>']
  declarations: gr::tanner::ccsds_receiver::sptr ${id};
  make: >-
    <%! from gnuradio.tanner import _cpp as cpp %>this->${id} = gr::tanner::ccsds_receiver::make(${cpp.value(code)},
    ${cpp.value(modulation)}, ${cpp.value(samples_per_symbol)}, ${cpp.options(rule=rule, iterations=iterations)},
    {double(${cpp.value(sample_rate)}), double(${cpp.value(frequency_offset)}), double(${cpp.value(search_range)}),
    {}, size_t(${cpp.value(status_interval)})}, {double(${cpp.value(roll_off)}), ${cpp.value(randomizer)}});
  callbacks: []
  packages: [tanner REQUIRED COMPONENTS blocks]
  link: ['tanner::blocks']
documentation: >-
  Turns the samples of CCSDS telemetry with an LDPC code into transfer frames. It recovers
  the gain, frequency, timing and phase, finds the sync markers and the randomiser, and tracks
  Doppler shift. For soft symbols from another demodulator, use the CCSDS Decoder.


  Good frames come out on the byte output, and as PDUs on the port out, with snr_db and frequency_offset
  in their metadata. The others leave on the port failed. The port status is like that of
  the Receiver.


  In a field that takes a number, type a word such as "auto" with its quotes.


  Code: The ID of an LDPC Code block, or a built-in name or a file's path in quotes. Use an
  AR4JA code, or "ccsds-c2-8160" for C2.


  Modulation: The carrier must be suppressed. In QPSK the sync marker may begin on I or on
  Q.


  Samples/Symbol: The sample rate divided by the symbol rate, which may be any real number
  from 1.5 to 10,000.


  Sample Rate: Sets the unit of every frequency, in this dialog and in the block's reports.
  If it is in Hz, so are they. If it is 1, they are in cycles per sample.


  Frequency Offset: The expected centre frequency of the signal in the input, as when the
  radio is tuned to one side of it.


  Search Range: How far to search on either side of the Frequency Offset, in multiples of
  the symbol rate. A wider search takes more processor time.


  Roll-off: The roll-off of the transmitter's root-raised-cosine pulse, from 0.1 to 1.


  Randomiser: The telemetry randomiser, named by its period in bits. With auto, the block
  detects it.


  Symbol Output: Adds an output of the equalised symbols, for a constellation plot. The byte
  output must then be connected too, if only to a Null Sink.


  Rule: The update rule of the check nodes. Sum-product is exact belief propagation and corrects
  the most errors; offset-min-sum is faster and loses about 0.1 dB.


  Iterations: The most iterations, each of which updates every check node once. Auto is 50
  for a block code. For a convolutional code it is 200, or 500 if the code was designed for
  a short window, or 100 with a dynamic schedule. Its range is 1 to 100000.


  Status Interval: The number of symbols between two messages on the port status.
file_format: 1
