/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Recovers the carrier's frequency and phase, the gain and the noise over a window of symbols, of
 * which some are known. It looks both ways in time, and has no loop to lock or slip.
 *
 * The phase is taken to be a random walk. The known symbols give a first estimate, by the algorithm
 * of Colavolpe, Barbieri and Caire, "Algorithms for Iterative Decoding in the Presence of Strong
 * Phase Noise". Newton's method then refines that with soft decisions on the others. */
#ifndef TANNER_RADIO_SYNC_CARRIER_H
#define TANNER_RADIO_SYNC_CARRIER_H

#include "radio/sync/trellis.h"

#include <tanner/modem.h>

#define TANNER_PHASE_NOISES 6 /* Strengths of phase noise, among which the likeliest is chosen. */

typedef struct {
    double value, variance;
} tanner_estimate;

/* What one window hands to the next. */
typedef struct {
    tanner_estimate frequency;        /* Radians per symbol. */
    tanner_estimate gain, noise;      /* Of the values as they come, with relative variances. */
    double fits[TANNER_PHASE_NOISES]; /* Log-likelihoods. */
} tanner_carrier_state;

/* For values of mean power 1. `frequency_error` is in radians per symbol. */
tanner_carrier_state tanner_carrier_guess(double snr, double frequency_error);
/* Es/N0, as a ratio. */
double tanner_carrier_snr(const tanner_carrier_state *state);
/* The variance that the phase gains with each symbol. */
double tanner_carrier_phase_noise(const tanner_carrier_state *state);

typedef struct {
    const tanner_iq *values;
    const tanner_iq *known; /* Of magnitude 1, or 0 where the symbol is not known. */
    size_t groups;
    tanner_demapper *demapper; /* Of the other symbols; NULL to leave those out. */
    const float *priors;       /* NULL, or as in tanner_demap(). */
    /* NULL, or where the known symbols are too far apart to go by, one for the others. */
    tanner_phase_trellis *trellis;
} tanner_window;

typedef struct {
    tanner_iq *symbols; /* The result: the window's values without their phase, at unit gain. */

    const tanner_sample_kernels *kernels;
    tanner_iq *means, *sums, *others;
    float *counts, *errors, *angles, *slopes;
    double *phases, *evidence, *weights; /* `phases` leave out the frequency's share. */
    double *own_evidence, *own_weights;
    double frequency;
} tanner_carrier;

bool tanner_carrier_init(tanner_carrier *carrier, size_t most_groups, tanner_pool *pool,
                         tanner_error *err);

/* Returns false, and learns nothing, if the known symbols or the detour are not there. */
bool tanner_carrier_recover(tanner_carrier *carrier, tanner_carrier_state *state,
                            const tanner_window *window);

/* Takes the phases of the last window off other values, and leaves the result in `symbols`. */
void tanner_carrier_apply(tanner_carrier *carrier, const tanner_iq *values, size_t groups,
                          double gain);

/* For values at unit gain and with no frequency left, of which none is known but all have priors.
 * It goes on from `phases`, which are 0 at first. */
void tanner_carrier_consult(tanner_carrier *carrier, const tanner_window *window, double noise,
                            double phase_noise);

#endif
