# SPDX-License-Identifier: GPL-3.0-or-later
# GENERATED, every line, from grc/sources/radio.yml and the core's tables.
# Edit those, and run: cmake --build build --target forms
id: tanner_dvbs2_receiver
label: DVB-S2 Receiver
category: '[Tanner]/5 Standards'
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
- id: bbframes
  label: Output
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: [Transport stream, BBFRAMEs]
  hide: none
- id: drop_failed
  label: Failed Packets
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: [Flag, Drop]
  hide: ${ 'part' if drop_failed == False else 'none' }
- id: stream
  label: Stream
  dtype: raw
  default: None
  hide: ${ 'part' if stream == None else 'none' }
- id: gold_code
  label: Gold Code
  dtype: int
  default: '0'
  hide: ${ 'part' if gold_code == 0 else 'none' }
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
- ${ stream is None or 0 <= stream <= 255 }
- ${ 0 <= gold_code <= 262141 }
- ${ 'iterations must be from 1 to 100000' and not (type(iterations) in (int, float) and not
  1 <= iterations <= 100000) }
templates:
  imports: from gnuradio import tanner
  make: |-
    tanner.dvbs2_receiver(${samples_per_symbol}, sample_rate=${sample_rate},
        frequency_offset=${frequency_offset}, search_range=${search_range},
        gold_code=${gold_code}, stream=${stream}, bbframes=${bbframes}, drop_failed=${drop_failed},
        rule=${rule}, iterations=${iterations}, status_interval=${status_interval})
cpp_templates:
  includes: ['#include <gnuradio/tanner/dvbs2_receiver.h>', '#include <cmath>']
  declarations: gr::tanner::dvbs2_receiver::sptr ${id};
  make: >-
    <%! from gnuradio.tanner import _cpp as cpp %>this->${id} = gr::tanner::dvbs2_receiver::make(${cpp.value(samples_per_symbol)},
    ${cpp.options(rule=rule, iterations=iterations)}, {double(${cpp.value(sample_rate)}),
    double(${cpp.value(frequency_offset)}), double(${cpp.value(search_range)}), {}, size_t(${cpp.value(status_interval)})},
    {uint32_t(${cpp.value(gold_code)}), ${cpp.value(stream)}, ${cpp.value(bbframes)}, ${cpp.value(drop_failed)}});
  callbacks: []
  packages: [tanner REQUIRED COMPONENTS blocks]
  link: ['tanner::blocks']
documentation: >-
  Turns the samples of a DVB-S2 signal into its transport stream. It needs only the symbol
  rate: it finds level, frequency, timing, roll-off, pilots and the MODCOD of each frame,
  from QPSK 1/4 to 32APSK 9/10. It logs why it gives nothing, as for DVB-S2X or a generic
  stream.


  For a video player, connect the byte output to a UDP Sink with a payload of 1316 bytes.
  Each packet also leaves as a PDU, on out or on failed.


  The status port gives a dictionary at a steady pace, and at each change of lock. It has
  locked, modcod, snr_db, margin_db (above the standard's threshold), frequency_offset, the
  error rates channel_ber and fer, and totals.


  Where a field takes a number, a word such as "auto" is typed with its quotes.


  Samples/Symbol: The sample rate over the symbol rate: any real number from 1.5.


  Sample Rate: The unit of every frequency, here and in the reports. Give the rate in Hz for
  Hz; with 1 they are in cycles per sample.


  Frequency Offset: Where the signal is expected, such as the offset by which the radio is
  tuned away.


  Search Range: How far from there the signal may be, to either side, in symbol rates. A wider
  search takes more processor time.


  Output: Generic streams, such as GSE, come out only as BBFRAMEs, with header and padding.


  Failed Packets: Whether the byte output has them, with their transport error indicator set.
  It never has failed BBFRAMEs.


  Stream: One of several streams, from 0 to 255. None takes the first transport stream that
  is seen, or the BBFRAMEs of all.


  Gold Code: The number of the sequence that scrambles the symbols. Broadcasts use 0.


  Symbol Output: Adds an output of the equalised symbols, for a constellation plot. The byte
  output must then be connected too, if only to a Null Sink.


  Rule: The check rule. Sum-product corrects the most; offset-min-sum is the fast choice.


  Iterations: The most updates of each check. Auto is 50 for a frame and 200 for a stream,
  or 500 for a code that is made for a short window, or 100 under a dynamic schedule. Its
  range is 1 to 100000.


  Status Interval: The symbols between two messages on status.
file_format: 1
