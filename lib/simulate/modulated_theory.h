/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Theory for a constellation of unit energy, whose symbols are one complex sample. */
#ifndef TANNER_SIMULATE_MODULATED_THEORY_H
#define TANNER_SIMULATE_MODULATED_THEORY_H

#include <tanner/modem.h>

/* The share of wrong bits in the nearest point, at Es/N0 `level`. */
double tanner_modulated_ber(const tanner_constellation *constellation, bool fades, double level);

/* Es/N0 in dB at which the bits of a symbol, each demapped alone, carry `rate` each. */
double tanner_modulated_limit(const tanner_constellation *constellation, bool fades, double rate);

#endif
