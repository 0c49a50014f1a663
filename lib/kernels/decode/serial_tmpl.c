/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Plain loops that the compiler vectorises. */
#include "kernels/decode/serial.h"
#include "kernels/vec/float_math.h"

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

VEC_INLINE void raise_entry(tanner_ranking *r, uint32_t level, uint32_t below, int32_t key)
{
    int32_t *const entry = &r->levels[level][below >> TANNER_GROUP_BITS];
    *entry = larger(*entry, entry_for(key, below));
}

/* Every tree has two levels at least. */
VEC_INLINE void set_one(tanner_ranking *r, uint32_t slot, int32_t key)
{
    uint32_t index = slot >> TANNER_GROUP_BITS;
    r->levels[0][slot] = key;
    raise_entry(r, 1, slot, key);
    for (uint32_t level = 2; level < r->depth; level++, index >>= TANNER_GROUP_BITS)
        raise_entry(r, level, index, key);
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
    return as_float(as_word(series) - (as_word(rounded) << MANTISSA_BITS));
}

/* ln(a / b) for a >= b: a power of two, and the series of 2 atanh for the rest. */
VEC_INLINE float log_ratio(float a, float b)
{
    const int32_t octaves =
        (tanner_key(a) - tanner_key(b) + (1 << (MANTISSA_BITS - 1))) >> MANTISSA_BITS;
    const float near = as_float(as_word(b) + ((uint32_t)octaves << MANTISSA_BITS));
    const float z = (a - near) / (a + near), z2 = z * z;
    return ((float)octaves * LN_2 + 2 * z) +
           z * z2 * (2.0F / 3 + z2 * (2.0F / 5) + z2 * z2 * (2.0F / 7));
}

/* Doubts are 1 - tanh(|x| / 2), which keeps its precision where tanh rounds to 1. */
VEC_INLINE float both(float doubt, float other)
{
    return doubt + other * (1 - doubt);
}

VEC_INLINE float doubt_of(float input)
{
    const float size = fabsf(input), odds = decay(size < LARGEST_INPUT ? size : LARGEST_INPUT);
    return 2 * odds / (1 + odds);
}

VEC_INLINE float size_of(float doubt, float clamp)
{
    const float size = log_ratio(2 - doubt, doubt > LEAST_DOUBT ? doubt : LEAST_DOUBT);
    return size < clamp ? size : clamp;
}

static void sum_product(float *sizes, const float *inputs, const uint32_t *starts, size_t checks,
                        float clamp, float *spare, size_t room)
{
    float *const doubt = spare, *const before = spare + room, *const after = spare + 2 * room;
    const size_t count = starts[checks];
    for (size_t first = 0; first < count; first += FLOATS) {
        VEC_INDEPENDENT
        for (size_t i = first; i < first + FLOATS; i++)
            doubt[i] = doubt_of(inputs[i]);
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
        for (size_t i = first; i < first + FLOATS; i++)
            sizes[i] = size_of(both(before[i], after[i]), clamp);
    }
}

VEC_INLINE float at_least_a_change(float value)
{
    return value > TANNER_LEAST_CHANGE ? value : TANNER_LEAST_CHANGE;
}

/* The key of a bit, or -1 if it keeps the one it has. */
VEC_INLINE int32_t residual(tanner_pick pick, uint32_t node, float before, float change)
{
    /* A bit that was erased must not lose its turn for that. */
    const float share = pick.modified,
                weight = share * at_least_a_change(fabsf(before)) + (1 - share);
    const float size = fabsf(change), sum = at_least_a_change(fabsf(2 * before + change));
    return tanner_key(size * weight / sum) |
           -((size < TANNER_LEAST_CHANGE) | !tanner_is_ranked(pick.map, node) |
             (node == pick.node));
}

static void rank_bits(const tanner_pick *pick, const uint32_t *nodes, const float *before,
                      const float *changes, size_t count)
{
    const tanner_pick p = *pick;
    for (size_t first = 0; first < count; first += FLOATS) {
        int32_t keys[FLOATS];
        for (size_t i = 0; i < FLOATS; i++)
            keys[i] = residual(p, nodes[first + i], before[first + i], changes[first + i]);
        for (size_t i = 0; i < FLOATS && first + i < count; i++)
            if (keys[i] >= 0)
                set_one(p.ranking, tanner_slot_of(p.map, nodes[first + i]), keys[i]);
    }
}

/* Unrolled, a loop over the lanes would not become one vector. */
#define LANES_LOOP _Pragma("GCC unroll 1")

typedef struct {
    float messages[TANNER_NARROW], changes[TANNER_NARROW];
    int32_t keys[TANNER_NARROW];
    uint32_t slots[TANNER_NARROW];
} narrow_result;

typedef int32_t narrow_vector __attribute__((vector_size(4 * TANNER_NARROW)));

/* Each lane gets the bits of the lane `distance` away, a power of two. */
VEC_INLINE void swap_lanes(void *out, const void *in, int distance)
{
    narrow_vector v;
    memcpy(&v, in, sizeof v);
    v = distance == 1   ? (narrow_vector){v[1], v[0], v[3], v[2], v[5], v[4], v[7], v[6]}
        : distance == 2 ? (narrow_vector){v[2], v[3], v[0], v[1], v[6], v[7], v[4], v[5]}
                        : (narrow_vector){v[4], v[5], v[6], v[7], v[0], v[1], v[2], v[3]};
    memcpy(out, &v, sizeof v);
}

VEC_INLINE void compute_narrow(narrow_result *restrict result, tanner_pick pick, tanner_site check,
                               float clamp)
{
    /* A lane's `group` is itself and its `others`, and doubles in each round. */
    float before[TANNER_NARROW], group[TANNER_NARROW], others[TANNER_NARROW], far[TANNER_NARROW];
    int32_t own[TANNER_NARROW], signs[TANNER_NARROW], far_signs[TANNER_NARROW];
    uint32_t nodes[TANNER_NARROW];
    narrow_vector gathered, low, high;
    VEC_UNROLL
    for (int i = 0; i < TANNER_NARROW; i++)
        gathered[i] = tanner_key(check.posteriors[check.links[i].place]);
    memcpy(before, &gathered, sizeof before);
    memcpy(&low, check.links, sizeof low);
    memcpy(&high, check.links + TANNER_NARROW / 2, sizeof high);
    gathered = (narrow_vector){low[1], low[3], low[5], low[7], high[1], high[3], high[5], high[7]};
    memcpy(nodes, &gathered, sizeof nodes);
    LANES_LOOP
    for (int i = 0; i < TANNER_NARROW; i++) {
        const float input = before[i] - check.messages[i];
        const int32_t present = -(i < (int)check.degree);
        group[i] = as_float((uint32_t)(tanner_key(doubt_of(input)) & present));
        signs[i] = own[i] = tanner_key(input) & present;
    }
    VEC_UNROLL
    for (int distance = 1; distance < TANNER_NARROW; distance *= 2) {
        swap_lanes(far, group, distance);
        swap_lanes(far_signs, signs, distance);
        LANES_LOOP
        for (int i = 0; i < TANNER_NARROW; i++) {
            others[i] = distance == 1 ? far[i] : both(others[i], far[i]);
            group[i] = both(group[i], far[i]);
            signs[i] ^= far_signs[i];
        }
    }
    LANES_LOOP
    for (int i = 0; i < TANNER_NARROW; i++) {
        const int32_t sign = (signs[i] ^ own[i]) & INT32_MIN;
        const uint32_t node = check.node + nodes[i];
        result->messages[i] = as_float((uint32_t)(tanner_key(size_of(others[i], clamp)) ^ sign));
        result->changes[i] = result->messages[i] - check.messages[i];
        result->keys[i] = residual(pick, node, before[i], result->changes[i]);
        result->slots[i] = tanner_slot_of(pick.map, node);
    }
}

static void narrow_pick(const tanner_pick *pick, const tanner_site *checks, size_t count,
                        float clamp)
{
    narrow_result results[TANNER_NARROW];
    tanner_ranking ranking = *pick->ranking;
    for (size_t c = 0; c < count; c++)
        __builtin_prefetch(checks[c].messages);
    for (size_t c = 0; c < count; c++)
        compute_narrow(&results[c], *pick, checks[c], clamp);
    for (size_t c = 0; c < count; c++) {
        const tanner_site check = checks[c];
        const narrow_result *const result = &results[c];
        for (size_t e = 0; e < check.degree; e++) {
            check.posteriors[check.links[e].place] += result->changes[e];
            check.messages[e] = result->messages[e];
            if (result->keys[e] >= 0)
                set_one(&ranking, result->slots[e], result->keys[e]);
        }
    }
    pick->ranking->root = ranking.root;
}

const tanner_serial_kernels VEC_NAME(tanner_serial) = {take, set, sum_product, rank_bits,
                                                       narrow_pick};
