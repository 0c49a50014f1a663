/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "radio/sync/synchroniser.h"

#include <string.h>

#define TIMING_INTERVAL 128 /* Symbols between updates of the timing. */

bool tanner_synchroniser_init(tanner_synchroniser *sync, const tanner_input *input, double roll_off,
                              size_t room, tanner_pool *pool, tanner_error *err)
{
    sync->known = tanner_pool_alloc(pool, room, sizeof(tanner_iq), err);
    sync->scrambling = tanner_pool_alloc(pool, room, sizeof(tanner_iq), err);
    sync->descrambled = tanner_pool_alloc(pool, room, sizeof(tanner_iq), err);
    sync->values = tanner_pool_alloc(pool, room, sizeof(tanner_iq), err);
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
    sync->first = sync->end = 0;
}

void tanner_synchroniser_next_frame(tanner_synchroniser *sync)
{
    tanner_sampler_retune(&sync->sampler, sync->state.frequency.value / (2 * TANNER_PI));
    sync->state.frequency.value = 0;
    sync->first = sync->end = 0;
}

bool tanner_synchroniser_extend(tanner_synchroniser *sync, size_t end, bool steers)
{
    sync->sampler.snr = tanner_carrier_snr(&sync->state);
    for (size_t count; sync->end < end; sync->end += count) {
        count = tanner_min(end - sync->end, TIMING_INTERVAL);
        if (!tanner_sampler_read(&sync->sampler, sync->values + (sync->end - sync->first), count,
                                 steers))
            return false;
    }
    return true;
}

void tanner_synchroniser_discard(tanner_synchroniser *sync, size_t first)
{
    memmove(sync->values, sync->values + (first - sync->first),
            (sync->end - first) * sizeof *sync->values);
    sync->first = first;
}

static bool recover(tanner_synchroniser *sync, tanner_carrier_state *state, size_t count,
                    tanner_demapper *demapper)
{
    const bool equalizes = sync->equalizer.is_active;
    if (equalizes)
        tanner_equalizer_apply(&sync->equalizer, sync->equalized, sync->values, count);
    sync->carrier.kernels->multiply(sync->descrambled, sync->scrambling,
                                    equalizes ? sync->equalized : sync->values, count, true);
    const tanner_window window = {sync->descrambled, sync->known, count / TANNER_PHASE_GROUP,
                                  demapper, NULL};
    return tanner_carrier_recover(&sync->carrier, state, &window);
}

/* Echoes disturb the phase from which they are found, so where there are any it goes round again.
 */
void tanner_synchroniser_train(tanner_synchroniser *sync, size_t count)
{
    const bool was_active = sync->equalizer.is_active;
    for (int round = 0; round == 0 || (round == 1 && sync->equalizer.is_active); round++) {
        tanner_carrier_state trial = sync->state;
        if (!recover(sync, &trial, count, NULL))
            break;
        tanner_carrier_apply(&sync->carrier, sync->values, count / TANNER_PHASE_GROUP, 1);
        tanner_iq *const sent = sync->descrambled;
        sync->carrier.kernels->multiply(sent, sync->known, sync->scrambling, count, false);
        tanner_equalizer_train(&sync->equalizer, sync->carrier.symbols, sent, count);
    }
    if (sync->equalizer.is_active)
        tanner_sampler_expect_echo(&sync->sampler);
    /* Another equaliser leaves another noise. */
    if (was_active || sync->equalizer.is_active)
        sync->state.noise.variance += 1;
}

const tanner_iq *tanner_synchroniser_recover(tanner_synchroniser *sync, tanner_carrier_state *state,
                                             tanner_demapper *demapper)
{
    return recover(sync, state, sync->end - sync->first, demapper) ? sync->carrier.symbols : NULL;
}

double tanner_synchroniser_frequency(const tanner_synchroniser *sync)
{
    const double frequency =
        sync->sampler.frequency + sync->state.frequency.value / (2 * TANNER_PI);
    return sync->sampler.is_mirrored ? -frequency : frequency;
}
