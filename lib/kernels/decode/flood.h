/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Kernels for flooding a stream whose messages lie along time, a plane for each edge. They may read
 * TANNER_SLACK bytes past their input. */
#ifndef TANNER_KERNELS_DECODE_FLOOD_H
#define TANNER_KERNELS_DECODE_FLOOD_H

#include "kernels/kernels.h"

typedef struct {
    /* Writes the variable-to-check messages, each a posterior less the check's own message. It may
     * fill up the last chunk. */
    void (*subtract)(void *inputs, const void *posteriors, const void *messages, size_t count);
    /* Stores the check-to-variable messages that a rule gave. */
    void (*store)(void *messages, const void *fresh, size_t count);
    /* Adds `terms` rows of messages to the channel's LLRs. Only the sum saturates. */
    void (*accumulate)(void *posteriors, const void *received, const void *const *messages,
                       size_t terms, size_t count);

    /* out[i] = values[offsets[i] + i]. */
    void (*gather)(void *out, const void *values, const uint32_t *offsets, size_t count);
    /* Puts `*filler` where `present` is 0. */
    void (*fill_gaps)(void *values, const uint8_t *present, const void *filler, size_t count);
} tanner_flood;

/* Each tanner_arithmetic has its kernels. */
typedef struct {
    tanner_flood int8, llrs, ratios;
} tanner_floods;

TANNER_DECLARE_KERNELS(tanner_floods, tanner_flood_kernels)

#endif
