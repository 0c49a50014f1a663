/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The check rules in each precision. */
#ifndef TANNER_DECODE_RULES_RULES_H
#define TANNER_DECODE_RULES_RULES_H

#include "decode/settings.h"
#include "kernels/decode/checks.h"

/* int8 has up to six steps to the LLR unit, the most at which ln(1 + exp(-x)) dies out within a
 * table of 16 entries. A clamp beyond 63 such steps makes the steps larger. */
#define TANNER_INT8_FINEST_CLAMP 10.5
#define TANNER_INT8_LARGEST_CLAMP 30
#define TANNER_TANH_LARGEST_CLAMP 17

/* Steps to the LLR unit. */
float tanner_int8_steps(const tanner_settings *settings);

/* Picks the kernel and fills in its setup. */
const tanner_int8_rule *tanner_int8_rule_for(const tanner_settings *settings,
                                             const tanner_kernels *kernels, size_t iteration,
                                             tanner_int8_setup *setup);

typedef struct tanner_float_rule tanner_float_rule;

/* For calls of up to `values` = degree * lanes inputs, in rows of up to `lanes`. */
tanner_float_rule *tanner_float_rule_create(const tanner_settings *settings,
                                            const tanner_kernels *kernels, size_t values,
                                            size_t lanes, tanner_error *err);
void tanner_float_rule_destroy(tanner_float_rule *rule);

/* Turns `degree` rows of `lanes` inputs into messages, and spoils `in`. Sum-product takes
 * and gives likelihood ratios, and the other rules their logarithms. */
void tanner_float_rule_compute(tanner_float_rule *rule, float *out, float *in, size_t degree,
                               size_t lanes, size_t iteration);

#endif
