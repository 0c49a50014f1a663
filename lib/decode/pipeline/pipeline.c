/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/error.h"
#include "decode/engine.h"

static bool settle(tanner_options *options, const tanner_code *code, tanner_error *err)
{
    return tanner_fail(err, "%s: schedule=%s with rule=%s is not built", tanner_code_name(code),
                       tanner_options_text(options, TANNER_OPT_SCHEDULE),
                       tanner_options_text(options, TANNER_OPT_RULE));
}

const tanner_family tanner_pipeline_family = {.settle = settle};
