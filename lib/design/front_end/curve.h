/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The EXIT curve of a receiver's front end: the information that it gives about a bit, against that
 * in the priors of the other bits. */
#ifndef TANNER_DESIGN_CURVE_H
#define TANNER_DESIGN_CURVE_H

#include "design/task.h"

#define TANNER_MOST_CURVE_POINTS 1001

/* `prior` rises from 0 to 1. */
typedef struct {
    size_t count;
    double prior[TANNER_MOST_CURVE_POINTS], extrinsic[TANNER_MOST_CURVE_POINTS];
} tanner_exit_curve;

/* Points are joined by straight lines. */
double tanner_curve_at(const tanner_exit_curve *curve, double prior);
double tanner_curve_area(const tanner_exit_curve *curve);

/* `source` is a file, or pairs such as 0:0.3,1:0.8. */
bool tanner_curve_read(tanner_exit_curve *curve, const char *source, tanner_error *err);

/* Adds a list of prior and extrinsic information by turns. */
void tanner_put_curve(tanner_design *design, const char *key, const tanner_exit_curve *curve);
void tanner_put_curve_file(tanner_design *design, const tanner_exit_curve *curve);

#endif
