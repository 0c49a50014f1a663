/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Makes a whole rule of min-sum with any correction of the minimum. A rule's file defines, before
 * it includes this,
 *
 *     RULE                      the name of the tanner_rule_kernels
 *     correct(minimum, setup)   the magnitude of the message, in LLR units
 */
#ifndef TANNER_KERNELS_RULES_CORRECTED_MINIMUM_H
#define TANNER_KERNELS_RULES_CORRECTED_MINIMUM_H

#define float_combine float_min
#define float_to_least correct
#define float_to_others(least, rest, setup) correct(least, setup)
#include "kernels/rules/float_two_minima.h"

extern const tanner_int8_rule VEC_NAME(tanner_table_min_sum);

static void prepare(tanner_rule_setup *setup)
{
    for (size_t i = 0; i < sizeof setup->table; i++) {
        const float message = setup->steps * correct((float)i / setup->steps, setup);
        setup->table[i] = (uint8_t)lroundf(fminf(message, setup->cap));
    }
}

const tanner_rule_kernels VEC_NAME(RULE) = {.prepare = prepare,
                                            .int8 = &VEC_NAME(tanner_table_min_sum),
                                            .compute_float = compute_float,
                                            .compute_serial = compute_serial,
                                            .correct = correct};

#endif
