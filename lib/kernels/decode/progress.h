/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Kernels that tell how far int8 decoding has come. */
#ifndef TANNER_KERNELS_DECODE_PROGRESS_H
#define TANNER_KERNELS_DECODE_PROGRESS_H

#include "kernels/decode/checks.h"

/* A count for each of a set of frames. Frame f has the lanes `first_lanes << f`. */
typedef struct {
    uint32_t *counts;
    uint64_t frames, first_lanes;
} tanner_tally;

typedef struct {
    /* Adds the checks of a layer that fail; `offsets` stands in for its `look`. With their
     * `messages`, it tests the checks' inputs and not the posteriors. */
    void (*count_failing)(const tanner_tally *tally, const int8_t *posteriors,
                          const int8_t *messages, const uint32_t *offsets,
                          const tanner_layer *layer);
    /* Which of the `chunks` of a layer, a bit for each, have a check that fails or a posterior
     * whose magnitude is below `weak`. */
    uint32_t (*unsettled)(const int8_t *posteriors, const tanner_layer *layer, uint32_t chunks,
                          int weak);
} tanner_progress_kernels;

TANNER_DECLARE_KERNELS(tanner_progress_kernels, tanner_progress)

#endif
