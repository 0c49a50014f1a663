/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The size of the XOR of two soft values: min(a, b) + f(a + b) - f(|a - b|), with f from a table
 * (Hagenauer, Offer and Papke, "Iterative decoding of binary block and convolutional codes"). */
#ifndef TANNER_KERNELS_RULES_BOX_PLUS_H
#define TANNER_KERNELS_RULES_BOX_PLUS_H

#include "kernels/decode/int8_edge.h"

typedef struct {
    vec cap, table, bias;
} rule_constants;

VEC_INLINE rule_constants rule_prepare(const tanner_int8_setup *setup)
{
    return (rule_constants){vec_splat(setup->cap), vec_table(setup->table),
                            vec_splat(VEC_LOOKUP_BIAS)};
}

VEC_INLINE vec box_plus(vec a, vec b, const rule_constants *c)
{
    const vec low = vec_min(a, b), high = vec_add(vec_max(a, b), c->bias);
    const vec sum = vec_add_ceil255(high, low), gap = vec_sub(high, low);
    return vec_sub_floor0(vec_add(low, vec_lookup(c->table, sum)), vec_lookup(c->table, gap));
}

#endif
