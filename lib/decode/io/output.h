/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Turns an engine's reports into the user's: picks the LLRs that `span` names, and removes marked
 * padding. */
#ifndef TANNER_DECODE_IO_OUTPUT_H
#define TANNER_DECODE_IO_OUTPUT_H

#include "base/pool.h"
#include "decode/engine.h"

typedef struct {
    const tanner_code *code;
    bool marked, spans_sent;
    float *soft; /* NULL without soft output. */

    /* With marked padding a report is held until it proves not to be the last. */
    tanner_report held;
    uint8_t *held_bits, *held_word;
    bool holding;
    tanner_outlet user_outlet;
} tanner_output_stage;

/* For reports of at most `longest` bits. The caller tests `memory` afterwards. */
void tanner_output_init(tanner_output_stage *r, const tanner_code *code,
                        const tanner_settings *settings, size_t longest, tanner_pool *memory,
                        tanner_error *err);

/* Returns the outlet through which reports reach the user's. */
tanner_outlet tanner_output_open(tanner_output_stage *r, tanner_outlet user_outlet);

/* Passes on the last report. `outcome` is that of the input so far. */
tanner_outcome tanner_output_finish(tanner_output_stage *r, tanner_outcome outcome,
                                    tanner_error *err);

#endif
