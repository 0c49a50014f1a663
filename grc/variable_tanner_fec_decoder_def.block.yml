# SPDX-License-Identifier: GPL-3.0-or-later
# GENERATED, every line, from grc/sources/fec.yml and the core's tables.
# Edit those, and run: cmake --build build --target forms
id: variable_tanner_fec_decoder_def
label: LDPC Decoder Definition (gr-fec)
category: '[Tanner]/7 For gr-fec'
flags: [show_id]
parameters:
- id: code
  label: Code
  dtype: raw
  default: '"wifi-648-1/2"'
  hide: none
- id: invert
  label: Invert Input
  dtype: bool
  default: 'False'
  options: ['True', 'False']
  option_labels: ['on', 'off']
  hide: ${ 'part' if invert == False else 'none' }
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
    and (rule != 'binary' or levels != '2') else 'all' }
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
- id: frames
  label: Frames at Once
  dtype: int
  default: '1'
  hide: ${ 'part' if frames == 1 else 'none' }
- id: value
  label: Value
  dtype: raw
  default: '"ok"'
  hide: all
- id: ndim
  label: Parallelism
  dtype: enum
  default: '0'
  options: ['0', '1', '2']
  hide: ${ 'part' if ndim == '0' else 'none' }
- id: dim1
  label: Dimension 1
  dtype: int
  default: '4'
  hide: ${ ('none') if int(ndim) >= 1 else 'all' }
- id: dim2
  label: Dimension 2
  dtype: int
  default: '4'
  hide: ${ ('none') if int(ndim) >= 2 else 'all' }
value: ${ value }
asserts:
- ${ not tanner.code(code).is_convolutional or not 'gr-fec takes block codes only' }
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
- ${ 'scale must be from 1e-12 to 1e+12' and not (type(scale) in (int, float) and not 1e-12
  <= scale <= 1e+12) }
- ${ 'osd must be from 0 to 4' and not (type(osd) in (int, float) and not 0 <= osd <= 4) }
- ${ 'a single pick works in float, so set Precision to auto' and not (rule not in ('binary',
  'gallager-a', 'gallager-b', 'weighted-bit-flip') and schedule in ('shuffled', 'wbf-layered',
  'rbp', 'node-wise-rbp', 'eds', 'modified-eds') and picks in ('one', 'one-in-turn') and precision
  == 'int8') }
- ${ 'clamp must be from 1 to 1000' and not (rule not in ('gallager-a', 'gallager-b') and
  type(clamp) in (int, float) and not 1 <= clamp <= 1000) }
templates:
  imports: from gnuradio import tanner
  var_make: |-
    self.${id} = ${id} = ${'[' * int(ndim)}tanner.fec_decoder(${code},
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
    % if rule() not in ('gallager-a', 'gallager-b') and (rule() != 'binary' or levels() != '2'):
        scale=${scale},
    % endif
        invert=${invert}, rule=${rule}, iterations=${iterations}, crc='${crc}',
        puncture=${puncture}, known_bits=${known_bits}, frames=${frames})\
    % for size in [dim2, dim1][2 - int(ndim):]:
     for _ in range(${size})]\
    % endfor
documentation: >-
  Defines the decoder of an LDPC block code for gr-fec's stream, tagged and async decoders,
  including the extended ones. Give them this block's ID. A field is hidden if the rule and
  the schedule do not use it.


  The input is log-likelihood ratios (LLRs). A positive LLR favours the bit 1, and 0 and NaN
  are erasures. Input Scale replaces the stock decoder's Sigma, and raw samples will fail
  to decode if it is left at 1. The output has one bit per byte.


  A packet must hold whole frames, within the wrapper's MTU. A partial frame is logged as
  an error and gives zeros. gr-fec cannot report a frame that failed; the LDPC Block Decoder
  does.


  In a field that takes a number, type a word such as "auto" with its quotes.


  Code: The ID of an LDPC Code block, or a built-in name or a file's path in quotes.


  Invert Input: Treat a positive input LLR as the bit 0, as MATLAB, DPDK, codec2 and most
  FPGA test vectors do. Soft output is still positive for 1. A code whose parity checks all
  have even weight, such as ccsds-c2 or cc-203-1/2, cannot detect the wrong sign. It then
  decodes to inverted bits that are tagged ok.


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


  Puncture Mask: A mask such as 111110, which repeats over the encoded bits, or the ID of
  a Puncture Pattern block. A bit under a 0 is not transmitted, and an empty mask transmits
  every bit. The mask's length must divide the frame's length. Use it instead of the wrapper's
  own Puncture Pattern, and leave that at 11.


  Precision: The number format of the messages. Auto is int8, which is the fastest, wherever
  the schedule and the rule support it.


  Early Stop: Stop decoding a frame, or a part of a stream, as soon as its syndrome is zero.


  Clamp: The largest magnitude of a message, in LLR units. The input is clipped at 3/4 of
  it. Auto is 15.75 in int8, 16 in float, and 8 for the schedule modified-eds. Its range is
  1 to 1000.


  Known Bits: Treat an infinite LLR as a bit that is known for certain, as in a shortened
  code, instead of clipping it.


  Frames at Once: The number of frames that a stream wrapper passes at once. A code that is
  not quasi-cyclic is decoded with one frame in each SIMD lane, so it is fastest with 64 or
  more. The wrapper drops a last batch that is not full.


  Parallelism: With 0 the variable is one object. With 1 it is a list of them, for the threaded
  wrappers, and with 2 it is a list of lists, for the BER Curve Generator.


  Dimension 1: The length of the list.


  Dimension 2: The length of each inner list.
file_format: 1
