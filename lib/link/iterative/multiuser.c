/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The multi-user detector as a front end. */
#include "base/memory.h"
#include "link/iterative/limits.h"
#include "link/iterative/receiver.h"
#include "link/iterative/spreader.h"

/* Frames wait for each other only while their detectors have no more chips than this. */
#define MOST_WAITING_CHIPS 16000000

typedef struct {
    tanner_front front;
    tanner_multiuser system;
    size_t length, frames;
    tanner_detector **detectors; /* For each frame. */
} detection;

static size_t reserve(tanner_front *front, size_t frames, tanner_error *err)
{
    detection *const d = (detection *)front;
    d->detectors = tanner_alloc(frames, sizeof(tanner_detector *), err);
    if (!d->detectors)
        return 0;
    d->frames = frames;
    d->detectors[0] =
        tanner_detector_create(d->length, d->system.spreading, front->users, d->system.seed, err);
    if (!d->detectors[0])
        return 0;
    const size_t affordable = MOST_WAITING_CHIPS / (front->users * front->frame_bits);
    frames = tanner_max(tanner_min(frames, affordable), 1);
    for (size_t frame = 1; frame < frames; frame++) {
        d->detectors[frame] = tanner_detector_twin(d->detectors[0], err);
        if (!d->detectors[frame])
            return 0;
    }
    return frames;
}

static void load(tanner_front *front, size_t frame, const tanner_received *received)
{
    tanner_detector_load(((detection *)front)->detectors[frame], received->samples,
                         received->channel, received->noise_power);
}

static void answer(void *front, size_t frame, const float *priors, float *llrs)
{
    detection *const d = front;
    tanner_detect(d->detectors[frame], d->system.passes, priors, llrs);
}

static void destroy(tanner_front *front)
{
    detection *const d = (detection *)front;
    while (d->frames > 0)
        tanner_detector_destroy(d->detectors[--d->frames]);
    tanner_free(d->detectors);
    tanner_free(front);
}

tanner_receiver *tanner_multiuser_receiver_create(const tanner_code *code,
                                                  const tanner_multiuser *system, size_t rounds,
                                                  const tanner_options *options, tanner_error *err)
{
    if (!tanner_check_count("passes", system->passes, TANNER_MAX_PASSES, err))
        return NULL;
    detection *const d = tanner_alloc(1, sizeof *d, err);
    if (!d)
        return NULL;
    d->system = *system;
    d->length = tanner_code_n(code);
    d->front = (tanner_front){reserve,
                              load,
                              answer,
                              destroy,
                              .users = system->users,
                              .width = 1,
                              .frame_bits = d->length * system->spreading,
                              .unit_bits = 1,
                              .is_of_chips = true};
    return tanner_receiver_create(&d->front, code, rounds, options, err);
}
