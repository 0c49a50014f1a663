/* SPDX-License-Identifier: GPL-3.0-or-later */
/** @file Says what is in samples in which a receiver hears nothing. Link with libtanner-radio.
 *
 *  A survey keeps the strongest 262,144 samples of its input, and looks at them only when asked.
 *  Each survey belongs to one thread at a time. */
#ifndef TANNER_SURVEY_H
#define TANNER_SURVEY_H

#include <tanner/base.h>

typedef enum {
    TANNER_SEEN_TOO_LITTLE,  /**< Fewer than 4,096 samples. */
    TANNER_SEEN_BAD_SAMPLES, /**< Many are not finite or absurd, as in a wrong sample format. */
    TANNER_SEEN_NO_POWER,    /**< The samples do not change. */
    TANNER_SEEN_NOISE,
    TANNER_SEEN_CARRIER, /**< Or DC, or a signal narrower than 1/400 of the sample rate. */
    TANNER_SEEN_SIGNAL,
    TANNER_SEEN_OLD_WAVEFORM /**< A signal of the PSK modem. */
} tanner_seen;

/** The library may add fields at the end. A number that does not apply is NaN. */
typedef struct {
    tanner_seen seen;
    double power_db; /**< Against a sample of magnitude 1, without DC. */
    double clipped;  /**< The share of I and Q values that were clipped, or 0 if it is under 1%. */
    double frequency_offset;   /**< Of a carrier or a signal, in cycles per sample. */
    double samples_per_symbol; /**< Of a signal, if it shows a symbol rate. */
    double snr_db;             /**< Es/N0 of a signal. */
    /** Why the receiver cannot hear the signal: it is outside the search, or at another rate. */
    bool is_elsewhere, is_at_other_rate;
    const char *text; /**< All this as a line for people, such as "only noise, at -31 dB". */
} tanner_finding;

typedef struct tanner_survey tanner_survey;

/** The first three arguments are those of the receiver. The `sample_rate` only serves the text,
 *  which for 0 speaks of samples in place of Hz. A survey allocates only here. */
TANNER_API tanner_survey *tanner_survey_create(double samples_per_symbol, double frequency_offset,
                                               double search_range, double sample_rate,
                                               tanner_error *err);
TANNER_API void tanner_survey_destroy(tanner_survey *survey);

/** Takes any number of samples of two floats each, at little more than the cost of copying them. */
TANNER_API void tanner_survey_push(tanner_survey *survey, const float *samples, size_t count);

/** Looks at all the input so far, which takes some tens of milliseconds. More may follow. The
 *  finding is valid until the survey's next call. */
TANNER_API const tanner_finding *tanner_survey_examine(tanner_survey *survey);

/** The likeliest format of raw little-endian samples: "cf64", "cf32", "cs16", "cs8" or "cu8". The
 *  bytes begin at a multiple of 8 in their file. NULL if they are too few, or fit no format. */
TANNER_API const char *tanner_survey_sample_format(const uint8_t *bytes, size_t size);

#endif
