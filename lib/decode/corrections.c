/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "decode/corrections.h"

#include "base/error.h"

#include <string.h>

bool tanner_correction_settle(tanner_options *options, tanner_option_id id, const tanner_code *code,
                              tanner_error *err)
{
    if (strcmp(tanner_options_text(options, id), "sequence") == 0)
        return tanner_fail(err, "%s: sequences are not built", tanner_code_name(code));
    return tanner_options_settle(options, id, id == TANNER_OPT_FACTOR ? 0.8 : 0.5, err);
}

bool tanner_correction_curve(float curve[TANNER_CURVE_POINTS], const tanner_code *code,
                             tanner_error *err)
{
    curve[0] = 0;
    return tanner_fail(err, "%s: rule=corrected-min-sum is not built", tanner_code_name(code));
}
