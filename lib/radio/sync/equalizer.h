/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A linear MMSE equaliser at one value a symbol, which is worked out from known symbols. The
 * channel gets only those taps that stand out of the noise, so without echoes it costs nothing. */
#ifndef TANNER_RADIO_SYNC_EQUALIZER_H
#define TANNER_RADIO_SYNC_EQUALIZER_H

#include "base/pool.h"
#include "radio/sync/fft.h"

#define TANNER_ECHO_REACH 12 /* Symbols before and after the strongest path. */
#define TANNER_EQUALIZER_REACH 96

typedef struct {
    bool is_active;
    tanner_iq taps[2 * TANNER_EQUALIZER_REACH + 1];

    const tanner_sample_kernels *kernels;
    tanner_fft fft;
    tanner_iq *residual;
} tanner_equalizer;

bool tanner_equalizer_init(tanner_equalizer *equalizer, size_t most_known, tanner_pool *pool,
                           tanner_error *err);
void tanner_equalizer_free(tanner_equalizer *equalizer);

/* Learns the channel from values whose carrier phase is steady and whose symbols are all known. It
 * leaves out echoes with less than `least_echo` of the strongest path's power. */
void tanner_equalizer_train(tanner_equalizer *equalizer, const tanner_iq *values,
                            const tanner_iq *known, size_t count, float least_echo);

/* Takes the values beyond both ends for 0. The result has the gain of the strongest path. */
void tanner_equalizer_apply(const tanner_equalizer *equalizer, tanner_iq *out,
                            const tanner_iq *values, size_t count);

#endif
