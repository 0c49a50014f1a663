# SPDX-License-Identifier: GPL-3.0-or-later
# GENERATED, every line, from grc/sources/radio.yml and the core's tables.
# Edit those, and run: cmake --build build --target forms
id: tanner_transmitter
label: Transmitter
category: '[Tanner]/1 Start Here'
flags: [python, cpp]
parameters:
- id: code
  label: Code
  dtype: raw
  default: '"wifi-1944-1/2"'
  hide: none
- id: modulation
  label: Modulation
  dtype: string
  default: qpsk
  options: [bpsk, qpsk, 8psk, 16qam, 64qam]
  hide: none
- id: samples_per_symbol
  label: Samples/Symbol
  dtype: real
  default: '4'
  hide: none
- id: backlog
  label: Backlog (bytes)
  category: Tuning
  dtype: int
  default: '268435456'
  hide: ${ 'part' if backlog == 268435456 else 'none' }
- id: transfer
  label: Transfer
  category: Tuning
  dtype: raw
  default: None
  hide: ${ 'part' if transfer == None else 'none' }
- id: length_key
  label: Length Key
  category: Tags
  dtype: string
  default: '"packet_len"'
  hide: part
inputs:
- domain: stream
  dtype: byte
  label: bytes
  optional: true
- domain: message
  id: in
  optional: true
outputs:
- domain: stream
  dtype: complex
- domain: message
  id: failed
  optional: true
asserts:
- ${ 2 <= samples_per_symbol <= 10000 }
- ${ modulation in ('bpsk', 'qpsk', '8psk', '16qam', '64qam') }
templates:
  imports: from gnuradio import tanner
  make: |-
    tanner.transmitter(${code}, ${modulation}, ${samples_per_symbol},
        backlog=${backlog}, transfer=${transfer}, length_key=${length_key})
  callbacks:
  - set_code(${code})
  - set_modulation(${modulation})
cpp_templates:
  includes: ['#include <gnuradio/tanner/transmitter.h>', '#include <cmath>']
  declarations: gr::tanner::transmitter::sptr ${id};
  make: >-
    <%! from gnuradio.tanner import _cpp as cpp %>this->${id} = gr::tanner::transmitter::make(${cpp.value(code)},
    ${cpp.value(modulation)}, ${cpp.value(samples_per_symbol)}, {${cpp.value(length_key)},
    size_t(${cpp.value(backlog)}), ${cpp.value(transfer)}});
  callbacks:
  - >-
    <%! from gnuradio.tanner import _cpp as cpp %>set_code(${cpp.value(code)})
  - >-
    <%! from gnuradio.tanner import _cpp as cpp %>set_modulation(${cpp.value(modulation)})
  packages: [tanner REQUIRED COMPONENTS blocks]
  link: ['tanner::blocks']
documentation: >-
  Turns your data into samples for a radio, with an LDPC code, a CRC, a header and pilots.
  A Receiver turns them back. The RMS of the samples is 0.4, and their peaks stay under 1.


  Connect either input, or both. The stream input takes packed bytes, as a File Source gives
  them, and cuts them into packets. The message port takes PDUs of up to 65,535 bytes, and
  sends each as one packet. A PDU that cannot be sent leaves on the port failed, with the
  reason.


  With a block code, no samples come out between bursts. With a convolutional code, the stream
  carries idle fill while there is no data, so a radio or a Throttle must follow this block.


  Code: The ID of an LDPC Code block, or a built-in name or a file's path in quotes. With
  a block code, each packet is sent as a burst. With a convolutional code, such as "cc-tanner-1/2",
  the signal is one continuous stream, which needs less power but has more latency.


  Modulation: Each choice carries more bits in a symbol than the one before it, and needs
  a higher SNR.


  Samples/Symbol: The sample rate divided by the symbol rate, which may be any real number
  from 2 to 10,000. Both ends must have the same symbol rate. The signal's bandwidth is 1.35
  times the symbol rate.


  Backlog (bytes): The most bytes of PDUs that may wait on the message port, or 0 for no limit.
  PDUs beyond that leave on the port failed. The byte input needs no limit, since it holds
  its source back.


  Transfer: An identifier that distinguishes the byte input from those of other senders. With
  None each run draws a random one, and with a fixed number every run gives the same samples.


  Length Key: The key of the tag that gives the number of samples in a burst. Give a Soapy
  sink the same text as its Length Tag Name. A UHD sink needs none, since it obeys the tags
  tx_sob and tx_eob.


  A variable in Code or Modulation takes effect while running.
file_format: 1
