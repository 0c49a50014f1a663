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

#endif
