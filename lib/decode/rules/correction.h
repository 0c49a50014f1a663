/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The corrections of min-sum that suit a code. */
#ifndef TANNER_DECODE_RULES_CORRECTION_H
#define TANNER_DECODE_RULES_CORRECTION_H

#include "decode/tables.h"

#include <tanner/code.h>

/* What a min-sum rule does to the minimum. */
typedef struct {
    const tanner_rule *rule;
    /* Factors or offsets, one for each iteration; the last goes on. None for other rules. */
    size_t length;
    float values[TANNER_LONGEST_LIST];
    float curve[TANNER_CURVE_POINTS];
} tanner_correction;

/* The factor or the offset for an iteration, from 0. A rule that has neither gets 0. */
static inline float tanner_correction_value(const tanner_correction *c, size_t iteration)
{
    return c->length == 0 ? 0 : c->values[iteration < c->length ? iteration : c->length - 1];
}

/* The magnitude of the message for a minimum, before any clamp. */
float tanner_correct(const tanner_correction *c, size_t iteration, float minimum);

/* Replaces "auto" and "sequence" with numbers in the rule's factor or offset, if it has one. The
 * iterations are settled already. */
bool tanner_correction_settle(tanner_options *options, const tanner_code *code, tanner_error *err);

/* The message for each minimum. */
bool tanner_correction_curve(float curve[TANNER_CURVE_POINTS], const tanner_code *code,
                             tanner_error *err);

#endif
