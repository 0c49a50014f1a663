# SPDX-License-Identifier: GPL-3.0-or-later
target_sources(tanner-core PRIVATE
    bits.c code.c create.c fingerprint.c girth.c list.c matrix.c open.c parity.c pattern.c
    place.c recursion.c solver.c structure.c tail.c triangle.c
    builtin/builtin.c builtin/ccsds.c builtin/convolutional.c builtin/dvb.c builtin/ieee.c
    builtin/nr.c
    encode/block.c encode/encoder.c encode/plan.c encode/stream.c
    files/alist.c files/clean.c files/export.c files/mtx.c files/qc.c files/read.c files/rows.c
    files/words.c
)
