/* SPDX-License-Identifier: GPL-3.0-or-later */
/* From the input's samples to clean symbols, for any framing. The framing finds an arrival, and
 * says which symbols are known; this chains the sampler, the equaliser and the carrier recovery.
 * Symbols are counted from the start of a frame, and taken in whole groups. */
#ifndef TANNER_RADIO_SYNC_SYNCHRONISER_H
#define TANNER_RADIO_SYNC_SYNCHRONISER_H

#include "radio/sync/carrier.h"
#include "radio/sync/equalizer.h"
#include "radio/sync/sampler.h"

typedef struct {
    size_t first, end; /* The window: the symbols that have been sampled and not discarded. */
    /* For the framing to fill in, from `first` on: the known symbols as in a tanner_window, and the
     * factor of magnitude 1 by which each symbol was then multiplied. */
    tanner_iq *known, *scrambling;
    tanner_phase_trellis *trellis; /* For it to set too, as in a tanner_window. */
    tanner_carrier_state state;

    tanner_sampler sampler;
    tanner_equalizer equalizer;
    tanner_carrier carrier;
    tanner_iq *values, *slopes, *equalized, *descrambled, *symbols;
    size_t first_random;
} tanner_synchroniser;

/* `room` is the most symbols in a window. */
bool tanner_synchroniser_init(tanner_synchroniser *sync, const tanner_input *input, double roll_off,
                              size_t room, tanner_pool *pool, tanner_error *err);
void tanner_synchroniser_free(tanner_synchroniser *sync);

/* Begins a frame, of a new signal or at a symbol that lies in the window or right behind it. */
void tanner_synchroniser_start(tanner_synchroniser *sync, const tanner_arrival *arrival);
void tanner_synchroniser_next_frame(tanner_synchroniser *sync, size_t start);

/* Goes back to the start of the frame, and keeps all that has been learnt. */
void tanner_synchroniser_repeat_frame(tanner_synchroniser *sync);

/* Samples the symbols up to `end`, and returns false if the input does not reach that far yet. See
 * tanner_sampler_read() for `steers`. */
bool tanner_synchroniser_extend(tanner_synchroniser *sync, size_t end, bool steers);
void tanner_synchroniser_discard(tanner_synchroniser *sync, size_t first);

/* Corrects the timing of a window that has not steered it, by its symbols from index `from` on,
 * which must be known and random. An equaliser makes up for the timing, so with one this does
 * nothing. */
void tanner_synchroniser_align(tanner_synchroniser *sync, size_t from);

/* Learns the echoes from the first `count` symbols of the window, which must all be known. */
void tanner_synchroniser_train(tanner_synchroniser *sync, size_t count);

/* Returns the window's symbols at unit gain, or NULL if its known symbols are not there. The first
 * learns from the window for good, and the second only writes the state that it would come to. */
const tanner_iq *tanner_synchroniser_recover(tanner_synchroniser *sync, tanner_demapper *demapper);
const tanner_iq *tanner_synchroniser_try(tanner_synchroniser *sync, tanner_carrier_state *state,
                                         tanner_demapper *demapper);

/* How many more symbols may be sampled before the timing needs tanner_synchroniser_recover(). */
size_t tanner_synchroniser_horizon(const tanner_synchroniser *sync);

/* The carrier's frequency in the input, in cycles per symbol. */
double tanner_synchroniser_frequency(const tanner_synchroniser *sync);

#endif
