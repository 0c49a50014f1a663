/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The gain and the noise of BPSK LLRs at any scale, or of the two axes of QPSK, without knowing the
 * bits.
 *
 * Values are +-amplitude in Gaussian noise, and an `snr` is amplitude^2 over the noise's variance:
 * 2 Es/N0 for BPSK, and Es/N0 for QPSK. It follows from the mean magnitude and the mean square.
 * Erasures, infinite values and lone impulses are left out, as are magnitudes beyond 1e-15 to 1e15.
 */
#ifndef TANNER_BASE_SNR_H
#define TANNER_BASE_SNR_H

#include <tanner/base.h>

typedef struct {
    double amplitude, variance, snr;
    double scale; /* Makes log-likelihood ratios of the values. */
} tanner_snr_estimate;

/* A little below where good codes of this rate begin to work. An estimate is poor at a low SNR,
 * and nothing is lost by believing none below this. */
double tanner_snr_least(double rate);

/* From these values alone. `least_snr` may be 0. With nothing to measure, `scale` is 1 and the
 * rest 0. */
tanner_snr_estimate tanner_snr_measure(const float *llrs, size_t count, double least_snr);

/* Whether the values are Gaussian, as far as so many can tell. Erasures alone are too. */
bool tanner_snr_is_noise(const float *llrs, size_t count);

/* Follows a stream. The power is known from a few hundred values and the SNR only from thousands,
 * so each has a running mean of its own, which starts afresh at a step. */
typedef struct {
    double least_snr, memory;
    double power, power_weight, ratio, ratio_weight;
    double snr, snr_ratio; /* The SNR that was last worked out, and from which ratio. */
} tanner_snr_tracker;

/* A good length for a block. */
#define TANNER_SNR_BLOCK 256

tanner_snr_tracker tanner_snr_tracker_start(double least_snr);

/* Takes in the next block, and returns the estimate for that same block. The result depends on
 * where blocks begin, so cut them at fixed offsets. */
tanner_snr_estimate tanner_snr_track(tanner_snr_tracker *tracker, const float *llrs, size_t count);

#endif
