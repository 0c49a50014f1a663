/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Makes a tanner_int8_rule of a few small functions. A check goes forward over its edges to take
 * their inputs in, and backward to give out messages. A rule's file defines, before it includes
 * this,
 *
 *     RULE                            the name of the tanner_int8_rule
 *     RULE_HAS_MEMOS                  whether rule_message() uses its memo
 *     rule_constants                  a struct of vectors, with `cap`
 *     rule_state                      what a check carries from edge to edge
 *     rule_prepare(setup)             returns the constants
 *     rule_begin(size, c)             returns the state after the first input
 *     rule_absorb(state, size, c)     takes the next in, and returns a memo for that edge
 *     rule_turn(state, signs, c)      is told the XOR of all inputs
 *     rule_message(state, in, memo, place, c)      returns a message, no larger than the cap
 */
#ifndef TANNER_KERNELS_RULE_H
#define TANNER_KERNELS_RULE_H

#include "base/memory.h"
#include "kernels/int8_edge.h"

/* Where the edges of one vector of checks read and write. The ways to use it are constants at each
 * call, so that only one remains. */
typedef struct {
    enum { IN_ROWS, RELOADED, IN_REGISTERS } way;

    /* IN_ROWS: inputs and messages, a row for each edge. */
    const int8_t *in;
    int8_t *fresh;
    size_t stride;

    /* Otherwise the edges before `applied` go straight into the posteriors, and the rest to
     * `fresh`. */
    int8_t *posteriors, *messages;
    const uint32_t *look, *to;
    size_t applied;
    vec *kept_posteriors, *kept_inputs;
} edges;

VEC_INLINE vec input_of(const edges *at, size_t e, vec *posterior)
{
    if (at->way == IN_ROWS)
        return *posterior = vec_load(at->in + e * at->stride);
    *posterior = vec_load(at->posteriors + at->look[e]);
    return vec_sub_sat(*posterior, vec_load(at->messages + e * TANNER_LANES));
}

VEC_INLINE vec take(const edges *at, size_t e)
{
    vec posterior;
    const vec in = input_of(at, e, &posterior);
    if (at->way == IN_REGISTERS) {
        at->kept_posteriors[e] = posterior;
        at->kept_inputs[e] = in;
    }
    return in;
}

VEC_INLINE void put(const edges *at, size_t e, vec posterior, vec fresh)
{
    if (at->way == IN_REGISTERS || (at->way == RELOADED && e < at->applied))
        edge_apply(at->posteriors + at->to[e], at->messages + e * TANNER_LANES, posterior, fresh);
    else
        vec_store(at->fresh + e * at->stride, fresh);
}

VEC_INLINE void give(const edges *at, size_t e, rule_state *state, vec memo, edge_place place,
                     const rule_constants *c)
{
    vec posterior, in;
    if (at->way == IN_REGISTERS) {
        posterior = at->kept_posteriors[e];
        in = at->kept_inputs[e];
    } else {
        in = input_of(at, e, &posterior);
    }
    put(at, e, posterior, rule_message(state, in, memo, place, c));
}

/* Edge e's memo stands at e * memo_stride. */
VEC_INLINE void check(const edges *at, size_t degree, vec *memos, size_t memo_stride,
                      const rule_constants *c)
{
    vec signs = take(at, 0);
    if (degree == 1) {
        vec posterior;
        input_of(at, 0, &posterior);
        put(at, 0, posterior, c->cap);
        return;
    }
    rule_state state = rule_begin(vec_size(signs), c);
    VEC_UNROLL_EDGES
    for (size_t e = 1; e < degree; e++) {
        const vec in = take(at, e);
        signs = vec_xor(signs, in);
        if (RULE_HAS_MEMOS)
            memos[e * memo_stride] = rule_absorb(&state, vec_size(in), c);
        else
            rule_absorb(&state, vec_size(in), c);
    }
    rule_turn(&state, signs, c);
#define MEMO(e) (RULE_HAS_MEMOS ? memos[(e)*memo_stride] : signs)
    give(at, degree - 1, &state, MEMO(degree - 1), LAST_EDGE, c);
    VEC_UNROLL_EDGES
    for (size_t back = 2; back < degree; back++)
        give(at, degree - back, &state, MEMO(degree - back), MIDDLE_EDGE, c);
    give(at, 0, &state, signs, FIRST_EDGE, c);
}

static void compute(int8_t *out, const int8_t *in, size_t degree, size_t stride,
                    const tanner_int8_setup *setup)
{
    const rule_constants constants = rule_prepare(setup);
    for (size_t lane = 0; lane < stride; lane += VEC_LANES) {
        const edges at = {IN_ROWS, .in = in + lane, .fresh = out + lane, .stride = stride};
        check(&at, degree, (vec *)(out + lane), stride / VEC_LANES, &constants);
    }
}

VEC_INLINE void update_layer(edges at, const tanner_layer *layer, size_t degree, vec *memos,
                             const tanner_int8_setup *setup)
{
    const rule_constants constants = rule_prepare(setup);
    const uint32_t *const look = layer->look, *const to = layer->to;
    const size_t lanes = layer->lanes, repeat = layer->repeat;

    for (size_t lane = 0; lane < lanes; lane += VEC_LANES) {
        const size_t entry = lane / TANNER_LANES * degree;
        edges here = at;
        here.fresh += lane;
        here.posteriors += lane % TANNER_LANES;
        here.messages += entry * TANNER_LANES + lane % TANNER_LANES;
        here.look = look + entry;
        here.to = to + entry;
        check(&here, degree, memos, 1, &constants);
    }
    if (repeat) {
        VEC_UNROLL_EDGES
        for (size_t e = 0; e < at.applied; e++)
            edge_repeat(at.posteriors + to[e], repeat);
    }
}

/* Where the degree is a constant, these arrays become registers. */
#define UNROLLED(degree)                                                                           \
    case degree: {                                                                                 \
        vec kept[2][degree], memos[degree];                                                        \
        at.way = IN_REGISTERS;                                                                     \
        at.applied = degree;                                                                       \
        at.kept_posteriors = kept[0];                                                              \
        at.kept_inputs = kept[1];                                                                  \
        update_layer(at, layer, degree, memos, setup);                                             \
        break;                                                                                     \
    }

static void update(int8_t *posteriors, int8_t *messages, int8_t *fresh, const tanner_layer *layer,
                   const tanner_int8_setup *setup)
{
    edges at = {RELOADED, .fresh = fresh, .posteriors = posteriors, .messages = messages};
    switch (layer->deferred ? 0 : layer->degree) {
#ifndef VEC_GENERIC
        UNROLLED(3)
        UNROLLED(4)
        UNROLLED(5)
        UNROLLED(6)
        UNROLLED(7)
        UNROLLED(8)
        UNROLLED(9)
        UNROLLED(10)
#endif
    default: {
        vec memos[TANNER_FUSED_DEGREE];
        at.stride = tanner_round_up(layer->lanes, TANNER_LANES);
        at.applied = layer->degree - layer->deferred;
        update_layer(at, layer, layer->degree, memos, setup);
    }
    }
}

const tanner_int8_rule VEC_NAME(RULE) = {compute, update};

#endif
