/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A design checks its code by a short simulation, beside the built-in codes that could replace it.
 */
#ifndef TANNER_DESIGN_MEASURE_CHECK_H
#define TANNER_DESIGN_MEASURE_CHECK_H

#include "design/task.h"

/* What a user weighs against a code's error rate. */
typedef struct {
    double rate;
    size_t latency; /* In message bits, with the default decoder. */
} tanner_price;

bool tanner_price_of(const tanner_code *code, tanner_price *price, tanner_error *err);

/* Estimates of the Eb/N0 at which a good code of this price begins to decode, and at which it loses
 * about one frame in 10,000. */
double tanner_waterfall_db(tanner_price price);
double tanner_working_db(tanner_price price);

/* Adds the results that begin with `measured_`. With `warns`, it also measures the built-in codes
 * of no higher price, and warns if one does better. */
bool tanner_check_design(tanner_design *design, double effort, bool warns, tanner_error *err);

#endif
