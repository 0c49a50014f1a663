/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Approximate min*: the least reliable input gets all the others combined, and they get all the
 * inputs combined. */
#include "kernels/rules/box_plus.h"
#include "kernels/vec/float_math.h"

/* Two straight lines stand in for ln(1 + exp(-x)). */
static inline float linear_correction(float x)
{
    const float steep = 0.6825F - 0.375F * x, flat = 0.5F - 0.1875F * x;
    return x < 1 ? steep : (x < 2.625F ? flat : 0);
}

static void prepare(tanner_rule_setup *setup)
{
    tabulate_box_plus(setup, linear_correction);
}

#define combine box_plus
#define to_least(rest, c) vec_min(rest, (c)->cap)
#define to_others(least, rest, c) vec_min(box_plus(rest, least, c), (c)->cap)
#include "kernels/rules/two_minima.h"

#define rule_check check_by_two_minima
#include "kernels/rules/int8_rule.h"

VEC_INLINE float float_combine(float a, float b)
{
    return float_max(float_min(a, b) + linear_correction(a + b) - linear_correction(fabsf(a - b)),
                     0);
}

#define float_to_least(rest, setup) (rest)
#define float_to_others(least, rest, setup) float_combine(rest, least)
#include "kernels/rules/float_two_minima.h"

const tanner_rule_kernels VEC_NAME(tanner_approx_min_star) = {
    .prepare = prepare,
    .int8 = &(const tanner_int8_rule){compute, update},
    .compute_float = compute_float,
    .compute_serial = compute_serial};
