/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The library's own decoder, flooding noisy frames of zeros so that every column can be watched.
 * A convolutional code is closed into a long ring. */
#ifndef TANNER_DESIGN_TRIAL_H
#define TANNER_DESIGN_TRIAL_H

#include "design/analysis/model.h"

#include <tanner/decode.h>

typedef struct {
    const tanner_code *source;
    const char *mask;
    tanner_code *code; /* A block code with the same checks, which sends every column. */
    tanner_adjacency graph;
    tanner_options *options; /* The caller may add to them. */
    size_t total;            /* The bits of all frames together: 200,000 or a little more. */
    float *llrs;             /* They are 0 where the code or the mask sends nothing. */
    uint8_t *sent;
} tanner_trial;

/* `mask` may be empty, and must outlive the trial. Free the trial after a failure too. */
bool tanner_trial_init(tanner_trial *trial, const tanner_code *code, const char *mask,
                       tanner_error *err);
void tanner_trial_free(tanner_trial *trial);

/* Draws new noise at an Es/N0 in dB. */
bool tanner_trial_transmit(tanner_trial *trial, tanner_channel_type channel, double esn0,
                           uint64_t seed, uint64_t stream, tanner_error *err);

/* The reports have the extrinsic LLR of every column. */
bool tanner_trial_decode(tanner_trial *trial, size_t iterations, tanner_report_sink *sink,
                         void *user, tanner_error *err);

#endif
