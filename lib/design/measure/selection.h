/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Short simulations of codes and masks, with the default decoder on BPSK over AWGN. Their work is
 * counted in updates of edges, so a result is the same on any machine. */
#ifndef TANNER_DESIGN_MEASURE_SELECTION_H
#define TANNER_DESIGN_MEASURE_SELECTION_H

#include "design/task.h"

#include <tanner/simulate.h>

/* The caller gives the code, and a mask or NULL. */
typedef struct {
    const tanner_code *code;
    const char *mask;
    double score;         /* The lower the better; infinite once it has dropped out. */
    tanner_counts counts; /* At the last Eb/N0 at which it was measured. */
} tanner_candidate;

typedef struct {
    const tanner_design *design;
    const char *stage;
    uint64_t seed;
    double budget, spent;
    tanner_error *err;
} tanner_meter;

/* The work that a comparison of codes like this one usually gets, which is under two seconds'
 * worth.
 */
double tanner_usual_work(const tanner_code *code);

/* A step in dB over which the error rate of such a code falls some tenfold. */
double tanner_usual_step(const tanner_code *code);

/* Counts errors until there are enough, or `allowance` is spent. */
bool tanner_measure(tanner_meter *meter, tanner_candidate *candidate, double ebn0_db,
                    double allowance);

/* Measures frame error rates at rising Eb/N0, from `*ebn0_db` on, and leaves there the last that it
 * measured. `effort` scales the work. */
bool tanner_select_by_simulation(const tanner_design *design, tanner_candidate *candidates,
                                 size_t count, double effort, double *ebn0_db, size_t *winner,
                                 tanner_error *err);

#endif
