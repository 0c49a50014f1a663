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
  Turns the samples of a Transmitter back into its data. It needs only the symbol rate: it
  finds level, frequency and timing, and the signal names its code and modulation. If it hears
  nothing for long, it logs what it sees instead.


  The bytes of the good packets come out as a stream, and as PDUs on out, with snr_db, frequency_offset,
  code and modulation in their metadata. Packets that fail leave on failed.


  The status port gives a dictionary at a steady pace, and at each change of lock. It has
  locked, snr_db, frequency_offset, code, modulation, the error rates before and after decoding
  (channel_ber and fer), mean_iterations, and totals. A Function Probe can call locked, snr_db,
  frequency_offset, frames, failures, mean_iterations, channel_ber and mbps.


  Where a field takes a number, a word such as "auto" is typed with its quotes.


  Samples/Symbol: The sample rate over the symbol rate: any real number from 2. Both ends
  must have the same symbol rate. The signal is 1.35 symbol rates wide.


  Sample Rate: The unit of every frequency, here and in the reports. Give the rate in Hz for
  Hz; with 1 they are in cycles per sample.


  Frequency Offset: Where the signal is expected, such as the offset by which the radio is
  tuned away.


  Search Range: How far from there the signal may be, to either side, in symbol rates. A wider
  search takes more processor time.


  Symbol Output: Adds an output of the equalised symbols, for a constellation plot. The byte
  output must then be connected too, if only to a Null Sink.


  Other Codes: A list of the codes that may come and are not built in.


  Rule: The check rule. Sum-product corrects the most; offset-min-sum is the fast choice.


  Iterations: The most updates of each check. Auto is 50 for a frame and 200 for a stream,
  or 500 for a code that is made for a short window, or 100 under a dynamic schedule. Its
  range is 1 to 100000.


  Window: The length of the sliding window, in blocks of memory + 1 instants. It sets the
  latency. Its range is 2 to 100000. A longer window corrects more.


  OSD Order: The order of ordered-statistics decoding, which tries again on frames that fail.
  Order 2 gains up to 1 dB on codes of a few hundred bits. Its range is 0 to 4. It serves
  the header too.


  Status Interval: The symbols between two messages on status.
file_format: 1
