/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Users who send at once: spreading, gains and noise. */
#ifndef TANNER_SIMULATE_CROWD_H
#define TANNER_SIMULATE_CROWD_H

#include "kernels/noise.h"
#include "link/iterative/spreader.h"

typedef struct {
    tanner_spreaders spreaders;
    const tanner_noise_kernels *kernels;
    size_t count; /* Chips in a frame. */
    /* As tanner_detector_load() takes them; `gains` is NULL without fading. */
    float *chips, *gains;
    float *spare;
    tanner_random noise, fading;
} tanner_crowd;

/* With `fades`, each user has a fresh Rayleigh gain of mean square 1 for every `spreading` chips in
 * time. Release `crowd` whatever the result. */
bool tanner_crowd_init(tanner_crowd *crowd, size_t length, const tanner_multiuser *system,
                       bool fades, tanner_error *err);
void tanner_crowd_release(tanner_crowd *crowd);

/* Restarts noise and gains, with sequences that are independent of `other` and follow from it. */
void tanner_crowd_seed(tanner_crowd *crowd, tanner_random other);

/* Makes the chips of a frame, whose bits stand user after user. */
void tanner_crowd_send(tanner_crowd *crowd, const uint8_t *bits, double noise_power);

#endif
