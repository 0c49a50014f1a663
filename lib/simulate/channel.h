/* SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef TANNER_SIMULATE_CHANNEL_H
#define TANNER_SIMULATE_CHANNEL_H

#include "base/random.h"

#include <tanner/simulate.h>

/* A sequence for messages, which follows tanner_channel_seed() and is independent of the noise. */
tanner_random tanner_channel_messages(const tanner_channel *channel);

#endif
