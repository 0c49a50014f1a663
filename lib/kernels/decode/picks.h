/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Kernels of the serial schedules that take many picks at once.
 *
 * Each node has a *key* of one byte, which grows with its residual and is 0 if it has none. A sweep
 * computes every check as the layered schedule does, but sends only the messages of those whose
 * keys reach a threshold. Each frame in the lanes has a threshold of its own. */
#ifndef TANNER_KERNELS_DECODE_PICKS_H
#define TANNER_KERNELS_DECODE_PICKS_H

#include "kernels/decode/checks.h"

#define TANNER_LARGEST_KEY 254
/* The threshold of a lane that a sweep must leave as it is. */
#define TANNER_NO_PICKS 255

/* For each lane of a chunk, the keys that a sweep picks. */
typedef struct {
    uint8_t least[TANNER_LANES], most[TANNER_LANES];
} tanner_key_range;

/* `rows` rows of `length` keys. */
typedef struct {
    uint8_t *first;
    size_t rows, stride, length;
} tanner_keys;

/* A layer between tanner_check_processor_propose() and `apply`. A message that is not picked is
 * replaced in `fresh` by the old one. */
typedef struct {
    const tanner_layer *layer;
    const void *posteriors, *messages;
    void *fresh;
    const tanner_key_range *range;
    /* The edges that lane i of chunk c sends are added to sent[c * sent_stride + i]. */
    uint32_t *sent;
    size_t sent_stride;
} tanner_proposal;

/* Those that depend on how values are stored. */
typedef struct {
    /* Picks each check by its own key. */
    void (*pick_checks)(const tanner_proposal *proposal, const uint8_t *keys);
    /* Picks the checks of the variable nodes in range. `look` is a table as in tanner_layer. */
    void (*pick_variables)(const tanner_proposal *proposal, const uint8_t *keys,
                           const uint32_t *look);
    /* Picks each message that would change enough, or with `whole` its check. A check's key becomes
     * its largest change, sent or not. Picks raise residuals that the same sweep then takes, and
     * this way the next threshold allows for those. */
    void (*pick_changes)(const tanner_proposal *proposal, uint8_t *keys, bool whole);

    /* These take whole chunks, and `unit` is the steps to the LLR unit. The first key of a variable
     * node, in the given lanes, is the magnitude of its posterior. */
    void (*seed_variables)(uint8_t *keys, const void *posteriors, size_t count, uint64_t lanes,
                           float unit);
    /* After a sweep: a node that was picked loses its key, and any other that has changed gets the
     * residual of EDS, or if `weighted` of modified EDS. */
    void (*rank_variables)(uint8_t *keys, const void *before, const void *after, size_t count,
                           const tanner_key_range *range, bool weighted, float unit);
} tanner_pick_arithmetic;

typedef struct {
    tanner_pick_arithmetic int8, llrs, ratios;

    /* Finds for each frame the largest threshold that `wanted` of its keys reach. Lane i belongs to
     * frame i % `frames`, a power of two. */
    void (*find_least)(uint8_t least[TANNER_LANES], tanner_keys keys, size_t frames, size_t wanted);
    /* For wbf-layered: a check's key, in the given lanes, is the distance between the two least
     * reliable of its bits. A bit's reliability is its `sum`, negated where its LLR is negative. */
    void (*rank_checks)(uint8_t *keys, const float *llrs, const float *sums,
                        const tanner_layer *layer, uint64_t lanes);
} tanner_pick_kernels;

TANNER_DECLARE_KERNELS(tanner_pick_kernels, tanner_pick_ops)

#endif
