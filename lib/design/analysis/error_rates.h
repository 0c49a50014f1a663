/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The bit error rate of an endless code after given numbers of iterations, against the channel.
 * With quantised min-sum this is the analysis of Felstrom and Zigangirov (1999). */
#ifndef TANNER_DESIGN_ERROR_RATES_H
#define TANNER_DESIGN_ERROR_RATES_H

#include "design/analysis/evolution.h"

#define TANNER_MOST_ITERATION_COUNTS 16
#define TANNER_MOST_RATE_POINTS 200

typedef struct {
    size_t counts, iterations[TANNER_MOST_ITERATION_COUNTS]; /* They rise. */
    size_t points; /* In dB or as probabilities; 0 until they are chosen. */
    double first, step;
} tanner_rate_request;

/* Reads the options ber_after and points. */
bool tanner_read_rate_request(const tanner_design *design, tanner_channel_type channel,
                              tanner_rate_request *request, tanner_error *err);

/* Adds the result and the file. Without points it takes some around the Es/N0 `threshold`. */
bool tanner_put_error_rates(tanner_design *design, const tanner_evolution *evolution,
                            tanner_rate_request request, double rate, double threshold,
                            tanner_error *err);

#endif
