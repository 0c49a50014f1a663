/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Offset min-sum (Chen and Fossorier, "Density evolution for two improved BP-based decoding
 * algorithms of LDPC codes"). With no offset it is plain min-sum. */
#include "kernels/rules/edges.h"

typedef struct {
    vec cap, offset, most; /* `most` is the minimum that gives the cap. */
} rule_constants;

VEC_INLINE rule_constants rule_prepare(const tanner_rule_setup *setup)
{
    return (rule_constants){vec_splat(setup->cap), vec_splat(setup->offset),
                            vec_splat(setup->cap + setup->offset)};
}

#define combine(a, b, c) vec_min(a, b)
#define at_root(magnitude, c) vec_min(magnitude, (c)->most)
#define at_leaf(magnitude, c) vec_sub_floor0(magnitude, (c)->offset)
#include "kernels/rules/one_message.h"
#include "kernels/rules/tree.h"

#define to_least(rest, c) at_leaf(at_root(rest, c), c)
#define to_others(least, rest, c) to_least(least, c)
#include "kernels/rules/two_minima.h"

/* The tree takes fewer steps, but only pays while it stays in registers. */
VEC_INLINE void rule_check(const edges *at, size_t degree, const rule_constants *c)
{
    if (at->way == IN_REGISTERS && (!VEC_FEW_REGISTERS || degree <= 4))
        check_by_tree(at, degree, c);
    else
        check_by_two_minima(at, degree, c);
}

#include "kernels/rules/int8_rule.h"

static inline float correct(float minimum, const tanner_rule_setup *setup)
{
    return minimum > setup->parameter ? minimum - setup->parameter : 0;
}

#define float_combine float_min
#define float_to_least correct
#define float_to_others(least, rest, setup) correct(least, setup)
#include "kernels/rules/float_two_minima.h"

static void prepare(tanner_rule_setup *setup)
{
    setup->offset = (uint8_t)lroundf(setup->steps * setup->parameter);
}

const tanner_rule_kernels VEC_NAME(tanner_offset_min_sum) = {
    .prepare = prepare,
    .int8 = &(const tanner_int8_rule){compute, update},
    .compute_one = compute_one,
    .compute_float = compute_float,
    .compute_serial = compute_serial,
    .correct = correct};
