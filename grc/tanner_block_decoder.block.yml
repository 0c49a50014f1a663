# SPDX-License-Identifier: GPL-3.0-or-later
# GENERATED, every line, from grc/sources/streams.yml and the core's tables.
# Edit those, and run: cmake --build build --target forms
id: tanner_block_decoder
label: LDPC Block Decoder
category: '[Tanner]/2 Encoders and Decoders'
flags: [python, cpp]
parameters:
- id: code
  label: Code
  dtype: raw
  default: '"wifi-648-1/2"'
  hide: none
- id: input
  label: Input Type
  dtype: enum
  default: float
  options: [float, int8, bits]
  option_attributes:
    port: [float, byte, byte]
  hide: ${ 'part' if input == 'float' else 'none' }
- id: invert
  label: ${ 'Invert Input' if tanner.code(code).notices_inversion(puncture) else 'Invert Input
    (this code cannot notice a wrong sign)' }
  dtype: bool
  default: 'False'
  options: ['True', 'False']
  option_labels: ['on', 'off']
  hide: ${ 'part' if invert == False else 'none' }
- id: output
  label: Output
  dtype: enum
  default: bits
  options: [bits, posterior, extrinsic, word]
  option_attributes:
    port: [byte, float, float, byte]
  hide: ${ 'part' if output == 'bits' else 'none' }
- id: span
  label: Span
  dtype: enum
  default: message
  options: [message, sent]
  hide: ${ ('part' if span == 'message' else 'none') if output in ('posterior', 'extrinsic')
    else 'all' }
- id: rule
  label: Rule
  dtype: string
  default: sum-product
  options: [sum-product, min-sum, normalized-min-sum, offset-min-sum, corrected-min-sum, approx-min-star,
    binary, gallager-a, gallager-b, weighted-bit-flip]
  hide: none
- id: factor
  label: Factor
  dtype: raw
  default: '"auto"'
  options: ['"auto"', '"sequence"']
  option_labels: [auto, sequence]
  hide: ${ ('none') if rule == 'normalized-min-sum' else 'all' }
- id: offset
  label: Offset
  dtype: raw
  default: '"auto"'
  options: ['"auto"', '"sequence"']
  option_labels: [auto, sequence]
  hide: ${ ('none') if rule == 'offset-min-sum' else 'all' }
- id: levels
  label: Levels
  dtype: enum
  default: auto
  options: [auto, '2', '3', '4', soft]
  hide: ${ ('part' if levels == 'auto' else 'none') if rule == 'binary' else 'all' }
- id: zeta
  label: Zeta
  dtype: raw
  default: '"auto"'
  options: ['"auto"']
  option_labels: [auto]
  hide: ${ ('part' if zeta == "auto" else 'none') if rule == 'binary' and levels in ('3',
    '4') else 'all' }
- id: schedule
  label: Schedule
  dtype: string
  default: auto
  options: [auto, layered, flooding, shuffled, wbf-layered, rbp, node-wise-rbp, eds, modified-eds]
  hide: ${ ('part' if schedule == 'auto' else 'none') if rule not in ('binary', 'gallager-a',
    'gallager-b', 'weighted-bit-flip') else 'all' }
- id: picks
  label: Picks
  dtype: enum
  default: auto
  options: [auto, many, one, one-in-turn]
  hide: ${ ('part' if picks == 'auto' else 'none') if rule not in ('binary', 'gallager-a',
    'gallager-b', 'weighted-bit-flip') and schedule in ('shuffled', 'wbf-layered', 'rbp',
    'node-wise-rbp', 'eds', 'modified-eds') else 'all' }
- id: alpha
  label: Alpha
  dtype: raw
  default: '"auto"'
  options: ['"auto"']
  option_labels: [auto]
  hide: ${ ('part' if alpha == "auto" else 'none') if rule == 'weighted-bit-flip' or rule
    not in ('binary', 'gallager-a', 'gallager-b', 'weighted-bit-flip') and schedule == 'wbf-layered'
    else 'all' }
- id: sort
  label: Sort
  dtype: enum
  default: always
  options: [always, once]
  hide: ${ ('part' if sort == 'always' else 'none') if rule not in ('binary', 'gallager-a',
    'gallager-b', 'weighted-bit-flip') and schedule == 'wbf-layered' else 'all' }
- id: iterations
  label: Iterations
  dtype: raw
  default: '"auto"'
  options: ['"auto"']
  option_labels: [auto]
  hide: ${ 'part' if iterations == "auto" else 'none' }
- id: scale
  label: Input Scale
  dtype: raw
  default: '1'
  options: ['1', '"auto"']
  option_labels: ['1', auto]
  hide: ${ ('part' if scale == 1 else 'none') if rule not in ('gallager-a', 'gallager-b')
    and (rule != 'binary' or levels != '2' and input != 'bits') else 'all' }
- id: crc
  label: CRC
  dtype: enum
  default: none
  options: [none, crc16, crc24a, crc24b, crc24q, ft8, crc16-ccitt]
  hide: ${ 'part' if crc == 'none' else 'none' }
- id: osd
  label: OSD Order
  dtype: raw
  default: '"off"'
  options: ['"off"']
  option_labels: ['off']
  hide: ${ ('part' if osd == "off" else 'none') if rule not in ('binary', 'gallager-a', 'gallager-b',
    'weighted-bit-flip') else 'all' }
- id: padding
  label: Padding
  dtype: enum
  default: zeros
  options: [zeros, marked]
  hide: ${ 'part' if padding == 'zeros' else 'none' }
- id: puncture
  label: Puncture Mask
  dtype: string
  default: ''
  hide: ${ 'part' if puncture == '' else 'none' }
- id: precision
  label: Precision
  category: Tuning
  dtype: enum
  default: auto
  options: [auto, int8, float]
  hide: ${ ('part' if precision == 'auto' else 'none') if rule not in ('binary', 'gallager-a',
    'gallager-b', 'weighted-bit-flip') else 'all' }
- id: early_stop
  label: Early Stop
  category: Tuning
  dtype: bool
  default: 'True'
  options: ['True', 'False']
  option_labels: ['on', 'off']
  hide: ${ ('part' if early_stop == True else 'none') if rule != 'weighted-bit-flip' else
    'all' }
- id: clamp
  label: Clamp
  category: Tuning
  dtype: raw
  default: '"auto"'
  options: ['"auto"']
  option_labels: [auto]
  hide: ${ ('part' if clamp == "auto" else 'none') if rule not in ('gallager-a', 'gallager-b')
    else 'all' }
- id: known_bits
  label: Known Bits
  category: Tuning
  dtype: bool
  default: 'False'
  options: ['True', 'False']
  option_labels: ['on', 'off']
  hide: ${ 'part' if known_bits == False else 'none' }
- id: threads
  label: Threads
  category: Tuning
  dtype: int
  default: '1'
  hide: ${ 'part' if threads == 1 else 'none' }
- id: frame_start_key
  label: Frame Start Key
  category: Tags
  dtype: string
  default: '"frame_start"'
  hide: ${ 'part' if frame_start_key == "frame_start" else 'none' }
- id: burst_end_key
  label: Burst End Key
  category: Tags
  dtype: string
  default: '"burst_end"'
  hide: ${ 'part' if burst_end_key == "burst_end" else 'none' }
- id: code_key
  label: Code Key
  category: Tags
  dtype: string
  default: '"code"'
  hide: ${ 'part' if code_key == "code" else 'none' }
- id: packed
  label: Packed Message
  dtype: bool
  default: 'False'
  options: ['True', 'False']
  option_labels: ['on', 'off']
  hide: ${ ('part' if packed == False else 'none') if output in ('bits', 'word') else 'all'
    }
inputs:
- domain: stream
  dtype: ${ input.port }
- domain: message
  id: control
  optional: true
outputs:
- domain: stream
  dtype: ${ output.port }
- domain: message
  id: status
  optional: true
asserts:
- ${ not tanner.code(code).is_convolutional or not 'use LDPC Stream Decoder for this code'
  }
- ${ 'this rule gives no soft output' and not (rule in ('binary', 'gallager-a', 'gallager-b',
  'weighted-bit-flip') and output in ('posterior', 'extrinsic')) }
- ${ 'factor must be from 0.05 to 1' and not (rule == 'normalized-min-sum' and type(factor)
  in (int, float) and not 0.05 <= factor <= 1) }
- ${ 'offset must be from 0 to 4' and not (rule == 'offset-min-sum' and type(offset) in (int,
  float) and not 0 <= offset <= 4) }
- ${ 'zeta must be from 0.01 to 30' and not (rule == 'binary' and levels in ('3', '4') and
  type(zeta) in (int, float) and not 0.01 <= zeta <= 30) }
- ${ "only EDS takes a bit's checks in turn, so set Picks to one" and not (schedule in ('shuffled',
  'wbf-layered', 'rbp', 'node-wise-rbp', 'eds', 'modified-eds') and schedule not in ('eds',
  'modified-eds') and picks == 'one-in-turn') }
- ${ 'alpha must be from 0 to 100' and not ((rule == 'weighted-bit-flip' or schedule == 'wbf-layered')
  and type(alpha) in (int, float) and not 0 <= alpha <= 100) }
- ${ 'iterations must be from 1 to 100000' and not (type(iterations) in (int, float) and not
  1 <= iterations <= 100000) }
- ${ 'bits have no gain to measure' and not (input == 'bits' and scale == 'auto' and rule
  not in ('binary', 'gallager-a', 'gallager-b')) }
- ${ 'scale must be from 1e-12 to 1e+12' and not (type(scale) in (int, float) and not 1e-12
  <= scale <= 1e+12) }
- ${ 'osd must be from 0 to 4' and not (type(osd) in (int, float) and not 0 <= osd <= 4) }
- ${ 'a single pick works in float, so set Precision to auto' and not (rule not in ('binary',
  'gallager-a', 'gallager-b', 'weighted-bit-flip') and schedule in ('shuffled', 'wbf-layered',
  'rbp', 'node-wise-rbp', 'eds', 'modified-eds') and picks in ('one', 'one-in-turn') and precision
  == 'int8') }
- ${ 'clamp must be from 1 to 1000' and not (rule not in ('gallager-a', 'gallager-b') and
  type(clamp) in (int, float) and not 1 <= clamp <= 1000) }
- ${ 'only float input can mark known bits' and not (input in ('int8', 'bits') and known_bits)
  }
- ${ 'threads must be from 1 to 256' and not (type(threads) in (int, float) and not 1 <= threads
  <= 256) }
templates:
  imports: from gnuradio import tanner
  make: |-
    tanner.block_decoder(${code},
    % if output() in ('bits', 'word'):
        packed=${packed},
    % endif
    % if output() in ('posterior', 'extrinsic'):
        span='${span}',
    % endif
    % if rule() != 'weighted-bit-flip':
        early_stop=${early_stop},
    % endif
    % if rule() == 'binary':
        levels='${levels}',
    % endif
    % if rule() == 'binary' and levels() in ('3', '4'):
        zeta=${zeta},
    % endif
    % if rule() == 'normalized-min-sum':
        factor=${factor},
    % endif
    % if rule() == 'offset-min-sum':
        offset=${offset},
    % endif
    % if rule() == 'weighted-bit-flip' or rule() not in ('binary', 'gallager-a', 'gallager-b', 'weighted-bit-flip') and schedule() == 'wbf-layered':
        alpha=${alpha},
    % endif
    % if rule() not in ('binary', 'gallager-a', 'gallager-b', 'weighted-bit-flip'):
        schedule=${schedule}, osd=${osd}, precision='${precision}',
    % endif
    % if rule() not in ('binary', 'gallager-a', 'gallager-b', 'weighted-bit-flip') and schedule() == 'wbf-layered':
        sort='${sort}',
    % endif
    % if rule() not in ('binary', 'gallager-a', 'gallager-b', 'weighted-bit-flip') and schedule() in ('shuffled', 'wbf-layered', 'rbp', 'node-wise-rbp', 'eds', 'modified-eds'):
        picks='${picks}',
    % endif
    % if rule() not in ('gallager-a', 'gallager-b'):
        clamp=${clamp},
    % endif
    % if rule() not in ('gallager-a', 'gallager-b') and (rule() != 'binary' or levels() != '2' and input() != 'bits'):
        scale=${scale},
    % endif
        input='${input}', invert=${invert}, output='${output}', rule=${rule},
        iterations=${iterations}, crc='${crc}', padding='${padding}', puncture=${puncture},
        known_bits=${known_bits}, threads=${threads}, frame_start_key=${frame_start_key},
        burst_end_key=${burst_end_key}, code_key=${code_key})
  callbacks:
  - >-
    set_options(**{'rule': ${rule}, 'factor': ${factor} if ${rule} == 'normalized-min-sum'
    else None, 'offset': ${offset} if ${rule} == 'offset-min-sum' else None, 'levels': '${levels}'
    if ${rule} == 'binary' else None, 'zeta': ${zeta} if ${rule} == 'binary' and '${levels}'
    in ('3', '4') else None, 'schedule': ${schedule} if ${rule} not in ('binary', 'gallager-a',
    'gallager-b', 'weighted-bit-flip') else None, 'alpha': ${alpha} if ${rule} == 'weighted-bit-flip'
    or ${rule} not in ('binary', 'gallager-a', 'gallager-b', 'weighted-bit-flip') and ${schedule}
    == 'wbf-layered' else None, 'sort': '${sort}' if ${rule} not in ('binary', 'gallager-a',
    'gallager-b', 'weighted-bit-flip') and ${schedule} == 'wbf-layered' else None, 'scale':
    ${scale} if ${rule} not in ('gallager-a', 'gallager-b') and (${rule} != 'binary' or '${levels}'
    != '2' and '${input}' != 'bits') else None, 'osd': ${osd} if ${rule} not in ('binary',
    'gallager-a', 'gallager-b', 'weighted-bit-flip') else None, 'precision': '${precision}'
    if ${rule} not in ('binary', 'gallager-a', 'gallager-b', 'weighted-bit-flip') else None,
    'early_stop': ${early_stop} if ${rule} != 'weighted-bit-flip' else None, 'clamp': ${clamp}
    if ${rule} not in ('gallager-a', 'gallager-b') else None})
  - >-
    set_options(**{'invert': ${invert}})
  - >-
    set_options(**{'iterations': ${iterations}})
  - set_code(${code})
  - set_puncture(${puncture})
cpp_templates:
  includes: ['#include <gnuradio/tanner/block_decoder.h>', '#include <cmath>']
  declarations: gr::tanner::block_decoder::sptr ${id};
  make: >-
    <%! from gnuradio.tanner import _cpp as cpp %>this->${id} = gr::tanner::block_decoder::make(${cpp.value(code)},
    ${cpp.options(input=input, invert=invert, output=output, span=span if output() in ('posterior',
    'extrinsic') else None, rule=rule, factor=factor if rule() == 'normalized-min-sum' else
    None, offset=offset if rule() == 'offset-min-sum' else None, levels=levels if rule() ==
    'binary' else None, zeta=zeta if rule() == 'binary' and levels() in ('3', '4') else None,
    schedule=schedule if rule() not in ('binary', 'gallager-a', 'gallager-b', 'weighted-bit-flip')
    else None, picks=picks if rule() not in ('binary', 'gallager-a', 'gallager-b', 'weighted-bit-flip')
    and schedule() in ('shuffled', 'wbf-layered', 'rbp', 'node-wise-rbp', 'eds', 'modified-eds')
    else None, alpha=alpha if rule() == 'weighted-bit-flip' or rule() not in ('binary', 'gallager-a',
    'gallager-b', 'weighted-bit-flip') and schedule() == 'wbf-layered' else None, sort=sort
    if rule() not in ('binary', 'gallager-a', 'gallager-b', 'weighted-bit-flip') and schedule()
    == 'wbf-layered' else None, iterations=iterations, scale=scale if rule() not in ('gallager-a',
    'gallager-b') and (rule() != 'binary' or levels() != '2' and input() != 'bits') else None,
    crc=crc, osd=osd if rule() not in ('binary', 'gallager-a', 'gallager-b', 'weighted-bit-flip')
    else None, padding=padding, puncture=puncture, precision=precision if rule() not in ('binary',
    'gallager-a', 'gallager-b', 'weighted-bit-flip') else None, early_stop=early_stop if rule()
    != 'weighted-bit-flip' else None, clamp=clamp if rule() not in ('gallager-a', 'gallager-b')
    else None, known_bits=known_bits, threads=threads, frame_start_key=frame_start_key, burst_end_key=burst_end_key,
    code_key=code_key, packed=packed if output() in ('bits', 'word') else None)});
  callbacks:
  - >-
    <%! from gnuradio.tanner import _cpp as cpp %>set_options(${cpp.options(invert=invert,
    rule=rule, factor=factor if rule() == 'normalized-min-sum' else None, offset=offset if
    rule() == 'offset-min-sum' else None, levels=levels if rule() == 'binary' else None, zeta=zeta
    if rule() == 'binary' and levels() in ('3', '4') else None, schedule=schedule if rule()
    not in ('binary', 'gallager-a', 'gallager-b', 'weighted-bit-flip') else None, alpha=alpha
    if rule() == 'weighted-bit-flip' or rule() not in ('binary', 'gallager-a', 'gallager-b',
    'weighted-bit-flip') and schedule() == 'wbf-layered' else None, sort=sort if rule() not
    in ('binary', 'gallager-a', 'gallager-b', 'weighted-bit-flip') and schedule() == 'wbf-layered'
    else None, iterations=iterations, scale=scale if rule() not in ('gallager-a', 'gallager-b')
    and (rule() != 'binary' or levels() != '2' and input() != 'bits') else None, osd=osd if
    rule() not in ('binary', 'gallager-a', 'gallager-b', 'weighted-bit-flip') else None, precision=precision
    if rule() not in ('binary', 'gallager-a', 'gallager-b', 'weighted-bit-flip') else None,
    early_stop=early_stop if rule() != 'weighted-bit-flip' else None, clamp=clamp if rule()
    not in ('gallager-a', 'gallager-b') else None)})
  - >-
    <%! from gnuradio.tanner import _cpp as cpp %>set_code(${cpp.value(code)})
  - >-
    <%! from gnuradio.tanner import _cpp as cpp %>set_puncture(${cpp.value(puncture)})
  packages: [tanner REQUIRED COMPONENTS blocks]
  link: ['tanner::blocks']
documentation: >-
  Decodes the frames of an LDPC block code.


  The input is log-likelihood ratios (LLRs): positive means 1, and 0 and NaN are erasures.
  The output has one bit per byte. Give the decoder the encoder's settings, but leave Puncture
  Mask empty behind a Depuncturer. A field is hidden if the rule and schedule do not use it.


  The first bit of each frame has the tags ok (whether its parity checks hold), iterations
  and corrected (the count of LLRs whose sign was overruled). Other tags move with their bits.
  A frame begins at the first LLR, and at each that has the tag frame_start. An LLR with burst_end
  is a message's last, and the tag code names the code from its LLR on.


  Frame Start Key, Burst End Key and Code Key rename the tags frame_start, burst_end and code.
  With an empty key, the block obeys no such tag.


  Where a field takes a number, a word such as "auto" is typed with its quotes.


  Code: The ID of an LDPC Code block, or in quotes a built-in name or a file's path.


  Input Type: The type of the input: float32, int8 with 4 steps to the LLR unit, or hard bits,
  one to a byte.


  Invert Input: Take positive input for 0, as MATLAB, DPDK, codec2 and most FPGA vectors do.
  Soft output is still positive for 1. A code whose checks all have even weight, such as ccsds-c2
  or cc-203-1/2, cannot notice the wrong sign: it decodes to inverted bits that count as ok.


  Output: Bits, or their float32 LLRs: the posterior, or the extrinsic part, which leaves
  out the bit's own input. Word is every column of a block code's codeword, sent or not, as
  bits.


  Span: Whether soft output covers the message bits, or the n bits that the code sends.


  Rule: The check rule. Sum-product corrects the most; offset-min-sum is the fast choice.
  These pass one-bit messages: binary, gallager-a, gallager-b, weighted-bit-flip. These see
  only the signs of the input: gallager-a, gallager-b.


  Factor: What normalized-min-sum multiplies its messages by: a number, or a list with one
  for each iteration. Auto works out a number for the code, and sequence a list. Its range
  is 0.05 to 1.


  Offset: What offset-min-sum takes off its messages, in LLR units. It takes the same forms
  as factor. Its range is 0 to 4.


  Levels: How many levels of input the binary rule tells apart. Auto is 2 for input=bits,
  else soft.


  Zeta: With 3 or 4 levels, the magnitude below which input counts as erased or weak, in LLR
  units. Its range is 0.01 to 30.


  Schedule: The order of updates. Auto is layered with shortcuts, the fast choice, except
  for the rules with one-bit messages, which only flood. These are serial, and slower: shuffled,
  wbf-layered, rbp, node-wise-rbp, eds, modified-eds. These are dynamic, and update first
  what would change most: rbp, node-wise-rbp, eds, modified-eds. Layered needs about half
  the iterations of flooding. The schedules rbp and node-wise-rbp leave the fewest errors
  in few iterations, and eds and wbf-layered gain a little on some codes; shuffled and modified-eds
  gain next to nothing over layered.


  Picks: How a serial schedule goes on: by many picks at once on the vector path, or by one,
  in float, as its paper has it. With one-in-turn, EDS updates a bit's checks one after another.
  Auto is many, except on a periodic code.


  Alpha: How much a bit's own reliability counts against flipping it, in wbf-layered and weighted-bit-flip.
  Its range is 0 to 100.


  Sort: Whether wbf-layered sorts the checks before every iteration, or only before the first.


  Iterations: The most updates of each check. Auto is 50 for a frame and 200 for a stream,
  or 500 for a code that is made for a short window, or 100 under a dynamic schedule. Its
  range is 1 to 100000.


  Input Scale: Multiplies the input, to make log-likelihood ratios of it. Auto measures BPSK
  or QPSK input of unknown gain. Its range is 1e-12 to 1e+12. For BPSK at +1 and -1 in noise
  of variance v, the right scale is 2/v.


  CRC: The CRC in the last bits of each frame's message. An encoder writes it over zeros.
  A decoder needs it for ok, and stops as soon as it holds. The choices are NR's crc16, crc24a
  and crc24b, GPS's crc24q, that of FT8, and crc16-ccitt, which starts from all ones.


  OSD Order: The order of ordered-statistics decoding, which tries again on frames that fail.
  Order 2 gains up to 1 dB on codes of a few hundred bits. Its range is 0 to 4.


  Padding: Zeros fills up a partial last frame. Marked always adds a 1 and then zeros, which
  the decoder removes, so the length is kept.


  Puncture Mask: A mask such as 111110, repeated over the encoded bits, or the ID of a Puncture
  Pattern. A bit under 0 is not sent, and an empty mask sends all.


  Precision: The arithmetic. Auto is int8, the vector path, wherever the schedule and the
  rule have it.


  Early Stop: Stop work on a frame, or a part of a stream, once its checks hold.


  Clamp: The largest message, in LLR units; input is clipped at 3/4 of it. Auto is 15.75 in
  int8, 16 in float, and 8 for modified-eds. Its range is 1 to 1000.


  Known Bits: Take infinite LLRs for bits that are known, as in a shortened code, and do not
  clip them.


  Threads: Threads that decode. Frames come out the same and in order; a stream is cut into
  overlapping jobs, which adds latency. Its range is 1 to 256.


  Packed Message: The message is packed bytes, as a File Source or a File Sink has them, with
  the most significant bit first. Zeros fill a last byte.


  A variable in Code, Invert Input, Rule, Factor, Offset, Zeta, Schedule, Alpha, Iterations,
  Input Scale, OSD Order, Puncture Mask, Early Stop or Clamp takes effect while running. Options
  also change by a dictionary, or one (name . value) pair, on the control port.


  The status port gives a dictionary up to ten times a second, for a Link Monitor: frames,
  failures, mean_iterations, channel_ber (the error rate before decoding), locked and mbps.
  A Function Probe can call each of these names. If nothing decodes for long, the block logs
  why, once.
file_format: 1
