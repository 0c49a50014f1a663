/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A decoder's options, checked against each other and the code, with every "auto" worked out. */
#ifndef TANNER_DECODE_SETTINGS_H
#define TANNER_DECODE_SETTINGS_H

#include "base/options.h"

#include <tanner/code.h>

typedef struct {
    tanner_schedule schedule;
    tanner_rule rule;
    bool in_float, early_stop, terminated, marked, int8_input;
    bool converted; /* The input has been through tanner_checker_convert() already. */
    uint32_t iterations, window, threads;
    float factor, offset; /* 1 and 0 for rules that have none. */
    float scale, clamp;
} tanner_settings;

/* Fills in `settings`, and returns the same as new options. */
tanner_options *tanner_settings_resolve(tanner_settings *settings, const tanner_code *code,
                                        const tanner_options *options, tanner_error *err);

#endif
