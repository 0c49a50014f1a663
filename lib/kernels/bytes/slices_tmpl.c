/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "kernels/bytes/slices.h"
#include "kernels/vec/vec.h"

static bool copy_bits(uint8_t *out, const uint8_t *bits, size_t count)
{
    vec seen = vec_splat(0);
    size_t i = 0;
    for (; i + VEC_LANES <= count; i += VEC_LANES) {
        const vec bytes = vec_load(bits + i);
        seen = vec_or(seen, bytes);
        vec_store(out + i, vec_and(bytes, vec_splat(1)));
    }
    /* Adding 126 makes a byte negative if it is above 1. */
    bool clean = !vec_negative_lanes(vec_add_ceil255(seen, vec_splat(126)));
    for (; i < count; i++) {
        clean &= bits[i] <= 1;
        out[i] = bits[i] & 1;
    }
    return clean;
}

static void slice(uint8_t *sliced, const uint8_t *bits, size_t stride, size_t frames, size_t count)
{
    for (size_t i = 0; i < count; i += VEC_LANES) {
        vec sum = vec_splat(0);
        for (size_t f = frames; f-- > 0;)
            sum = vec_or(vec_add(sum, sum), vec_load(bits + f * stride + i));
        vec_store(sliced + i, sum);
    }
}

static void unslice(uint8_t *bits, const uint8_t *sliced, size_t frame, size_t count)
{
    const vec mask = vec_splat(1 << frame), one = vec_splat(1);
    for (size_t i = 0; i < count; i += VEC_LANES)
        vec_store(bits + i, vec_min(vec_and(vec_load(sliced + i), mask), one));
}

#define WIDEST 8

VEC_INLINE void sum_vectors(uint8_t *base, tanner_sum sum, const uint32_t *offsets, size_t z,
                            int vectors)
{
    vec total[WIDEST];
    VEC_UNROLL
    for (int v = 0; v < vectors; v++)
        total[v] = vec_splat(0);
    for (size_t term = 0; term < sum.terms; term++) {
        VEC_UNROLL
        for (int v = 0; v < vectors; v++)
            total[v] = vec_xor(total[v], vec_load(base + offsets[term] + v * VEC_LANES));
    }
    VEC_UNROLL
    for (int v = vectors - 1; v >= 0; v--) {
        vec_store(base + sum.out + v * VEC_LANES, total[v]);
        vec_store(base + sum.out + z + v * VEC_LANES, total[v]);
    }
}

static void run_sums(uint8_t *base, const tanner_sum *sums, size_t count, const uint32_t *offsets,
                     size_t z)
{
    for (size_t s = 0; s < count; offsets += sums[s++].terms) {
        /* From the end backwards, so that the second copy covers what the first writes past z. */
        size_t left = (z + VEC_LANES - 1) / VEC_LANES;
        for (; left >= WIDEST; left -= WIDEST)
            sum_vectors(base + (left - WIDEST) * VEC_LANES, sums[s], offsets, z, WIDEST);
        if (left & 1)
            sum_vectors(base + (left - 1) * VEC_LANES, sums[s], offsets, z, 1);
        if (left & 2)
            sum_vectors(base + (left & 4) * VEC_LANES, sums[s], offsets, z, 2);
        if (left & 4)
            sum_vectors(base, sums[s], offsets, z, 4);
    }
}

const tanner_slice_kernels VEC_NAME(tanner_slices) = {copy_bits, slice, unslice, run_sums};
