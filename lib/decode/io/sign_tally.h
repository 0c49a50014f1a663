/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Tells constant input from data. A bare carrier gives the same symbol again and again, so the
 * signs of its LLRs repeat with the bits of a symbol. The parity of a message does not. */
#ifndef TANNER_DECODE_IO_SIGN_TALLY_H
#define TANNER_DECODE_IO_SIGN_TALLY_H

#include <tanner/base.h>

/* A multiple of the bits in a symbol of all usual constellations. */
#define TANNER_SIGN_PHASES 120
/* So many LLRs give a sure answer. */
#define TANNER_SIGN_BLOCK ((size_t)64 * TANNER_SIGN_PHASES)

/* It begins as zeros, and takes at most TANNER_SIGN_BLOCK values. */
typedef struct {
    int32_t positive[TANNER_SIGN_PHASES], negative[TANNER_SIGN_PHASES];
    size_t count;
} tanner_sign_tally;

void tanner_sign_tally_add(tanner_sign_tally *tally, const float *llrs, size_t count);

/* Whether one sign prevails in nearly every phase. False for too few values to tell. */
bool tanner_sign_tally_is_constant(const tanner_sign_tally *tally);

#endif
