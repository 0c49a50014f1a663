/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "kernels/bytes/bytes.h"
#include "kernels/vec/transpose.h"

static void xor_terms(uint8_t *out, const uint8_t *base, const uint32_t *offsets, size_t terms,
                      size_t count)
{
    for (size_t i = 0; i < count; i += VEC_LANES) {
        vec sum = vec_splat(0);
        for (size_t term = 0; term < terms; term++)
            sum = vec_xor(sum, vec_load(base + offsets[term] + i));
        vec_store(out + i, sum);
    }
}

/* Splits VEC_LANES items into `kept` planes, at most `most`. The compiler drops the shuffles that
 * only planes beyond `most` would need. */
VEC_INLINE void split_tile(uint8_t *planes, size_t stride, const uint8_t *interleaved, size_t ways,
                           size_t kept, int most)
{
    vec rows[TILE];
    VEC_UNROLL
    for (int r = 0; r < TILE; r++)
        rows[r] = vec_load_groups(interleaved + r * ways, TILE * ways);
    transpose(rows, TILE);
    VEC_UNROLL
    for (int p = 0; p < most; p++)
        if ((size_t)p < kept)
            vec_store(planes + p * stride, rows[p]);
}

/* The last tile of `count` overlaps the one before it, so that none reaches past the end. */
static size_t tile_start(size_t i, size_t count)
{
    return i + VEC_LANES <= count ? i : count - VEC_LANES;
}

static void split(uint8_t *planes, size_t stride, const uint8_t *interleaved, size_t ways,
                  size_t count)
{
    if (count < VEC_LANES) {
        for (size_t p = 0; p < ways; p++)
            for (size_t i = 0; i < count; i++)
                planes[p * stride + i] = interleaved[i * ways + p];
        return;
    }
    for (size_t next = 0; next < count; next += VEC_LANES) {
        const size_t i = tile_start(next, count);
        for (size_t p = 0; p < ways; p += TILE) {
            uint8_t *to = planes + p * stride + i;
            if (ways - p <= TILE / 2)
                split_tile(to, stride, interleaved + i * ways + p, ways, ways - p, TILE / 2);
            else
                split_tile(to, stride, interleaved + i * ways + p, ways, ways - p, TILE);
        }
    }
}

/* Weaves VEC_LANES items of `kept` planes. Each item is stored as `width` bytes, a power of two
 * of at least `kept`; the excess falls on bytes that a later store puts right. */
VEC_INLINE void interleave_tile(uint8_t *interleaved, const uint8_t *planes, size_t stride,
                                size_t ways, size_t kept, int width)
{
    vec rows[TILE];
    VEC_UNROLL
    for (int p = 0; p < width; p++)
        rows[p] = vec_load(planes + ((size_t)p < kept ? p : 0) * stride);
    transpose(rows, width);

    uint8_t bytes[TILE][VEC_LANES];
    memcpy(bytes, rows, width * sizeof(vec));
    for (int group = 0; group < VEC_LANES; group += TILE) {
        VEC_UNROLL
        for (int i = 0; i < TILE; i++, interleaved += ways)
            memcpy(interleaved, &bytes[i * width / TILE][group + i * width % TILE], width);
    }
}

static void interleave(uint8_t *interleaved, const uint8_t *planes, size_t stride, size_t ways,
                       size_t count)
{
    if (count < VEC_LANES) {
        for (size_t i = 0; i < count; i++)
            for (size_t p = 0; p < ways; p++)
                interleaved[i * ways + p] = planes[p * stride + i];
        return;
    }
    for (size_t next = 0; next < count; next += VEC_LANES) {
        const size_t i = tile_start(next, count);
        uint8_t *to = interleaved + i * ways;
        if (ways <= 4) {
            interleave_tile(to, planes + i, stride, ways, ways, 4);
        } else if (ways <= 8) {
            interleave_tile(to, planes + i, stride, ways, ways, 8);
        } else if (ways <= TILE) {
            interleave_tile(to, planes + i, stride, ways, ways, TILE);
        } else {
            /* Here the last planes overlap too, and nothing is in excess. */
            for (size_t next_plane = 0; next_plane < ways; next_plane += TILE) {
                const size_t p = next_plane + TILE <= ways ? next_plane : ways - TILE;
                interleave_tile(to + p, planes + p * stride + i, stride, ways, TILE, TILE);
            }
        }
    }
}

static void widen(float *restrict floats, const int8_t *steps, size_t count, float step)
{
    for (size_t i = 0; i < count; i++)
        floats[i] = (float)steps[i] * step;
}

const tanner_byte_kernels VEC_NAME(tanner_bytes) = {xor_terms, split, interleave, widen};
