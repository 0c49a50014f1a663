# SPDX-License-Identifier: GPL-3.0-or-later
id: tanner_link_monitor
label: Link Monitor
category: '[Tanner]/1 Start Here'
flags: [python, need_qt_gui]

parameters:
-   id: title
    label: Title
    dtype: string
    default: '""'
    hide: ${ 'none' if title else 'part' }
-   id: sample_rate
    label: Sample Rate
    dtype: real
    default: '1'
-   id: threshold_db
    label: Threshold (dB)
    dtype: raw
    default: None
    hide: ${ 'part' if threshold_db is None else 'none' }
-   id: history
    label: History (messages)
    dtype: int
    default: '1000'
    hide: part
-   id: gui_hint
    label: GUI Hint
    dtype: gui_hint
    hide: part

inputs:
-   domain: message
    id: status

asserts:
- ${ sample_rate > 0 }
- ${ 2 <= history <= 100000 }

templates:
    imports: from gnuradio import tanner
    make: |-
        tanner.link_monitor(${sample_rate}, threshold_db=${threshold_db}, history=${history}, title=${title})
        ${gui_hint() % 'self.{}.qwidget()'.format(id)}
    callbacks:
    - set_threshold_db(${threshold_db})

documentation: >-
    Shows the status of a Receiver, DVB-S2 Receiver or CCSDS Receiver: the lock, the code and
    modulation or the MODCOD, and the link margin. It plots Es/N0, the frequency offset, the bit
    error rate before decoding, the frame error rate after it, and the iterations. It also takes the
    status of any decoder, which has no Es/N0 and no frequency offset.


    Title: A heading for the widget.


    Sample Rate: The same as the receiver's. With a rate in Hz the axes are in seconds and Hz, and
    with 1 they are in samples and cycles per sample.


    Threshold (dB): The Es/N0 that the link needs, from which the margin is computed. None means the
    decoding threshold of the code with its modulation, or in DVB-S2 the standard's threshold. A
    short code needs a margin of 1 to 2 dB above that.


    History (messages): The number of recent messages that are plotted. The receiver's Status
    Interval sets how often they come.


    GUI Hint: The position in the window, as for any QT GUI block.

file_format: 1
