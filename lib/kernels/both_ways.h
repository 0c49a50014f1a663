/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The rest of a rule that gives each edge the inputs before it combined with the inputs after it.
 * Its file defines the constants, and for sizes: enter(size, c) for the input that begins either
 * way, combine(a, b, c), and leave(size, c) for a message. */
#ifndef TANNER_KERNELS_BOTH_WAYS_H
#define TANNER_KERNELS_BOTH_WAYS_H

#include "kernels/int8_edge.h"

#define RULE_HAS_MEMOS true

typedef struct {
    vec passed; /* The inputs so far, in either direction. */
    vec signs;
} rule_state;

VEC_INLINE rule_state rule_begin(vec size, const rule_constants *c)
{
    return (rule_state){.passed = enter(size, c)};
}

VEC_INLINE vec rule_absorb(rule_state *state, vec size, const rule_constants *c)
{
    const vec before = state->passed;
    state->passed = combine(before, size, c);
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
                                           : combine(before, after, c);
    state->passed = place == LAST_EDGE ? enter(vec_size(in), c) : combine(after, vec_size(in), c);
    return vec_negate_where_negative(leave(size, c), vec_xor(state->signs, in));
}

#include "kernels/rule.h"

#endif
