/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "radio/sync/sampler.h"

#include <string.h>

#define PHASES_IN_SYMBOL 128
#define STATES TANNER_TIMING_STATES
#define OFFSET TANNER_TIMING_OFFSET
#define RATE TANNER_TIMING_RATE
#define BIAS TANNER_TIMING_BIAS

#define USUAL_RATE_ERROR 1e-4
#define MOST_RATE_ERROR 5e-3
/* The variances that each symbol adds to the timing and to the clock's rate. */
#define OFFSET_WANDER 1e-9
#define RATE_WANDER 1e-17
#define USUAL_ECHO_BIAS 0.1
#define MOST_STEP 0.25   /* Symbols, in one update. */
#define CLIPPING_LEVEL 5 /* Times the RMS, so that an impulse harms only its own symbols. */

bool tanner_sampler_init(tanner_sampler *sampler, const tanner_input *input, double roll_off,
                         tanner_pool *pool, tanner_error *err)
{
    const double spacing = input->samples_per_symbol;
    const tanner_pulse pulse = {
        roll_off, TANNER_SAMPLER_REACH, spacing, 1, (size_t)ceil(PHASES_IN_SYMBOL / spacing), true};
    *sampler = (tanner_sampler){.input = input, .roll_off = roll_off};
    if (!tanner_pulse_filter(&sampler->filter, &pulse, pool, err))
        return false;
    sampler->room = (size_t)((TANNER_SAMPLER_CHUNK + 2) * spacing) + sampler->filter.length +
                    TANNER_TAP_MULTIPLE;
    sampler->tone = tanner_pool_alloc(pool, sampler->room, sizeof(tanner_iq), err);
    sampler->mixed = tanner_pool_alloc(pool, sampler->room, sizeof(tanner_iq), err);
    return !pool->failed;
}

static void tune(tanner_sampler *sampler, double frequency)
{
    sampler->frequency = frequency;
    tanner_tone(sampler->input->kernels, sampler->tone, sampler->room,
                -frequency / sampler->input->samples_per_symbol);
}

void tanner_sampler_retune(tanner_sampler *sampler, double change)
{
    tune(sampler, sampler->frequency + change);
}

void tanner_sampler_start(tanner_sampler *sampler, const tanner_arrival *arrival)
{
    sampler->position = arrival->position;
    sampler->is_mirrored = arrival->is_mirrored;
    sampler->snr = arrival->snr;
    sampler->gain = 1 / sqrt(arrival->power);
    sampler->power = 1;
    sampler->rate = sampler->bias = sampler->surprise = 0;
    sampler->expects_echo = false;
    memset(sampler->covariance, 0, sizeof sampler->covariance);
    sampler->covariance[OFFSET][OFFSET] = arrival->position_error * arrival->position_error;
    sampler->covariance[RATE][RATE] = USUAL_RATE_ERROR * USUAL_RATE_ERROR;
    tune(sampler, arrival->frequency);
}

void tanner_sampler_expect_echo(tanner_sampler *sampler)
{
    if (!sampler->expects_echo)
        sampler->covariance[BIAS][BIAS] = USUAL_ECHO_BIAS * USUAL_ECHO_BIAS;
    sampler->expects_echo = true;
}

int64_t tanner_sampler_needs(const tanner_sampler *sampler, double position)
{
    return (int64_t)floor(position) - (int64_t)tanner_filter_delay(&sampler->filter);
}

static void predict(tanner_sampler *sampler, double count)
{
    double(*const p)[STATES] = sampler->covariance;
    sampler->position += count * (1 + sampler->rate) * sampler->input->samples_per_symbol;
    for (size_t i = 0; i < STATES; i++)
        p[OFFSET][i] += count * p[RATE][i];
    for (size_t i = 0; i < STATES; i++)
        p[i][OFFSET] += count * p[i][RATE];
    p[OFFSET][OFFSET] += count * OFFSET_WANDER;
    p[RATE][RATE] += count * RATE_WANDER;
}

/* `rise` is the mean of the values times their slopes, over their power. The detector's gain and
 * variance are those of a Gaussian signal, and the last term is that of the chunk's two ends. */
static void steer(tanner_sampler *sampler, double rise, double count)
{
    double(*const p)[STATES] = sampler->covariance;
    const double snr = tanner_clamp(sampler->snr, 0.05, 1e4);
    const double edge = TANNER_PI * TANNER_PI * sampler->roll_off, noisy = 1 + 1 / snr;
    const double error = rise * noisy / (edge / 2) - sampler->bias;
    const double variance =
        noisy / (edge * snr * count) + 4 * noisy * noisy / (edge * edge * count * count);

    double shared[STATES];
    for (size_t i = 0; i < STATES; i++)
        shared[i] = p[i][OFFSET] + p[i][BIAS];
    const double total = shared[OFFSET] + shared[BIAS] + variance;
    const double deviations = tanner_clamp(error / sqrt(total), -4, 4);
    const double weight = deviations / sqrt(total);
    sampler->position += tanner_clamp(shared[OFFSET] * weight, -MOST_STEP, MOST_STEP) *
                         sampler->input->samples_per_symbol;
    sampler->rate =
        tanner_clamp(sampler->rate + shared[RATE] * weight, -MOST_RATE_ERROR, MOST_RATE_ERROR);
    sampler->bias += shared[BIAS] * weight;
    for (size_t i = 0; i < STATES; i++)
        for (size_t j = 0; j < STATES; j++)
            p[i][j] -= shared[i] * shared[j] / total;

    /* Errors that keep one sign mean a slipped sample or a clock far off, so trust the past less.
     * By chance, this mean has a deviation of 0.18. */
    sampler->surprise += (deviations - sampler->surprise) / 16;
    if (fabs(sampler->surprise) > 0.9) {
        const double missed = sampler->surprise * sampler->surprise * total;
        p[OFFSET][OFFSET] += missed;
        p[RATE][RATE] += fmin(missed * 1e-5, USUAL_RATE_ERROR * USUAL_RATE_ERROR);
        sampler->surprise = 0;
    }
}

/* Mixes and filters, or returns false if the samples have not come yet. The mixer's tone begins at
 * 1 for each call, and the caller makes up for that. */
static bool filter(tanner_sampler *sampler, tanner_iq *values, size_t count)
{
    const tanner_input *const input = sampler->input;
    const double spacing = input->samples_per_symbol, step = spacing * (1 + sampler->rate);
    const double last = sampler->position + step * (double)(count - 1);
    const int64_t first = tanner_sampler_needs(sampler, sampler->position);
    const int64_t end = (int64_t)ceil(last + TANNER_SAMPLER_REACH * spacing);
    if (end > input->end)
        return false;
    const size_t length = (size_t)(end - first);
    input->kernels->multiply(sampler->mixed, tanner_input_at(input, first), sampler->tone, length,
                             sampler->is_mirrored);
    memset(sampler->mixed + length, 0, TANNER_TAP_MULTIPLE * sizeof(tanner_iq));
    const double fraction = sampler->position - floor(sampler->position);
    input->kernels->filter(values, sampler->slopes, sampler->mixed,
                           tanner_filter_index(&sampler->filter, fraction),
                           (uint64_t)(step * TANNER_WHOLE_SAMPLE), count, &sampler->filter);
    return true;
}

double tanner_sampler_peek(tanner_sampler *sampler, const tanner_arrival *arrival,
                           tanner_iq *values, size_t count)
{
    sampler->position = arrival->position;
    sampler->is_mirrored = arrival->is_mirrored;
    sampler->rate = 0;
    tune(sampler, arrival->frequency);
    if (!filter(sampler, values, count))
        return 0;
    return crealf(sampler->input->kernels->dot(values, values, count)) / (double)count;
}

bool tanner_sampler_read(tanner_sampler *sampler, tanner_iq *values, size_t count, bool steers)
{
    const tanner_sample_kernels *const kernels = sampler->input->kernels;
    const int64_t first = tanner_sampler_needs(sampler, sampler->position);
    if (!filter(sampler, values, count))
        return false;

    const double gain = sampler->gain, energy = crealf(kernels->dot(values, values, count));
    const double power = gain * gain * energy / (double)count;
    const double rise =
        gain * gain * crealf(kernels->dot(sampler->slopes, values, count)) / (double)count;
    sampler->power =
        tanner_clamp(0.75 * sampler->power + 0.25 * fmin(power, 8 * sampler->power), 1e-2, 1e8);
    kernels->scale(values, count, (tanner_iq)(gain * tanner_phasor(-sampler->turns)),
                   (float)(CLIPPING_LEVEL * sqrt(sampler->power)));

    predict(sampler, (double)count / 2);
    if (steers && power > 0)
        steer(sampler, rise / fmax(sampler->power, power / 1.5), (double)count);
    predict(sampler, (double)count / 2);
    const double moved = (double)(tanner_sampler_needs(sampler, sampler->position) - first);
    sampler->turns =
        fmod(sampler->turns + sampler->frequency * moved / sampler->input->samples_per_symbol, 1);
    return true;
}
