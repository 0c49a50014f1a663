/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Kernels of the schedules that update a few checks at a time. The edges of those checks lie end to
 * end and fill the lanes. Every array has TANNER_SLACK bytes more, which hold numbers too. */
#ifndef TANNER_KERNELS_DECODE_SERIAL_H
#define TANNER_KERNELS_DECODE_SERIAL_H

#include "kernels/kernels.h"

#include <string.h>

/* A smaller change of an LLR is rounding, and earns no update. */
#define TANNER_LEAST_CHANGE 0x1p-14F

/* A key is the bits of a float that is not negative, so keys sort as integers. */
static inline int32_t tanner_key(float value)
{
    int32_t key;
    memcpy(&key, &value, sizeof key);
    return key;
}

/* Entries in a group of the ranking's tree, as a power of two. */
#define TANNER_GROUP_BITS 6
#define TANNER_GROUP (1 << TANNER_GROUP_BITS)
#define TANNER_INDEX_MASK (TANNER_GROUP - 1)
#define TANNER_MOST_LEVELS 5
#define TANNER_NO_SLOT UINT32_MAX

/* A tournament tree over numbered slots. Level 0 holds their keys. An entry above it, and the root,
 * holds the best key of a group below, with the winner's index, inverted, in the lowest bits: so
 * the way down needs no comparisons, and the lowest slot wins a tie.
 *
 * Lowering a key leaves the entries above it too high. That is put right only if they come to win,
 * which makes a change of key a few steps without a branch. */
typedef struct {
    int32_t *levels[TANNER_MOST_LEVELS];
    uint32_t depth;
    int32_t root;
} tanner_ranking;

/* Of a ring of numbered nodes, `count` from `first` on are ranked. */
typedef struct {
    uint32_t first, count, origin, mask;
} tanner_slot_map;

static inline bool tanner_is_ranked(tanner_slot_map map, uint32_t node)
{
    return node - map.first < map.count;
}

static inline uint32_t tanner_slot_of(tanner_slot_map map, uint32_t node)
{
    return (node + map.origin) & map.mask;
}

/* A term of a row: from the check's instant to the variable's posterior, and to its node. */
typedef struct {
    int32_t offset;
    uint32_t node;
} tanner_edge;

/* Where a check's values stand. Its edges count from `posteriors` and `node`. */
typedef struct {
    float *posteriors, *messages;
    const tanner_edge *edges;
    uint32_t degree, node;
} tanner_check_node;

typedef struct {
    uint32_t instant, row;
    float *messages;
    int32_t parity; /* The sign bit is the XOR of the inputs' signs. */
} tanner_batched_check;

/* Checks whose messages are computed together, from the same posteriors. */
typedef struct {
    size_t count, room; /* Checks in it, and the most edges. */
    tanner_batched_check *checks;
    uint32_t *starts; /* Check c has the edges from starts[c] up to starts[c + 1]. */
    /* For each edge. */
    float *before, *inputs, *magnitudes, *changes;
    uint32_t *nodes;
    int32_t *keys;
    float *spare; /* Three more such arrays, for the rule. */
} tanner_check_batch;

/* The most edges, and the most checks of a variable node, that `narrow_pick` takes. */
#define TANNER_NARROW 8

/* A pick of EDS or modified EDS. */
typedef struct {
    tanner_ranking *ranking;
    tanner_slot_map map;
    uint32_t node;
    bool modified;
} tanner_variable_pick;

typedef struct {
    /* Removes the best key above 0, and returns its slot or TANNER_NO_SLOT. */
    uint32_t (*take)(tanner_ranking *ranking);
    /* Sets keys in turn. */
    void (*set)(tanner_ranking *ranking, const uint32_t *slots, const int32_t *keys, size_t count);

    /* Gives variable nodes their residuals, from their posteriors and the changes in them. One that
     * has not changed keeps its key. */
    void (*rank_variables)(const tanner_variable_pick *pick, const uint32_t *nodes,
                           const float *before, const float *changes, size_t count);
} tanner_serial_kernels;

TANNER_DECLARE_KERNELS(tanner_serial_kernels, tanner_serial)

#endif
