/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The multi-user channel: users who send at once, with spreading, gains and noise. */
#ifndef TANNER_SIMULATE_MULTIUSER_CHANNEL_H
#define TANNER_SIMULATE_MULTIUSER_CHANNEL_H

#include "base/pool.h"
#include "kernels/modem/noise.h"
#include "link/iterative/spreader.h"

typedef struct {
    tanner_pool pool;
    tanner_spreaders spreaders;
    const tanner_noise_kernels *kernels;
    size_t count; /* Chips in a frame. */
    /* As tanner_detector_load() takes them; `gains` is NULL without fading. */
    float *chips, *gains;
    float *spare;
    tanner_random noise, fading;
} tanner_multiuser_channel;

/* Draws at least `count` values. `values` must have room for whole draws. */
void tanner_draw_many(float *values, size_t count, tanner_draw *draw, tanner_random *random);

/* With `fades`, each user has a fresh Rayleigh gain of mean square 1 for every `spreading` chips in
 * time. Release `channel` whatever the result. */
bool tanner_multiuser_channel_init(tanner_multiuser_channel *channel, size_t length,
                                   const tanner_multiuser *system, bool fades, tanner_error *err);
void tanner_multiuser_channel_release(tanner_multiuser_channel *channel);

/* Restarts noise and gains, with sequences that are independent of `other` and follow from it. */
void tanner_multiuser_channel_seed(tanner_multiuser_channel *channel, tanner_random other);

/* Makes the chips of a frame, whose bits stand user after user. */
void tanner_multiuser_channel_send(tanner_multiuser_channel *channel, const uint8_t *bits,
                                   double noise_power);

#endif
