/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The residual of a variable node, and how a key enters a ranking. The templates of the serial
 * schedules and of the rules both inline these. */
#ifndef TANNER_KERNELS_DECODE_RESIDUALS_H
#define TANNER_KERNELS_DECODE_RESIDUALS_H

#include "kernels/decode/serial.h"
#include "kernels/vec/float_math.h"

#include <math.h>

#define FLOATS (VEC_LANES / 4)

VEC_INLINE int32_t larger(int32_t a, int32_t b)
{
    return a > b ? a : b;
}

/* What stands above a key at `index` of its level, if it wins there. */
VEC_INLINE int32_t entry_for(int32_t key, uint32_t index)
{
    return (key & ~TANNER_INDEX_MASK) | (int32_t)(~index & TANNER_INDEX_MASK);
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

VEC_INLINE float variable_residual(float before, float change, bool weighted)
{
    /* A variable that was erased must not lose its turn for that. */
    const float share = weighted,
                weight = share * float_max(fabsf(before), TANNER_LEAST_CHANGE) + (1 - share);
    return fabsf(change) * weight / float_max(fabsf(2 * before + change), TANNER_LEAST_CHANGE);
}

/* The key of a variable node, or -1 if it keeps the one it has. */
VEC_INLINE int32_t residual(tanner_variable_pick pick, uint32_t node, float before, float change)
{
    return tanner_key(variable_residual(before, change, pick.modified)) |
           -((fabsf(change) < TANNER_LEAST_CHANGE) | !tanner_is_ranked(pick.map, node) |
             (node == pick.node));
}

#endif
