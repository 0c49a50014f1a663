/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Kernels that weigh patterns of bits against what was received, for 64 instants at a time. */
#ifndef TANNER_KERNELS_DECODE_PATTERNS_H
#define TANNER_KERNELS_DECODE_PATTERNS_H

#include "kernels/kernels.h"

typedef struct {
    /* Turns decisions, 0 or 1, into the support that the received values give them: below 0 where
     * they were overruled. Negative means 1, and `count` is a multiple of 64. */
    void (*support)(int8_t *decisions, const int8_t *received, size_t count);
    /* The lanes in which the saturating sum of `support` over any pattern is below `margin`.
     * Pattern p has the offsets from starts[p] up to starts[p + 1]. */
    uint64_t (*below_margin)(const int8_t *support, const uint32_t *offsets, const uint32_t *starts,
                             size_t patterns, int margin);
} tanner_pattern_kernels;

TANNER_DECLARE_KERNELS(tanner_pattern_kernels, tanner_patterns)

#endif
