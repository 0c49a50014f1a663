# SPDX-License-Identifier: GPL-3.0-or-later
# What forms add to the core's options, in the order of a dialog. An option that is not named here
# goes on the Tuning tab.
input:
    label: Input Type
    ports: {float: float, int8: byte, bits: byte}
invert:
    label: Invert Input
    live: true
    note: >-
        A code whose parity checks all have even weight, such as ccsds-c2 or cc-203-1/2, cannot
        detect the wrong sign. It then decodes to inverted bits that are tagged ok.
output:
    ports: {bits: byte, posterior: float, extrinsic: float, word: byte}
span: {}
# As strings, the rule and the schedule can hold variables.
rule: {dtype: string, hide: none}
factor: {hide: none}
offset: {hide: none}
levels: {}
zeta: {}
schedule:
    dtype: string
    note: >-
        The layered schedule needs about half the iterations of flooding. Residual belief
        propagation (rbp and node-wise-rbp) leaves the fewest errors after a few iterations, and eds
        and wbf-layered gain a little on some codes. The schedules shuffled and modified-eds gain
        almost nothing over layered.
picks: {live: false}
alpha: {}
sort: {}
iterations: {live: true}
window:
    live: false
    note: A longer window corrects more errors.
updates: {}
scale:
    label: Input Scale
    live: true
    note: For BPSK at +1 and -1 in noise of variance v, the right scale is 2/v.
crc:
    label: CRC
    note: >-
        crc16, crc24a and crc24b are those of 5G NR, crc24q is that of GPS, and ft8 is that of FT8.
        crc16-ccitt starts from all ones.
osd:
    label: OSD Order
    live: true
ending: {}
padding: {}
puncture:
    label: Puncture Mask
    help: >-
        A mask such as 111110, which repeats over the encoded bits, or the ID of a Puncture Pattern
        block. A bit under a 0 is not transmitted, and an empty mask transmits every bit.
precision: {category: Tuning}
early_stop: {category: Tuning, live: true}
clamp: {category: Tuning, live: true}

# Fields that are not options of the core.
code:
    dtype: raw
    default: '"wifi-648-1/2"'
    help: >-
        The ID of an LDPC Code block, or a built-in name or a file's path in quotes.
packed: &switch
    label: Packed Message
    dtype: bool
    default: 'False'
    options: ['True', 'False']
    option_labels: ['on', 'off']
    hide: if-default
    help: >-
        The message is packed bytes, as a File Source gives them and a File Sink takes them, with
        the most significant bit first. Zeros fill an incomplete last byte.
announce:
    <<: *switch
    label: Announce Changes
    category: Tags
    default: 'True'
    help: >-
        Tags the first item, and each item at which a variable changes a setting. The matching block
        at the receiving end then changes at the same item, so nothing is lost.
# The documentation of the output port of this name.
status:
    help: >-
        The port status gives a dictionary up to ten times a second, for a Link Monitor. It has
        frames, failures, mean_iterations, channel_ber (the bit error rate before decoding), locked
        and mbps, and a Function Probe can call each of these names. If nothing decodes for a long
        time, the block logs the likely reason once.
others:
    label: Other Options
    dtype: raw
    default: '{}'
    hide: if-default
    help: "A dictionary of any other options of the decoder, such as {'threads': 2}."
frame_start_key: &key
    category: Tags
    dtype: string
    default: '"frame_start"'
    hide: part
    help: The key of the tag on the first item of a frame. An empty key turns that tag off.
burst_end_key:
    <<: *key
    default: '"burst_end"'
    help: The key of the tag on the last item of a burst. An empty key turns that tag off.
code_key:
    <<: *key
    default: '"code"'
    help: The key of the tag or metadata that names a code. An empty key turns that off.
length_key:
    <<: *key
    default: '"packet_len"'
    help: The key of the tag that gives the length of a packet.
noise_power_key:
    <<: *key
    default: '"noise_power"'
    help: The key of the tag that sets the noise power. An empty key turns that tag off.
