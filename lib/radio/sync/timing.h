/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A Kalman filter for symbol timing, whose states are the offset of the next symbol and the rate of
 * the clock. It weighs each measurement by its precision, so there is no loop bandwidth to set. */
#ifndef TANNER_RADIO_SYNC_TIMING_H
#define TANNER_RADIO_SYNC_TIMING_H

/* A symmetric matrix over the two states, in symbols and symbols per symbol. */
typedef struct {
    double offset, both, rate;
} tanner_timing_matrix;

/* Values that were taken `age` symbols ago should have been taken offset - age * rate later. */
typedef struct {
    double offset, rate;
} tanner_timing_change;

/* Measurements in information form. It begins zeroed. */
typedef struct {
    tanner_timing_matrix weight;
    tanner_timing_change weighted;
} tanner_timing_evidence;

/* The covariance at a start whose offset has this standard deviation. */
tanner_timing_matrix tanner_timing_start(double offset_error);
void tanner_timing_advance(tanner_timing_matrix *covariance, double symbols);
/* Allows for an offset that the filter has failed to follow. */
void tanner_timing_widen(tanner_timing_matrix *covariance, double missed);

/* `weight` is one over the variance of `error`, by which those values were early. */
void tanner_timing_measure(tanner_timing_evidence *evidence, double age, double error,
                           double weight);

/* Returns the likeliest change, and leaves the covariance as it is after that. */
tanner_timing_change tanner_timing_solve(tanner_timing_matrix *covariance,
                                         const tanner_timing_evidence *evidence);

#endif
