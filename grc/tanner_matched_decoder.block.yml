# SPDX-License-Identifier: GPL-3.0-or-later
id: tanner_matched_decoder
label: LDPC Rate-Matched Decoder
category: '[Tanner]'

parameters:
-   id: matching
    label: Matching
    dtype: raw
    default: 'tanner.wifi_matching(8000, "1/2", 52)'
-   id: rule
    label: Rule
    dtype: string
    default: 'sum-product'
    options: ['sum-product', 'min-sum', 'normalized-min-sum', 'offset-min-sum', 'corrected-min-sum',
        'approx-min-star']
-   id: iterations
    label: Iterations
    dtype: raw
    default: '"auto"'
    options: ['"auto"']
    option_labels: ['auto']
    hide: ${ 'part' if iterations == 'auto' else 'none' }
-   id: scale
    label: Input Scale
    dtype: raw
    default: '1'
    options: ['1', '"auto"']
    hide: ${ 'part' if scale == 1 else 'none' }
-   id: others
    label: Other Options
    dtype: raw
    default: '{}'
    hide: ${ 'part' if not others else 'none' }
-   id: frame_start_key
    label: Frame Start Key
    category: Tags
    dtype: string
    default: '"frame_start"'
    hide: part

inputs:
-   domain: stream
    dtype: float
-   domain: message
    id: control
    optional: true

outputs:
-   domain: stream
    dtype: byte

templates:
    imports: from gnuradio import tanner
    make: |-
        tanner.matched_decoder(
            ${matching}, rule=${rule}, iterations=${iterations}, scale=${scale},
            frame_start_key=${frame_start_key}, **${others})
    # Quoted names, because GRC puts "self." before any word that is also a variable's name.
    callbacks:
    -   "set_options(**{'rule': ${rule}})"
    -   "set_options(**{'iterations': ${iterations}})"
    -   "set_options(**{'scale': ${scale}})"
    -   "set_options(**${others})"

documentation: >-
    Decodes each n soft values to k bits, one per byte. Positive means 1. Repeated bits are added
    up, and fillers and shortened bits are known. The first bit of each frame has the tags ok,
    iterations and corrected.


    Matching: the ID of an NR Rate Matching or 802.11n Packet Rule block. A tag under Frame Start
    Key begins a new frame. Other tags move with their frame.


    Rule and Iterations: as in the LDPC Block Decoder. Input Scale: multiplies the input to make
    log-likelihood ratios of it; "auto" measures BPSK or QPSK values of unknown gain. Other Options:
    a dictionary of any others, such as {'threads': 2}. A variable in these four takes effect while
    running, and so does a dictionary on the control port.

file_format: 1
