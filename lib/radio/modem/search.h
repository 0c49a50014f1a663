/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Finds preambles at every time and frequency, and either way round.
 *
 * A chirp times the conjugate of its twin is a tone, whose frequency mixes the offsets in time and
 * in frequency. So one FFT finds a chirp at any offset, and the tones of a rising and a falling
 * chirp tell the two apart. If I and Q are swapped, the falling one comes first. */
#ifndef TANNER_RADIO_MODEM_SEARCH_H
#define TANNER_RADIO_MODEM_SEARCH_H

#include "radio/modem/preamble.h"

#define TANNER_HOPS 4 /* Windows that begin within a chirp. */

typedef struct {
    float strength;  /* Over the floor around it. */
    float frequency; /* Cycles per symbol. */
} tanner_tone_peak;

typedef struct {
    const tanner_input *input;
    tanner_preamble_meter *meter;
    tanner_fft fft;
    size_t length, bands; /* Samples in a window, and bands of its spectrum that are searched. */
    tanner_iq *chirps[2], *bins; /* The conjugates of the rising chirp and of the falling one. */
    float between, *powers, *sums, *peaks;

    double origin;
    uint64_t windows;
    tanner_tone_peak found[TANNER_HOPS + 1][2];
    float strength; /* Of the pair that ends with the last window. */
    tanner_arrival candidate;
    bool has_candidate, is_past_candidate;
} tanner_search;

/* `range` is in symbol rates to either side. It begins zeroed, and is to be freed in any case. */
bool tanner_search_init(tanner_search *search, const tanner_input *input,
                        tanner_preamble_meter *meter, double range, tanner_pool *pool,
                        tanner_error *err);
void tanner_search_free(tanner_search *search);

/* Looks for preambles that begin at about this index of the input, or later. */
void tanner_search_restart(tanner_search *search, double position);

/* No preamble that is still to be found begins much before this index, and nothing is read
 * TANNER_RESUME_MARGIN symbols before it. */
double tanner_search_position(const tanner_search *search);

/* Returns false once it has gone as far as the input allows. */
bool tanner_search_next(tanner_search *search, tanner_arrival *arrival);

#endif
