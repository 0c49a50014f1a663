/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What rule.h needs of a rule that gives its least input one size and all the others another. */
#ifndef TANNER_KERNELS_TWO_MINIMA_H
#define TANNER_KERNELS_TWO_MINIMA_H

#include "kernels/int8_edge.h"

#define RULE_HAS_MEMOS false
/* Beyond every size by the length of a table, yet safe to add a bias to. */
#define ABOVE_ALL 143

typedef struct {
    vec least, rest; /* `rest` stands for all inputs but the least. */
    vec to_least, to_others;
} rule_state;

VEC_INLINE rule_state rule_begin(vec size, const rule_constants *c)
{
    (void)c;
    return (rule_state){.least = size, .rest = vec_splat(ABOVE_ALL)};
}

/* Returns whichever of `size` and the least so far is not the least now. */
VEC_INLINE vec keep_least(rule_state *state, vec size)
{
    const vec other = vec_max(state->least, size);
    state->least = vec_min(state->least, size);
    return other;
}

VEC_INLINE void set_sizes(rule_state *state, vec to_least, vec to_others, vec signs)
{
    state->to_least = vec_negate_where_negative(to_least, signs);
    state->to_others = vec_negate_where_negative(to_others, signs);
}

/* Inputs that tie for the least are treated alike, so no index is needed. */
#define rule_message(state, in, memo, place, c)                                                    \
    ((void)(memo), (void)(place), (void)(c), deal(state, in))

VEC_INLINE vec deal(const rule_state *state, vec in)
{
    return vec_negate_where_negative(
        vec_select_eq(vec_size(in), state->least, state->to_least, state->to_others), in);
}

#endif
