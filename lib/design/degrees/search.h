/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Degree distributions for a rate, or for a channel. */
#ifndef TANNER_DESIGN_DEGREE_SEARCH_H
#define TANNER_DESIGN_DEGREE_SEARCH_H

#include "design/analysis/model.h"

typedef struct {
    tanner_setup setup; /* A zeta of NaN is chosen too. */
    double rate, esn0;  /* One of the two is NaN, and is optimised. */
    size_t least_degree, most_degree, most_check_degree;
    double iterations; /* Roughly the flooding iterations to design for. */
    bool staircase;
} tanner_degree_spec;

/* Keeps lambda or rho where one is known, and finds the rest. With neither, the check nodes get one
 * degree or two neighbouring ones. */
bool tanner_search_degrees(const tanner_design *design, tanner_degree_spec *spec,
                           tanner_distribution *distribution, tanner_error *err);

/* The threshold of degrees with this setup, as Es/N0. `design` is for progress. */
bool tanner_degrees_threshold(const tanner_design *design, const tanner_setup *setup,
                              const tanner_distribution *distribution, double *threshold,
                              tanner_error *err);

#endif
