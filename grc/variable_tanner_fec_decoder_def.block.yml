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
  An LDPC block code's decoder for gr-fec's stream, tagged and async decoders, extended ones
  too. Give them this block's ID. A field is hidden if the rule and schedule do not use it.


  The input is log-likelihood ratios (LLRs): positive means 1, and 0 and NaN are erasures.
  Input Scale replaces the stock decoder's Sigma; if it is left at 1 for raw samples, frames
  will fail. The output has one bit per byte.


  A packet must hold whole frames, within the wrapper's MTU. A partial frame is logged as
  an error and gives zeros. gr-fec cannot report a frame that failed; the LDPC Block Decoder
  does.


  Where a field takes a number, a word such as "auto" is typed with its quotes.


  Code: The ID of an LDPC Code block, or in quotes a built-in name or a file's path.


  Invert Input: Take positive input for 0, as MATLAB, DPDK, codec2 and most FPGA vectors do.
  Soft output is still positive for 1. A code whose checks all have even weight, such as ccsds-c2
  or cc-203-1/2, cannot notice the wrong sign: it decodes to inverted bits that count as ok.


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


  Puncture Mask: A mask such as 111110, repeated over the encoded bits, or the ID of a Puncture
  Pattern. A bit under 0 is not sent, and an empty mask sends all. Its length must divide
  the frame's. Use it instead of the wrappers' own pattern, and leave that at 11.


  Precision: The arithmetic. Auto is int8, the vector path, wherever the schedule and the
  rule have it.


  Early Stop: Stop work on a frame, or a part of a stream, once its checks hold.


  Clamp: The largest message, in LLR units; input is clipped at 3/4 of it. Auto is 15.75 in
  int8, 16 in float, and 8 for modified-eds. Its range is 1 to 1000.


  Known Bits: Take infinite LLRs for bits that are known, as in a shortened code, and do not
  clip them.


  Frames at Once: How many frames a stream wrapper hands over. A matrix without circulants
  is decoded across frames, and is fastest with 64 or more. The wrapper drops a last batch
  that is not full.


  Parallelism: 0 makes one object, 1 a list of them for the threaded wrappers, and 2 a list
  of lists for the BER Curve Generator.
file_format: 1
