/* SPDX-License-Identifier: GPL-3.0-or-later */
/** @file
 *  Diagnosis of a silent link.
 *
 *  When a receiver decodes nothing, a *survey* says what its samples contain instead, such as only
 *  noise, or a signal at another frequency or symbol rate. Link with libtanner-radio.
 *
 *  A survey keeps the strongest 262,144 samples of its input, and analyses them only on request. It
 *  may be used by one thread at a time. */
#ifndef TANNER_SURVEY_H
#define TANNER_SURVEY_H

#include <tanner/base.h>

/** What the samples contain. */
typedef enum {
    TANNER_SEEN_TOO_LITTLE, /**< There are fewer than 4,096 samples. */
    /** Many samples are not finite or are huge, as with a wrong sample format. */
    TANNER_SEEN_BAD_SAMPLES,
    TANNER_SEEN_NO_POWER, /**< The samples are constant. */
    TANNER_SEEN_NOISE,    /**< There is only noise. */
    /** There is a carrier, DC, or a signal narrower than 1/400 of the sample rate. */
    TANNER_SEEN_CARRIER,
    TANNER_SEEN_SIGNAL,      /**< There is a modulated signal. */
    TANNER_SEEN_OLD_WAVEFORM /**< There is a signal of the older PSK modem. */
} tanner_seen;

/** The result of a survey. A number that does not apply is NaN. The library may add fields at the
 *  end. */
typedef struct {
    tanner_seen seen; /**< What the samples contain. */
    double power_db;  /**< The power without DC, in dB relative to a sample of magnitude 1. */
    /** The fraction of the I and Q values that were clipped, or 0 if it is below 1%. */
    double clipped;
    /** The frequency of the carrier or signal, in cycles per sample. */
    double frequency_offset;
    /** The signal's samples per symbol, if its symbol rate can be measured. */
    double samples_per_symbol;
    double snr_db; /**< The signal's Es/N0, in dB. */
    /** Why the receiver misses the signal: `is_elsewhere` if it lies outside the search range, and
     *  `is_at_other_rate` if it has another symbol rate. */
    bool is_elsewhere, is_at_other_rate;
    /** The finding as one line for the user, such as "only noise, at -31 dB". */
    const char *text;
} tanner_finding;

/** Collects samples, and analyses them on request. */
typedef struct tanner_survey tanner_survey;

/** Creates a survey, or returns NULL on failure. A survey allocates only here.
 *
 *  Give it the same first three arguments as tanner_radio_receiver_create(). `sample_rate` is in
 *  Hz, and affects only the text of a finding. If it is 0, the text gives frequencies relative to
 *  the sample rate. */
TANNER_API tanner_survey *tanner_survey_create(double samples_per_symbol, double frequency_offset,
                                               double search_range, double sample_rate,
                                               tanner_error *err);
/** Frees a survey. NULL is allowed. */
TANNER_API void tanner_survey_destroy(tanner_survey *survey);

/** Takes any number of complex samples, of two floats each. This costs little more than copying
 *  them. */
TANNER_API void tanner_survey_push(tanner_survey *survey, const float *samples, size_t count);

/** Analyses the input so far, which takes some tens of milliseconds. More input may follow. The
 *  finding is valid until the survey's next call. */
TANNER_API const tanner_finding *tanner_survey_examine(tanner_survey *survey);

/** Guesses the format of raw little-endian IQ samples, and returns "cf64", "cf32", "cs16", "cs8" or
 *  "cu8". The bytes must begin at a multiple of 8 in their file. Returns NULL if they are too few,
 *  or fit no format. */
TANNER_API const char *tanner_survey_sample_format(const uint8_t *bytes, size_t size);

#endif
