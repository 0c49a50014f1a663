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
  Decodes the frames of an LDPC block code by belief propagation.


  The input is log-likelihood ratios (LLRs). A positive LLR favours the bit 1, and 0 and NaN
  are erasures. The output has one bit per byte. Give the decoder the same settings as the
  encoder, but leave Puncture Mask empty if a Depuncturer precedes it. A field is hidden if
  the rule and the schedule do not use it.


  The first bit of each frame has the tags ok (whether its parity checks are satisfied), iterations
  and corrected (the number of LLRs whose sign the decoder changed). Other tags move with
  their bits. A frame begins at the first LLR, and at each tag frame_start. The tag burst_end
  marks the last LLR of a message, and the tag code switches to the code that it names.


  In a field that takes a number, type a word such as "auto" with its quotes.


  Code: The ID of an LDPC Code block, or a built-in name or a file's path in quotes.


  Input Type: The type of the input: float32 LLRs, int8 LLRs in which 4 stands for an LLR
  of 1, or hard bits with one in each byte.


  Invert Input: Treat a positive input LLR as the bit 0, as MATLAB, DPDK, codec2 and most
  FPGA test vectors do. Soft output is still positive for 1. A code whose parity checks all
  have even weight, such as ccsds-c2 or cc-203-1/2, cannot detect the wrong sign. It then
  decodes to inverted bits that are tagged ok.


  Output: What the decoder outputs. Bits is the decoded message. Posterior is float32 LLRs,
  and extrinsic is the same without each bit's own input. Word is the whole codeword of a
  block code as bits, including its punctured columns.


  Span: Whether soft output covers the k message bits, or the n bits that the code transmits.


  Rule: The update rule of the check nodes. Sum-product is exact belief propagation and corrects
  the most errors; offset-min-sum is faster and loses about 0.1 dB. These rules pass one-bit
  messages: binary, gallager-a, gallager-b, weighted-bit-flip. These use only the signs of
  the input: gallager-a, gallager-b.


  Factor: The factor by which normalized-min-sum scales its messages: one number, or a list
  with one for each iteration. Auto computes one number for the code, and sequence computes
  a list. Its range is 0.05 to 1.


  Offset: The amount that offset-min-sum subtracts from the magnitude of its messages, in
  LLR units. Like factor, it is one number, a list, auto or sequence. Its range is 0 to 4.


  Levels: The number of levels to which the rule binary quantises its input. Auto is 2 for
  input=bits, and otherwise soft, which does not quantise.


  Zeta: The quantiser's threshold for the rule binary, in LLR units. Input of a smaller magnitude
  counts as erased with 3 levels, and as weak with 4. Its range is 0.01 to 30.


  Schedule: The order in which belief propagation updates the nodes. Auto is the layered schedule
  with shortcuts that save work, or flooding for the rules with one-bit messages. These schedules
  are serial, and slower: shuffled, wbf-layered, rbp, node-wise-rbp, eds, modified-eds. These
  are dynamic, and update first what would change most: rbp, node-wise-rbp, eds, modified-eds.
  The layered schedule needs about half the iterations of flooding. Residual belief propagation
  (rbp and node-wise-rbp) leaves the fewest errors after a few iterations, and eds and wbf-layered
  gain a little on some codes. The schedules shuffled and modified-eds gain almost nothing
  over layered.


  Picks: How many nodes or edges a serial schedule updates in one step. Many is the fast,
  vectorised form. One is the exact form of the schedule's paper, in float. One-in-turn is
  like one, but EDS updates a variable node's check nodes one after another. Auto is many,
  except on a time-varying code.


  Alpha: The weight of a bit's own input LLR against flipping it, in the schedule wbf-layered
  and the rule weighted-bit-flip. Its range is 0 to 100.


  Sort: Whether the schedule wbf-layered sorts the check nodes before every iteration, or
  only before the first.


  Iterations: The most iterations, each of which updates every check node once. Auto is 50
  for a block code. For a convolutional code it is 200, or 500 if the code was designed for
  a short window, or 100 with a dynamic schedule. Its range is 1 to 100000.


  Input Scale: The factor that turns the input into log-likelihood ratios (LLRs). Auto estimates
  it from BPSK or QPSK soft symbols of unknown gain. Its range is 1e-12 to 1e+12. For BPSK
  at +1 and -1 in noise of variance v, the right scale is 2/v.


  CRC: The CRC in the last bits of each frame's message. Leave those bits 0, and the encoder
  fills them in. The decoder reports ok only if the CRC is correct, and stops as soon as it
  is. crc16, crc24a and crc24b are those of 5G NR, crc24q is that of GPS, and ft8 is that
  of FT8. crc16-ccitt starts from all ones.


  OSD Order: The order of ordered-statistics decoding (OSD), which is tried on frames where
  belief propagation fails. Order 2 gains up to 1 dB on codes of a few hundred bits. Its range
  is 0 to 4.


  Padding: How the last frame of a message is completed. Zeros fills an incomplete frame with
  zeros. Marked always appends a 1 and then zeros, which the decoder removes, so the message
  keeps its length.


  Puncture Mask: A mask such as 111110, which repeats over the encoded bits, or the ID of
  a Puncture Pattern block. A bit under a 0 is not transmitted, and an empty mask transmits
  every bit.


  Precision: The number format of the messages. Auto is int8, which is the fastest, wherever
  the schedule and the rule support it.


  Early Stop: Stop decoding a frame, or a part of a stream, as soon as its syndrome is zero.


  Clamp: The largest magnitude of a message, in LLR units. The input is clipped at 3/4 of
  it. Auto is 15.75 in int8, 16 in float, and 8 for the schedule modified-eds. Its range is
  1 to 1000.


  Known Bits: Treat an infinite LLR as a bit that is known for certain, as in a shortened
  code, instead of clipping it.


  Threads: The number of decoding threads. Frames give the same results in the same order.
  A stream is cut into overlapping parts, which adds latency. Its range is 1 to 256.


  Frame Start Key: The key of the tag on the first item of a frame. An empty key turns that
  tag off.


  Burst End Key: The key of the tag on the last item of a burst. An empty key turns that tag
  off.


  Code Key: The key of the tag or metadata that names a code. An empty key turns that off.


  Packed Message: The message is packed bytes, as a File Source gives them and a File Sink
  takes them, with the most significant bit first. Zeros fill an incomplete last byte.


  A variable in Code, Invert Input, Rule, Factor, Offset, Zeta, Schedule, Alpha, Iterations,
  Input Scale, OSD Order, Puncture Mask, Early Stop or Clamp takes effect while running. The
  port control also changes options, and takes a dictionary or one (name . value) pair.


  The port status gives a dictionary up to ten times a second, for a Link Monitor. It has
  frames, failures, mean_iterations, channel_ber (the bit error rate before decoding), locked
  and mbps, and a Function Probe can call each of these names. If nothing decodes for a long
  time, the block logs the likely reason once.
file_format: 1
