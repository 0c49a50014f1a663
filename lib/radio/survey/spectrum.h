/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Finds the strongest carrier and the strongest signal in a power spectrum. Frequencies are in
 * cycles per sample. */
#ifndef TANNER_RADIO_SURVEY_SPECTRUM_H
#define TANNER_RADIO_SURVEY_SPECTRUM_H

#include "radio/survey/capture.h"
#include "radio/sync/fft.h"

#define TANNER_SURVEY_BINS TANNER_SHORTEST_SEGMENT

typedef struct {
    tanner_fft fft; /* Of TANNER_SURVEY_BINS points. */
    /* The sum of `power` is that of a sample. `smooth` lacks the carriers. */
    double power[TANNER_SURVEY_BINS], smooth[TANNER_SURVEY_BINS];
    double scratch[2 * TANNER_SURVEY_BINS + 1];
    double averages; /* The independent spectra in the mean. */
} tanner_spectrum;

/* One with a power of 0 was not found. */
typedef struct {
    double power, frequency;
    double
        width;  /* Of a rectangle of the same power and height: the symbol rate, for PSK or QAM. */
    double snr; /* That height over the noise floor. */
} tanner_emission;

void tanner_spectrum_measure(tanner_spectrum *spectrum, const tanner_selection *selection);
tanner_emission tanner_spectrum_carrier(const tanner_spectrum *spectrum);
tanner_emission tanner_spectrum_signal(tanner_spectrum *spectrum);

#endif
