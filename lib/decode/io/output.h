/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Makes the user's reports of an engine's: picks the soft values that `span` names, and removes
 * marked padding. */
#ifndef TANNER_DECODE_IO_OUTPUT_H
#define TANNER_DECODE_IO_OUTPUT_H

#include "decode/engine.h"

typedef struct {
    const tanner_code *code;
    bool marked, spans_sent;
    float *soft; /* NULL without soft output. */

    /* With marked padding a report is held until it proves not to be the last. */
    tanner_report held;
    uint8_t *held_bits;
    bool holding;
    tanner_outlet user_outlet;
} tanner_reporter;

/* For reports of at most `longest` bits. Release the reporter whatever the result. */
bool tanner_reporter_init(tanner_reporter *r, const tanner_code *code,
                          const tanner_settings *settings, size_t longest, tanner_error *err);
void tanner_reporter_release(tanner_reporter *r);

/* Where reports must go to reach the user's outlet. */
tanner_outlet tanner_reporter_open(tanner_reporter *r, tanner_outlet user_outlet);

/* Passes on the last report. `outcome` is that of the input so far. */
tanner_outcome tanner_reporter_finish(tanner_reporter *r, tanner_outcome outcome,
                                      tanner_error *err);

#endif
