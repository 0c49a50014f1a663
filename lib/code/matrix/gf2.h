/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Vectors over GF(2), 64 bits to a word, and a basis of them. */
#ifndef TANNER_CODE_MATRIX_GF2_H
#define TANNER_CODE_MATRIX_GF2_H

#include "base/pool.h"

static inline size_t tanner_words(size_t bits)
{
    return tanner_divide_up(bits, 64);
}

static inline bool tanner_bit(const uint64_t *vector, size_t index)
{
    return vector[index / 64] >> index % 64 & 1;
}

static inline void tanner_flip(uint64_t *vector, size_t index)
{
    vector[index / 64] ^= UINT64_C(1) << index % 64;
}

static inline void tanner_add_words(uint64_t *restrict sum, const uint64_t *restrict other,
                                    size_t words)
{
    for (size_t w = 0; w < words; w++)
        sum[w] ^= other[w];
}

/* Independent vectors in echelon form. A vector has `width` words that count, and then a *record*.
 * Row operations change the record too, so it can tell which inputs the vector is the sum of. */
typedef struct {
    size_t width, words, rank;
    uint64_t *vectors;
    uint32_t *owner; /* For each bit, 1 + the vector whose lowest bit it is, or 0. */
} tanner_basis;

bool tanner_basis_init(tanner_basis *basis, size_t bits, size_t record_bits, tanner_pool *pool,
                       tanner_error *err);

/* Adds vectors of the basis to `vector`, and tells whether that cleared all but its record. */
bool tanner_basis_reduce(const tanner_basis *basis, uint64_t *vector);

/* Reduces `vector`, and keeps it if it is independent. Returns whether it was kept. */
bool tanner_basis_extend(tanner_basis *basis, uint64_t *vector);

/* Writes 64 vectors of a basis of the null space, from number 64 * `group` on. They have `bits`
 * bits, and bit b of weights[i] is bit i of vector b. */
void tanner_basis_orthogonals(const tanner_basis *basis, size_t bits, size_t group,
                              uint64_t *weights);

#endif
