/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The corrections of min-sum that suit a code. */
#ifndef TANNER_DECODE_RULES_CORRECTION_H
#define TANNER_DECODE_RULES_CORRECTION_H

#include "base/options.h"

#include <tanner/code.h>

/* corrected-min-sum's function is kept at minima of 0, 1/8, 2/8 ... LLR units. */
#define TANNER_CURVE_STEPS 8
#define TANNER_CURVE_POINTS 256

/* What a min-sum rule does to the minimum. */
typedef struct {
    tanner_rule rule;
    /* Factors or offsets, one for each iteration; the last goes on. None for other rules. */
    size_t length;
    float values[TANNER_LONGEST_LIST];
    float curve[TANNER_CURVE_POINTS];
} tanner_correction;

/* Iterations count from 0. */
static inline float tanner_correction_value(const tanner_correction *c, size_t iteration)
{
    return c->values[iteration < c->length ? iteration : c->length - 1];
}

/* The size of the message for a minimum, before any clamp. */
static inline float tanner_correct(const tanner_correction *c, size_t iteration, float minimum)
{
    if (c->rule == TANNER_NORMALIZED_MIN_SUM)
        return minimum * tanner_correction_value(c, iteration);
    if (c->rule == TANNER_OFFSET_MIN_SUM) {
        const float size = minimum - tanner_correction_value(c, iteration);
        return size > 0 ? size : 0;
    }
    if (c->rule != TANNER_CORRECTED_MIN_SUM)
        return minimum;
    const float place = minimum * TANNER_CURVE_STEPS, last = TANNER_CURVE_POINTS - 1;
    if (!(place < last))
        return c->curve[TANNER_CURVE_POINTS - 1] + (place - last) / TANNER_CURVE_STEPS;
    const int below = (int)place;
    return c->curve[below] + (place - (float)below) * (c->curve[below + 1] - c->curve[below]);
}

/* Replaces "auto" and "sequence" in `id`, the factor or the offset, with numbers. The schedule and
 * the iterations are settled already. */
bool tanner_correction_settle(tanner_options *options, tanner_option_id id, const tanner_code *code,
                              tanner_error *err);

/* The message for each minimum. */
bool tanner_correction_curve(float curve[TANNER_CURVE_POINTS], const tanner_code *code,
                             tanner_error *err);

#endif
