/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Measures a preamble that the search has roughly found, behind the matched filter. */
#ifndef TANNER_RADIO_MODEM_PREAMBLE_H
#define TANNER_RADIO_MODEM_PREAMBLE_H

#include "radio/modem/waveform.h"
#include "radio/sync/fft.h"
#include "radio/sync/sampler.h"

typedef struct {
    const tanner_waveform *waveform;
    tanner_sampler *sampler; /* Borrowed, and left in no useful state. */
    tanner_fft fft;
    tanner_iq values[TANNER_PREAMBLE];
} tanner_preamble_meter;

bool tanner_preamble_meter_init(tanner_preamble_meter *meter, const tanner_waveform *waveform,
                                tanner_sampler *sampler, tanner_error *err);
void tanner_preamble_meter_free(tanner_preamble_meter *meter);

/* Whether all the samples that measuring it may read have come. */
bool tanner_preamble_is_in(const tanner_input *input, const tanner_arrival *arrival);

/* Moves the position and frequency to those of the strongest path, and fills in the rest. Returns
 * false if there is no preamble. */
bool tanner_preamble_measure(tanner_preamble_meter *meter, tanner_arrival *arrival);

#endif
