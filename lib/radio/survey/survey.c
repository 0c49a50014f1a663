/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/error.h"
#include "base/memory.h"
#include "radio/survey/symbols.h"

#include <tanner/radio.h>
#include <tanner/survey.h>

#define LEAST_POWER 1e-32
#define CLOCK_ERROR 1e-3 /* A symbol rate that differs by more was set to another value. */
/* Anything wider that has no symbols is noise behind a radio's filter. */
#define WIDEST_SIGNAL 0.6

struct tanner_survey {
    double samples_per_symbol, frequency_offset, search_range, sample_rate;
    tanner_capture capture;
    tanner_spectrum spectrum;
    tanner_symbol_probe probe;
    tanner_finding finding;
    double width;      /* Of a signal, in cycles per sample. */
    tanner_error line; /* The finding's text, which is put together like an error's. */
};

tanner_survey *tanner_survey_create(double samples_per_symbol, double frequency_offset,
                                    double search_range, double sample_rate, tanner_error *err)
{
    if (!(samples_per_symbol >= TANNER_RADIO_MIN_SAMPLES && fabs(frequency_offset) <= 0.5 &&
          search_range >= 0 && sample_rate >= 0 && isfinite(sample_rate))) {
        tanner_error_set(err, TANNER_ERROR_VALUE,
                         "a survey was given %g samples a symbol, an offset of %g, a search range "
                         "of %g and a sample rate of %g; use a receiver's, and a rate of 0 or more",
                         samples_per_symbol, frequency_offset, search_range, sample_rate);
        return NULL;
    }
    tanner_survey *survey = tanner_alloc(1, sizeof *survey, err);
    if (!survey || !tanner_fft_init(&survey->spectrum.fft, TANNER_SURVEY_BINS, err) ||
        !tanner_fft_init(&survey->probe.fft, TANNER_SEGMENT, err)) {
        tanner_survey_destroy(survey);
        return NULL;
    }
    survey->samples_per_symbol = samples_per_symbol;
    survey->frequency_offset = frequency_offset;
    survey->search_range = search_range;
    survey->sample_rate = sample_rate;
    return survey;
}

void tanner_survey_destroy(tanner_survey *survey)
{
    if (!survey)
        return;
    tanner_fft_free(&survey->spectrum.fft);
    tanner_fft_free(&survey->probe.fft);
    tanner_free(survey);
}

void tanner_survey_push(tanner_survey *survey, const float *samples, size_t count)
{
    tanner_capture_push(&survey->capture, samples, count);
}

static bool is_old_waveform(tanner_survey *survey, const tanner_selection *selection,
                            tanner_emission signal, double symbol_rate)
{
    signal.width = symbol_rate;
    return symbol_rate > 0 && tanner_probe_old_waveform(&survey->probe, selection, &signal);
}

static tanner_seen examine_signal(tanner_survey *survey, const tanner_selection *selection,
                                  tanner_emission signal, double symbol_rate)
{
    const double wanted_rate = 1 / survey->samples_per_symbol;
    const bool differs =
        fabs(symbol_rate - wanted_rate) > CLOCK_ERROR * symbol_rate + 0.25 / TANNER_SEGMENT;
    bool is_old = is_old_waveform(survey, selection, signal, symbol_rate);
    /* That waveform's lead-in is periodic, and so has other lines than that of its symbol rate. */
    const bool is_lead_in =
        !is_old && differs && is_old_waveform(survey, selection, signal, wanted_rate);
    if (is_lead_in) {
        symbol_rate = wanted_rate;
        is_old = true;
    }
    tanner_finding *const finding = &survey->finding;
    const double away = signal.frequency - survey->frequency_offset;
    survey->width = signal.width;
    finding->frequency_offset = signal.frequency;
    finding->snr_db = 10 * log10(signal.snr);
    finding->is_elsewhere = fabs(away - rint(away)) >
                            survey->search_range * (symbol_rate > 0 ? symbol_rate : signal.width);
    if (symbol_rate > 0) {
        finding->samples_per_symbol = 1 / symbol_rate;
        finding->is_at_other_rate = differs && !is_lead_in;
    }
    return is_old ? TANNER_SEEN_OLD_WAVEFORM : TANNER_SEEN_SIGNAL;
}

static tanner_seen examine(tanner_survey *survey)
{
    tanner_finding *const finding = &survey->finding;
    if (survey->capture.bad_values > survey->capture.samples / 50)
        return TANNER_SEEN_BAD_SAMPLES;
    const tanner_selection selection = tanner_capture_select(&survey->capture);
    if (selection.count == 0)
        return TANNER_SEEN_TOO_LITTLE;
    double power = 0, dc_power = 0;
    for (size_t s = 0; s < selection.count; s++) {
        power += selection.segments[s]->power / (double)selection.count;
        dc_power += tanner_power(selection.segments[s]->dc) / (double)selection.count;
    }
    if (power < LEAST_POWER)
        return TANNER_SEEN_NO_POWER;
    finding->power_db = 10 * log10(power);
    finding->clipped = tanner_selection_clipped(&selection);

    tanner_spectrum_measure(&survey->spectrum, &selection);
    tanner_emission carrier = tanner_spectrum_carrier(&survey->spectrum);
    const tanner_emission signal = tanner_spectrum_signal(&survey->spectrum);
    /* Phase noise gives a carrier a skirt, which is no signal. */
    const bool is_skirt =
        carrier.power > signal.power && fabs(carrier.frequency - signal.frequency) < signal.width;
    if (signal.power > 0 && !is_skirt) {
        const double rate = tanner_probe_symbol_rate(&survey->probe, &selection, &signal);
        if (rate > 0 || signal.width < WIDEST_SIGNAL)
            return examine_signal(survey, &selection, signal, rate);
    }
    if (dc_power > power)
        carrier = (tanner_emission){.power = dc_power};
    if (carrier.power == 0)
        return TANNER_SEEN_NOISE;
    finding->frequency_offset = carrier.frequency;
    return TANNER_SEEN_CARRIER;
}

static void say_frequency(tanner_survey *survey, double frequency)
{
    if (survey->sample_rate > 0)
        tanner_error_append(&survey->line, "%.1f kHz", frequency * survey->sample_rate / 1e3);
    else
        tanner_error_append(&survey->line, "%.4f of the sample rate", frequency);
}

static void say_signal(tanner_survey *survey)
{
    const tanner_finding *const finding = &survey->finding;
    const bool is_old = finding->seen == TANNER_SEEN_OLD_WAVEFORM;
    tanner_error *const line = &survey->line;
    tanner_error_append(line, is_old ? "the old waveform of the PSK modem" : "a signal");
    tanner_error_append(line, " at an offset of ");
    say_frequency(survey, finding->frequency_offset);
    if (isnan(finding->samples_per_symbol)) {
        tanner_error_append(line, ", with no clear symbol rate and a width of ");
        say_frequency(survey, survey->width);
    } else if (survey->sample_rate > 0) {
        tanner_error_append(line, ", with %.4g thousand symbols a second",
                            survey->sample_rate / finding->samples_per_symbol / 1e3);
    } else {
        tanner_error_append(line, ", with %.4g samples a symbol", finding->samples_per_symbol);
    }
    tanner_error_append(line, " and an SNR of %.0f dB", finding->snr_db + 0.0);
    if (is_old)
        return;
    if (finding->is_elsewhere)
        tanner_error_append(line, ", which lies outside the search");
    if (finding->is_at_other_rate)
        tanner_error_append(line, "%s is not at the receiver's symbol rate",
                            finding->is_elsewhere ? " and" : ", which");
    if (!finding->is_elsewhere && !finding->is_at_other_rate)
        tanner_error_append(line, ", which is too weak or not this modem's");
}

static void say(tanner_survey *survey)
{
    const tanner_finding *const finding = &survey->finding;
    const double samples = (double)survey->capture.samples;
    tanner_error *const line = &survey->line;
    line->message[0] = '\0';
    if (finding->clipped > 0)
        tanner_error_append(line, "clipping of %.0f%% of the values, and in that ",
                            100 * finding->clipped);
    if (finding->seen == TANNER_SEEN_TOO_LITTLE) {
        tanner_error_append(line, "only %.0f samples", samples);
    } else if (finding->seen == TANNER_SEEN_BAD_SAMPLES) {
        tanner_error_append(line, "values of which %.0f%% are NaN or huge",
                            50 * (double)survey->capture.bad_values / samples);
    } else if (finding->seen == TANNER_SEEN_NO_POWER) {
        tanner_error_append(line, "no power at all");
    } else if (finding->seen == TANNER_SEEN_NOISE) {
        tanner_error_append(line, "only noise, at %.0f dB against full scale", finding->power_db);
    } else if (finding->seen == TANNER_SEEN_CARRIER) {
        tanner_error_append(line, "a bare carrier%s at an offset of ",
                            finding->frequency_offset == 0 ? ", or the radio's own DC," : "");
        say_frequency(survey, finding->frequency_offset);
    } else {
        say_signal(survey);
    }
}

const tanner_finding *tanner_survey_examine(tanner_survey *survey)
{
    survey->finding = (tanner_finding){.power_db = NAN,
                                       .frequency_offset = NAN,
                                       .samples_per_symbol = NAN,
                                       .snr_db = NAN,
                                       .text = survey->line.message};
    survey->finding.seen = examine(survey);
    say(survey);
    return &survey->finding;
}
