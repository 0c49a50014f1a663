/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Error rates and capacities of binary-input channels. `level` is Es/N0 as a ratio for the two
 * Gaussian channels, and a probability for the others. Capacities are in bits for each use. */
#ifndef TANNER_SIMULATE_THEORY_H
#define TANNER_SIMULATE_THEORY_H

#include <tanner/modem.h>

#include <math.h>

typedef double tanner_curve(double level);

tanner_curve tanner_awgn_ber, tanner_rayleigh_ber, tanner_bsc_ber, tanner_erasure_ber;
tanner_curve tanner_awgn_capacity, tanner_rayleigh_capacity, tanner_bsc_capacity,
    tanner_erasure_capacity;

/* The variance of the information that one use carries, whose mean is the capacity. */
tanner_curve tanner_awgn_dispersion, tanner_rayleigh_dispersion, tanner_bsc_dispersion,
    tanner_erasure_dispersion;

/* The normal approximation (Polyanskiy, Poor and Verdu, 2010) to the best rate of a block code is
 * capacity - `backoff` * sqrt(dispersion) + `bonus`. Both are 0 for an endless code. */
typedef struct {
    double backoff, bonus;
} tanner_finite_length;

/* `fer` lies between 0 and 1. The erasure channel has no bonus. */
tanner_finite_length tanner_finite_length_of(double bits, double fer, bool has_bonus);

static inline double tanner_finite_rate(tanner_finite_length length, double capacity,
                                        double dispersion)
{
    return capacity - length.backoff * sqrt(fmax(dispersion, 0)) + length.bonus;
}

/* The level between `low` and `high`, both positive, at which a monotonic curve has the value
 * `wanted`; NaN if there is none. */
double tanner_curve_solve(tanner_curve *curve, double wanted, double low, double high);

/* The same for the best rate at a finite length. */
double tanner_rate_solve(tanner_curve *capacity, tanner_curve *dispersion,
                         tanner_finite_length length, double wanted, double low, double high);

/* The raw bit error rate of a complex constellation of unit energy, at the Es/N0 ratio `level`. */
double tanner_modulated_ber(const tanner_constellation *constellation, bool fades, double level);

/* The capacity and dispersion of a constellation's bits without fading, on a grid of Es/N0. They
 * are costly, so each is 0 until it is needed. */
#define TANNER_GRID_REACH 120
typedef struct {
    double capacity, dispersion;
} tanner_information_moments;
typedef tanner_information_moments tanner_moment_grid[2 * TANNER_GRID_REACH + 1];

/* The BICM limit: Es/N0 in dB at which the bits of a symbol, demapped apart, carry `rate` each. */
double tanner_modulated_limit(const tanner_constellation *constellation, bool fades, double rate,
                              tanner_finite_length length, tanner_moment_grid known);

#endif
