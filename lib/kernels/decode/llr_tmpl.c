/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "kernels/decode/llr.h"
#include "kernels/vec/vec.h"

#include <math.h>
#include <string.h>

typedef float floats __attribute__((vector_size(VEC_LANES)));

#define WIDTH (sizeof(floats) / sizeof(float))
/* Independent products, which hide each other's latency. */
#define CHAINS 4

static void multiply(float *out, const float *in, size_t count, float factor)
{
    for (size_t i = 0; i < count; i++)
        out[i] = in[i] * factor;
}

static bool from_bits(float *restrict llrs, const uint8_t *bits, size_t count, float magnitude)
{
    uint8_t all = 0;
    for (size_t i = 0; i < count; i++) {
        all |= bits[i];
        llrs[i] = bits[i] & 1 ? magnitude : -magnitude;
    }
    return all <= 1;
}

static bool any_infinite(const float *llrs, size_t count)
{
    int32_t found = 0;
    for (size_t i = 0; i < count; i++)
        found |= fabsf(llrs[i]) == INFINITY;
    return found;
}

static void clip(float *restrict out, const float *in, size_t count, float sign, float limit)
{
    for (size_t i = 0; i < count; i++) {
        const float low = in[i] < limit ? in[i] : limit, within = low > -limit ? low : -limit;
        out[i] = sign * (isnan(in[i]) ? 0 : within);
    }
}

/* Positions mostly come in runs, unless they are interleaved. */
static void scatter(float *restrict sums, const uint32_t *positions, const float *llrs,
                    size_t count)
{
    enum { RUN = 64 };
    for (; count >= RUN; count -= RUN, positions += RUN, llrs += RUN) {
        uint32_t strays = 0;
        for (uint32_t i = 0; i < RUN; i++)
            strays |= positions[i] - i - positions[0];
        float *const run = sums + positions[0];
        if (!strays)
            for (size_t i = 0; i < RUN; i++)
                run[i] += llrs[i];
        else
            for (size_t i = 0; i < RUN; i++)
                sums[positions[i]] += llrs[i];
    }
    for (size_t i = 0; i < count; i++)
        sums[positions[i]] += llrs[i];
}

static void from_int8(int8_t *values, const int8_t *llrs, size_t count, int limit)
{
    const int8_t high = (int8_t)limit, low = (int8_t)-limit;
    VEC_INDEPENDENT
    for (size_t i = 0; i < count; i++) {
        const int8_t below = (int8_t)(llrs[i] < high ? llrs[i] : high);
        values[i] = (int8_t) - (below > low ? below : low);
    }
}

/* This Pade approximant of tanh reaches 1 at 3. */
static void to_means(float *values, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        float x = -0.5F * values[i];
        x = x > 3 ? 3 : x;
        x = x < -3 ? -3 : x;
        values[i] = x * (27 + x * x) / (27 + 9 * x * x);
    }
}

static void correlate(tanner_check_sums *sums, const float *values, const tanner_check_list *checks)
{
    for (size_t shift = 0; shift < TANNER_SHIFT_GROUP; shift += CHAINS * WIDTH) {
        floats by_parity[2][CHAINS] = {0}, squares[CHAINS] = {0};
        for (size_t c = 0; c < checks->count; c++) {
            const uint32_t first = checks->starts[c], end = checks->starts[c + 1];
            floats products[CHAINS], factor;
            for (size_t i = 0; i < CHAINS; i++)
                products[i] = (floats){0} + 1;
            for (uint32_t e = first; e < end; e++) {
                for (size_t i = 0; i < CHAINS; i++) {
                    memcpy(&factor, values + shift + checks->offsets[e] + i * WIDTH, sizeof factor);
                    products[i] *= factor;
                }
            }
            for (size_t i = 0; i < CHAINS; i++) {
                by_parity[(end - first) % 2][i] += products[i];
                squares[i] += products[i] * products[i];
            }
        }
        memcpy(sums->even + shift, by_parity[0], sizeof squares);
        memcpy(sums->odd + shift, by_parity[1], sizeof squares);
        memcpy(sums->squares + shift, squares, sizeof squares);
    }
}

const tanner_llr_kernels VEC_NAME(tanner_llr_ops) = {multiply, from_bits, any_infinite, clip,
                                                     scatter,  from_int8, to_means,     correlate};
