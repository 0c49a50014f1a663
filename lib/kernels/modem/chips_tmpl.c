/* SPDX-License-Identifier: GPL-3.0-or-later */
/* tanner_chip_kernels, as plain loops over a tile of bits, which the compiler vectorises. The
 * interleaver is crossed in loops of their own, which move a whole residual at a time. */
#include "base/memory.h"
#include "kernels/modem/chips.h"
#include "kernels/vec/float_math.h"

#include <math.h>

#define TILE 256
/* The mean of a chip stays so far from 1 that its variance is not rounded to 0. */
#define SUREST_PRIOR 15.0F
#define SUREST_CHIP 1000.0F
/* Below this share of a variance, taking the user's own out of it leaves only rounding errors. */
#define LEAST_SHARE 1e-6F

VEC_INLINE float at_most(float value, float most)
{
    return value < most ? value : most;
}

/* tanh(llr / 2). */
VEC_INLINE float mean_of(float llr)
{
    int32_t power = 0;
    /* Magnitudes compare as their words do. A choice between floats would become a branch here. */
    const int32_t magnitude = (int32_t)as_word(fabsf(llr)), most = (int32_t)as_word(SUREST_PRIOR);
    const float fraction =
        split_exp(-as_float((uint32_t)(magnitude < most ? magnitude : most)), &power);
    const float odds = fraction * whole_power_of_two(power);
    return copysignf((1 - odds) / (1 + odds), llr);
}

VEC_INLINE void detect(const tanner_user_chips *user, const tanner_residual *before, size_t first,
                       size_t count)
{
    _Alignas(64) float pairs[2 * TILE], sums[TILE] = {0};
    for (size_t chip = first; chip < user->spreading * user->length; chip += user->length) {
        const uint32_t *const times = user->times + chip;
        const float *const weights = user->weights + chip;
        float *const state = user->state + chip;
#pragma GCC unroll 8
        for (size_t i = 0; i < count; i++)
            memcpy(pairs + 2 * i, before + times[i], sizeof *before);
        VEC_INDEPENDENT
        for (size_t i = 0; i < count; i++) {
            const float weight = weights[i], mean = state[i], all = pairs[2 * i + 1];
            const float others = all - weight * weight * (1 - mean * mean);
            const float variance = others > LEAST_SHARE * all ? others : LEAST_SHARE * all;
            const float llr = 2 * weight * (pairs[2 * i] + weight * mean) / variance;
            state[i] = copysignf(at_most(fabsf(llr), SUREST_CHIP), llr);
            sums[i] += state[i];
        }
    }
    for (size_t chip = first; chip < user->spreading * user->length; chip += user->length) {
        float *const state = user->state + chip;
        for (size_t i = 0; i < count; i++)
            state[i] = sums[i] - state[i];
    }
    memcpy(user->llrs + first, sums, count * sizeof(float));
}

VEC_INLINE void cancel(const tanner_user_chips *user, tanner_residual *after, size_t first,
                       size_t count)
{
    _Alignas(64) float pairs[2 * TILE], priors[TILE] = {0};
    if (user->priors)
        for (size_t i = 0; i < count; i++)
            priors[i] = isnan(user->priors[first + i]) ? 0 : user->priors[first + i];
    for (size_t chip = first; chip < user->spreading * user->length; chip += user->length) {
        const uint32_t *const times = user->times + chip;
        const float *const weights = user->weights + chip;
        float *const state = user->state + chip;
        VEC_INDEPENDENT
        for (size_t i = 0; i < count; i++) {
            const float weight = weights[i], mean = mean_of(priors[i] + state[i]);
            state[i] = mean;
            pairs[2 * i] = -weight * mean;
            pairs[2 * i + 1] = weight * weight * (1 - mean * mean);
        }
#pragma GCC unroll 8
        for (size_t i = 0; i < count; i++) {
            tanner_residual share;
            memcpy(&share, pairs + 2 * i, sizeof share);
            after[times[i]] += share;
        }
    }
}

static void sweep(const tanner_user_chips *user, const tanner_residual *before,
                  tanner_residual *after)
{
    const tanner_user_chips own = *user;
    for (size_t first = 0; first < own.length; first += TILE) {
        const size_t count = tanner_min(own.length - first, TILE);
        if (before)
            detect(&own, before, first, count);
        if (after)
            cancel(&own, after, first, count);
    }
}

const tanner_chip_kernels VEC_NAME(tanner_chips) = {sweep};
