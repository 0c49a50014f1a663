/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The samples on their way in. This drops what is not finite, removes DC, tunes, decimates to a few
 * samples in a symbol, and keeps the result for the search and the sampler to read. */
#ifndef TANNER_RADIO_SYNC_INPUT_H
#define TANNER_RADIO_SYNC_INPUT_H

#include "radio/sync/pulse.h"

typedef struct {
    double samples_per_symbol;
    double frequency; /* Cycles per sample, which are tuned to 0. */
    double band;      /* Symbol rates to either side of that, which are kept. */
    size_t history;   /* The most symbols that a reader still needs. */
} tanner_input_settings;

typedef struct {
    /* What readers see: the samples with indices from `first` up to `end`. */
    tanner_iq *samples;
    int64_t first, end;
    double samples_per_symbol;
    uint64_t bad_samples;

    const tanner_sample_kernels *kernels;
    size_t room, decimation;
    /* DC is judged block by block. Of the present block, `passed` samples have gone on. */
    tanner_iq *block, *tone, *undecimated;
    size_t block_length, filled, passed, undecimated_count;
    double complex dc;
    double dc_weight; /* One over the variance of `dc`. */
    tanner_iq removed;
    bool has_dc_estimate;
    double frequency, turns;
    tanner_filter low_pass;
} tanner_input;

/* Index 0 is the first sample, and so many symbols of silence stand before it. */
#define TANNER_INPUT_LEAD 256

bool tanner_input_init(tanner_input *input, const tanner_input_settings *settings,
                       tanner_pool *pool, tanner_error *err);

/* Takes some of `count` samples, or of zeros for NULL, and returns how many. It may forget the
 * samples before index `needed`. */
size_t tanner_input_take(tanner_input *input, const tanner_iq *samples, size_t count,
                         int64_t needed);

/* Forgets the DC, for input that does not continue the last. */
void tanner_input_forget(tanner_input *input);

static inline const tanner_iq *tanner_input_at(const tanner_input *input, int64_t index)
{
    return input->samples + (index - input->first);
}

#endif
