/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Kernels on complex samples, for the radio. Unless it says otherwise, an output overlaps no input.
 */
#ifndef TANNER_KERNELS_MODEM_SAMPLES_H
#define TANNER_KERNELS_MODEM_SAMPLES_H

#include "kernels/kernels.h"

#include <complex.h>

#define TANNER_PHASE_GROUP 32 /* Symbols whose carrier phase is estimated together. */
#define TANNER_TAP_MULTIPLE 8 /* A filter's length is a multiple of this. */
#define TANNER_BAND 16        /* Bins of a spectrum that are summed up together. */
#define TANNER_LARGEST_SAMPLE 1e15F

#define TANNER_RADII 64          /* Entries of a table over the magnitude, */
#define TANNER_RADIUS_STEP 0.04F /* which are so far apart. */
#define TANNER_PHASE_STATES 128
#define TANNER_PHASE_REACH 8

typedef float complex tanner_iq;

/* A polyphase filter with real taps, each of which stands twice, for I and for Q. Phase p delays by
 * p / `phases` of a sample. With `has_slope`, each phase is followed by its derivative. */
typedef struct {
    float *taps;
    size_t length, phases;
    bool has_slope;
} tanner_filter;

/* Indices of samples with a fraction, which is their lower 32 bits. */
#define TANNER_WHOLE_SAMPLE 4294967296.0

typedef struct {
    /* Subtracts `dc`, and writes 0 for what is not finite or too large. Returns how many were. */
    size_t (*clean)(tanner_iq *out, const tanner_iq *in, size_t count, tanner_iq dc);
    tanner_iq (*sum)(const tanner_iq *in, size_t count);
    /* The sum of a times the conjugate of b. */
    tanner_iq (*dot)(const tanner_iq *a, const tanner_iq *b, size_t count);
    /* Writes a, or its conjugate, times b. */
    void (*multiply)(tanner_iq *out, const tanner_iq *a, const tanner_iq *b, size_t count,
                     bool conjugates);
    void (*add_scaled)(tanner_iq *sum, const tanner_iq *in, size_t count, tanner_iq factor);
    /* Multiplies in place, and writes 0 where the magnitude would exceed `limit`. */
    void (*scale)(tanner_iq *values, size_t count, tanner_iq factor, float limit);

    /* Output i filters the samples from index `first` + i `step` on. `slopes` is written if the
     * filter has them. */
    void (*filter)(tanner_iq *out, tanner_iq *slopes, const tanner_iq *in, uint64_t first,
                   uint64_t step, size_t count, const tanner_filter *filter);

    /* For each band of a spectrum, the sum of the powers of its bins, and the largest of `powers`.
     * Those are twice as many as the bins: each bin's own, and `between` times that of its sum with
     * the next bin, which stands for the frequency between them. */
    void (*survey)(float *powers, float *sums, float *peaks, const tanner_iq *bins, size_t bands,
                   float between);

    /* Takes a phase off each symbol, and multiplies by `gain`. A group's phase holds at its middle,
     * and moves on by its slope with each symbol. Phases are radians, of magnitude below 1000. */
    void (*derotate)(tanner_iq *out, const tanner_iq *in, const float *phases, const float *slopes,
                     size_t groups, float gain);
    /* `known` is 0 where a symbol is not known, and else of magnitude 1. For each group this sums
     * the symbols times the conjugates of `known`, and counts those. Returns their energy. */
    float (*correlate_known)(tanner_iq *sums, float *counts, const tanner_iq *symbols,
                             const tanner_iq *known, size_t groups);
    /* For each group, the sum of the imaginary parts of the symbols times the conjugates of
     * `known`, or where that is 0, of `means`. Returns the sum of the squares of the latter terms.
     */
    float (*phase_errors)(float *errors, const tanner_iq *symbols, const tanner_iq *known,
                          const tanner_iq *means, size_t groups);

    /* For each group and each of `count` harmonics, the sum over the symbols that are not known of
     * a weight times their direction to that power. The powers are multiples of `order`, which is
     * 2, 4 or 8. Each harmonic's weights are a table over the symbol's magnitude. */
    void (*harmonics)(tanner_iq *sums, const tanner_iq *symbols, const tanner_iq *known,
                      size_t groups, const float *weights, size_t order, size_t count);
    /* A step of the Viterbi algorithm. Each state takes the best of `metrics` within the reach,
     * less `cost` times the distance squared, and adds `count` rows of `basis` times their
     * `factors`. It takes the first of `metrics` off all, and reads that reach beyond both ends of
     * `metrics`. */
    void (*extend_paths)(float *next, const float *metrics, float cost, const float *basis,
                         const float *factors, size_t count);
} tanner_sample_kernels;

TANNER_DECLARE_KERNELS(tanner_sample_kernels, tanner_samples)

#endif
