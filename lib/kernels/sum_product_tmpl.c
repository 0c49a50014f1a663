/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Sum-product: each edge gets the inputs before it combined with the inputs after it. */
#include "kernels/box_plus.h"

#define RULE_HAS_MEMOS true

typedef struct {
    vec passed; /* The inputs so far, in either direction. */
    vec signs;
} rule_state;

VEC_INLINE rule_state rule_begin(vec size)
{
    return (rule_state){.passed = size};
}

VEC_INLINE vec rule_absorb(rule_state *state, vec size, const rule_constants *c)
{
    const vec before = state->passed;
    state->passed = box_plus(before, size, c);
    return before;
}

VEC_INLINE void rule_turn(rule_state *state, vec signs, const rule_constants *c)
{
    (void)c;
    state->signs = signs;
}

VEC_INLINE vec rule_message(rule_state *state, vec in, vec before, edge_place place,
                            const rule_constants *c)
{
    const vec after = state->passed;
    const vec size = place == LAST_EDGE    ? before
                     : place == FIRST_EDGE ? after
                                           : box_plus(before, after, c);
    state->passed = place == LAST_EDGE ? vec_size(in) : box_plus(after, vec_size(in), c);
    return vec_negate_where_negative(vec_min(size, c->cap), vec_xor(state->signs, in));
}

#define RULE tanner_sum_product
#include "kernels/rule.h"
