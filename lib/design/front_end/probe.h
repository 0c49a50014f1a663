/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Measures the demapper or the multi-user detector on random bits. `esn0` is Es/N0 in dB, of a
 * symbol or of the chips of one user's bit. Every measurement has the same bits and noise, so that
 * it is smooth in Es/N0 and in the priors. */
#ifndef TANNER_DESIGN_PROBE_H
#define TANNER_DESIGN_PROBE_H

#include "design/front_end/curve.h"
#include "kernels/modem/noise.h"
#include "simulate/multiuser_channel.h"

/* The options of a task that measures a front end. The task must have esn0 too. */
/* clang-format off */
#define TANNER_PROBE_OPTIONS \
    {"modulation", TANNER_OPTION_TEXT, 0, "", NULL, 0, 0, \
     "The front end is the demapper of this constellation, such as 16qam-sp."}, \
    {"users", TANNER_OPTION_INTEGER, 0, "auto", NULL, 1, TANNER_MAX_USERS, \
     "The front end is the multi-user detector, with so many users."}, \
    {"spreading", TANNER_OPTION_INTEGER, 0, "1", NULL, 1, 32, "The chips per bit of a user."}, \
    {"passes", TANNER_OPTION_INTEGER, 0, "5", NULL, 1, TANNER_MAX_PASSES, \
     "Passes of the detector, from a fresh start."}, \
    {"fading", TANNER_OPTION_SWITCH, 0, "off", NULL, 0, 0, \
     "Give the front end known Rayleigh gains, as simulate's channel rayleigh does."}, \
    {"ebn0", TANNER_OPTION_NUMBER, 0, "auto", NULL, -2, 30, \
     "With a front end: Eb/N0 in dB, at the rate that is found."}, \
    {"noise_power", TANNER_OPTION_NUMBER, 0, "auto", NULL, 1e-4, 100, \
     "With a front end: the mean of |noise|^2 on a symbol or a chip."}, \
    TANNER_SEED_OPTION
/* clang-format on */

/* The names of all those options but the first two. */
#define TANNER_PROBE_DETAILS "spreading passes fading ebn0 noise_power seed"

typedef struct {
    tanner_design *design;
    const tanner_noise_kernels *kernels;
    tanner_pool pool;
    uint64_t seed;
    size_t count;      /* Bits. */
    double bits, load; /* Bits for each Es, and for each sample that is received. */
    uint8_t *sent;
    float *gaussian, *uniform, *priors, *llrs; /* For each bit. */

    tanner_constellation *constellation; /* NULL with users. */
    tanner_demapper *demapper;
    float *symbols, *fading;

    tanner_multiuser_channel channel;
    tanner_detector *detector;
    size_t passes;
} tanner_probe;

/* Reads the options. Release `probe` whatever the result. */
bool tanner_probe_init(tanner_probe *probe, tanner_design *design, tanner_error *err);
void tanner_probe_release(tanner_probe *probe);

/* The priors are Gaussian, or else certain but for erasures. */
bool tanner_probe_measure(tanner_probe *probe, double esn0, bool erasures, tanner_exit_curve *curve,
                          tanner_error *err);

/* Finds a rate that the front end allows at an Es/N0; 0 for none. */
typedef bool tanner_rate_at(void *user, double esn0, double *rate, tanner_error *err);

/* Calls `rate_at`, last at the Es/N0 that one of the options noise_power, esn0, ebn0 and rate asks
 * for, and adds the results that describe that point. */
bool tanner_probe_settle(tanner_probe *probe, tanner_rate_at *rate_at, void *user, double *esn0,
                         tanner_error *err);

#endif
