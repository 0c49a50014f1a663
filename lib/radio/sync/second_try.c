/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "radio/sync/second_try.h"

#define GROUP TANNER_PHASE_GROUP

bool tanner_second_try_init(tanner_second_try *second, size_t most_bits, tanner_pool *pool,
                            tanner_error *err)
{
    /* There is room for any modulation, filled up to whole groups. */
    const size_t room = tanner_round_up(most_bits + (GROUP + 1) * TANNER_MAX_SYMBOL_BITS, GROUP);
    second->values = tanner_pool_alloc(pool, room, sizeof(tanner_iq), err);
    second->nothing_known = tanner_pool_alloc(pool, room, sizeof(tanner_iq), err);
    second->priors = tanner_pool_alloc(pool, room, sizeof(float), err);
    return tanner_carrier_init(&second->carrier, room / GROUP, pool, err);
}

void tanner_second_try_begin(tanner_second_try *second, const tanner_iq *symbols, size_t count,
                             size_t symbol_bits, tanner_demapper *demapper, double noise,
                             double phase_noise)
{
    const size_t whole = tanner_round_up(count, GROUP);
    memcpy(second->values, symbols, count * sizeof *symbols);
    memset(second->values + count, 0, (whole - count) * sizeof *symbols);
    memset(second->priors, 0, whole * symbol_bits * sizeof *second->priors);
    memset(second->carrier.phases, 0, whole / GROUP * sizeof *second->carrier.phases);
    second->window = (tanner_window){second->values, second->nothing_known, whole / GROUP,
                                     demapper,       second->priors,        NULL};
    second->noise = noise;
    second->phase_noise = phase_noise;
}

const tanner_iq *tanner_second_try_round(tanner_second_try *second)
{
    tanner_carrier_consult(&second->carrier, &second->window, second->noise, second->phase_noise);
    return second->carrier.symbols;
}
