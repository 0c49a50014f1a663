/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Makes float soft values of the user's input, and with scale=auto log-likelihood ratios. */
#ifndef TANNER_DECODE_IO_LLR_INPUT_H
#define TANNER_DECODE_IO_LLR_INPUT_H

#include "base/snr.h"
#include "decode/io/depuncture.h"

typedef void tanner_value_sink(void *user, const float *soft, size_t count);

typedef struct {
    const tanner_feeder *feeder; /* Says where frames end. */
    const tanner_kernels *kernels;
    tanner_value_sink *sink;
    void *user;

    int input;      /* A TANNER_INPUT_ type. */
    float bit_size; /* What a hard bit counts for. */
    bool saw_bytes; /* In place of hard bits. */

    bool measures; /* Change it only after tanner_intake_release_held(). */
    tanner_snr_tracker tracker;
    float *buffer; /* Begins with the `held` values of a block that is not yet whole. */
    size_t size, held;
} tanner_intake;

/* tanner_free(intake->buffer) ends it. */
bool tanner_intake_init(tanner_intake *intake, const tanner_feeder *feeder,
                        const tanner_kernels *kernels, int input, tanner_error *err);

void tanner_intake_push(tanner_intake *intake, const void *input, size_t count);

/* Measures what is held as a block of its own, and passes it on. */
void tanner_intake_release_held(tanner_intake *intake);

/* Forgets what was measured. */
void tanner_intake_restart(tanner_intake *intake);

/* The rate of the code and the mask together. */
double tanner_sent_rate(const tanner_feeder *feeder);

#endif
