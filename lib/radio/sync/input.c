/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "radio/sync/input.h"

#include <string.h>

#define BLOCK_SYMBOLS 64
#define DC_PARTS 16
#define DC_MEMORY 512 /* Blocks. */
#define LEAST_SAMPLES_KEPT 4.0

/* A windowed sinc that passes a quarter of the new sample rate to either side, and is 70 dB down
 * wherever something would fold into that. */
static bool design_low_pass(tanner_input *input, tanner_pool *pool, tanner_error *err)
{
    const size_t length = tanner_round_up(11 * input->decimation, TANNER_TAP_MULTIPLE);
    float *const taps = tanner_pool_alloc(pool, 2 * length, sizeof(float), err);
    input->low_pass = (tanner_filter){taps, length, 1, false};
    for (size_t i = 0; taps && i < length; i++) {
        const double t = (double)i - (double)tanner_filter_delay(&input->low_pass);
        const double x = TANNER_PI * t / (double)input->decimation;
        const double angle = 2 * TANNER_PI * t / (double)length;
        const double blackman = 0.42 + 0.5 * cos(angle) + 0.08 * cos(2 * angle);
        taps[2 * i] = taps[2 * i + 1] =
            (float)((t == 0 ? 1 : sin(x) / x) * blackman / (double)input->decimation);
    }
    input->undecimated_count = tanner_filter_delay(&input->low_pass);
    return taps != NULL;
}

bool tanner_input_init(tanner_input *input, const tanner_input_settings *settings,
                       tanner_pool *pool, tanner_error *err)
{
    const tanner_kernels *const kernels = tanner_kernels_select(err);
    if (!kernels)
        return false;
    const double wanted = fmax(LEAST_SAMPLES_KEPT, 4 * settings->band);
    const size_t decimation = tanner_max((size_t)(settings->samples_per_symbol / wanted), 1);
    const double kept = settings->samples_per_symbol / (double)decimation;
    *input = (tanner_input){
        .first = -(int64_t)(TANNER_INPUT_LEAD * kept),
        .samples_per_symbol = kept,
        .kernels = tanner_samples(kernels),
        .room = (size_t)(2 * (double)(settings->history + TANNER_INPUT_LEAD) * kept),
        .decimation = decimation,
        .block_length =
            tanner_round_up((size_t)(BLOCK_SYMBOLS * settings->samples_per_symbol), DC_PARTS),
        .frequency = settings->frequency,
    };
    if (decimation > 1 && !design_low_pass(input, pool, err))
        return false;
    const size_t length = input->block_length, size = sizeof(tanner_iq);
    input->samples = tanner_pool_alloc(pool, input->room, size, err);
    input->block = tanner_pool_alloc(pool, length, size, err);
    input->tone = tanner_pool_alloc(pool, length, size, err);
    input->undecimated = tanner_pool_alloc(pool, length + input->low_pass.length, size, err);
    if (!pool->failed)
        tanner_tone(input->kernels, input->tone, length, -settings->frequency);
    return !pool->failed;
}

static double squared(double complex value)
{
    return creal(value) * creal(value) + cimag(value) * cimag(value);
}

/* A running mean of the blocks' means, each weighted by its precision, so that a strong burst does
 * not disturb it. It starts afresh at a step, and counts only once it stands out of its own error.
 */
static void estimate_dc(tanner_input *input)
{
    /* Only the power near 0 Hz disturbs a mean, and that shows in the means of a block's parts. */
    const size_t length = input->block_length / DC_PARTS;
    double complex rest = 0;
    double power = 0;
    for (size_t part = 0; part < DC_PARTS; part++) {
        const double complex mean =
            input->kernels->sum(input->block + part * length, length) / (double)length;
        rest += mean / DC_PARTS;
        power += squared(mean) / DC_PARTS;
    }
    if (power == 0)
        return;
    const double complex surprise = input->removed + rest - input->dc;
    const double weight = (DC_PARTS - 1) / fmax(power - squared(rest), 1e-6 * power);

    double so_far = fmin(input->dc_weight * (1 - 1.0 / DC_MEMORY), 1e4 * DC_MEMORY * weight);
    if (squared(surprise) * weight * so_far > 40 * (weight + so_far))
        so_far = 0;
    input->dc_weight = so_far + weight;
    input->dc += surprise * weight / input->dc_weight;
    const bool stands_out = squared(input->dc) * input->dc_weight > 10;
    input->removed = stands_out ? (tanner_iq)input->dc : 0;
}

static void tune(const tanner_input *input, tanner_iq *out)
{
    const tanner_iq *const in = input->block + input->passed;
    const size_t count = input->filled - input->passed;
    if (input->frequency == 0) {
        memcpy(out, in, count * sizeof *in);
        return;
    }
    input->kernels->multiply(out, in, input->tone + input->passed, count, false);
    input->kernels->scale(out, count, (tanner_iq)tanner_phasor(-input->turns), INFINITY);
}

static void pass_on(tanner_input *input)
{
    tanner_iq *const out = input->samples + (input->end - input->first);
    size_t count = input->filled - input->passed;
    if (input->decimation == 1) {
        tune(input, out);
    } else {
        tune(input, input->undecimated + input->undecimated_count);
        const size_t held = input->undecimated_count + count, length = input->low_pass.length;
        count = held < length ? 0 : (held - length) / input->decimation + 1;
        input->kernels->filter(out, NULL, input->undecimated, 0, (uint64_t)input->decimation << 32,
                               count, &input->low_pass);
        input->undecimated_count = held - count * input->decimation;
        memmove(input->undecimated, input->undecimated + count * input->decimation,
                input->undecimated_count * sizeof *out);
    }
    input->end += (int64_t)count;
    input->passed = input->filled;
}

/* Moves what is needed to the front. Doing so early, while that is little, keeps to the cache. */
static void make_room(tanner_input *input, int64_t needed)
{
    const int64_t from = needed < input->first ? input->first
                         : needed > input->end ? input->end
                                               : needed;
    const size_t spent = (size_t)(from - input->first), kept = (size_t)(input->end - from);
    const size_t coming = input->block_length / input->decimation + 2;
    if (spent + kept + coming <= input->room && spent < 4 * (kept + coming))
        return;
    memmove(input->samples, input->samples + spent, kept * sizeof(tanner_iq));
    input->first = from;
}

size_t tanner_input_take(tanner_input *input, const tanner_iq *samples, size_t count,
                         int64_t needed)
{
    tanner_iq *const to = input->block + input->filled;
    count = tanner_min(count, input->block_length - input->filled);
    if (samples)
        input->bad_samples += input->kernels->clean(to, samples, count, input->removed);
    else
        memset(to, 0, count * sizeof *to);
    input->filled += count;

    /* The first block waits for its own estimate. Later ones go on at once, with that of the past.
     */
    const bool is_full = input->filled == input->block_length;
    if (is_full)
        estimate_dc(input);
    for (size_t i = 0; is_full && !input->has_dc_estimate && i < input->filled; i++)
        input->block[i] -= input->removed;
    input->has_dc_estimate |= is_full;
    if (input->has_dc_estimate) {
        make_room(input, needed);
        pass_on(input);
    }
    if (is_full) {
        input->turns = fmod(input->turns + input->frequency * (double)input->filled, 1);
        input->filled = input->passed = 0;
    }
    return count;
}

void tanner_input_forget(tanner_input *input)
{
    input->dc = input->removed = 0;
    input->dc_weight = 0;
    input->filled = input->passed = 0;
    input->has_dc_estimate = false;
}
