/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Approximate min*: the least reliable input gets all the others combined, and they get all the
 * inputs combined. */
#include "kernels/box_plus.h"
#include "kernels/two_minima.h"

VEC_INLINE vec rule_absorb(rule_state *state, vec size, const rule_constants *c)
{
    return state->rest = box_plus(state->rest, keep_least(state, size), c);
}

VEC_INLINE void rule_turn(rule_state *state, vec signs, const rule_constants *c)
{
    set_sizes(state, vec_min(state->rest, c->cap),
              vec_min(box_plus(state->rest, state->least, c), c->cap), signs);
}

#define RULE tanner_approx_min_star
#include "kernels/rule.h"
