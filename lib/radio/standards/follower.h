/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A receiver that finds a standard's frames, and follows them from each to the next. */
#ifndef TANNER_RADIO_STANDARDS_FOLLOWER_H
#define TANNER_RADIO_STANDARDS_FOLLOWER_H

#include "radio/standards/finder.h"

/* The first member of each standard's receiver. */
typedef struct {
    tanner_radio_receiver base;
    tanner_framing framing;
    tanner_frame_finder finder;
    tanner_phase_trellis trellis;
    void (*free)(tanner_radio_receiver *receiver);

    size_t kind;
    tanner_frame_layout layout;
    uint64_t frames, failures; /* Recovered since the signal was found; failed in a row. */
    double start;              /* Of the frame, in the input. */
} tanner_follower;

typedef struct {
    size_t size; /* Of the standard's receiver. */
    tanner_framing framing;
    size_t longest; /* Symbols in a frame. */
    double roll_off;
    void (*free)(tanner_radio_receiver *receiver);
} tanner_standard;

/* As tanner_radio_receiver_begin(). */
void *tanner_follower_begin(const tanner_standard *standard, double samples_per_symbol,
                            double frequency_offset, double search_range,
                            const tanner_options *options, tanner_error *err);

/* While a frame is being decoded: its symbols along another path of the phase, whose rank counts
 * from 1, or NULL if there is none. They replace those that were given. */
const tanner_iq *tanner_follower_detour(tanner_follower *follower, size_t rank);

/* NULL for another kind of receiver. */
const tanner_follower *tanner_as_follower(const tanner_radio_receiver *receiver);

#endif
