/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "code/matrix/gf2.h"

#include <string.h>

#define CLEARED SIZE_MAX

bool tanner_basis_init(tanner_basis *basis, size_t bits, size_t record_bits, tanner_error *err)
{
    *basis = (tanner_basis){.width = tanner_words(bits)};
    basis->words = basis->width + tanner_words(record_bits);
    basis->vectors = tanner_alloc(bits, basis->words * sizeof(uint64_t), err);
    basis->owner = tanner_alloc(bits, sizeof *basis->owner, err);
    return basis->vectors && basis->owner;
}

void tanner_basis_free(tanner_basis *basis)
{
    tanner_free(basis->vectors);
    tanner_free(basis->owner);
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
            /* From an even word on, so that each load meets one whole store of the turn before. */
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

/* Each has one of the bits that no vector owns, and the owned bits follow from the top down. */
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
