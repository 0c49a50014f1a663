/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Turns symbols into samples, at any real number of samples in a symbol. */
#ifndef TANNER_RADIO_SYNC_SHAPER_H
#define TANNER_RADIO_SYNC_SHAPER_H

#include "radio/sync/pulse.h"

#include <tanner/radio.h>

/* A burst begins so many symbols before the peak of its first, and ends so many after its last. */
#define TANNER_SHAPER_REACH 8
/* Silence follows, which pushes the burst through the filters of a radio or a channel model. */
#define TANNER_SHAPER_SILENCE 16
#define TANNER_SHAPER_SYMBOLS 1024
#define TANNER_SHAPER_SAMPLES 4096

typedef struct {
    const tanner_sample_kernels *kernels;
    tanner_filter filter;
    uint64_t step, next; /* In symbols with a fraction; `next` counts from symbols[0]. */
    size_t held;
    tanner_radio_samples piece; /* Held back until it is known whether it is the last. */
    tanner_iq symbols[TANNER_SHAPER_SYMBOLS], samples[TANNER_SHAPER_SAMPLES];
} tanner_shaper;

bool tanner_shaper_init(tanner_shaper *shaper, double samples_per_symbol, double roll_off,
                        double amplitude, tanner_pool *pool, tanner_error *err);

/* Begins a burst of so many symbols, or with 0 a stream. */
void tanner_shaper_begin(tanner_shaper *shaper, size_t symbols);
void tanner_shaper_push(tanner_shaper *shaper, const tanner_iq *symbols, size_t count,
                        tanner_radio_sample_sink *sink, void *user);
/* Gives out every sample that the symbols so far decide. */
void tanner_shaper_flush(tanner_shaper *shaper, tanner_radio_sample_sink *sink, void *user);
void tanner_shaper_end(tanner_shaper *shaper, tanner_radio_sample_sink *sink, void *user);

#endif
