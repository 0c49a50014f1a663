/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Kernels that tell how far int8 decoding has come. */
#ifndef TANNER_KERNELS_DECODE_PROGRESS_H
#define TANNER_KERNELS_DECODE_PROGRESS_H

#include "kernels/decode/checks.h"

#include <string.h>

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
} tanner_progress_kernels;

static inline bool tanner_is_erased(const int8_t *values, size_t count)
{
    return values[0] == 0 && memcmp(values, values + 1, count - 1) == 0;
}

TANNER_DECLARE_KERNELS(tanner_progress_kernels, tanner_progress)

#endif
