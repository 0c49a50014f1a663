/* SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef TANNER_LINK_MODEM_CONSTELLATION_H
#define TANNER_LINK_MODEM_CONSTELLATION_H

#include "kernels/modem/modem.h"

struct tanner_constellation {
    const char *name;
    float *points;
    double energy;
    double unit; /* The power of two by which the points of the parts were divided. */
    tanner_layout layout;
};

/* Soft decisions: for each symbol, the mean of the points that it may have been. The arguments are
 * as in tanner_demap(), but the symbols must be finite. */
void tanner_demapper_means(tanner_demapper *demapper, const float *symbols, size_t count,
                           tanner_level level, const float *priors, float *means);

#endif
