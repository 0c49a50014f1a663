/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Follows flooding on an ensemble, and finds the worst channel on which it succeeds. */
#ifndef TANNER_DESIGN_EVOLUTION_H
#define TANNER_DESIGN_EVOLUTION_H

#include "design/analysis/model.h"

#define TANNER_USUAL_TARGET 1e-6

typedef struct {
    const tanner_design *design; /* For progress; may be NULL. */
    const char *stage;
    const tanner_multi_edge *ensemble;
    tanner_model *model;
    double target;     /* The error rate that counts as success. */
    size_t iterations; /* 0 for as many as it takes. */
} tanner_evolution;

/* Sees the messages of each iteration: from the variable nodes, and to them. False stops. */
typedef bool tanner_watcher(void *user, const double *to_checks, const double *to_vars);

bool tanner_evolution_follow(const tanner_evolution *evolution, double esn0, tanner_watcher *watch,
                             void *user, tanner_error *err);

/* Searches outward from the Es/N0 `near`. The threshold is infinite if no channel will do. */
bool tanner_evolution_threshold(const tanner_evolution *evolution, double near, double *threshold,
                                tanner_error *err);

/* Whether the unsent bits can be found when all others are known. If not there is no threshold,
 * whatever rounding errors or the Gaussian assumption may lead to. */
bool tanner_unsent_are_recovered(const tanner_evolution *evolution, bool *recovered,
                                 tanner_error *err);

/* The Es/N0 below which errors grow along the variable nodes of degree 2, however rare they have
 * become: a bound on the threshold of any decoder. Minus infinity where there is none. */
bool tanner_stability_esn0(const tanner_multi_edge *ensemble, tanner_channel_type channel,
                           double *esn0, tanner_error *err);

/* The Bhattacharyya parameter of the channel. */
double tanner_bhattacharyya_at(tanner_channel_type channel, double esn0);

#endif
