/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A table of the duality between variable and check nodes, for messages that are one number.
 *
 * The *strength* of a message adds up at a variable node. It is the variance of a Gaussian LLR, or
 * minus the logarithm of the probability of an erasure. At a check node the duals add up. */
#ifndef TANNER_DESIGN_DUAL_H
#define TANNER_DESIGN_DUAL_H

#include "base/information.h"

#include <math.h>
#include <string.h>

/* The table runs from 2^-46 to 2^8, each of which is about the dual of the other. A double's
 * exponent and its next few bits are the index. */
#define TANNER_LEAST_STRENGTH 0x1p-46
#define TANNER_MOST_STRENGTH 0x1p8
#define TANNER_DUAL_BITS 7
#define TANNER_DUAL_POINTS ((46 + 8) << TANNER_DUAL_BITS)

typedef struct {
    double values[TANNER_DUAL_POINTS + 2];
} tanner_dual_table;

static inline void tanner_dual_fill(tanner_dual_table *table, bool erasure)
{
    for (int i = 0; i <= TANNER_DUAL_POINTS; i++) {
        const double fine = ldexp(i % (1 << TANNER_DUAL_BITS), -TANNER_DUAL_BITS);
        const double strength = ldexp(TANNER_LEAST_STRENGTH * (1 + fine), i >> TANNER_DUAL_BITS);
        table->values[i] =
            erasure ? -log(-expm1(-strength)) : pow(tanner_j_dual(sqrt(strength)), 2);
    }
}

static inline uint64_t tanner_bits_of_double(double number)
{
    uint64_t bits;
    memcpy(&bits, &number, sizeof bits);
    return bits;
}

static inline double tanner_dual(const tanner_dual_table *table, double strength)
{
    /* The ends are exact, so that rounding cannot create information about an unknown bit. */
    if (strength <= TANNER_LEAST_STRENGTH || strength >= TANNER_MOST_STRENGTH)
        return strength <= TANNER_LEAST_STRENGTH ? TANNER_MOST_STRENGTH : 0;
    const uint64_t offset =
        tanner_bits_of_double(strength) - tanner_bits_of_double(TANNER_LEAST_STRENGTH);
    const int64_t unit = (int64_t)1 << (52 - TANNER_DUAL_BITS);
    const double *below = table->values + (offset >> (52 - TANNER_DUAL_BITS));
    return below[0] + (below[1] - below[0]) * ((double)((int64_t)offset % unit) / (double)unit);
}

#endif
