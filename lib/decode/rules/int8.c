/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Sets the int8 kernels up for a rule. */
#include "decode/rules/rules.h"

#include <math.h>

#define CORRECTION_ENTRIES 16

float tanner_int8_steps(const tanner_settings *settings)
{
    return TANNER_MESSAGE_LIMIT / fmaxf(settings->clamp, TANNER_INT8_FINEST_CLAMP);
}

static float exact_correction(float x)
{
    return log1pf(expf(-x));
}

static void tabulate_correction(tanner_int8_setup *setup, float (*correction)(float), float steps)
{
    for (int i = 0; i < CORRECTION_ENTRIES - 1; i++)
        setup->table[i] = (uint8_t)lroundf(steps * correction((float)i / steps));
}

const tanner_int8_rule *tanner_int8_rule_for(const tanner_settings *settings,
                                             const tanner_kernels *kernels, size_t iteration,
                                             tanner_int8_setup *setup)
{
    const float steps = tanner_int8_steps(settings);
    *setup = (tanner_int8_setup){.cap = (uint8_t)lroundf(settings->clamp * steps)};
    switch (settings->rule) {
    case TANNER_SUM_PRODUCT:
        tabulate_correction(setup, exact_correction, steps);
        return tanner_sum_product(kernels);
    case TANNER_APPROX_MIN_STAR:
        tabulate_correction(setup, tanner_linear_correction, steps);
        return tanner_approx_min_star(kernels);
    case TANNER_NORMALIZED_MIN_SUM:
    case TANNER_CORRECTED_MIN_SUM:
        for (size_t i = 0; i < sizeof setup->table; i++) {
            const float size =
                steps * tanner_correct(&settings->correction, iteration, (float)i / steps);
            setup->table[i] = (uint8_t)lroundf(fminf(size, setup->cap));
        }
        return tanner_table_min_sum(kernels);
    case TANNER_OFFSET_MIN_SUM:
        setup->offset =
            (uint8_t)lroundf(steps * tanner_correction_value(&settings->correction, iteration));
        return tanner_offset_min_sum(kernels);
    default:
        return tanner_offset_min_sum(kernels);
    }
}
