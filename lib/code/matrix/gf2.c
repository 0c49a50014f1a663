/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "code/matrix/gf2.h"

#include <string.h>

#define CLEARED SIZE_MAX

bool tanner_basis_init(tanner_basis *basis, size_t bits, size_t record_bits, tanner_pool *pool,
                       tanner_error *err)
{
    *basis = (tanner_basis){.width = tanner_words(bits)};
    basis->words = basis->width + tanner_words(record_bits);
    basis->vectors = tanner_pool_alloc(pool, bits, basis->words * sizeof(uint64_t), err);
    basis->owner = tanner_pool_alloc(pool, bits, sizeof *basis->owner, err);
    return !pool->failed;
}

/* Returns the first bit that the basis cannot clear. */
static size_t clear_bits(const tanner_basis *basis, uint64_t *vector)
{
    for (size_t w = 0; w < basis->width; w++) {
        while (vector[w]) {
            const size_t bit = 64 * w + __builtin_ctzll(vector[w]);
            if (!basis->owner[bit])
                return bit;
            const uint64_t *owner = basis->vectors + (basis->owner[bit] - 1) * basis->words;
            /* Starting at an even word lets each load meet one whole store of the last pass. */
            const size_t from = w & ~(size_t)1;
            tanner_add_words(vector + from, owner + from, basis->words - from);
        }
    }
    return CLEARED;
}

bool tanner_basis_reduce(const tanner_basis *basis, uint64_t *vector)
{
    return clear_bits(basis, vector) == CLEARED;
}

bool tanner_basis_extend(tanner_basis *basis, uint64_t *vector)
{
    const size_t bit = clear_bits(basis, vector);
    if (bit == CLEARED)
        return false;
    memcpy(basis->vectors + basis->rank * basis->words, vector, basis->words * sizeof *vector);
    basis->owner[bit] = (uint32_t)++basis->rank;
    return true;
}

/* Each null vector has one bit that leads no basis vector. The leading bits follow from it. */
void tanner_basis_orthogonals(const tanner_basis *basis, size_t bits, size_t group,
                              uint64_t *weights)
{
    size_t unowned = bits - basis->rank;
    for (size_t bit = bits; bit-- > 0;) {
        weights[bit] = 0;
        if (!basis->owner[bit]) {
            unowned--;
            weights[bit] = (uint64_t)(unowned / 64 == group) << unowned % 64;
            continue;
        }
        const uint64_t *owner = basis->vectors + (basis->owner[bit] - 1) * basis->words;
        uint64_t sum = 0;
        for (size_t w = bit / 64; w < basis->width; w++)
            for (uint64_t set = owner[w]; set; set &= set - 1)
                sum ^= weights[64 * w + __builtin_ctzll(set)];
        weights[bit] = sum;
    }
}
