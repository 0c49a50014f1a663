/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Offset min-sum (Chen and Fossorier, "Density evolution for two improved BP-based decoding
 * algorithms of LDPC codes"). With no offset it is plain min-sum. */
#include "kernels/int8_edge.h"

typedef struct {
    vec cap, offset, most; /* `most` is the minimum that gives the cap. */
} rule_constants;

VEC_INLINE rule_constants rule_prepare(const tanner_int8_setup *setup)
{
    return (rule_constants){vec_splat(setup->cap), vec_splat(setup->offset),
                            vec_splat(setup->cap + setup->offset)};
}

#define enter(size, c) vec_min(size, (c)->most)
#define combine(a, b, c) ((void)(c), vec_min(a, b))
#define leave(size, c) vec_sub_floor0(size, (c)->offset)

#define RULE tanner_offset_min_sum
#include "kernels/both_ways.h"
