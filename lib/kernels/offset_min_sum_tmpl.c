/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Offset min-sum (Chen and Fossorier, "Density evolution for two improved BP-based decoding
 * algorithms of LDPC codes"). With no offset it is plain min-sum. */
#include "kernels/int8_edge.h"

typedef struct {
    vec cap, offset;
} rule_constants;

VEC_INLINE rule_constants rule_prepare(const tanner_int8_setup *setup)
{
    return (rule_constants){vec_splat(setup->cap), vec_splat(setup->offset)};
}

VEC_INLINE vec correct(vec size, const rule_constants *c)
{
    return vec_min(vec_sub_floor0(size, c->offset), c->cap);
}

#define RULE tanner_offset_min_sum
#include "kernels/min_sum.h"
