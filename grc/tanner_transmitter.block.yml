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
  each leaves whole at once. One that cannot be sent leaves on failed, with the reason.


  Between bursts no samples come out. A stream goes on with idle fill while the source is
  silent, so it needs a radio or a Throttle behind it.


  Code: The ID of an LDPC Code block, or in quotes a built-in name or a file's path. A block
  code sends each packet as a burst. A convolutional code, such as "cc-tanner-1/2", sends
  one stream that needs less power and has more delay.


  Modulation: Each step up this list carries more bits in a symbol, and needs a stronger signal.


  Samples/Symbol: The sample rate over the symbol rate: any real number from 2. Both ends
  must have the same symbol rate. The signal is 1.35 symbol rates wide.


  Backlog (bytes): How much may wait on the message port, or 0 for no limit. PDUs beyond it
  leave on failed. The byte input holds its source back instead.


  Transfer: A number that tells the byte input from other senders'. None draws one for each
  run, and a fixed one gives the same samples every time.


  Length Key: The tag that counts a burst's samples. Give a Soapy sink the same name as its
  Length Tag Name. A UHD sink needs none, as it obeys the tags tx_sob and tx_eob.


  A variable in Code or Modulation takes effect while running.
file_format: 1
