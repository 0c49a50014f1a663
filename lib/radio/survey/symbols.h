/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the symbols of an unknown signal show. */
#ifndef TANNER_RADIO_SURVEY_SYMBOLS_H
#define TANNER_RADIO_SURVEY_SYMBOLS_H

#include "radio/survey/spectrum.h"

typedef struct {
    tanner_fft fft; /* Of TANNER_SEGMENT points. */
    double lines[TANNER_SEGMENT];
} tanner_symbol_probe;

/* In symbols per sample, or 0 if the signal shows none. */
double tanner_probe_symbol_rate(tanner_symbol_probe *probe, const tanner_selection *selection,
                                const tanner_emission *signal);

/* Whether the signal, whose width is now its symbol rate, holds the PSK modem's marker or its
 * lead-in. */
bool tanner_probe_old_waveform(tanner_symbol_probe *probe, const tanner_selection *selection,
                               const tanner_emission *signal);

#endif
