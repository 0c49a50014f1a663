/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "radio/sync/equalizer.h"

#include <string.h>

#define ECHO TANNER_ECHO_REACH
#define PATHS (2 * ECHO + 1)
#define REACH TANNER_EQUALIZER_REACH
#define FFT_SIZE 256
#define MOST_PASSES 8

/* A path counts if its power is this many times the variance of its estimate. */
#define SIGNIFICANCE 12

bool tanner_equalizer_init(tanner_equalizer *equalizer, size_t most_known, tanner_pool *pool,
                           tanner_error *err)
{
    const tanner_kernels *const kernels = tanner_kernels_select(err);
    equalizer->kernels = kernels ? tanner_samples(kernels) : NULL;
    equalizer->residual = tanner_pool_alloc(pool, most_known, sizeof(tanner_iq), err);
    return kernels && !pool->failed && tanner_fft_init(&equalizer->fft, FFT_SIZE, err);
}

void tanner_equalizer_free(tanner_equalizer *equalizer)
{
    tanner_fft_free(&equalizer->fft);
}

/* Least squares by matching pursuit, over the values whose every path has a known symbol. Path p
 * comes p - ECHO symbols late. Returns the power that the paths leave unexplained. */
static float find_paths(tanner_equalizer *e, tanner_iq paths[PATHS], const tanner_iq *values,
                        const tanner_iq *known, size_t count, float least_echo)
{
    const tanner_sample_kernels *const kernels = e->kernels;
    const size_t length = count - 2 * ECHO;
    const float share = 1 / (float)length;
    memcpy(e->residual, values + ECHO, length * sizeof *values);
    paths[ECHO] = kernels->dot(e->residual, known + ECHO, length) * share;
    kernels->add_scaled(e->residual, known + ECHO, length, -paths[ECHO]);

    float noise = 0;
    for (int pass = 0; pass < MOST_PASSES; pass++) {
        noise = crealf(kernels->dot(e->residual, e->residual, length)) * share;
        float powers[PATHS], largest = 0;
        for (size_t p = 0; p < PATHS; p++) {
            powers[p] =
                tanner_power(kernels->dot(e->residual, known + 2 * ECHO - p, length) * share);
            largest = fmaxf(largest, powers[p]);
        }
        const float least =
            fmaxf(SIGNIFICANCE * noise * share, least_echo * tanner_power(paths[ECHO]));
        if (largest <= least)
            break;
        for (size_t p = 0; p < PATHS; p++)
            if (paths[p] != 0 || powers[p] > fmaxf(least, largest / 10)) {
                const tanner_iq *const symbols = known + 2 * ECHO - p;
                const tanner_iq more = kernels->dot(e->residual, symbols, length) * share;
                kernels->add_scaled(e->residual, symbols, length, -more);
                paths[p] += more;
            }
    }
    return noise;
}

/* The response is conj(H) / (|H|^2 + noise). Taps too small to matter become 0, and are skipped. */
static void invert(tanner_equalizer *e, const tanner_iq paths[PATHS], float noise)
{
    const tanner_fft *const fft = &e->fft;
    const float strongest = tanner_power(paths[ECHO]), floor = fmaxf(noise, 1e-3F * strongest);
    memset(fft->in, 0, FFT_SIZE * sizeof *fft->in);
    for (long p = 0; p < PATHS; p++)
        fft->in[tanner_fft_index(fft, p - ECHO)] = paths[p];
    tanner_fft_run(fft);
    float gain = 0;
    for (size_t i = 0; i < FFT_SIZE; i++) {
        const float power = tanner_power(fft->out[i]);
        fft->in[i] = conjf(fft->out[i]) / (power + floor);
        gain += power / (power + floor);
    }
    tanner_fft_run(fft);
    for (long lag = -REACH; lag <= REACH; lag++) {
        const tanner_iq tap = fft->out[tanner_fft_index(fft, -lag)] * (sqrtf(strongest) / gain);
        e->taps[REACH + lag] = tanner_power(tap) * strongest > 3e-4F * floor ? tap : 0;
    }
}

void tanner_equalizer_train(tanner_equalizer *equalizer, const tanner_iq *values,
                            const tanner_iq *known, size_t count, float least_echo)
{
    tanner_iq paths[PATHS] = {0};
    const float noise = find_paths(equalizer, paths, values, known, count, least_echo);
    size_t found = 0;
    for (size_t p = 0; p < PATHS; p++)
        found += paths[p] != 0;
    equalizer->is_active = found > 1 && tanner_power(paths[ECHO]) > 1e-12F;
    if (equalizer->is_active)
        invert(equalizer, paths, noise);
}

void tanner_equalizer_apply(const tanner_equalizer *equalizer, tanner_iq *out,
                            const tanner_iq *values, size_t count)
{
    memset(out, 0, count * sizeof *out);
    for (size_t t = 0; t < 2 * REACH + 1; t++) {
        const size_t late = t > REACH ? t - REACH : 0, early = t < REACH ? REACH - t : 0;
        if (equalizer->taps[t] != 0 && late + early < count)
            equalizer->kernels->add_scaled(out + late, values + early, count - late - early,
                                           equalizer->taps[t]);
    }
}
