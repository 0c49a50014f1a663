/* SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef TANNER_SIMULATE_CHANNEL_H
#define TANNER_SIMULATE_CHANNEL_H

#include "base/random.h"

#include <tanner/simulate.h>

/* A sequence for messages, which follows tanner_channel_seed() and is independent of the noise. */
tanner_random tanner_channel_messages(const tanner_channel *channel);

const tanner_point *tanner_channel_point(const tanner_channel *channel);

/* Makes Es the energy of a symbol of `constellation`, or of BPSK with NULL. It must be built in,
 * and outlive its use. Fails for a channel that takes only bits. */
bool tanner_channel_modulate(tanner_channel *channel, const tanner_constellation *constellation,
                             tanner_error *err);
tanner_level tanner_channel_level(const tanner_channel *channel);

/* Adds noise to complex symbols. Returns whether the channel fades: then each symbol has been
 * divided by its gain, whose square is in `fading`. */
bool tanner_channel_disturb(tanner_channel *channel, float *symbols, size_t count, float *fading);

#endif
