# SPDX-License-Identifier: GPL-3.0-or-later
# GENERATED, every line, from grc/sources/streams.yml and the core's tables.
# Edit those, and run: cmake --build build --target forms
id: tanner_stream_decoder
label: LDPC Stream Decoder
category: '[Tanner]/2 Encoders and Decoders'
flags: [python, cpp]
parameters:
- id: code
  label: Code
  dtype: raw
  default: '"cc-tanner-1/2"'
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
  options: [bits, posterior, extrinsic]
  option_attributes:
    port: [byte, float, float]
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
  options: [sum-product, min-sum, normalized-min-sum, offset-min-sum, corrected-min-sum, approx-min-star]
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
- id: schedule
  label: Schedule
  dtype: string
  default: auto
  options: [auto, layered, flooding, rbp, node-wise-rbp, eds, modified-eds]
  hide: ${ 'part' if schedule == 'auto' else 'none' }
- id: picks
  label: Picks
  dtype: enum
  default: auto
  options: [auto, many, one, one-in-turn]
  hide: ${ ('part' if picks == 'auto' else 'none') if schedule in ('rbp', 'node-wise-rbp',
    'eds', 'modified-eds') else 'all' }
- id: iterations
  label: Iterations
  dtype: raw
  default: '"auto"'
  options: ['"auto"']
  option_labels: [auto]
  hide: ${ 'part' if iterations == "auto" else 'none' }
- id: window
  label: Window
  dtype: raw
  default: '"auto"'
  options: ['"auto"']
  option_labels: [auto]
  hide: ${ ('part' if window == "auto" else 'none') if schedule != 'flooding' else 'all' }
- id: updates
  label: Updates
  dtype: raw
  default: '"auto"'
  options: ['"auto"']
  option_labels: [auto]
  hide: ${ ('part' if updates == "auto" else 'none') if schedule in ('rbp', 'node-wise-rbp',
    'eds', 'modified-eds') else 'all' }
- id: scale
  label: Input Scale
  dtype: raw
  default: '1'
  options: ['1', '"auto"']
  option_labels: ['1', auto]
  hide: ${ 'part' if scale == 1 else 'none' }
- id: ending
  label: Ending
  dtype: enum
  default: terminated
  options: [terminated, open]
  hide: ${ 'part' if ending == 'terminated' else 'none' }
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
  hide: ${ 'part' if precision == 'auto' else 'none' }
- id: early_stop
  label: Early Stop
  category: Tuning
  dtype: bool
  default: 'True'
  options: ['True', 'False']
  option_labels: ['on', 'off']
  hide: ${ 'part' if early_stop == True else 'none' }
- id: clamp
  label: Clamp
  category: Tuning
  dtype: raw
  default: '"auto"'
  options: ['"auto"']
  option_labels: [auto]
  hide: ${ 'part' if clamp == "auto" else 'none' }
- id: perturb
  label: Perturb
  category: Tuning
  dtype: bool
  default: 'False'
  options: ['True', 'False']
  option_labels: ['on', 'off']
  hide: ${ ('part' if perturb == False else 'none') if schedule != 'flooding' else 'all' }
- id: perturb_tries
  label: Perturb Tries
  category: Tuning
  dtype: raw
  default: '"auto"'
  options: ['"auto"']
  option_labels: [auto]
  hide: ${ ('part' if perturb_tries == "auto" else 'none') if schedule != 'flooding' and perturb
    else 'all' }
- id: perturb_noise
  label: Perturb Noise
  category: Tuning
  dtype: raw
  default: '"auto"'
  options: ['"auto"']
  option_labels: [auto]
  hide: ${ ('part' if perturb_noise == "auto" else 'none') if schedule != 'flooding' and perturb
    else 'all' }
- id: perturb_seed
  label: Perturb Seed
  category: Tuning
  dtype: int
  default: '0'
  hide: ${ ('part' if perturb_seed == 0 else 'none') if schedule != 'flooding' and perturb
    else 'all' }
- id: flip_patterns
  label: Flip Patterns
  category: Tuning
  dtype: bool
  default: 'False'
  options: ['True', 'False']
  option_labels: ['on', 'off']
  hide: ${ ('part' if flip_patterns == False else 'none') if schedule != 'flooding' else 'all'
    }
- id: sync
  label: Sync
  category: Tuning
  dtype: bool
  default: 'True'
  options: ['True', 'False']
  option_labels: ['on', 'off']
  hide: ${ 'part' if sync == True else 'none' }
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
- ${ tanner.code(code).is_convolutional or not 'use LDPC Block Decoder for this code' }
- ${ 'factor must be from 0.05 to 1' and not (rule == 'normalized-min-sum' and type(factor)
  in (int, float) and not 0.05 <= factor <= 1) }
- ${ 'offset must be from 0 to 4' and not (rule == 'offset-min-sum' and type(offset) in (int,
  float) and not 0 <= offset <= 4) }
- ${ "only EDS takes a bit's checks in turn, so set Picks to one" and not (schedule in ('rbp',
  'node-wise-rbp', 'eds', 'modified-eds') and schedule not in ('eds', 'modified-eds') and
  picks == 'one-in-turn') }
- ${ 'iterations must be from 1 to 100000' and not (type(iterations) in (int, float) and not
  1 <= iterations <= 100000) }
- ${ 'window must be from 2 to 100000' and not (schedule != 'flooding' and type(window) in
  (int, float) and not 2 <= window <= 100000) }
- ${ 'updates must be from 1 to 1000000000' and not (schedule in ('rbp', 'node-wise-rbp',
  'eds', 'modified-eds') and type(updates) in (int, float) and not 1 <= updates <= 1000000000)
  }
- ${ 'bits have no gain to measure' and not (input == 'bits' and scale == 'auto') }
- ${ 'scale must be from 1e-12 to 1e+12' and not (type(scale) in (int, float) and not 1e-12
  <= scale <= 1e+12) }
- ${ 'a single pick works in float, so set Precision to auto' and not (schedule in ('rbp',
  'node-wise-rbp', 'eds', 'modified-eds') and picks in ('one', 'one-in-turn') and precision
  == 'int8') }
- ${ 'clamp must be from 1 to 1000' and not (type(clamp) in (int, float) and not 1 <= clamp
  <= 1000) }
- ${ 'perturb_tries must be from 1 to 1000' and not (schedule != 'flooding' and perturb and
  type(perturb_tries) in (int, float) and not 1 <= perturb_tries <= 1000) }
- ${ 'perturb_noise must be from 0.01 to 10' and not (schedule != 'flooding' and perturb and
  type(perturb_noise) in (int, float) and not 0.01 <= perturb_noise <= 10) }
- ${ 'perturb_seed must be from 0 to 999999999' and not (schedule != 'flooding' and perturb
  and type(perturb_seed) in (int, float) and not 0 <= perturb_seed <= 999999999) }
- ${ 'only float input can mark known bits' and not (input in ('int8', 'bits') and known_bits)
  }
- ${ 'threads must be from 1 to 256' and not (type(threads) in (int, float) and not 1 <= threads
  <= 256) }
templates:
  imports: from gnuradio import tanner
  make: |-
    tanner.stream_decoder(${code},
    % if output() in ('bits', 'word'):
        packed=${packed},
    % endif
    % if output() in ('posterior', 'extrinsic'):
        span='${span}',
    % endif
    % if rule() == 'normalized-min-sum':
        factor=${factor},
    % endif
    % if rule() == 'offset-min-sum':
        offset=${offset},
    % endif
    % if schedule() != 'flooding':
        window=${window}, perturb=${perturb}, flip_patterns=${flip_patterns},
    % endif
    % if schedule() != 'flooding' and perturb():
        perturb_tries=${perturb_tries}, perturb_noise=${perturb_noise},
        perturb_seed=${perturb_seed},
    % endif
    % if schedule() in ('rbp', 'node-wise-rbp', 'eds', 'modified-eds'):
        picks='${picks}', updates=${updates},
    % endif
        input='${input}', invert=${invert}, output='${output}', rule=${rule},
        schedule=${schedule}, iterations=${iterations}, scale=${scale}, ending='${ending}',
        padding='${padding}', puncture=${puncture}, precision='${precision}',
        early_stop=${early_stop}, clamp=${clamp}, sync=${sync}, known_bits=${known_bits},
        threads=${threads}, frame_start_key=${frame_start_key}, burst_end_key=${burst_end_key},
        code_key=${code_key})
  callbacks:
  - >-
    set_options(**{'rule': ${rule}, 'factor': ${factor} if ${rule} == 'normalized-min-sum'
    else None, 'offset': ${offset} if ${rule} == 'offset-min-sum' else None, 'schedule': ${schedule},
    'updates': ${updates} if ${schedule} in ('rbp', 'node-wise-rbp', 'eds', 'modified-eds')
    else None, 'perturb': ${perturb} if ${schedule} != 'flooding' else None, 'perturb_tries':
    ${perturb_tries} if ${schedule} != 'flooding' and ${perturb} else None, 'perturb_noise':
    ${perturb_noise} if ${schedule} != 'flooding' and ${perturb} else None, 'perturb_seed':
    ${perturb_seed} if ${schedule} != 'flooding' and ${perturb} else None, 'flip_patterns':
    ${flip_patterns} if ${schedule} != 'flooding' else None})
  - >-
    set_options(**{'invert': ${invert}})
  - >-
    set_options(**{'iterations': ${iterations}})
  - >-
    set_options(**{'scale': ${scale}})
  - >-
    set_options(**{'early_stop': ${early_stop}})
  - >-
    set_options(**{'clamp': ${clamp}})
  - set_code(${code})
  - set_puncture(${puncture})
cpp_templates:
  includes: ['#include <gnuradio/tanner/stream_decoder.h>', '#include <cmath>']
  declarations: gr::tanner::stream_decoder::sptr ${id};
  make: >-
    <%! from gnuradio.tanner import _cpp as cpp %>this->${id} = gr::tanner::stream_decoder::make(${cpp.value(code)},
    ${cpp.options(input=input, invert=invert, output=output, span=span if output() in ('posterior',
    'extrinsic') else None, rule=rule, factor=factor if rule() == 'normalized-min-sum' else
    None, offset=offset if rule() == 'offset-min-sum' else None, schedule=schedule, picks=picks
    if schedule() in ('rbp', 'node-wise-rbp', 'eds', 'modified-eds') else None, iterations=iterations,
    window=window if schedule() != 'flooding' else None, updates=updates if schedule() in
    ('rbp', 'node-wise-rbp', 'eds', 'modified-eds') else None, scale=scale, ending=ending,
    padding=padding, puncture=puncture, precision=precision, early_stop=early_stop, clamp=clamp,
    perturb=perturb if schedule() != 'flooding' else None, perturb_tries=perturb_tries if
    schedule() != 'flooding' and perturb() else None, perturb_noise=perturb_noise if schedule()
    != 'flooding' and perturb() else None, perturb_seed=perturb_seed if schedule() != 'flooding'
    and perturb() else None, flip_patterns=flip_patterns if schedule() != 'flooding' else
    None, sync=sync, known_bits=known_bits, threads=threads, frame_start_key=frame_start_key,
    burst_end_key=burst_end_key, code_key=code_key, packed=packed if output() in ('bits',
    'word') else None)});
  callbacks:
  - >-
    <%! from gnuradio.tanner import _cpp as cpp %>set_options(${cpp.options(invert=invert,
    rule=rule, factor=factor if rule() == 'normalized-min-sum' else None, offset=offset if
    rule() == 'offset-min-sum' else None, schedule=schedule, iterations=iterations, updates=updates
    if schedule() in ('rbp', 'node-wise-rbp', 'eds', 'modified-eds') else None, scale=scale,
    early_stop=early_stop, clamp=clamp, perturb=perturb if schedule() != 'flooding' else None,
    perturb_tries=perturb_tries if schedule() != 'flooding' and perturb() else None, perturb_noise=perturb_noise
    if schedule() != 'flooding' and perturb() else None, perturb_seed=perturb_seed if schedule()
    != 'flooding' and perturb() else None, flip_patterns=flip_patterns if schedule() != 'flooding'
    else None)})
  - >-
    <%! from gnuradio.tanner import _cpp as cpp %>set_code(${cpp.value(code)})
  - >-
    <%! from gnuradio.tanner import _cpp as cpp %>set_puncture(${cpp.value(puncture)})
  packages: [tanner REQUIRED COMPONENTS blocks]
  link: ['tanner::blocks']
documentation: >-
  Decodes an LDPC convolutional (spatially coupled) code in a sliding window. It runs for
  ever in constant memory, finds the alignment of the stream, and recovers by itself after
  an outage or a slipped sample.


  The input is log-likelihood ratios (LLRs). A positive LLR favours the bit 1, and 0 and NaN
  are erasures. The output has one bit per byte. Give the decoder the same settings as the
  encoder, but leave Puncture Mask empty if a Depuncturer precedes it. A field is hidden if
  the rule and the schedule do not use it.


  The latency is about Window times (memory + 1) times k message bits. By default the output
  lags by at most 147,456 bits with cc-tanner-1/2, 4,608 with cc-tanner-short-1/2, 39,936
  with cc-203-1/2, and 51,200 with cc-395-2/5; marked padding holds back one segment more.
  A finite stream comes out whole, even if the last few samples of its tail are lost.


  The output comes in segments. The first bit of each has the tags ok (whether its parity
  checks are satisfied), iterations and corrected (the number of LLRs whose sign the decoder
  changed). Other tags move with their bits. The tag frame_start begins a time instant and
  restarts the puncture mask, the tag burst_end marks the last LLR of a stream, and the tag
  code switches to the code that it names.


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
  the most errors; offset-min-sum is faster and loses about 0.1 dB.


  Factor: The factor by which normalized-min-sum scales its messages: one number, or a list
  with one for each iteration. Auto computes one number for the code, and sequence computes
  a list. Its range is 0.05 to 1.


  Offset: The amount that offset-min-sum subtracts from the magnitude of its messages, in
  LLR units. Like factor, it is one number, a list, auto or sequence. Its range is 0 to 4.


  Schedule: The order in which belief propagation updates the nodes. Auto is the layered schedule
  with shortcuts that save work, or flooding for the rules with one-bit messages. These schedules
  are serial, and slower: rbp, node-wise-rbp, eds, modified-eds. These are dynamic, and update
  first what would change most: rbp, node-wise-rbp, eds, modified-eds. Here layered is a sliding-window
  decoder, and flooding is a pipeline with one processor for each iteration. While running,
  the schedule can change only from one dynamic schedule to another.


  Picks: How many nodes or edges a serial schedule updates in one step. Many is the fast,
  vectorised form. One is the exact form of the schedule's paper, in float. One-in-turn is
  like one, but EDS updates a variable node's check nodes one after another. Auto is many,
  except on a time-varying code.


  Iterations: The most iterations, each of which updates every check node once. Auto is 50
  for a block code. For a convolutional code it is 200, or 500 if the code was designed for
  a short window, or 100 with a dynamic schedule. Its range is 1 to 100000.


  Window: The length of the stream decoder's sliding window, in blocks of memory + 1 time
  instants. It sets the latency. Its range is 2 to 100000. A longer window corrects more errors.


  Updates: The most nodes or edges that a dynamic schedule updates for each block that enters
  the window. Auto allows the same work as the option iterations. Its range is 1 to 1000000000.


  Input Scale: The factor that turns the input into log-likelihood ratios (LLRs). Auto estimates
  it from BPSK or QPSK soft symbols of unknown gain. Its range is 1e-12 to 1e+12. For BPSK
  at +1 and -1 in noise of variance v, the right scale is 2/v.


  Ending: Whether the stream of a convolutional code is terminated with a tail, which protects
  its last bits. Open means no tail, and also suits a recording that was cut off. A block
  code has no tail.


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


  Perturb: When a part of the stream does not converge, add a little noise to its input and
  decode it again. It is refused for a time-varying code.


  Perturb Tries: The most attempts that perturb makes on one part of the stream. Its range
  is 1 to 1000.


  Perturb Noise: The standard deviation of the noise that perturb adds, in LLR units. Its
  range is 0.01 to 10.


  Perturb Seed: The seed of the noise that perturb adds. Its range is 0 to 999999999.


  Flip Patterns: Add any low-weight codeword that brings the decisions closer to the received
  LLRs. This lowers the error floor. It is refused for a time-varying code, and for a code
  without low-weight codewords, such as cc-tanner-1/2.


  Sync: Find the alignment of the stream, and its polarity if the code can detect that, and
  find both again after a slip. The alignment is the offset within a time instant, together
  with the phases of the code and of the puncture mask. The tag locked marks each time that
  it is found. A code whose parity checks all have even weight, such as cc-203-1/2, cannot
  detect an inverted stream, and decodes it to inverted bits that are tagged ok.


  Known Bits: Treat an infinite LLR as a bit that is known for certain, as in a shortened
  code, instead of clipping it.


  Threads: The number of decoding threads. Frames give the same results in the same order.
  A stream is cut into overlapping parts, which adds latency. Its range is 1 to 256. More
  than one thread makes the latency about six times as long.


  Frame Start Key: The key of the tag on the first item of a frame. An empty key turns that
  tag off.


  Burst End Key: The key of the tag on the last item of a burst. An empty key turns that tag
  off.


  Code Key: The key of the tag or metadata that names a code. An empty key turns that off.


  Packed Message: The message is packed bytes, as a File Source gives them and a File Sink
  takes them, with the most significant bit first. Zeros fill an incomplete last byte.


  A variable in Code, Invert Input, Rule, Factor, Offset, Schedule, Iterations, Updates, Input
  Scale, Puncture Mask, Early Stop, Clamp, Perturb, Perturb Tries, Perturb Noise, Perturb
  Seed or Flip Patterns takes effect while running. The port control also changes options,
  and takes a dictionary or one (name . value) pair.


  The port status gives a dictionary up to ten times a second, for a Link Monitor. It has
  frames, failures, mean_iterations, channel_ber (the bit error rate before decoding), locked
  and mbps, and a Function Probe can call each of these names. If nothing decodes for a long
  time, the block logs the likely reason once.
file_format: 1
