/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Root-raised-cosine pulses, as polyphase filters. */
#ifndef TANNER_RADIO_SYNC_PULSE_H
#define TANNER_RADIO_SYNC_PULSE_H

#include "base/pool.h"
#include "radio/sync/iq.h"

typedef struct {
    double roll_off;
    double reach;   /* Symbols to either side. The last quarter is tapered by a raised cosine. */
    double spacing; /* The filter's input samples in a symbol. */
    double gain;    /* At frequency 0. */
    size_t phases;
    bool has_slope; /* The slope is the change of the output in a symbol's time. */
} tanner_pulse;

/* The pool owns the taps. */
bool tanner_pulse_filter(tanner_filter *filter, const tanner_pulse *pulse, tanner_pool *pool,
                         tanner_error *err);

/* Writes the taps again, for a pulse that differs only in its roll-off or gain. */
void tanner_pulse_design(const tanner_filter *filter, const tanner_pulse *pulse);

/* The samples by which a filter's output lags the first sample that it reads. */
static inline size_t tanner_filter_delay(const tanner_filter *filter)
{
    return filter->length / 2 - 1;
}

/* An index for the `filter` kernel, rounded to the nearest phase. */
static inline uint64_t tanner_filter_index(const tanner_filter *filter, double index)
{
    return (uint64_t)((index + 0.5 / (double)filter->phases) * TANNER_WHOLE_SAMPLE);
}

#endif
