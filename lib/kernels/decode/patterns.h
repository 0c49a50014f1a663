/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Kernels that weigh patterns of bits against the channel's LLRs, for 64 instants at a time. */
#ifndef TANNER_KERNELS_DECODE_PATTERNS_H
#define TANNER_KERNELS_DECODE_PATTERNS_H

#include "kernels/kernels.h"

typedef struct {
    /* Turns decisions, 0 or 1, into their correlation with the channel's LLRs, which is below 0
     * where an LLR was overruled. A negative LLR means 1, and `count` is a multiple of 64. */
    void (*correlate)(int8_t *decisions, const int8_t *received, size_t count);
    /* Returns the lanes in which the saturating sum of `correlation` over any pattern is below
     * `margin`. Pattern p has the offsets from starts[p] up to starts[p + 1]. */
    uint64_t (*below_margin)(const int8_t *correlation, const uint32_t *offsets,
                             const uint32_t *starts, size_t patterns, int margin);
} tanner_pattern_kernels;

TANNER_DECLARE_KERNELS(tanner_pattern_kernels, tanner_patterns)

#endif
