/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Follows the carrier's phase where few symbols are known, as in DVB-S2 without pilots.
 *
 * The log-likelihood of a symbol's phase repeats with the constellation's symmetry, so a few terms
 * of its Fourier series describe it, and those add up over a group. The Viterbi algorithm then
 * finds the likeliest path through the whole circle of phases. Known symbols at both ends hold that
 * path, so it cannot slip by a symmetry for good. It can slip and come back, so where a frame then
 * fails, the runners-up are there to be tried. */
#ifndef TANNER_RADIO_SYNC_TRELLIS_H
#define TANNER_RADIO_SYNC_TRELLIS_H

#include "base/pool.h"
#include "radio/sync/iq.h"

#include <tanner/modem.h>

#define TANNER_MOST_HARMONICS 4
#define TANNER_DETOURS 6

/* The series for one constellation, which is symmetric about the real axis, at one noise power. */
typedef struct {
    const tanner_constellation *constellation;
    double noise; /* 0 until it is worked out. */
    size_t order, count;
    float weights[TANNER_MOST_HARMONICS][TANNER_RADII];
    /* The cosine and sine of each state's phase, and then of its multiples. */
    float basis[2 + 2 * TANNER_MOST_HARMONICS][TANNER_PHASE_STATES];
} tanner_phase_series;

typedef struct {
    tanner_phase_series *series; /* For the owner to set, */
    size_t detour; /* and so is this: 0 for the likeliest path, or the rank of another. */
    const tanner_sample_kernels *kernels;
    tanner_iq *harmonics;
    float *metrics[2];
} tanner_phase_trellis;

bool tanner_phase_trellis_init(tanner_phase_trellis *trellis, size_t most_groups, tanner_pool *pool,
                               tanner_error *err);

/* Works out the series again, unless the noise is much as before. */
void tanner_phase_trellis_prepare(tanner_phase_trellis *trellis, double noise);

/* Writes a phase for each group of symbols at unit gain, and returns the path's log-likelihood.
 * `known_sums` are those of the kernel correlate_known. If there is no such detour it returns
 * minus infinity. */
double tanner_phase_trellis_search(tanner_phase_trellis *trellis, const tanner_iq *symbols,
                                   const tanner_iq *known, const tanner_iq *known_sums,
                                   size_t groups, double phase_noise, double *phases);

#endif
