/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Makes `compute` and `update` of a tanner_int8_rule from a few small functions. A rule's file
 * defines, before it includes this,
 *
 *     rule_constants              a struct of vectors, with `cap`
 *     rule_prepare(setup)         returns the constants
 *     rule_check(at, degree, c)   takes every input and gives every message, for a degree above 1
 *
 * tree.h and two_minima.h hold the two ways to do the last. */
#ifndef TANNER_KERNELS_RULES_INT8_RULE_H
#define TANNER_KERNELS_RULES_INT8_RULE_H

#include "base/memory.h"
#include "kernels/rules/edges.h"

VEC_INLINE void check(const edges *at, size_t degree, const rule_constants *c)
{
    if (degree > 1)
        rule_check(at, degree, c);
    else
        GIVE_EACH(at, 1, ((void)in, c->cap));
}

static void compute(int8_t *out, const int8_t *in, void *work, size_t degree, size_t stride,
                    const tanner_rule_setup *setup)
{
    const rule_constants constants = rule_prepare(setup);
    for (size_t lane = 0; lane < stride; lane += VEC_LANES) {
        const edges at = {IN_ROWS, .in = in + lane, .fresh = out + lane, .stride = stride,
                          .work = work};
        check(&at, degree, &constants);
    }
}

VEC_INLINE void update_layer(edges at, const tanner_layer *layer, size_t degree,
                             const tanner_rule_setup *setup)
{
    const rule_constants constants = rule_prepare(setup);
    const uint32_t *const to = layer->to;
    const size_t lanes = layer->lanes, repeat = layer->repeat;
    const bool scattered = layer->scattered;

    edges here = at;
    here.look = layer->look;
    here.to = to;
    for (size_t lane = 0; lane < lanes;) {
        check(&here, degree, &constants);
        lane += VEC_LANES;
        here.fresh += VEC_LANES;
        here.posteriors += VEC_LANES;
        here.messages += VEC_LANES;
        if (lane % TANNER_LANES > 0)
            continue;
        here.posteriors = at.posteriors;
        here.messages += (degree - 1) * TANNER_LANES;
        if (scattered) {
            VEC_UNROLL_EDGES
            for (size_t e = 0; e < degree; e++)
                __builtin_prefetch(at.posteriors + here.look[TANNER_CHUNKS_AHEAD * degree + e], 1);
        }
        here.look += degree;
        here.to += degree;
    }
    if (repeat) {
        VEC_UNROLL_EDGES
        for (size_t e = 0; e < at.applied; e++)
            if (!is_deferred(&at, e, degree))
                edge_repeat(at.posteriors + to[e], repeat);
    }
}

/* Where the degree is a constant, these arrays become registers. */
#define UNROLLED(degree)                                                                           \
    case degree: {                                                                                 \
        vec kept[2][degree], work[TANNER_WORK_PER_EDGE * (degree)];                                \
        at.work = work;                                                                            \
        at.way = IN_REGISTERS;                                                                     \
        at.defers_last = layer->deferred;                                                          \
        at.applied = degree;                                                                       \
        at.kept_posteriors = kept[0];                                                              \
        at.kept_inputs = kept[1];                                                                  \
        update_layer(at, layer, degree, setup);                                                    \
        break;                                                                                     \
    }

static void update(int8_t *posteriors, int8_t *messages, int8_t *fresh, const tanner_layer *layer,
                   const tanner_rule_setup *setup)
{
    edges at = {RELOADED, .fresh = fresh, .posteriors = posteriors, .messages = messages};
    at.stride = tanner_round_up(layer->lanes, TANNER_LANES);
    switch (layer->deferred > 1 ? 0 : layer->degree) {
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
        vec work[TANNER_WORK_PER_EDGE * TANNER_FUSED_DEGREE];
        at.work = work;
        at.applied = layer->degree - layer->deferred;
        update_layer(at, layer, layer->degree, setup);
    }
    }
}

#endif
