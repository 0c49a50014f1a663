/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Users who send at once: spreading, gains and noise. */
#ifndef TANNER_SIMULATE_MULTIUSER_CHANNEL_H
#define TANNER_SIMULATE_MULTIUSER_CHANNEL_H

#include "kernels/modem/noise.h"
#include "link/iterative/spreader.h"

typedef struct {
    tanner_spreaders spreaders;
    const tanner_noise_kernels *kernels;
    size_t count; /* Chips in a frame. */
    /* As tanner_detector_load() takes them; `gains` is NULL without fading. */
    float *chips, *gains;
    float *spare;
    tanner_random noise, fading;
} tanner_multiuser_channel;

/* With `fades`, each user has a fresh Rayleigh gain of mean square 1 for every `spreading` chips in
 * time. Release `crowd` whatever the result. */
bool tanner_multiuser_channel_init(tanner_multiuser_channel *crowd, size_t length,
                                   const tanner_multiuser *system, bool fades, tanner_error *err);
void tanner_multiuser_channel_release(tanner_multiuser_channel *crowd);

/* Restarts noise and gains, with sequences that are independent of `other` and follow from it. */
void tanner_multiuser_channel_seed(tanner_multiuser_channel *crowd, tanner_random other);

/* Makes the chips of a frame, whose bits stand user after user. */
void tanner_multiuser_channel_send(tanner_multiuser_channel *crowd, const uint8_t *bits,
                                   double noise_power);

#endif
