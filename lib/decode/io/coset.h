/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Decoding from a syndrome: the engine looks for a word in a coset of the code. */
#ifndef TANNER_DECODE_IO_COSET_H
#define TANNER_DECODE_IO_COSET_H

#include "decode/engine.h"

/* The settings must have a source of syndromes. */
tanner_engine *tanner_coset_engine_create(const tanner_code *code, const tanner_settings *settings,
                                          const tanner_kernels *kernels, tanner_error *err);

#endif
