/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A ring of a stream's latest LLRs, in a byte each, to search in and to decode again. */
#ifndef TANNER_DECODE_STREAM_SYNC_HISTORY_H
#define TANNER_DECODE_STREAM_SYNC_HISTORY_H

#include "kernels/kernels.h"

typedef struct {
    const tanner_kernels *kernels;
    int8_t *ring;
    size_t capacity;
    int64_t end; /* The number of LLRs so far. */
} tanner_history;

/* `scale` is the decoder's, which makes true LLRs of its input. */
void tanner_history_add(tanner_history *h, const float *llrs, size_t count, float scale);

/* Writes the LLRs from `first` on, times `scale`. Those that are not in the ring are erasures. */
void tanner_history_read(const tanner_history *h, int64_t first, size_t count, float scale,
                         float *llrs);

#endif
