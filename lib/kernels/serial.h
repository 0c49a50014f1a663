/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Kernels of the schedules that update a few checks at a time. The edges of those checks lie end to
 * end and fill the lanes. Every array has TANNER_SLACK bytes more, which hold numbers too. */
#ifndef TANNER_KERNELS_SERIAL_H
#define TANNER_KERNELS_SERIAL_H

#include "kernels/isa.h"

#include <string.h>

/* A key is the bits of a float that is not negative, so keys sort as integers. */
/* A smaller change of an LLR is rounding, and earns no update. */
#define TANNER_LEAST_CHANGE 0x1p-14F

static inline int32_t tanner_key(float value)
{
    int32_t key;
    memcpy(&key, &value, sizeof key);
    return key;
}

/* Entries in a group of the ranking's tree, as a power of two. */
#define TANNER_GROUP_BITS 6
#define TANNER_GROUP (1 << TANNER_GROUP_BITS)
#define TANNER_PLACE_MASK (TANNER_GROUP - 1)
#define TANNER_MOST_LEVELS 5
#define TANNER_NO_SLOT UINT32_MAX

/* A tournament tree over numbered slots. Level 0 holds their keys. An entry above it, and the root,
 * holds the best key of a group below, with the winner's place, inverted, in the lowest bits: so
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

/* The bits on some edges, and their posteriors before and after the update that `picked` caused. */
typedef struct {
    const uint32_t *nodes;
    const float *before, *after;
    size_t count;
    uint32_t picked;
} tanner_changes;

typedef struct {
    /* Removes the best key above 0, and returns its slot or TANNER_NO_SLOT. */
    uint32_t (*take)(tanner_ranking *ranking);
    /* Sets keys in turn. */
    void (*set)(tanner_ranking *ranking, const uint32_t *slots, const int32_t *keys, size_t count);

    /* The sizes of the messages. Check c has the edges from starts[c] up to starts[c + 1].
     * `spare` has room for three arrays of `room` values, a multiple of 16. */
    void (*sum_product)(float *sizes, const float *inputs, const uint32_t *starts, size_t checks,
                        float clamp, float *spare, size_t room);

    /* Gives bits the residuals of EDS or modified EDS. One that has not changed keeps its key. */
    void (*rank_bits)(tanner_ranking *ranking, const tanner_slot_map *map,
                      const tanner_changes *changes, bool modified);
} tanner_serial_kernels;

TANNER_DECLARE_KERNELS(tanner_serial_kernels, tanner_serial)

#endif
