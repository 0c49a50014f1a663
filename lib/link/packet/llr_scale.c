/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "link/packet/llr_scale.h"

#include "base/snr.h"
#include "link/codewords.h"

/* A header without noise says little of the payload, so LLRs get at most this mean. */
#define LARGEST_MEAN 16
#define LEAST_MEAN 1e-3

float tanner_llr_rms(const float *llrs, size_t count)
{
    /* Only the power is wanted, and a floor this high spares the search for the ratio. */
    const tanner_snr_estimate estimate = tanner_snr_measure(llrs, count, 1e6);
    const double power = estimate.amplitude * estimate.amplitude + estimate.variance;
    return power > 0 ? (float)sqrt(power) : 1;
}

float tanner_true_llr_rms(const float *llrs, const uint8_t *bits, size_t count)
{
    double sum = 0, power = 0, used = 0;
    for (size_t i = 0; i < count; i++) {
        sum += bits[i] ? llrs[i] : -llrs[i];
        power += llrs[i] * llrs[i];
        used += llrs[i] != 0;
    }
    /* A true LLR of mean m has variance 2m. */
    const double signal = sum * sum, noise = power * used - signal;
    const double mean =
        2 * signal < LARGEST_MEAN * noise ? fmax(2 * signal / noise, LEAST_MEAN) : LARGEST_MEAN;
    return (float)sqrt(mean * (mean + 2));
}

void tanner_scale_llrs(float *restrict out, const float *restrict llrs, size_t count, float gain,
                       float limit, const tanner_scrambler *whitening, size_t offset)
{
    for (size_t i = 0; i < count; i++)
        out[i] = tanner_clip_llr(llrs[i] * gain, limit);
    tanner_scramble_llrs(whitening, offset, out, count);
}
