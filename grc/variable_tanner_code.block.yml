# SPDX-License-Identifier: GPL-3.0-or-later
id: variable_tanner_code
label: LDPC Code
category: '[Tanner]/2 Encoders and Decoders'
flags: [show_id, python, cpp]

parameters:
-   id: family
    label: Family
    dtype: enum
    default: 'wifi'
    options: ['cc', 'wifi', 'wimax', 'nr', 'dvbs2_normal', 'dvbs2_short', 'dvbs2x_normal',
        'dvbs2x_medium', 'dvbs2x_short', 'dvbt2_normal', 'dvbt2_short', 'ccsds_tc', 'ccsds_ar4ja',
        'ccsds_c2', 'ccsds_c2_frame', 'vlsnr', 'ft8', 'codec2', 'gps_l1c', 'file']
    option_labels: ['Convolutional', 'Wi-Fi (802.11n)', 'WiMAX (802.16e)', '5G NR', 'DVB-S2 normal',
        'DVB-S2 short', 'DVB-S2X normal', 'DVB-S2X medium', 'DVB-S2X short', 'DVB-T2 normal',
        'DVB-T2 short', 'CCSDS telecommand', 'CCSDS AR4JA', 'CCSDS C2',
        'CCSDS C2 frame (8160)', 'DVB-S2X very low SNR', 'FT8 and FT4', 'Codec 2',
        'GPS and QZSS L1C', 'From a file']
    # The built-in name, made of the drop-downs that the family shows.
    option_attributes:
        pattern:
        - 'cc-{cc_code}'
        - 'wifi-{wifi_length}-{wifi_rate}'
        - 'wimax-{wimax_length}-{wimax_rate}'
        - 'nr-bg{nr_graph}-z{nr_lifting}'
        - 'dvbs2-normal-{dvbs2_normal_rate}'
        - 'dvbs2-short-{dvbs2_short_rate}'
        - 'dvbs2x-normal-{dvbs2x_normal_rate}'
        - 'dvbs2x-medium-{dvbs2x_medium_rate}'
        - 'dvbs2x-short-{dvbs2x_short_rate}'
        - 'dvbt2-normal-{dvbt2_normal_rate}'
        - 'dvbt2-short-{dvbt2_short_rate}'
        - 'ccsds-tc-{tc_length}'
        - 'ccsds-ar4ja-{ar4ja_k}-{ar4ja_rate}'
        - 'ccsds-c2'
        - 'ccsds-c2-8160'
        - 'vlsnr-{vlsnr_mode}'
        - 'ft8'
        - 'codec2-{codec2_length}'
        - 'gps-l1c-{l1c_length}'
        - '{file}'
-   id: cc_code
    label: Code
    dtype: enum
    options: ['tanner-1/2', 'tanner-1/3', 'tanner-2/3', 'tanner-4/5', 'tanner-short-1/2',
        'tanner-short-1/3', 'tanner-short-2/3', 'tanner-short-4/5', '203-1/2', '395-2/5',
        '203-1/2-rational', 'periodic-1025', 'periodic-2049', 'periodic-4097']
    hide: ${ 'none' if '{cc_code}' in family.pattern else 'all' }
-   id: wifi_length
    label: Length
    dtype: enum
    options: ['648', '1296', '1944']
    hide: ${ 'none' if '{wifi_length}' in family.pattern else 'all' }
-   id: wifi_rate
    label: Rate
    dtype: enum
    options: ['1/2', '2/3', '3/4', '5/6']
    hide: ${ 'none' if '{wifi_rate}' in family.pattern else 'all' }
-   id: wimax_length
    label: Length
    dtype: enum
    options: ['576', '672', '768', '864', '960', '1056', '1152', '1248', '1344', '1440', '1536',
        '1632', '1728', '1824', '1920', '2016', '2112', '2208', '2304']
    hide: ${ 'none' if '{wimax_length}' in family.pattern else 'all' }
-   id: wimax_rate
    label: Rate
    dtype: enum
    options: ['1/2', '2/3A', '2/3B', '3/4A', '3/4B', '5/6', '5/6alt']
    hide: ${ 'none' if '{wimax_rate}' in family.pattern else 'all' }
-   id: nr_graph
    label: Base Graph
    dtype: enum
    options: ['1', '2']
    hide: ${ 'none' if '{nr_graph}' in family.pattern else 'all' }
-   id: nr_lifting
    label: Lifting Size
    dtype: enum
    options: ['2', '3', '4', '5', '6', '7', '8', '9', '10', '11', '12', '13', '14', '15', '16',
        '18', '20', '22', '24', '26', '28', '30', '32', '36', '40', '44', '48', '52', '56', '60',
        '64', '72', '80', '88', '96', '104', '112', '120', '128', '144', '160', '176', '192', '208',
        '224', '240', '256', '288', '320', '352', '384']
    hide: ${ 'none' if '{nr_lifting}' in family.pattern else 'all' }
-   id: dvbs2_normal_rate
    label: Rate
    dtype: enum
    options: ['1/4', '1/3', '2/5', '1/2', '3/5', '2/3', '3/4', '4/5', '5/6', '8/9', '9/10']
    hide: ${ 'none' if '{dvbs2_normal_rate}' in family.pattern else 'all' }
-   id: dvbs2_short_rate
    label: Rate
    dtype: enum
    options: ['1/4', '1/3', '2/5', '1/2', '3/5', '2/3', '3/4', '4/5', '5/6', '8/9']
    hide: ${ 'none' if '{dvbs2_short_rate}' in family.pattern else 'all' }
-   id: dvbs2x_normal_rate
    label: Rate
    dtype: enum
    options: ['2/9', '13/45', '9/20', '11/20', '26/45', '28/45', '23/36', '25/36', '13/18', '7/9',
        '90/180', '96/180', '100/180', '104/180', '116/180', '124/180', '128/180', '132/180',
        '135/180', '140/180', '154/180', '18/30', '20/30', '22/30']
    hide: ${ 'none' if '{dvbs2x_normal_rate}' in family.pattern else 'all' }
-   id: dvbs2x_medium_rate
    label: Rate
    dtype: enum
    options: ['1/5', '11/45', '1/3']
    hide: ${ 'none' if '{dvbs2x_medium_rate}' in family.pattern else 'all' }
-   id: dvbs2x_short_rate
    label: Rate
    dtype: enum
    options: ['11/45', '4/15', '14/45', '7/15', '8/15', '26/45', '32/45']
    hide: ${ 'none' if '{dvbs2x_short_rate}' in family.pattern else 'all' }
-   id: dvbt2_normal_rate
    label: Rate
    dtype: enum
    options: ['1/2', '3/5', '2/3', '3/4', '4/5', '5/6']
    hide: ${ 'none' if '{dvbt2_normal_rate}' in family.pattern else 'all' }
-   id: dvbt2_short_rate
    label: Rate
    dtype: enum
    options: ['1/4', '1/3', '2/5', '1/2', '3/5', '2/3', '3/4', '4/5', '5/6']
    hide: ${ 'none' if '{dvbt2_short_rate}' in family.pattern else 'all' }
-   id: tc_length
    label: Length
    dtype: enum
    options: ['128', '256', '512']
    hide: ${ 'none' if '{tc_length}' in family.pattern else 'all' }
-   id: ar4ja_k
    label: Message Bits
    dtype: enum
    options: ['1024', '4096', '16384']
    hide: ${ 'none' if '{ar4ja_k}' in family.pattern else 'all' }
-   id: ar4ja_rate
    label: Rate
    dtype: enum
    options: ['1/2', '2/3', '4/5']
    hide: ${ 'none' if '{ar4ja_rate}' in family.pattern else 'all' }
-   id: vlsnr_mode
    label: Mode
    dtype: enum
    options: ['normal-2/9', 'medium-1/5', 'medium-11/45', 'medium-1/3', 'short-1/5-sf2',
        'short-11/45-sf2', 'short-1/5', 'short-4/15', 'short-1/3']
    hide: ${ 'none' if '{vlsnr_mode}' in family.pattern else 'all' }
-   id: codec2_length
    label: Length
    dtype: enum
    options: ['224', '8192']
    hide: ${ 'none' if '{codec2_length}' in family.pattern else 'all' }
-   id: l1c_length
    label: Length
    dtype: enum
    options: ['1200', '548']
    hide: ${ 'none' if '{l1c_length}' in family.pattern else 'all' }
-   id: file
    label: File
    dtype: file_open
    default: ''
    hide: ${ 'none' if family == 'file' else 'all' }
-   id: transpose
    label: Transpose
    dtype: bool
    default: 'False'
    options: ['False', 'True']
    option_labels: ['no', 'yes']
    hide: ${ 'all' if family != 'file' else 'none' if transpose else 'part' }
-   id: file_format
    label: File Holds
    dtype: enum
    default: 'auto'
    options: ['auto', 'checks', 'pairs', 'generator', 'parity-check']
    option_labels: ['what it shows', 'the columns of each check', 'a row and a column for each one',
        'a generator matrix', 'a parity-check matrix']
    hide: ${ 'all' if family != 'file' else 'part' if file_format == 'auto' else 'none' }
-   id: lifting
    label: Lifting Size
    dtype: raw
    default: 'None'
    hide: ${ 'all' if family != 'file' else 'part' if lifting is None else 'none' }
-   id: variable
    label: Variable
    dtype: string
    default: ''
    hide: ${ 'all' if family != 'file' else 'none' if variable else 'part' }
-   id: info
    label: Message Columns
    dtype: raw
    default: 'None'
    hide: ${ 'all' if family != 'file' else 'part' if info is None else 'none' }
-   id: message_order
    label: Message Order
    dtype: raw
    default: 'None'
    hide: ${ 'all' if family != 'file' else 'part' if message_order is None else 'none' }
-   id: sent_parts
    label: Sent Parts
    dtype: raw
    default: 'None'
    hide: ${ 'all' if family != 'file' else 'part' if sent_parts is None else 'none' }
-   id: clear_denominators
    label: Fractions
    dtype: bool
    default: 'False'
    options: ['False', 'True']
    option_labels: ['add dummy columns', 'clear denominators']
    hide: ${ 'all' if family != 'file' else 'none' if clear_denominators else 'part' }
-   id: use
    label: Use
    dtype: enum
    default: 'as_is'
    options: ['as_is', 'terminated', 'tail_biting']
    option_labels: ['As it is', 'Terminated blocks', 'Tail-biting blocks']
    hide: ${ 'all' if family not in ('cc', 'file') else 'part' if use == 'as_is' else 'none' }
-   id: instants
    label: Instants in a Block
    dtype: int
    default: '4096'
    hide: ${ 'none' if family in ('cc', 'file') and use != 'as_is' else 'all' }
# A flowgraph in C++ takes the type of a variable from this field.
-   id: value
    label: Value
    dtype: string
    default: ''
    hide: all

value: ${ tanner.code(file if family == 'file' else family.pattern.format(**locals()),
    **(dict(info=info, transpose=transpose, clear_denominators=clear_denominators,
    lifting=lifting, format=None if file_format == 'auto' else str(file_format),
    variable=variable or None, message_order=message_order, sent_parts=sent_parts)
    if family == 'file' else dict()),
    **dict([(str(use), instants)] if family in ('cc', 'file') and use != 'as_is' else [])) }

templates:
    imports: from gnuradio import tanner
    var_make: |-
        <% block = f', {use}={instants}' if family in ('cc', 'file') and use != 'as_is' else '' %>\
        % if family == 'file':
        self.${id} = ${id} = tanner.code(${file}, info=${info}, transpose=${transpose},
            clear_denominators=${clear_denominators}, lifting=${lifting},
            format=${repr(None if file_format == 'auto' else str(file_format))},
            variable=${variable} or None, message_order=${message_order},
            sent_parts=${sent_parts}${block})
        % else:
        self.${id} = ${id} = tanner.code('${family.pattern.format(**context.kwargs)}'${block})
        % endif

cpp_templates:
    includes: ['#include <string>']
    var_make: >-
        <%! from gnuradio.tanner import _cpp as cpp %>${id} = ${cpp.variable(id)};

documentation: >-
    Holds an LDPC code for the other Tanner blocks. Put this block's ID in their Code field. If the
    ID is code, then code.n is the number of transmitted bits, code.k is the number of message bits,
    and code.rate is their ratio.


    A convolutional (spatially coupled) code needs the LDPC Stream Decoder, and any other code needs
    the LDPC Block Decoder.


    Family: A standard or family of built-in codes, or a file. The dialog then shows only the fields
    of that family.


    Code: The convolutional code. The tanner-short codes have a latency of at most 5,000 message
    bits, and the other tanner codes of about 150,000.


    Length: The number of transmitted bits in a codeword.


    Rate: The code rate. In DVB it is the standard's label, which is not always k/n.


    Base Graph: The base graph of a 5G NR code.


    Message Bits: The number of message bits k in a codeword.


    Mode: The code of a very low SNR (VL-SNR) mode of DVB-S2X.


    File: An alist, .qc or Matrix Market file, rows of 0 and 1, a polynomial matrix H(D), or a file
    of NumPy, MATLAB or Octave. The format is recognised from the content.


    File Holds: Says what the file holds where its content is ambiguous, such as that each line
    lists the columns of a parity check.


    Lifting Size: The size Z of the circulants. It selects a 5G NR code, or is needed for a file
    that is a table of shifts without a header.


    Variable: The name of the matrix, in a file that holds several.


    Transpose: Takes the transpose of the matrix that would be read otherwise.


    Message Columns: A list of the k columns that hold the message, counted from 0. None means the
    columns that the file names, or else the first k if the matrix allows that.


    Message Order: The column of each message bit, for a message that does not fill its columns in
    ascending order. It replaces Message Columns.


    Sent Parts: A puncturing pattern in the form of ldpc-toolbox. For example, [1, 1, 1, 1, 0]
    punctures the last fifth of each codeword.


    Fractions: How to treat an entry of H(D) such as 1/(1+D^20+D^76). Dummy columns keep the girth.
    Clearing the denominators makes short cycles, and is meant for comparison.


    Use: Can make a block code from a convolutional code, for the LDPC Block Decoder and for
    packets. A terminated block adds the bits that return the encoder to the zero state. A
    tail-biting block is a ring, which keeps the rate and decodes faster.


    Instants in a Block: The number of time instants of the convolutional code in such a block. A
    tail-biting block of a time-varying code needs a whole number of periods.

file_format: 1
