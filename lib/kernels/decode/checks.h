/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The kernels of message passing, shared by the decoders of frames and of streams.
 *
 * Inside a decoder negative means 1, so that a check is the XOR of sign bits at any degree.
 *
 * Each variable node has a posterior and each edge a message, and the posterior is always exactly
 * the channel's LLR plus the node's messages. In int8 an update keeps that true by storing, as the
 * message, only as much as the saturating posterior took. So taking an old message out again is
 * always right, and no setting can make the posteriors drift. */
#ifndef TANNER_KERNELS_DECODE_CHECKS_H
#define TANNER_KERNELS_DECODE_CHECKS_H

#include "kernels/kernels.h"

/* Checks are updated in chunks of this many, whatever the width of the processor's vectors. */
#define TANNER_LANES 64
/* The largest int8 message: two of them differ by less than 128. */
#define TANNER_MESSAGE_LIMIT 63
/* The largest degree that tanner_int8_rule.update takes. */
#define TANNER_FUSED_DEGREE 64
/* How far ahead it fetches the posteriors of a scattered layer. */
#define TANNER_CHUNKS_AHEAD 3

/* `lanes` checks of one degree. Each table has an entry for every chunk and edge, in that order:
 * where its 64 posteriors stand. Messages lie in the same order, 64 to an entry. The lanes that
 * fill up the last chunk hold rubbish, which never reaches the others. */
typedef struct {
    uint32_t degree, lanes;
    const uint32_t *look; /* The posteriors that the checks are computed from. */
    const uint32_t *from; /* Those that the change in a message is added to, ... */
    const uint32_t *to;   /* ... and where the sum goes. */
    /* If not 0, each edge's first chunk is stored again this far on. A load at any rotation of a
     * column of that length then needs no wrapping. */
    uint32_t repeat;
    /* So many edges at the end share a column with an earlier one. */
    uint32_t deferred;
    /* The posteriors lie at random in more memory than a cache holds. `look` must then go on for
     * TANNER_CHUNKS_AHEAD chunks behind the layer. */
    bool scattered;
} tanner_layer;

/* What a decoder does with values apart from the check rule, for one way to store them. */
typedef struct {
    size_t size; /* Of one value. */

    /* Multiplies LLRs by `scale` and holds them within +-limit. NaN becomes 0. Touches
     * nothing past `count`. */
    void (*convert)(void *out, const float *llrs, size_t count, float scale, float limit);
    /* As in bytes.h. */
    void (*split)(void *planes, size_t stride, const void *interleaved, size_t ways, size_t count);

    /* Writes posterior less message: a row of whole chunks for each edge. */
    void (*gather)(void *inputs, const void *posteriors, const void *messages,
                   const tanner_layer *layer);
    /* Replaces messages with `fresh`, laid out as gather writes, one whole edge after another. */
    void (*apply)(void *posteriors, void *messages, const void *fresh, const tanner_layer *layer,
                  size_t first_edge);
    /* Zeroes the messages of the given lanes in `entries` chunks. */
    void (*forget)(void *messages, size_t entries, uint64_t lanes);

    /* The lanes in which a check of any chunk fails; `offsets` is a table as in tanner_layer. */
    uint64_t (*violated)(const void *posteriors, const uint32_t *offsets, size_t degree,
                         size_t lanes);
    /* Hard decisions. May overwrite TANNER_SLACK bytes. */
    void (*decide)(uint8_t *bits, const void *values, size_t count);
    /* Whether any of the first `count` values of any plane is 0. */
    bool (*undecided)(const void *values, size_t stride, size_t planes, size_t count);
    /* How many decisions differ from a received value that is not an erasure. */
    size_t (*corrected)(const void *values, const void *received, size_t count);
    /* Writes each value's LLR, less that of `less` unless it is NULL, times `scale`. */
    void (*to_llrs)(float *llrs, const void *values, const void *less, size_t count, float scale);
} tanner_arithmetic;

/* A mask of the first `count` lanes. */
static inline uint64_t tanner_first_lanes(size_t count)
{
    return count >= TANNER_LANES ? UINT64_MAX : (UINT64_C(1) << count) - 1;
}

TANNER_DECLARE_KERNELS(tanner_arithmetic, tanner_int8)
TANNER_DECLARE_KERNELS(tanner_arithmetic, tanner_llrs)
TANNER_DECLARE_KERNELS(tanner_arithmetic, tanner_ratios)

#endif
