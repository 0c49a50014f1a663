/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Normalized min-sum (Chen and Fossorier, "Near optimum universal belief propagation based decoding
 * of low-density parity check codes"). */
#include "kernels/rules/rule.h"

static inline float correct(float minimum, const tanner_rule_setup *setup)
{
    return minimum * setup->parameter;
}

#define RULE tanner_normalized_min_sum
#include "kernels/rules/corrected_minimum.h"
