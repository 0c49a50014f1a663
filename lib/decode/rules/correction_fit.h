/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The LLR that the output of a min-sum check is really worth, and the simple functions that come
 * nearest to it (Lechner, "Efficient Decoding Techniques for LDPC Codes", chapter 4). */
#ifndef TANNER_DECODE_RULES_CORRECTION_FIT_H
#define TANNER_DECODE_RULES_CORRECTION_FIT_H

#include "code/analysis/exit_chart.h"
#include "decode/rules/correction.h"

/* Each takes an ensemble and an option, the factor or the offset, and gives a value for it.
 * This one is the best fit at one point of the EXIT chart. */
double tanner_correction_fit(const tanner_ensemble *ensemble, tanner_option_id id,
                             tanner_exit_point point);

/* The value to keep for all iterations. */
double tanner_correction_constant(const tanner_ensemble *ensemble, tanner_option_id id);

/* Writes a value for each of up to `iterations`, and returns how many; the last goes on. An
 * iteration gets as far as `pace` of flooding. `values` has room for TANNER_LONGEST_LIST. */
size_t tanner_correction_sequence(const tanner_ensemble *ensemble, tanner_option_id id,
                                  size_t iterations, size_t pace, float *values);

/* The constant nonlinear function of corrected-min-sum. */
void tanner_correction_fit_curve(const tanner_ensemble *ensemble, float curve[TANNER_CURVE_POINTS]);

#endif
