/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Makes a tanner_int8_rule of one function. A rule's file defines, before it includes this,
 *
 *     RULE             the name of the tanner_int8_rule
 *     rule_constants   a struct of vectors, and rule_prepare(setup), which returns it
 *     rule_messages(out, in, degree, stride, signs, constants)
 *
 * The last one writes each edge's message, no larger than the cap. Edge e is at index e * stride,
 * the degree is at least 2, and `signs` is the XOR of all inputs. */
#ifndef TANNER_KERNELS_RULE_H
#define TANNER_KERNELS_RULE_H

#include "kernels/int8_edge.h"

VEC_INLINE void check(vec *out, const vec *in, size_t degree, size_t stride,
                      const rule_constants *constants)
{
    vec signs = in[0];
    VEC_UNROLL_EDGES
    for (size_t e = 1; e < degree; e++)
        signs = vec_xor(signs, in[e * stride]);
    if (degree == 1)
        out[0] = constants->cap;
    else
        rule_messages(out, in, degree, stride, signs, constants);
}

static void compute(int8_t *out, const int8_t *in, size_t degree, size_t stride,
                    const tanner_int8_setup *setup)
{
    const rule_constants constants = rule_prepare(setup);
    for (size_t v = 0; v < stride / VEC_LANES; v++)
        check((vec *)out + v, (const vec *)in + v, degree, stride / VEC_LANES, &constants);
}

/* The arrays have `degree` places. Where that is a constant, they become registers. */
VEC_INLINE void update_degree(int8_t *posteriors, int8_t *messages, const tanner_layer *layer,
                              const tanner_int8_setup *setup, size_t degree, vec *before, vec *in,
                              vec *out)
{
    const rule_constants constants = rule_prepare(setup);
    const uint32_t *const from = layer->from, *const to = layer->to;
    const size_t lanes = layer->lanes, repeat = layer->repeat;

    for (size_t lane = 0; lane < lanes; lane += VEC_LANES) {
        const size_t entry = lane / TANNER_LANES * degree;
        int8_t *const posterior = posteriors + lane % TANNER_LANES;
        int8_t *const message = messages + entry * TANNER_LANES + lane % TANNER_LANES;
        VEC_UNROLL_EDGES
        for (size_t e = 0; e < degree; e++) {
            before[e] = vec_load(posterior + from[entry + e]);
            in[e] = vec_sub_sat(before[e], vec_load(message + e * TANNER_LANES));
        }
        check(out, in, degree, 1, &constants);
        VEC_UNROLL_EDGES
        for (size_t e = 0; e < degree; e++)
            edge_apply(posterior + to[entry + e], message + e * TANNER_LANES, before[e], out[e]);
    }
    if (repeat) {
        VEC_UNROLL_EDGES
        for (size_t e = 0; e < degree; e++)
            edge_repeat(posteriors + to[e], repeat);
    }
}

#define UPDATE_WITH(degree, places)                                                                \
    {                                                                                              \
        vec before[places], in[places], out[places];                                               \
        update_degree(posteriors, messages, layer, setup, degree, before, in, out);                \
    }
#define UNROLLED(degree)                                                                           \
    case degree:                                                                                   \
        UPDATE_WITH(degree, degree) break;

static void update(int8_t *posteriors, int8_t *messages, const tanner_layer *layer,
                   const tanner_int8_setup *setup)
{
    switch (layer->degree) {
    case 0:
        break;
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
    default:
        UPDATE_WITH(layer->degree, TANNER_FUSED_DEGREE)
    }
}

const tanner_int8_rule VEC_NAME(RULE) = {compute, update};

#endif
