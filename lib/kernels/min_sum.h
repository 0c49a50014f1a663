/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The rest of a min-sum rule, whose file defines its constants and correct(size, constants). */
#ifndef TANNER_KERNELS_MIN_SUM_H
#define TANNER_KERNELS_MIN_SUM_H

#include "kernels/two_minima.h"

VEC_INLINE vec rule_absorb(rule_state *state, vec size, const rule_constants *c)
{
    (void)c;
    return state->rest = vec_min(state->rest, keep_least(state, size));
}

VEC_INLINE void rule_turn(rule_state *state, vec signs, const rule_constants *c)
{
    set_sizes(state, correct(state->rest, c), correct(state->least, c), signs);
}

#include "kernels/rule.h"

#endif
