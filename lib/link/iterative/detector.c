/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Every user cancels the means that all gave in the pass before, so their order does not matter. */
#include "base/memory.h"
#include "kernels/modem/chips.h"
#include "link/iterative/spreader.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* With the strongest gain scaled to 1, these keep every sum finite and every variance above 0. */
#define FARTHEST 1e6
#define LEAST_NOISE 1e-12
#define ERASED 1e30F

struct tanner_detector {
    tanner_spreaders own; /* Empty in a twin. */
    const tanner_spreaders *spreaders;
    const tanner_chip_kernels *kernels;
    size_t chips; /* Of one user. */
    float *weights, *state;
    tanner_residual *residuals; /* As received, and two more that passes use in turn. */
};

static tanner_detector *complete(tanner_detector *d, const tanner_spreaders *all, tanner_error *err)
{
    const tanner_kernels *const kernels = all ? tanner_kernels_select(err) : NULL;
    if (kernels) {
        d->spreaders = all;
        d->kernels = tanner_chips(kernels);
        d->chips = all->of[0]->length * all->of[0]->spreading;
        d->weights = tanner_alloc(all->users * d->chips, sizeof(float), err);
        d->state = tanner_alloc(all->users * d->chips, sizeof(float), err);
        d->residuals = tanner_alloc(3 * d->chips, sizeof *d->residuals, err);
    }
    if (d->weights && d->state && d->residuals) {
        for (size_t t = 0; t < d->chips; t++)
            d->residuals[t][1] = ERASED;
        return d;
    }
    tanner_detector_destroy(d);
    return NULL;
}

tanner_detector *tanner_detector_create(size_t length, size_t spreading, size_t users,
                                        uint32_t seed, tanner_error *err)
{
    tanner_detector *const d = tanner_alloc(1, sizeof *d, err);
    if (!d)
        return NULL;
    const bool ready = tanner_spreaders_init(&d->own, length, spreading, users, seed, err);
    return complete(d, ready ? &d->own : NULL, err);
}

tanner_detector *tanner_detector_twin(const tanner_detector *other, tanner_error *err)
{
    tanner_detector *const d = tanner_alloc(1, sizeof *d, err);
    return d ? complete(d, other->spreaders, err) : NULL;
}

void tanner_detector_destroy(tanner_detector *detector)
{
    if (!detector)
        return;
    tanner_spreaders_release(&detector->own);
    tanner_free(detector->weights);
    tanner_free(detector->state);
    tanner_free(detector->residuals);
    tanner_free(detector);
}

/* One over the strongest of a chip's gains; 0 if it tells nothing. */
static float scale_of(float chip, const float *gains, size_t users)
{
    float strongest = gains ? 0 : 1;
    bool is_finite = isfinite(chip);
    for (size_t user = 0; gains && user < users; user++) {
        const float magnitude = fabsf(gains[user]);
        is_finite &= magnitude <= FLT_MAX;
        strongest = magnitude > strongest ? magnitude : strongest;
    }
    return is_finite && strongest >= FLT_MIN ? 1 / strongest : 0;
}

static double within(double value, double least, double most)
{
    return value < most ? (value > least ? value : least) : most;
}

void tanner_detector_load(tanner_detector *detector, const float *chips, const float *gains,
                          double noise_power)
{
    const size_t users = detector->spreaders->users, count = detector->chips;
    float *const scales = detector->state;
    for (size_t t = 0; t < count; t++) {
        const double scale = scales[t] =
            scale_of(chips[t], gains ? gains + t * users : NULL, users);
        detector->residuals[t] = (tanner_residual){0, ERASED};
        if (scale > 0)
            detector->residuals[t] =
                (tanner_residual){(float)within(chips[t] * scale, -FARTHEST, FARTHEST),
                                  (float)within(noise_power * scale * scale, LEAST_NOISE, ERASED)};
    }
    for (size_t user = 0; user < users; user++) {
        const tanner_spreader *const spreader = detector->spreaders->of[user];
        const uint32_t *const times = tanner_interleaver_order(spreader->interleaver);
        const float amplitudes[2] = {spreader->amplitude, -spreader->amplitude};
        float *const weights = detector->weights + user * count;
        for (size_t chip = 0; chip < count; chip++) {
            const size_t t = times[chip];
            const float gain = gains ? gains[t * users + user] : 1;
            weights[chip] =
                scales[t] > 0 ? gain * scales[t] * amplitudes[spreader->flips[chip]] : 0;
        }
    }
    memset(detector->state, 0, users * count * sizeof(float));
}

void tanner_detect(tanner_detector *detector, size_t passes, const float *priors, float *llrs)
{
    const size_t count = detector->chips;
    const tanner_residual *before = NULL;
    for (size_t step = 0; step <= tanner_max(passes, 1); step++) {
        tanner_residual *const after =
            step < tanner_max(passes, 1) ? detector->residuals + (1 + step % 2) * count : NULL;
        if (after)
            memcpy(after, detector->residuals, count * sizeof *after);
        for (size_t user = 0; user < detector->spreaders->users; user++) {
            const tanner_spreader *const spreader = detector->spreaders->of[user];
            const tanner_user_chips chips = {
                .length = spreader->length,
                .spreading = spreader->spreading,
                .times = tanner_interleaver_order(spreader->interleaver),
                .weights = detector->weights + user * count,
                .state = detector->state + user * count,
                .priors = priors ? priors + user * spreader->length : NULL,
                .llrs = llrs + user * spreader->length,
            };
            detector->kernels->sweep(&chips, before, after);
        }
        before = after;
    }
}
