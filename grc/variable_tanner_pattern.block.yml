# SPDX-License-Identifier: GPL-3.0-or-later
id: variable_tanner_pattern
label: Puncture Pattern
category: '[Tanner]/2 Encoders and Decoders'
flags: [show_id, python, cpp]

parameters:
-   id: code
    label: Code
    dtype: raw
    default: '"wifi-648-1/2"'
-   id: file
    label: File
    dtype: file_open
    default: ''
-   id: rate
    label: Rate
    dtype: raw
    default: '3/4'
# A flowgraph in C++ takes the type of a variable from this field.
-   id: value
    label: Value
    dtype: string
    default: ''
    hide: all

value: ${ tanner.pattern(code, file, rate) if file else '1' }

templates:
    imports: from gnuradio import tanner
    var_make: |-
        % if file():
        self.${id} = ${id} = tanner.pattern(${code}, ${file}, ${rate})
        % else:
        self.${id} = ${id} = '1'
        % endif

cpp_templates:
    includes: ['#include <string>']
    var_make: >-
        <%! from gnuradio.tanner import _cpp as cpp %>${id} = ${cpp.variable(id)};

documentation: >-
    Holds the puncture mask that a pattern file gives at one code rate. Put this block's ID wherever
    a mask is expected: in an encoder and its decoder, or in a Puncturer and a Depuncturer.


    Code: The code that the file was made for. Give the ID of an LDPC Code block, or a built-in name
    or a file's path in quotes.


    File: A pattern file, as the command tanner design puncture writes it. Its masks are
    rate-compatible, so each rate transmits every bit that any higher rate transmits. With no file,
    every bit is transmitted.


    Rate: The code rate after puncturing, such as 3/4. None means the file's highest rate.

file_format: 1
