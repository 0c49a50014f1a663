/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/snr.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

#define SMALLEST 1e-15F
#define LARGEST 1e15F
#define MOST_SNR 1e6
#define TWO_OVER_PI 0.6366197723675814

/* In pure noise, where all are largest, the variances of one value's share in the power, the ratio
 * and the kurtosis. A step is a change of so many standard deviations. */
#define POWER_VARIANCE 2.0
#define RATIO_VARIANCE 0.115
#define KURTOSIS_VARIANCE 24.0
#define STEP 4.0

/* In values. */
#define POWER_MEMORY 2048
#define RATIO_MEMORY 8192
#define RATIO_MEMORY_AFTER_STEP 512
#define FLOAT_SUM 1024

typedef float floats __attribute__((vector_size(16)));
typedef int32_t int32s __attribute__((vector_size(16)));

typedef struct {
    double count, magnitudes, squares;
} moments;

typedef struct {
    int32s count;
    floats magnitudes, squares;
} lane_sums;

static inline void add_four(lane_sums *sums, const float *llrs, float ceiling)
{
    int32s bits;
    memcpy(&bits, llrs, sizeof bits);
    bits &= INT32_MAX;
    const int32s counts = ((floats)bits > SMALLEST) & ((floats)bits < ceiling);
    const floats magnitude = (floats)(bits & counts);
    sums->count -= counts;
    sums->magnitudes += magnitude;
    sums->squares += magnitude * magnitude;
}

static moments sum_below(const float *llrs, size_t count, float ceiling)
{
    moments total = {0};
    for (size_t at = 0; at < count;) {
        lane_sums even = {0}, odd = {0};
        const size_t end = tanner_min(count, at + FLOAT_SUM);
        for (; at + 8 <= end; at += 8) {
            add_four(&even, llrs + at, ceiling);
            add_four(&odd, llrs + at + 4, ceiling);
        }
        if (at < end) {
            float rest[8] = {0};
            memcpy(rest, llrs + at, (end - at) * sizeof *llrs);
            add_four(&even, rest, ceiling);
            add_four(&odd, rest + 4, ceiling);
            at = end;
        }
        for (int lane = 0; lane < 4; lane++) {
            total.count += even.count[lane] + odd.count[lane];
            total.magnitudes += even.magnitudes[lane] + odd.magnitudes[lane];
            total.squares += even.squares[lane] + odd.squares[lane];
        }
    }
    return total;
}

/* The squared mean magnitude over the mean square: 2/pi in noise, and 1 without. Leaving out each
 * value's product with itself removes the bias of a short block. */
static double ratio_of(moments m)
{
    return m.count < 2 ? TWO_OVER_PI
                       : (m.magnitudes * m.magnitudes / m.squares - 1) / (m.count - 1);
}

/* A ratio far below that of noise means that a few values hold most of the power. */
static moments moments_of(const float *llrs, size_t count)
{
    const moments all = sum_below(llrs, count, LARGEST);
    if (ratio_of(all) > 0.5)
        return all;
    const moments quiet = sum_below(llrs, count, (float)(4 * sqrt(all.squares / all.count)));
    return quiet.count >= 0.98 * all.count ? quiet : all;
}

static double ratio_at(double snr)
{
    const double magnitude = sqrt(TWO_OVER_PI) * exp(-snr / 2) + sqrt(snr) * erf(sqrt(snr / 2));
    return magnitude * magnitude / (1 + snr);
}

static double snr_at(double ratio, double least)
{
    double low = fmax(least, 1e-3), high = MOST_SNR;
    if (ratio <= ratio_at(low))
        return low;
    while (high > 1.003 * low) {
        const double middle = sqrt(low * high);
        *(ratio_at(middle) < ratio ? &low : &high) = middle;
    }
    return low;
}

static tanner_snr_estimate estimate_of(double power, double snr)
{
    if (power == 0)
        return (tanner_snr_estimate){.scale = 1};
    const double variance = power / (1 + snr), amplitude = sqrt(snr * variance);
    return (tanner_snr_estimate){amplitude, variance, snr, 2 * amplitude / variance};
}

/* Shannon's limit for real values, and 0.8 dB. */
double tanner_snr_least(double rate)
{
    return 1.2 * (exp2(2 * fmin(rate, 1)) - 1);
}

tanner_snr_estimate tanner_snr_measure(const float *llrs, size_t count, double least_snr)
{
    const moments m = moments_of(llrs, count);
    return estimate_of(m.squares / fmax(m.count, 1), snr_at(ratio_of(m), least_snr));
}

bool tanner_snr_is_noise(const float *llrs, size_t count)
{
    const moments m = sum_below(llrs, count, LARGEST);
    const double excess = ratio_of(m) - TWO_OVER_PI;
    if (m.count < 2 || excess * excess * m.count > STEP * STEP * RATIO_VARIANCE)
        return m.count < 2;
    /* The LLRs of a dense constellation may have that ratio by chance, but not the kurtosis too. */
    const float unit = (float)(m.count / m.squares);
    floats fourths = {0};
    for (size_t at = 0; at + 4 <= count; at += 4) {
        floats values;
        memcpy(&values, llrs + at, sizeof values);
        values *= values * unit;
        fourths += values * values;
    }
    const double kurtosis = (fourths[0] + fourths[1] + fourths[2] + fourths[3]) / m.count - 3;
    return kurtosis * kurtosis * m.count <= STEP * STEP * KURTOSIS_VARIANCE;
}

/* Toward an SNR of 0 the ratio levels off, and more values are needed. */
tanner_snr_tracker tanner_snr_tracker_start(double least_snr)
{
    const double flatness = 1 / fmax(0.25, fmin(least_snr, 1));
    return (tanner_snr_tracker){.least_snr = least_snr,
                                .memory = RATIO_MEMORY * flatness * flatness};
}

static bool is_step(double change, double variance, double count, double weight)
{
    return change * change * count * weight > STEP * STEP * variance * (count + weight);
}

static void merge(double *mean, double *weight, double value, double count, double memory)
{
    *mean += (value - *mean) * count / (*weight + count);
    *weight = fmin(*weight + count, memory);
}

tanner_snr_estimate tanner_snr_track(tanner_snr_tracker *t, const float *llrs, size_t count)
{
    const moments m = moments_of(llrs, count);
    if (m.count == 0)
        return estimate_of(t->power, t->snr);
    const double power = m.squares / m.count, ratio = ratio_of(m);
    if (t->power_weight > 0 && is_step((power - t->power) / sqrt(power * t->power), POWER_VARIANCE,
                                       m.count, t->power_weight)) {
        t->power = t->power_weight = 0;
        t->ratio_weight = fmin(t->ratio_weight, RATIO_MEMORY_AFTER_STEP);
    }
    if (is_step(ratio - t->ratio, RATIO_VARIANCE, m.count, t->ratio_weight))
        t->ratio_weight = 0;
    merge(&t->power, &t->power_weight, power, m.count, POWER_MEMORY);
    merge(&t->ratio, &t->ratio_weight, ratio, m.count, t->memory);

    /* Working out the SNR takes longer than a block does, so it waits for a change that matters. */
    const double tolerance = 0.008 * (1 - t->ratio) * RATIO_MEMORY / t->memory + 1 / MOST_SNR;
    if (t->snr == 0 || fabs(t->ratio - t->snr_ratio) > tolerance) {
        t->snr = snr_at(t->ratio, t->least_snr);
        t->snr_ratio = t->ratio;
    }
    return estimate_of(t->power, t->snr);
}
