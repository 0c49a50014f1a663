/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Recovers the carrier of a failed codeword again, with what its decoder believes. Those beliefs
 * make every symbol a weak pilot, so this also mends a phase that has slipped. */
#ifndef TANNER_RADIO_SYNC_SECOND_TRY_H
#define TANNER_RADIO_SYNC_SECOND_TRY_H

#include "radio/sync/carrier.h"

/* Turns of the iterative receivers' loop that a second try may take. */
#define TANNER_SECOND_TRY_ROUNDS 10

typedef struct {
    tanner_carrier carrier;
    tanner_iq *values, *nothing_known;
    float *priors; /* For the owner to fill in before each round, as in tanner_demap(). */
    tanner_window window;
    double noise, phase_noise;
} tanner_second_try;

bool tanner_second_try_init(tanner_second_try *second, size_t most_bits, tanner_pool *pool,
                            tanner_error *err);

/* Copies the symbols of the first try, which have unit gain. */
void tanner_second_try_begin(tanner_second_try *second, const tanner_iq *symbols, size_t count,
                             size_t symbol_bits, tanner_demapper *demapper, double noise,
                             double phase_noise);

/* Returns better symbols. */
const tanner_iq *tanner_second_try_round(tanner_second_try *second);

#endif
