/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The ranking of the dynamic schedules, in plain loops that the compiler vectorises. */
#include "kernels/decode/residuals.h"

VEC_INLINE int32_t best_of_others(const int32_t *level, uint32_t index)
{
    const int32_t *const group = level + (index & ~TANNER_INDEX_MASK);
    const int32_t own = (int32_t)(index & TANNER_INDEX_MASK);
    int32_t best = 0;
    for (int32_t i = 0; i < TANNER_GROUP; i++)
        best = larger(best, entry_for(group[i], (uint32_t)i) & -(i != own));
    return best;
}

static uint32_t take(tanner_ranking *r)
{
    while (r->root > TANNER_INDEX_MASK) {
        uint32_t slot = 0;
        int32_t entry = r->root;
        for (uint32_t level = r->depth; level-- > 0;) {
            slot = slot << TANNER_GROUP_BITS | (~entry & TANNER_INDEX_MASK);
            entry = r->levels[level][slot];
        }
        const bool wins = (entry ^ r->root) <= TANNER_INDEX_MASK;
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

static void set(tanner_ranking *ranking, const uint32_t *slots, const int32_t *keys, size_t count)
{
    for (size_t i = 0; i < count; i++)
        set_one(ranking, slots[i], keys[i]);
}

static void rank_variables(const tanner_variable_pick *pick, const uint32_t *nodes,
                           const float *before, const float *changes, size_t count)
{
    const tanner_variable_pick p = *pick;
    for (size_t first = 0; first < count; first += FLOATS) {
        int32_t keys[FLOATS];
        for (size_t i = 0; i < FLOATS; i++)
            keys[i] = residual(p, nodes[first + i], before[first + i], changes[first + i]);
        for (size_t i = 0; i < FLOATS && first + i < count; i++)
            if (keys[i] >= 0)
                set_one(p.ranking, tanner_slot_of(p.map, nodes[first + i]), keys[i]);
    }
}

const tanner_serial_kernels VEC_NAME(tanner_serial) = {take, set, rank_variables};
