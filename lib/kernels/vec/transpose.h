/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Transposing bytes in registers, within each group of 16 lanes. */
#ifndef TANNER_KERNELS_VEC_TRANSPOSE_H
#define TANNER_KERNELS_VEC_TRANSPOSE_H

#include "kernels/vec/vec.h"

#define TILE 16

/* Turns `count` rows, a power of two up to 16, into 16 items of `count` bytes that follow each
 * other through the rows. Each round is a perfect shuffle: it rotates a byte's index by one bit. */
VEC_INLINE void transpose(vec *rows, int count)
{
    VEC_UNROLL
    for (int done = 1; done < count; done *= 2) {
        vec zipped[TILE];
        VEC_UNROLL
        for (int r = 0; r < count / 2; r++) {
            zipped[2 * r] = vec_zip_low(rows[r], rows[r + count / 2]);
            zipped[2 * r + 1] = vec_zip_high(rows[r], rows[r + count / 2]);
        }
        VEC_UNROLL
        for (int r = 0; r < count; r++)
            rows[r] = zipped[r];
    }
}

#endif
