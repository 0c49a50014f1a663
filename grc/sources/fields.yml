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
        A code whose checks all have even weight, such as ccsds-c2 or cc-203-1/2, cannot notice the
        wrong sign: it decodes to inverted bits that count as ok.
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
        Layered needs about half the iterations of flooding. The schedules rbp and node-wise-rbp
        leave the fewest errors in few iterations, and eds and wbf-layered gain a little on some
        codes; shuffled and modified-eds gain next to nothing over layered.
picks: {live: false}
alpha: {}
sort: {}
iterations: {live: true}
window:
    live: false
    note: A longer window corrects more.
updates: {}
scale:
    label: Input Scale
    live: true
    note: For BPSK at +1 and -1 in noise of variance v, the right scale is 2/v.
crc:
    label: CRC
    note: >-
        The choices are NR's crc16, crc24a and crc24b, GPS's crc24q, that of FT8, and crc16-ccitt,
        which starts from all ones.
osd:
    label: OSD Order
    live: true
ending: {}
padding: {}
puncture:
    label: Puncture Mask
    help: >-
        A mask such as 111110, repeated over the encoded bits, or the ID of a Puncture Pattern. A bit
        under 0 is not sent, and an empty mask sends all.
precision: {category: Tuning}
early_stop: {category: Tuning, live: true}
clamp: {category: Tuning, live: true}

# Fields that are not options of the core.
code:
    dtype: raw
    default: '"wifi-648-1/2"'
    help: The ID of an LDPC Code block, or in quotes a built-in name or a file's path.
packed: &switch
    label: Packed Message
    dtype: bool
    default: 'False'
    options: ['True', 'False']
    option_labels: ['on', 'off']
    hide: if-default
    help: >-
        The message is packed bytes, as a File Source or a File Sink has them, with the most
        significant bit first. Zeros fill a last byte.
announce:
    <<: *switch
    label: Announce Changes
    category: Tags
    default: 'True'
    help: >-
        Tags the first item, and each change from a variable. The block that undoes this one then
        changes at the same item, so nothing is lost.
# The documentation of the output port of this name.
status:
    help: >-
        The status port gives a dictionary up to ten times a second, for a Link Monitor: frames,
        failures, mean_iterations, channel_ber (the error rate before decoding), locked and mbps. A
        Function Probe can call each of these names. If nothing decodes for long, the block logs
        why, once.
others:
    label: Other Options
    dtype: raw
    default: '{}'
    hide: if-default
    help: "A dictionary of any other options of the decoder, such as {'threads': 2}."
frame_start_key: &key {category: Tags, dtype: string, default: '"frame_start"', hide: part}
burst_end_key: {<<: *key, default: '"burst_end"'}
code_key: {<<: *key, default: '"code"'}
length_key: {<<: *key, default: '"packet_len"'}
noise_power_key: {<<: *key, default: '"noise_power"'}
