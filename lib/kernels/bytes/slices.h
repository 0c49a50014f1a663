/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Kernels for encoding eight frames at once, frame f in bit f of every byte. They work in whole
 * vectors, so they may read and overwrite TANNER_SLACK bytes past their buffers. */
#ifndef TANNER_KERNELS_BYTES_SLICES_H
#define TANNER_KERNELS_BYTES_SLICES_H

#include "kernels/kernels.h"

/* Sets the plane at offset `out` to the XOR of the planes at the next `terms` offsets. */
typedef struct {
    uint32_t out, terms;
} tanner_sum;

typedef struct {
    /* out[i] = bits[i] & 1. Returns whether no byte was above 1, and keeps within its buffers. */
    bool (*copy_bits)(uint8_t *out, const uint8_t *bits, size_t count);

    /* Bit f of sliced[i] = bits[f * stride + i], which is 0 or 1, for f < frames <= 8. */
    void (*slice)(uint8_t *sliced, const uint8_t *bits, size_t stride, size_t frames, size_t count);

    /* bits[i] = bit `frame` of sliced[i]. */
    void (*unslice)(uint8_t *bits, const uint8_t *sliced, size_t frame, size_t count);

    /* Does the sums in order, z bytes each. Each is stored twice in a row, so that a later term can
     * read it rotated. A term may be the plane being written, or begin less than z before it. */
    void (*run_sums)(uint8_t *base, const tanner_sum *sums, size_t count, const uint32_t *offsets,
                     size_t z);
} tanner_slice_kernels;

TANNER_DECLARE_KERNELS(tanner_slice_kernels, tanner_slices)

#endif
