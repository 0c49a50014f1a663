/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Making and emptying a tanner_ranking. Its kernels do the rest. */
#ifndef TANNER_DECODE_RANKING_H
#define TANNER_DECODE_RANKING_H

#include "kernels/decode/serial.h"

/* For up to 2^30 slots. Release it whatever the result. */
bool tanner_ranking_init(tanner_ranking *ranking, size_t slots, tanner_error *err);
void tanner_ranking_release(tanner_ranking *ranking);

/* Removes the keys of `count` slots from `first`, a multiple of TANNER_GROUP, and of the rest of
 * their last group. */
void tanner_ranking_clear(tanner_ranking *ranking, size_t first, size_t count);

/* A key that wins in its turn, even for a value of 0. */
static inline int32_t tanner_sure_key(float value)
{
    return tanner_key(value > 1e-30F ? value : 1e-30F);
}

#endif
