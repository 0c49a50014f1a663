/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "radio/sync/synchroniser.h"

#include "link/modem/constellation.h"

#include <string.h>

#define TIMING_INTERVAL 128 /* Symbols between updates of the timing. */
#define TRAINING_ERROR 0.02 /* Symbols. */
#define STEADY_SYMBOLS 256
#define STRONG_ECHO 0.03F
#define WEAK_ECHO 5e-4F
#define MOST_RETIMINGS 2
#define SLOPE_POWER 3.5    /* Of a slope, where a value has 1. */
#define HARMLESS_DRIFT 0.1 /* Symbols, which the slopes can make up for. */

bool tanner_synchroniser_init(tanner_synchroniser *sync, const tanner_input *input, double roll_off,
                              size_t room, tanner_pool *pool, tanner_error *err)
{
    sync->known = tanner_pool_alloc(pool, room, sizeof(tanner_iq), err);
    sync->scrambling = tanner_pool_alloc(pool, room, sizeof(tanner_iq), err);
    sync->descrambled = tanner_pool_alloc(pool, room, sizeof(tanner_iq), err);
    sync->values = tanner_pool_alloc(pool, room, sizeof(tanner_iq), err);
    sync->slopes = tanner_pool_alloc(pool, room, sizeof(tanner_iq), err);
    sync->symbols = tanner_pool_alloc(pool, room, sizeof(tanner_iq), err);
    sync->equalized = tanner_pool_alloc(pool, room, sizeof(tanner_iq), err);
    return !pool->failed && tanner_sampler_init(&sync->sampler, input, roll_off, pool, err) &&
           tanner_equalizer_init(&sync->equalizer, room, pool, err) &&
           tanner_carrier_init(&sync->carrier, room / TANNER_PHASE_GROUP, pool, err);
}

void tanner_synchroniser_free(tanner_synchroniser *sync)
{
    tanner_equalizer_free(&sync->equalizer);
}

void tanner_synchroniser_start(tanner_synchroniser *sync, const tanner_arrival *arrival)
{
    tanner_sampler_start(&sync->sampler, arrival);
    sync->state = tanner_carrier_guess(arrival->snr, 2 * TANNER_PI * arrival->frequency_error);
    sync->equalizer.is_active = false;
    sync->first = sync->end = sync->first_random = 0;
}

/* The mixer takes over the frequency that has been found, and the values that stay follow suit. */
void tanner_synchroniser_next_frame(tanner_synchroniser *sync, size_t start)
{
    const size_t count = sync->end - start;
    const double change = sync->state.frequency.value / (2 * TANNER_PI);
    tanner_synchroniser_discard(sync, start);
    tanner_sampler_retune(&sync->sampler, change);
    for (size_t i = 0; i < count; i++)
        sync->values[i] *=
            (tanner_iq)tanner_phasor(change * ((double)(count - i) - TANNER_SAMPLER_REACH));
    sync->state.frequency.value = 0;
    sync->first = sync->first_random = 0;
    sync->end = count;
}

void tanner_synchroniser_repeat_frame(tanner_synchroniser *sync)
{
    const double symbols = (double)sync->end;
    tanner_synchroniser_next_frame(sync, sync->end);
    sync->sampler.position -=
        symbols * (1 + sync->sampler.rate) * sync->sampler.input->samples_per_symbol;
    tanner_timing_advance(&sync->sampler.covariance, -symbols);
}

bool tanner_synchroniser_extend(tanner_synchroniser *sync, size_t end, bool steers)
{
    sync->sampler.snr = tanner_carrier_snr(&sync->state);
    sync->first_random = steers ? sync->first_random : end;
    for (size_t count; sync->end < end; sync->end += count) {
        count = tanner_min(end - sync->end, TIMING_INTERVAL);
        const size_t index = sync->end - sync->first;
        if (!tanner_sampler_read(&sync->sampler, sync->values + index, sync->slopes + index, count,
                                 steers && !sync->equalizer.is_active))
            return false;
    }
    return true;
}

void tanner_synchroniser_discard(tanner_synchroniser *sync, size_t first)
{
    memmove(sync->values, sync->values + (first - sync->first),
            (sync->end - first) * sizeof *sync->values);
    memmove(sync->slopes, sync->slopes + (first - sync->first),
            (sync->end - first) * sizeof *sync->slopes);
    sync->first = first;
}

/* Equalises and descrambles the window's values or slopes. */
static const tanner_iq *prepare(tanner_synchroniser *sync, const tanner_iq *values, size_t count)
{
    if (sync->equalizer.is_active) {
        tanner_equalizer_apply(&sync->equalizer, sync->equalized, values, count);
        values = sync->equalized;
    }
    sync->carrier.kernels->multiply(sync->descrambled, sync->scrambling, values, count, true);
    return sync->descrambled;
}

static bool recover(tanner_synchroniser *sync, tanner_carrier_state *state, size_t count,
                    tanner_demapper *demapper)
{
    const tanner_window window = {prepare(sync, sync->values, count),
                                  sync->known,
                                  count / TANNER_PHASE_GROUP,
                                  demapper,
                                  NULL,
                                  sync->trellis};
    return tanner_carrier_recover(&sync->carrier, state, &window);
}

/* The phase would follow the beat of a strong echo, and so hide it. Those are therefore first
 * sought with a steady phase. Weak ones need the phase followed, and where there are any, once
 * more. */
void tanner_synchroniser_train(tanner_synchroniser *sync, size_t count)
{
    const bool was_active = sync->equalizer.is_active;
    tanner_iq *const sent = sync->symbols;
    sync->carrier.kernels->multiply(sent, sync->known, sync->scrambling, count, false);
    if (!was_active && count <= STEADY_SYMBOLS)
        tanner_equalizer_train(&sync->equalizer, sync->values, sent, count, STRONG_ECHO);
    for (int round = 0; round == 0 || (round == 1 && sync->equalizer.is_active); round++) {
        tanner_carrier_state trial = sync->state;
        if (!recover(sync, &trial, count, NULL))
            break;
        tanner_carrier_apply(&sync->carrier, sync->values, count / TANNER_PHASE_GROUP, 1);
        tanner_equalizer_train(&sync->equalizer, sync->carrier.symbols, sent, count, WEAK_ECHO);
    }
    /* Another equaliser leaves another noise, and suits another timing. */
    if (was_active || sync->equalizer.is_active) {
        sync->state.noise.variance += 1;
        sync->sampler.covariance.offset += TRAINING_ERROR * TRAINING_ERROR;
    }
}

const tanner_iq *tanner_synchroniser_try(tanner_synchroniser *sync, tanner_carrier_state *state,
                                         tanner_demapper *demapper)
{
    *state = sync->state;
    return recover(sync, state, sync->end - sync->first, demapper) ? sync->carrier.symbols : NULL;
}

/* Does to the slopes what was last done to the values, in place of whose symbols they then stand.
 */
static const tanner_iq *recover_slopes(tanner_synchroniser *sync, const tanner_carrier_state *state)
{
    const size_t count = sync->end - sync->first;
    tanner_carrier_apply(&sync->carrier, prepare(sync, sync->slopes, count),
                         count / TANNER_PHASE_GROUP, state->gain.value);
    return sync->carrier.symbols;
}

/* Corrects `later`, by which an interval's symbols should have been taken later, from how the
 * errors of soft decisions lie along the slopes. The part of those errors that is in proportion to
 * the symbols says nothing. How the rest answers to timing is found by trying a small step. */
static void measure_interval(const tanner_sample_kernels *kernels, tanner_iq *symbols,
                             const tanner_iq *slopes, tanner_demapper *demapper, double noise,
                             double *later, double *weight)
{
    const size_t count = TIMING_INTERVAL;
    const double step = 0.1 * sqrt(noise), steepness = crealf(kernels->dot(slopes, slopes, count));
    tanner_iq errors[TIMING_INTERVAL], proportion = 0;
    double along[2];
    for (size_t i = 0; i < 2; i++) {
        kernels->add_scaled(symbols, slopes, count, (float)(i ? -step : *later + step));
        tanner_demapper_means(demapper, (const float *)symbols, count, (tanner_level){1, noise},
                              NULL, (float *)errors);
        if (i == 0)
            proportion = kernels->dot(errors, symbols, count) /
                         (crealf(kernels->dot(symbols, symbols, count)) + 1e-9F);
        kernels->add_scaled(errors, symbols, count, -proportion);
        along[i] = crealf(kernels->dot(errors, slopes, count));
    }
    const double answer = (along[1] - along[0]) / step;
    const double power = crealf(kernels->dot(errors, errors, count)) / (double)count;
    *weight = answer > 0.02 * steepness
                  ? 2 * answer * answer / fmax(power * steepness, noise * answer)
                  : 0;
    *later += *weight > 0 ? along[1] / answer : 0;
}

/* Finds the change of timing that the window asks for, of which `made` has been made. Decisions on
 * a dense constellation only help while the timing is nearly right, so each interval starts from
 * what the earlier ones say. The equaliser garbles the window's ends. */
static tanner_timing_change measure_timing(tanner_synchroniser *sync,
                                           const tanner_carrier_state *state,
                                           tanner_demapper *demapper, tanner_timing_change made,
                                           tanner_timing_matrix *covariance)
{
    const size_t count = sync->end - sync->first;
    const size_t from =
        tanner_max(sync->first + TANNER_EQUALIZER_REACH, sync->first_random) - sync->first;
    memcpy(sync->symbols, sync->carrier.symbols, count * sizeof *sync->symbols);
    const tanner_iq *const slopes = recover_slopes(sync, state);

    tanner_timing_evidence evidence = {0};
    tanner_timing_change due = {0, 0};
    *covariance = sync->sampler.covariance;
    for (size_t i = from; i + TIMING_INTERVAL + TANNER_EQUALIZER_REACH <= count;
         i += TIMING_INTERVAL) {
        const double age = (double)(count - i) - TIMING_INTERVAL / 2.0;
        const double variance =
            covariance->offset - age * (2 * covariance->both - age * covariance->rate);
        const double noise = 1 / tanner_carrier_snr(state) + SLOPE_POWER * fmax(variance, 0);
        const double moved = made.offset - age * made.rate;
        double later = tanner_clamp(due.offset - age * due.rate - moved, -0.5, 0.5), weight;
        measure_interval(sync->carrier.kernels, sync->symbols + i, slopes + i, demapper, noise,
                         &later, &weight);
        tanner_timing_measure(&evidence, age, moved + later, weight);
        *covariance = sync->sampler.covariance;
        due = tanner_timing_solve(covariance, &evidence);
    }
    return due;
}

/* Moves the values along their slopes, and returns the most by which it moved one. */
static double retime(tanner_synchroniser *sync, tanner_timing_change change)
{
    const size_t count = sync->end - sync->first;
    for (size_t i = 0; i < count; i += TANNER_PHASE_GROUP) {
        const double later =
            change.offset - ((double)(count - i) - TANNER_PHASE_GROUP / 2.0) * change.rate;
        sync->carrier.kernels->add_scaled(sync->values + i, sync->slopes + i, TANNER_PHASE_GROUP,
                                          (float)tanner_clamp(later, -0.5, 0.5));
    }
    return fmax(fabs(change.offset), fabs(change.offset - (double)count * change.rate));
}

void tanner_synchroniser_align(tanner_synchroniser *sync, size_t from)
{
    const tanner_sample_kernels *const kernels = sync->carrier.kernels;
    const size_t count = sync->end - sync->first - from;
    tanner_carrier_state state;
    const tanner_iq *const symbols =
        sync->equalizer.is_active ? NULL : tanner_synchroniser_try(sync, &state, NULL);
    if (!symbols)
        return;
    memcpy(sync->symbols, sync->known + from, count * sizeof *symbols);
    kernels->add_scaled(sync->symbols, symbols + from, count, -1);
    const tanner_iq *const slopes = recover_slopes(sync, &state) + from;
    const double snr = tanner_carrier_snr(&state), steepness = SLOPE_POWER * (double)count;
    tanner_timing_evidence evidence = {0};
    tanner_timing_measure(&evidence, (double)count / 2,
                          crealf(kernels->dot(sync->symbols, slopes, count)) / steepness,
                          2 * steepness * snr / (1 + 1 / snr));
    const tanner_timing_change change = tanner_timing_solve(&sync->sampler.covariance, &evidence);
    retime(sync, change);
    tanner_sampler_correct(&sync->sampler, change);
}

/* Echoes can hide the timing from the sampler's detector, or pull it away from where the equaliser
 * was trained. So behind an equaliser, the timing comes from soft decisions. */
const tanner_iq *tanner_synchroniser_recover(tanner_synchroniser *sync, tanner_demapper *demapper)
{
    tanner_carrier_state state;
    const tanner_iq *symbols = tanner_synchroniser_try(sync, &state, demapper);
    tanner_timing_matrix covariance = sync->sampler.covariance;
    tanner_timing_change made = {0, 0};
    for (int round = 0; symbols && sync->equalizer.is_active && round < MOST_RETIMINGS; round++) {
        const tanner_timing_change due = measure_timing(sync, &state, demapper, made, &covariance);
        const double moved =
            retime(sync, (tanner_timing_change){due.offset - made.offset, due.rate - made.rate});
        made = due;
        symbols = tanner_synchroniser_try(sync, &state, demapper);
        if (moved * moved * tanner_carrier_snr(&state) < 0.03)
            break;
    }
    sync->sampler.covariance = covariance;
    tanner_sampler_correct(&sync->sampler, made);
    sync->state = state;
    return symbols;
}

size_t tanner_synchroniser_horizon(const tanner_synchroniser *sync)
{
    return sync->equalizer.is_active
               ? (size_t)(HARMLESS_DRIFT / sqrt(sync->sampler.covariance.rate))
               : SIZE_MAX;
}

double tanner_synchroniser_frequency(const tanner_synchroniser *sync)
{
    const double frequency =
        sync->sampler.frequency + sync->state.frequency.value / (2 * TANNER_PI);
    return sync->sampler.is_mirrored ? -frequency : frequency;
}
