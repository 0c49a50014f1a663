# SPDX-License-Identifier: GPL-3.0-or-later
# GENERATED, every line, from grc/sources/radio.yml and the core's tables.
# Edit those, and run: cmake --build build --target forms
id: tanner_receiver
label: Receiver
category: '[Tanner]/1 Start Here'
flags: [python, cpp]
parameters:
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
- id: symbols
  label: Symbol Output
  dtype: bool
  default: 'False'
  options: ['True', 'False']
  option_labels: ['on', 'off']
  hide: part
- id: codes
  label: Other Codes
  category: Tuning
  dtype: raw
  default: '[]'
  hide: ${ 'part' if codes == [] else 'none' }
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
- id: window
  label: Window
  category: Tuning
  dtype: raw
  default: '"auto"'
  options: ['"auto"']
  option_labels: [auto]
  hide: ${ 'part' if window == "auto" else 'none' }
- id: osd
  label: OSD Order
  category: Tuning
  dtype: raw
  default: '"off"'
  options: ['"off"']
  option_labels: ['off']
  hide: ${ 'part' if osd == "off" else 'none' }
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
- ${ 2 <= samples_per_symbol <= 10000 }
- ${ abs(frequency_offset) <= sample_rate / 2 or not 'the offset is beyond half the Sample
  Rate' }
- ${ 0 <= search_range <= 16 }
- ${ status_interval > 0 }
- ${ 'iterations must be from 1 to 100000' and not (type(iterations) in (int, float) and not
  1 <= iterations <= 100000) }
- ${ 'window must be from 2 to 100000' and not (type(window) in (int, float) and not 2 <=
  window <= 100000) }
- ${ 'osd must be from 0 to 4' and not (type(osd) in (int, float) and not 0 <= osd <= 4) }
templates:
  imports: from gnuradio import tanner
  make: |-
    tanner.receiver(${samples_per_symbol}, sample_rate=${sample_rate},
        frequency_offset=${frequency_offset}, search_range=${search_range}, codes=${codes},
        rule=${rule}, iterations=${iterations}, window=${window}, osd=${osd},
        status_interval=${status_interval})
cpp_templates:
  includes: ['#include <gnuradio/tanner/receiver.h>', '#include <cmath>']
  declarations: gr::tanner::receiver::sptr ${id};
  make: >-
    <%! from gnuradio.tanner import _cpp as cpp %>this->${id} = gr::tanner::receiver::make(${cpp.value(samples_per_symbol)},
    ${cpp.options(rule=rule, iterations=iterations, window=window, osd=osd)}, {double(${cpp.value(sample_rate)}),
    double(${cpp.value(frequency_offset)}), double(${cpp.value(search_range)}), ${cpp.value(codes)},
    size_t(${cpp.value(status_interval)})});
  callbacks: []
  packages: [tanner REQUIRED COMPONENTS blocks]
  link: ['tanner::blocks']
documentation: >-
  Turns the samples of a Transmitter back into its data. It needs only the symbol rate, since
  it recovers the gain, frequency and timing, and the signal names its own code and modulation.
  If it receives nothing for a long time, it logs what its input contains instead.


  The bytes of the good packets come out as a stream, and as PDUs on the port out, with snr_db,
  frequency_offset, code and modulation in their metadata. Packets that fail leave on the
  port failed.


  The port status gives a dictionary at regular intervals, and at each change of lock. It
  has locked, snr_db (Es/N0), frequency_offset, code, modulation, channel_ber (the bit error
  rate before decoding), fer (the frame error rate after it), mean_iterations, and totals.
  A Function Probe can call locked, snr_db, frequency_offset, frames, failures, mean_iterations,
  channel_ber and mbps.


  In a field that takes a number, type a word such as "auto" with its quotes.


  Samples/Symbol: The sample rate divided by the symbol rate, which may be any real number
  from 2 to 10,000. Both ends must have the same symbol rate. The signal's bandwidth is 1.35
  times the symbol rate.


  Sample Rate: Sets the unit of every frequency, in this dialog and in the block's reports.
  If it is in Hz, so are they. If it is 1, they are in cycles per sample.


  Frequency Offset: The expected centre frequency of the signal in the input, as when the
  radio is tuned to one side of it.


  Search Range: How far to search on either side of the Frequency Offset, in multiples of
  the symbol rate. A wider search takes more processor time.


  Symbol Output: Adds an output of the equalised symbols, for a constellation plot. The byte
  output must then be connected too, if only to a Null Sink.


  Other Codes: A list of up to 16 codes that the signal may use and that are not built in.


  Rule: The update rule of the check nodes. Sum-product is exact belief propagation and corrects
  the most errors; offset-min-sum is faster and loses about 0.1 dB.


  Iterations: The most iterations, each of which updates every check node once. Auto is 50
  for a block code. For a convolutional code it is 200, or 500 if the code was designed for
  a short window, or 100 with a dynamic schedule. Its range is 1 to 100000.


  Window: The length of the stream decoder's sliding window, in blocks of memory + 1 time
  instants. It sets the latency. Its range is 2 to 100000. A longer window corrects more errors.


  OSD Order: The order of ordered-statistics decoding (OSD), which is tried on frames where
  belief propagation fails. Order 2 gains up to 1 dB on codes of a few hundred bits. Its range
  is 0 to 4. It also applies to the header.


  Status Interval: The number of symbols between two messages on the port status.
file_format: 1
