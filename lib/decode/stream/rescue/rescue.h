/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The two stages that mend what message passing leaves wrong in a window, under any schedule
 * (Mu-Chen Wu, "Improved residual-based dynamic scheduling for decoding of low-density parity-check
 * convolutional codes", sections 4.2 and 4.3). */
#ifndef TANNER_DECODE_RESCUE_H
#define TANNER_DECODE_RESCUE_H

#include "decode/stream/stream.h"

/* Part of an engine's `settle`. */
bool tanner_rescue_settle(tanner_options *options, const tanner_code *code, tanner_error *err);

tanner_perturber *tanner_perturber_create(const tanner_stream *s, tanner_error *err);
void tanner_perturber_destroy(tanner_perturber *p);

/* A try takes in the checks within so many times the memory of a failing one. */
#define TANNER_PERTURB_MARGIN 2

/* Tries again each trapped part of the window that reaches back before chunk `until`. */
void tanner_perturb(tanner_stream *s, size_t until);

tanner_flipper *tanner_flipper_create(const tanner_stream *s, tanner_error *err);
void tanner_flipper_destroy(tanner_flipper *f);

/* Flips the patterns that begin in the oldest stretch. */
void tanner_flip_patterns(tanner_stream *s);

#endif
