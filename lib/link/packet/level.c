/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "link/packet/level.h"

#include "link/words.h"

#include <float.h>
#include <string.h>

/* Gaussian noise is above this many times its geometric mean once in 50,000 values. */
#define WILD 8
/* A header without noise says little of the payload, so LLRs get at most this mean. */
#define LARGEST_MEAN 16
#define LEAST_MEAN 1e-3

static uint32_t magnitude_bits(float value)
{
    uint32_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return bits & INT32_MAX;
}

float tanner_level_of(const float *soft, size_t count)
{
    /* The bits of a float rise as its logarithm does, so their mean is the geometric mean. */
    const uint32_t least = magnitude_bits(FLT_MIN), most = magnitude_bits(FLT_MAX);
    uint64_t sum = 0, used = 0;
    for (size_t i = 0; i < count; i++) {
        const uint32_t bits = magnitude_bits(soft[i]), counts = bits >= least && bits <= most;
        sum += counts ? bits : 0;
        used += counts;
    }
    if (used == 0)
        return 1;
    const uint32_t mean_bits = (uint32_t)(sum / used);
    float typical = 0;
    memcpy(&typical, &mean_bits, sizeof typical);

    float power = 0;
    for (size_t i = 0; i < count; i++) {
        const float value = tanner_finite(soft[i] / typical, WILD);
        power += value * value;
    }
    return fminf(typical * sqrtf(power / (float)used), FLT_MAX);
}

float tanner_level_wanted(const float *soft, const uint8_t *bits, size_t count)
{
    double sum = 0, power = 0, used = 0;
    for (size_t i = 0; i < count; i++) {
        sum += bits[i] ? soft[i] : -soft[i];
        power += soft[i] * soft[i];
        used += soft[i] != 0;
    }
    /* A true LLR of mean m has variance 2m. */
    const double signal = sum * sum, noise = power * used - signal;
    const double mean =
        2 * signal < LARGEST_MEAN * noise ? fmax(2 * signal / noise, LEAST_MEAN) : LARGEST_MEAN;
    return (float)sqrt(mean * (mean + 2));
}

void tanner_level_apply(float *restrict out, const float *restrict soft,
                        const uint8_t *restrict whitening, size_t count, float gain, float limit)
{
    for (size_t i = 0; i < count; i++)
        out[i] = tanner_finite(soft[i] * gain, limit) * (float)(1 - 2 * whitening[i]);
}
