/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Plain loops that the compiler vectorises. */
#include "kernels/checks.h"
#include "kernels/serial.h"
#include "kernels/vec.h"

#include <math.h>

#define FLOATS (VEC_LANES / 4)
#define MANTISSA_BITS 23
#define LN_2 0.693147181F
/* Larger inputs are as good as certain, at any clamp that sum-product takes. */
#define LARGEST_INPUT 40.0F
#define LEAST_DOUBT 1e-18F

VEC_INLINE int32_t larger(int32_t a, int32_t b)
{
    return a > b ? a : b;
}

VEC_INLINE float of_bits(uint32_t bits)
{
    float value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

/* What stands above a key at `index` of its level, if it wins there. */
VEC_INLINE int32_t entry_for(int32_t key, uint32_t index)
{
    return (key & ~TANNER_PLACE_MASK) | (int32_t)(~index & TANNER_PLACE_MASK);
}

VEC_INLINE int32_t best_of_others(const int32_t *level, uint32_t index)
{
    const int32_t *const group = level + (index & ~TANNER_PLACE_MASK);
    const int32_t own = (int32_t)(index & TANNER_PLACE_MASK);
    int32_t best = 0;
    for (int32_t i = 0; i < TANNER_GROUP; i++)
        best = larger(best, entry_for(group[i], (uint32_t)i) & -(i != own));
    return best;
}

static uint32_t take(tanner_ranking *r)
{
    while (r->root > TANNER_PLACE_MASK) {
        uint32_t slot = 0;
        int32_t entry = r->root;
        for (uint32_t level = r->depth; level-- > 0;) {
            slot = slot << TANNER_GROUP_BITS | (~entry & TANNER_PLACE_MASK);
            entry = r->levels[level][slot];
        }
        const bool wins = (entry ^ r->root) <= TANNER_PLACE_MASK;
        if (wins)
            entry = 0;
        /* Each group is read before it is written, so that no load waits for a store. */
        for (uint32_t level = 0, index = slot; level < r->depth; level++) {
            const int32_t others = best_of_others(r->levels[level], index);
            r->levels[level][index] = entry;
            entry = larger(others, entry_for(entry, index));
            index >>= TANNER_GROUP_BITS;
        }
        r->root = entry;
        if (wins)
            return slot;
    }
    return TANNER_NO_SLOT;
}

/* Only a key that wins its group goes further up, which few do. */
VEC_INLINE void set_one(tanner_ranking *r, uint32_t index, int32_t key)
{
    r->levels[0][index] = key;
    for (uint32_t level = 1; level < r->depth; level++) {
        const int32_t entry = entry_for(key, index);
        index >>= TANNER_GROUP_BITS;
        if (entry <= r->levels[level][index])
            return;
        r->levels[level][index] = entry;
    }
    r->root = larger(r->root, entry_for(key, index));
}

static void set(tanner_ranking *ranking, const uint32_t *slots, const int32_t *keys, size_t count)
{
    for (size_t i = 0; i < count; i++)
        set_one(ranking, slots[i], keys[i]);
}

/* e^-x for x from 0 to LARGEST_INPUT: a power of two, and Taylor's series for the rest. */
VEC_INLINE float decay(float x)
{
    const float rounder = 0x1.8p23F, rounded = x * (1 / LN_2) + rounder;
    const float r = (rounded - rounder) * LN_2 - x, r2 = r * r;
    const float series = (1 + r) + r2 * (1.0F / 2 + r * (1.0F / 6)) +
                         r2 * r2 * (1.0F / 24 + r * (1.0F / 120) + r2 * (1.0F / 720));
    return of_bits((uint32_t)tanner_key(series) - ((uint32_t)tanner_key(rounded) << MANTISSA_BITS));
}

/* ln(a / b) for a >= b: a power of two, and the series of 2 atanh for the rest. */
VEC_INLINE float log_ratio(float a, float b)
{
    const int32_t octaves =
        (tanner_key(a) - tanner_key(b) + (1 << (MANTISSA_BITS - 1))) >> MANTISSA_BITS;
    const float near = of_bits((uint32_t)tanner_key(b) + ((uint32_t)octaves << MANTISSA_BITS));
    const float z = (a - near) / (a + near), z2 = z * z;
    return ((float)octaves * LN_2 + 2 * z) +
           z * z2 * (2.0F / 3 + z2 * (2.0F / 5) + z2 * z2 * (2.0F / 7));
}

/* Doubts are 1 - tanh(|x| / 2), which keeps its precision where tanh rounds to 1. */
VEC_INLINE float both(float doubt, float other)
{
    return doubt + other * (1 - doubt);
}

static void sum_product(float *sizes, const float *inputs, const uint32_t *starts, size_t checks,
                        float clamp, float *spare, size_t room)
{
    float *const doubt = spare, *const before = spare + room, *const after = spare + 2 * room;
    const size_t count = starts[checks];
    for (size_t first = 0; first < count; first += FLOATS) {
        VEC_INDEPENDENT
        for (size_t i = first; i < first + FLOATS; i++) {
            const float size = fabsf(inputs[i]);
            const float odds = decay(size < LARGEST_INPUT ? size : LARGEST_INPUT);
            doubt[i] = 2 * odds / (1 + odds);
        }
    }
    for (size_t c = 0; c < checks; c++) {
        float forward = 0, backward = 0;
        for (size_t up = starts[c], down = starts[c + 1], end = down; up < end; up++) {
            before[up] = forward;
            after[--down] = backward;
            forward = both(doubt[up], forward);
            backward = both(doubt[down], backward);
        }
    }
    for (size_t first = 0; first < count; first += FLOATS) {
        VEC_INDEPENDENT
        for (size_t i = first; i < first + FLOATS; i++) {
            const float others = both(before[i], after[i]);
            const float size = log_ratio(2 - others, others > LEAST_DOUBT ? others : LEAST_DOUBT);
            sizes[i] = size < clamp ? size : clamp;
        }
    }
}

VEC_INLINE float at_least_a_change(float value)
{
    return value > TANNER_LEAST_CHANGE ? value : TANNER_LEAST_CHANGE;
}

/* Returns the lanes, of FLOATS from `first` on, that have a new key. */
VEC_INLINE uint64_t residuals(int32_t *keys, uint32_t *slots, tanner_slot_map map,
                              const tanner_changes *c, size_t first, bool modified)
{
    const float *const before = c->before + first, *const after = c->after + first;
    const uint32_t *const nodes = c->nodes + first;
    const float share = modified, rest = 1 - share;
    uint32_t counts[FLOATS];
    for (int i = 0; i < FLOATS; i++) {
        const float change = fabsf(after[i] - before[i]);
        /* A bit that was erased must not lose its turn for that. */
        const float weight = share * at_least_a_change(fabsf(before[i])) + rest;
        keys[i] = tanner_key(change * weight / at_least_a_change(fabsf(after[i] + before[i])));
        slots[i] = tanner_slot_of(map, nodes[i]);
        counts[i] = 0x80U & -((change >= TANNER_LEAST_CHANGE) & tanner_is_ranked(map, nodes[i]) &
                              (nodes[i] != c->picked));
    }
    return vec_negative_lanes(vec_load(counts));
}

static void rank_bits(tanner_ranking *ranking, const tanner_slot_map *map,
                      const tanner_changes *changes, bool modified)
{
    tanner_ranking r = *ranking;
    for (size_t first = 0; first < changes->count; first += FLOATS) {
        int32_t keys[FLOATS];
        uint32_t slots[FLOATS];
        uint64_t lanes = residuals(keys, slots, *map, changes, first, modified) &
                         tanner_first_lanes(4 * (changes->count - first));
        for (; lanes; lanes &= lanes - 1) {
            const int i = __builtin_ctzll(lanes) / 4;
            set_one(&r, slots[i], keys[i]);
        }
    }
    ranking->root = r.root;
}

const tanner_serial_kernels VEC_NAME(tanner_serial) = {take, set, sum_product, rank_bits};
