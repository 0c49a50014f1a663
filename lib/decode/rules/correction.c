/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "decode/rules/correction_fit.h"

#include <math.h>
#include <string.h>

/* A serial schedule gets as far in one iteration as flooding does in two. */
#define SERIAL_PACE 2

/* Ends a sequence where it reaches the constant, and returns its new length. A stream is decoded by
 * a wave, for which a check may wait many iterations, so their number does not show it is through.
 */
static size_t end_at(float *values, size_t length, float constant, tanner_option_id id)
{
    size_t last = 0;
    while (last + 1 < length &&
           (id == TANNER_OPT_FACTOR ? values[last] < constant : values[last] > constant))
        last++;
    values[last] = constant;
    return last + 1;
}

float tanner_correct(const tanner_correction *c, size_t iteration, float minimum)
{
    const tanner_rule_kernels *const generic = c->rule->kernels[0];
    const tanner_rule_setup setup = {.parameter = tanner_correction_value(c, iteration),
                                     .curve = c->curve};
    return generic->correct ? generic->correct(minimum, &setup) : minimum;
}

bool tanner_correction_settle(tanner_options *options, const tanner_code *code, tanner_error *err)
{
    const tanner_option_id id = tanner_rule_parameter(tanner_rule_of(options));
    if (!tanner_rule_owns(tanner_rule_of(options), id))
        return true;
    const bool sequence = strcmp(tanner_options_text(options, id), "sequence") == 0;
    if (!sequence && tanner_options_has(options, id))
        return true;
    tanner_ensemble ensemble;
    if (!tanner_ensemble_of_code(&ensemble, code, err))
        return false;
    if (!sequence)
        return tanner_options_settle(
            options, id, round(100 * tanner_correction_constant(&ensemble, id)) / 100, err);

    const bool flooding = tanner_schedule_of(options)->floods;
    float values[TANNER_LONGEST_LIST];
    size_t length = tanner_correction_sequence(
        &ensemble, id, (size_t)tanner_options_number(options, TANNER_OPT_ITERATIONS),
        flooding ? 1 : SERIAL_PACE, values);
    if (tanner_code_is_convolutional(code))
        length = end_at(values, length, (float)tanner_correction_constant(&ensemble, id), id);
    return tanner_options_set_list(options, id, values, length, err);
}

bool tanner_correction_curve(float curve[TANNER_CURVE_POINTS], const tanner_code *code,
                             tanner_error *err)
{
    tanner_ensemble ensemble;
    if (!tanner_ensemble_of_code(&ensemble, code, err))
        return false;
    tanner_correction_fit_curve(&ensemble, curve);
    return true;
}
