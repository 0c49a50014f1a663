/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "kernels/decode/checks.h"
#include "kernels/decode/patterns.h"
#include "kernels/vec/vec.h"

#define VECTORS (TANNER_LANES / VEC_LANES)

static void correlate(int8_t *decisions, const int8_t *received, size_t count)
{
    const vec zero = vec_splat(0);
    for (size_t i = 0; i < count; i += VEC_LANES) {
        const vec value = vec_load(received + i);
        vec_store(decisions + i,
                  vec_select_eq(vec_load(decisions + i), zero, value, vec_sub_sat(zero, value)));
    }
}

static uint64_t below_margin(const int8_t *correlation, const uint32_t *offsets,
                             const uint32_t *starts, size_t patterns, int margin)
{
    uint64_t lanes = 0;
    for (size_t p = 0; p < patterns; p++) {
        vec sums[VECTORS];
        for (int v = 0; v < VECTORS; v++)
            sums[v] = vec_splat(-margin);
#pragma GCC unroll 4
        for (size_t i = starts[p]; i < starts[p + 1]; i++)
            for (int v = 0; v < VECTORS; v++)
                sums[v] = vec_add_sat(sums[v], vec_load(correlation + offsets[i] + v * VEC_LANES));
        for (int v = 0; v < VECTORS; v++)
            lanes |= vec_negative_lanes(sums[v]) << v * VEC_LANES;
    }
    return lanes;
}

const tanner_pattern_kernels VEC_NAME(tanner_patterns) = {correlate, below_margin};
