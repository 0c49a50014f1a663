/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Follows flooding on a network, and finds the worst channel on which it succeeds. */
#ifndef TANNER_DESIGN_EVOLUTION_H
#define TANNER_DESIGN_EVOLUTION_H

#include "design/analysis/model.h"

#define TANNER_USUAL_TARGET 1e-6

typedef struct {
    const tanner_design *design; /* For progress; may be NULL. */
    const char *stage;
    const tanner_network *network;
    tanner_model *model;
    double target;     /* The error rate that counts as success. */
    size_t iterations; /* 0 for as many as it takes. */
} tanner_evolution;

/* Sees the messages of each iteration: what the bits say, and what they had heard. False stops. */
typedef bool tanner_watcher(void *user, const double *to_checks, const double *to_bits);

bool tanner_evolution_follow(const tanner_evolution *evolution, double level, tanner_watcher *watch,
                             void *user, tanner_error *err);

/* Searches outward from the level `near`. The threshold is infinite if no channel is good enough.
 */
bool tanner_evolution_threshold(const tanner_evolution *evolution, double near, double *threshold,
                                tanner_error *err);

/* Whether the unsent bits can be found when all others are known. If not there is no threshold,
 * whatever rounding errors or the Gaussian assumption may lead to. */
bool tanner_unsent_are_recovered(const tanner_evolution *evolution, bool *recovered,
                                 tanner_error *err);

/* The level below which errors grow along the bits of degree 2, however rare they have become: a
 * bound on the threshold of any decoder. Minus infinity where there is none. */
bool tanner_stability_level(const tanner_network *network, tanner_medium medium, double *level,
                            tanner_error *err);

/* The Bhattacharyya parameter of the channel. */
double tanner_level_confusion(tanner_medium medium, double level);

#endif
