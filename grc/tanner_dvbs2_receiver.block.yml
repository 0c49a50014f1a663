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
  rate, since it recovers the gain, frequency and timing, and detects the roll-off, the pilots
  and the MODCOD of each frame, from QPSK 1/4 to 32APSK 9/10. If it outputs nothing, as with
  DVB-S2X or a generic stream, it logs the reason.


  For a video player, connect the byte output to a UDP Sink with a payload of 1316 bytes.
  Each packet also leaves as a PDU, on the port out or failed.


  The port status gives a dictionary at regular intervals, and at each change of lock. It
  has locked, modcod, snr_db (Es/N0), margin_db (the SNR above the standard's threshold),
  frequency_offset, the error rates channel_ber and fer, and totals.


  In a field that takes a number, type a word such as "auto" with its quotes.


  Samples/Symbol: The sample rate divided by the symbol rate, which may be any real number
  from 1.5 to 10,000.


  Sample Rate: Sets the unit of every frequency, in this dialog and in the block's reports.
  If it is in Hz, so are they. If it is 1, they are in cycles per sample.


  Frequency Offset: The expected centre frequency of the signal in the input, as when the
  radio is tuned to one side of it.


  Search Range: How far to search on either side of the Frequency Offset, in multiples of
  the symbol rate. A wider search takes more processor time.


  Output: Selects transport stream packets or whole baseband frames (BBFRAMEs). Generic streams,
  such as GSE, come out only as BBFRAMEs, with their header and padding.


  Failed Packets: Flag keeps failed packets in the byte output, with their transport error
  indicator set, and Drop leaves them out. Failed BBFRAMEs are always left out.


  Stream: The input stream to select from a multistream signal, from 0 to 255. None selects
  the first transport stream that is seen, or the BBFRAMEs of all streams.


  Gold Code: The index of the physical-layer scrambling sequence. Broadcasts use 0.


  Symbol Output: Adds an output of the equalised symbols, for a constellation plot. The byte
  output must then be connected too, if only to a Null Sink.


  Rule: The update rule of the check nodes. Sum-product is exact belief propagation and corrects
  the most errors; offset-min-sum is faster and loses about 0.1 dB.


  Iterations: The most iterations, each of which updates every check node once. Auto is 50
  for a block code. For a convolutional code it is 200, or 500 if the code was designed for
  a short window, or 100 with a dynamic schedule. Its range is 1 to 100000.


  Status Interval: The number of symbols between two messages on the port status.
file_format: 1
