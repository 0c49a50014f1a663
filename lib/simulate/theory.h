/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Error rates and capacities of binary-input channels. `level` is Es/N0 as a ratio for the two
 * Gaussian channels, and a probability for the others. Capacities are in bits for each use. */
#ifndef TANNER_SIMULATE_THEORY_H
#define TANNER_SIMULATE_THEORY_H

#include <tanner/modem.h>

typedef double tanner_curve(double level);

tanner_curve tanner_awgn_ber, tanner_rayleigh_ber, tanner_bsc_ber, tanner_erasure_ber;
tanner_curve tanner_awgn_capacity, tanner_rayleigh_capacity, tanner_bsc_capacity,
    tanner_erasure_capacity;

/* The level between `low` and `high`, both positive, at which a monotonic curve has the value
 * `wanted`; NaN if there is none. */
double tanner_curve_solve(tanner_curve *curve, double wanted, double low, double high);

/* The raw bit error rate of a complex constellation of unit energy, at the Es/N0 ratio `level`. */
double tanner_modulated_ber(const tanner_constellation *constellation, bool fades, double level);

/* The BICM limit: Es/N0 in dB at which the bits of a symbol, demapped apart, carry `rate` each. */
double tanner_modulated_limit(const tanner_constellation *constellation, bool fades, double rate);

#endif
