/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "radio/sync/shaper.h"

#include <string.h>

#define PHASES 1024
#define SPAN (2 * TANNER_SHAPER_REACH)
#define ENDING (SPAN - 1 + TANNER_SHAPER_SILENCE)

bool tanner_shaper_init(tanner_shaper *shaper, double samples_per_symbol, double roll_off,
                        double amplitude, tanner_pool *pool, tanner_error *err)
{
    const tanner_kernels *const kernels = tanner_kernels_select(err);
    const tanner_pulse pulse = {roll_off, TANNER_SHAPER_REACH, 1, amplitude, PHASES, false};
    shaper->kernels = kernels ? tanner_samples(kernels) : NULL;
    shaper->step = (uint64_t)llrint(TANNER_WHOLE_SAMPLE / samples_per_symbol);
    return kernels && tanner_pulse_filter(&shaper->filter, &pulse, pool, err);
}

/* The samples from index `from` on whose filters begin within the first `symbols`. */
static uint64_t samples_within(const tanner_shaper *shaper, uint64_t from, uint64_t symbols)
{
    return symbols << 32 > from ? ((symbols << 32) - from + shaper->step - 1) / shaper->step : 0;
}

void tanner_shaper_begin(tanner_shaper *shaper, size_t symbols)
{
    shaper->held = SPAN - 1;
    memset(shaper->symbols, 0, shaper->held * sizeof(tanner_iq));
    shaper->next = tanner_filter_index(&shaper->filter, 0);
    shaper->piece = (tanner_radio_samples){
        .samples = (const float *)shaper->samples,
        .is_start = true,
        .burst_length = symbols ? samples_within(shaper, shaper->next, symbols + ENDING) : 0};
}

void tanner_shaper_flush(tanner_shaper *shaper, tanner_radio_sample_sink *sink, void *user)
{
    if (shaper->piece.count == 0)
        return;
    sink(user, &shaper->piece);
    shaper->piece.count = 0;
    shaper->piece.is_start = false;
}

void tanner_shaper_push(tanner_shaper *shaper, const tanner_iq *symbols, size_t count,
                        tanner_radio_sample_sink *sink, void *user)
{
    for (size_t taken; count > 0; symbols += taken, count -= taken) {
        taken = tanner_min(count, TANNER_SHAPER_SYMBOLS - shaper->held);
        memcpy(shaper->symbols + shaper->held, symbols, taken * sizeof *symbols);
        for (size_t due = samples_within(shaper, shaper->next, taken), made; due > 0; due -= made) {
            if (shaper->piece.count == TANNER_SHAPER_SAMPLES)
                tanner_shaper_flush(shaper, sink, user);
            made = tanner_min(due, TANNER_SHAPER_SAMPLES - shaper->piece.count);
            shaper->kernels->filter(shaper->samples + shaper->piece.count, NULL, shaper->symbols,
                                    shaper->next, shaper->step, made, &shaper->filter);
            shaper->piece.count += made;
            shaper->next += made * shaper->step;
        }
        memmove(shaper->symbols, shaper->symbols + taken, shaper->held * sizeof *symbols);
        shaper->next -= (uint64_t)taken << 32;
    }
}

void tanner_shaper_end(tanner_shaper *shaper, tanner_radio_sample_sink *sink, void *user)
{
    static const tanner_iq silence[ENDING];
    tanner_shaper_push(shaper, silence, ENDING, sink, user);
    shaper->piece.is_end = true;
    tanner_shaper_flush(shaper, sink, user);
}
