/* SPDX-License-Identifier: GPL-3.0-or-later */
/* From samples to one value for each symbol: a mixer, the matched filter, and symbol timing.
 *
 * Timing follows the slope of the filter's output power (the square-law detector), so it needs
 * neither the carrier phase nor the modulation. */
#ifndef TANNER_RADIO_SYNC_SAMPLER_H
#define TANNER_RADIO_SYNC_SAMPLER_H

#include "radio/sync/input.h"
#include "radio/sync/timing.h"

#define TANNER_SAMPLER_CHUNK 256 /* The most symbols at a time. */
#define TANNER_SAMPLER_REACH 6   /* Symbols that the filter reads to either side. */

/* A signal that a search has found. */
typedef struct {
    double position;                        /* The index in the input of its first symbol's peak. */
    double frequency;                       /* Cycles per symbol, after any mirroring. */
    bool is_mirrored;                       /* I and Q are swapped. */
    double power;                           /* Of the filter's output, with the noise. */
    double snr;                             /* Es/N0, as a ratio. */
    double position_error, frequency_error; /* Standard deviations, in symbols and their cycles. */
} tanner_arrival;

typedef struct {
    double position, frequency; /* As in an arrival, of the next symbol. */
    double rate;                /* A symbol lasts 1 + this times what it should. */
    double snr;                 /* The owner keeps this up to date. */
    tanner_timing_matrix covariance;
    bool is_mirrored;

    const tanner_input *input;
    tanner_filter filter;
    tanner_pulse pulse;
    double turns, gain, power, surprise;
    tanner_iq *tone, *mixed;
    size_t room;
} tanner_sampler;

bool tanner_sampler_init(tanner_sampler *sampler, const tanner_input *input, double roll_off,
                         tanner_pool *pool, tanner_error *err);

void tanner_sampler_match(tanner_sampler *sampler, double roll_off);

/* The values then have a mean power of about 1. */
void tanner_sampler_start(tanner_sampler *sampler, const tanner_arrival *arrival);

/* Moves the mixer by so many cycles per symbol. The phase of the values may jump. */
void tanner_sampler_retune(tanner_sampler *sampler, double change);

void tanner_sampler_correct(tanner_sampler *sampler, tanner_timing_change change);

/* Writes the values of the next `count` symbols, at most a chunk, and how fast each changes with
 * time. Returns false if their samples have not come yet. Only symbols that are random and have no
 * echoes should steer the timing. */
bool tanner_sampler_read(tanner_sampler *sampler, tanner_iq *values, tanner_iq *slopes,
                         size_t count, bool steers);

/* Writes the first values of an arrival, at most a chunk, at the input's own level, and returns
 * their mean power. The sampler must be started again afterwards. */
double tanner_sampler_peek(tanner_sampler *sampler, const tanner_arrival *arrival,
                           tanner_iq *values, size_t count);

/* The first index that reading at `position` touches. */
int64_t tanner_sampler_needs(const tanner_sampler *sampler, double position);

#endif
