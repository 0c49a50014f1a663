/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The magnitude of the XOR of two LLRs: min(a, b) + f(a + b) - f(|a - b|), with f from a table
 * (Hagenauer, Offer and Papke, "Iterative decoding of binary block and convolutional codes"). */
#ifndef TANNER_KERNELS_RULES_BOX_PLUS_H
#define TANNER_KERNELS_RULES_BOX_PLUS_H

#include "kernels/rules/edges.h"

#include <math.h>

typedef struct {
    vec cap, table, bias;
} rule_constants;

/* The table has 16 entries of f, and the last stays 0. */
VEC_INLINE void tabulate_box_plus(tanner_rule_setup *setup, float (*f)(float))
{
    for (int i = 0; i < 15; i++)
        setup->table[i] = (uint8_t)lroundf(setup->steps * f((float)i / setup->steps));
}

VEC_INLINE rule_constants rule_prepare(const tanner_rule_setup *setup)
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
