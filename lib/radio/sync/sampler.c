/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "radio/sync/sampler.h"

#include <string.h>

#define PHASES_IN_SYMBOL 128
#define MOST_RATE_ERROR 5e-3
#define MOST_STEP 0.25   /* Symbols, in one update. */
#define BLANKING_LEVEL 4 /* Times the RMS. Larger values are impulses, and become erasures. */

bool tanner_sampler_init(tanner_sampler *sampler, const tanner_input *input, double roll_off,
                         tanner_pool *pool, tanner_error *err)
{
    const double spacing = input->samples_per_symbol;
    const tanner_pulse pulse = {
        roll_off, TANNER_SAMPLER_REACH, spacing, 1, (size_t)ceil(PHASES_IN_SYMBOL / spacing), true};
    *sampler = (tanner_sampler){.input = input, .pulse = pulse};
    if (!tanner_pulse_filter(&sampler->filter, &pulse, pool, err))
        return false;
    sampler->room = (size_t)((TANNER_SAMPLER_CHUNK + 2) * spacing) + sampler->filter.length +
                    TANNER_TAP_MULTIPLE;
    sampler->tone = tanner_pool_alloc(pool, sampler->room, sizeof(tanner_iq), err);
    sampler->mixed = tanner_pool_alloc(pool, sampler->room, sizeof(tanner_iq), err);
    return !pool->failed;
}

void tanner_sampler_match(tanner_sampler *sampler, double roll_off)
{
    if (roll_off == sampler->pulse.roll_off)
        return;
    sampler->pulse.roll_off = roll_off;
    tanner_pulse_design(&sampler->filter, &sampler->pulse);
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
    sampler->rate = sampler->surprise = 0;
    sampler->covariance = tanner_timing_start(arrival->position_error);
    tune(sampler, arrival->frequency);
}

int64_t tanner_sampler_needs(const tanner_sampler *sampler, double position)
{
    return (int64_t)floor(position) - (int64_t)tanner_filter_delay(&sampler->filter);
}

/* The mixer's phase belongs to the first sample that is read next. */
static void move(tanner_sampler *sampler, double symbols)
{
    const double spacing = sampler->input->samples_per_symbol, before = floor(sampler->position);
    sampler->position += symbols * spacing;
    sampler->turns += sampler->frequency * (floor(sampler->position) - before) / spacing;
    sampler->turns -= floor(sampler->turns);
}

void tanner_sampler_correct(tanner_sampler *sampler, tanner_timing_change change)
{
    move(sampler, tanner_clamp(change.offset, -MOST_STEP, MOST_STEP));
    sampler->rate = tanner_clamp(sampler->rate + change.rate, -MOST_RATE_ERROR, MOST_RATE_ERROR);
}

/* `rise` is the mean of the values times their slopes, over their power. The detector's gain and
 * variance are those of a Gaussian signal, and the last term is that of the chunk's two ends. */
static void steer(tanner_sampler *sampler, double rise, double count)
{
    const double snr = tanner_clamp(sampler->snr, 0.05, 1e4);
    const double edge = TANNER_PI * TANNER_PI * sampler->pulse.roll_off, noisy = 1 + 1 / snr;
    const double variance =
        noisy / (edge * snr * count) + 4 * noisy * noisy / (edge * edge * count * count);
    const double deviation = sqrt(variance + sampler->covariance.offset);
    const double deviations = tanner_clamp(rise * noisy / (edge / 2) / deviation, -4, 4);
    tanner_timing_evidence evidence = {0};
    tanner_timing_measure(&evidence, count / 2, deviations * deviation, 1 / variance);
    tanner_sampler_correct(sampler, tanner_timing_solve(&sampler->covariance, &evidence));

    /* Errors that keep one sign mean a slipped sample or a clock far off, so trust the past less.
     * By chance, this mean has a deviation of 0.18. */
    sampler->surprise += (deviations - sampler->surprise) / 16;
    if (fabs(sampler->surprise) > 0.9) {
        tanner_timing_widen(&sampler->covariance, sampler->surprise * deviation);
        sampler->surprise = 0;
    }
}

/* Mixes and filters, or returns false if the samples have not come yet. The mixer's tone begins at
 * 1 for each call, and the caller makes up for that. */
static bool filter(tanner_sampler *sampler, tanner_iq *values, tanner_iq *slopes, size_t count)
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
    input->kernels->filter(values, slopes, sampler->mixed,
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
    tanner_iq slopes[TANNER_SAMPLER_CHUNK];
    if (!filter(sampler, values, slopes, count))
        return 0;
    return crealf(sampler->input->kernels->dot(values, values, count)) / (double)count;
}

bool tanner_sampler_read(tanner_sampler *sampler, tanner_iq *values, tanner_iq *slopes,
                         size_t count, bool steers)
{
    const tanner_sample_kernels *const kernels = sampler->input->kernels;
    if (!filter(sampler, values, slopes, count))
        return false;
    const double unit = sampler->gain * sampler->gain / (double)count;
    const double power = unit * crealf(kernels->dot(values, values, count));
    const double rise = unit * crealf(kernels->dot(slopes, values, count));
    const float limit = (float)(BLANKING_LEVEL * sqrt(fmax(sampler->power, 1)));
    sampler->power =
        tanner_clamp(0.75 * sampler->power + 0.25 * fmin(power, 8 * sampler->power), 1e-2, 1e8);
    const tanner_iq factor = (tanner_iq)(sampler->gain * tanner_phasor(-sampler->turns));

    kernels->scale(values, count, factor, limit);
    kernels->scale(slopes, count, factor, 2 * limit);

    move(sampler, (double)count * (1 + sampler->rate));
    tanner_timing_advance(&sampler->covariance, (double)count);
    if (steers && power > 0)
        steer(sampler, rise / fmax(sampler->power, power / 1.5), (double)count);
    return true;
}
