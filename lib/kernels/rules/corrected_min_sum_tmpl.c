/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Min-sum with a curve that was fitted to the code (Lechner, "Efficient Decoding Techniques for
 * LDPC Codes", chapter 4). Past its last point the curve goes on with a slope of 1. */
#include "kernels/rules/rule.h"

static inline float correct(float minimum, const tanner_rule_setup *setup)
{
    const float *const curve = setup->curve;
    const float position = minimum * TANNER_CURVE_STEPS, last = TANNER_CURVE_POINTS - 1;
    if (!(position < last))
        return curve[TANNER_CURVE_POINTS - 1] + (position - last) / TANNER_CURVE_STEPS;
    const int below = (int)position;
    return curve[below] + (position - (float)below) * (curve[below + 1] - curve[below]);
}

#define RULE tanner_corrected_min_sum
#include "kernels/rules/corrected_minimum.h"
