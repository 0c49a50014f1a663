/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "radio/modem/search.h"

#include <string.h>

#define HOPS TANNER_HOPS
#define BAND TANNER_BAND
#define FLOOR_BANDS 4 /* To either side of a peak. */
#define MOST_DELAY 48 /* Symbols between a preamble and the windows that find it. */

/* Noise passes for a pair about once in 5,000 symbols. The meter then turns it down. */
#define PAIR_STRENGTH 21
#define LEAST_STRENGTH 5
#define MOST_IMBALANCE 8

enum { RISING, FALLING };

/* The next of 4, 5 or 6 times a power of two, which FFTW does fastest. */
static size_t fast_size(size_t least)
{
    size_t power = 1;
    while (6 * power < least)
        power *= 2;
    return tanner_max(tanner_divide_up(least, power), 4) * power;
}

bool tanner_search_init(tanner_search *s, const tanner_input *input, tanner_preamble_meter *meter,
                        double range, tanner_pool *pool, tanner_error *err)
{
    const double spacing = input->samples_per_symbol;
    s->input = input;
    s->meter = meter;
    s->length = (size_t)lrint(TANNER_CHIRP * spacing);
    if (!tanner_fft_init(&s->fft, fast_size(s->length), err))
        return false;
    const double size = (double)s->fft.size, reach = (range + 0.5 / HOPS) * size / spacing;
    s->bands = 2 * tanner_min((size_t)ceil(reach / BAND), s->fft.size / (2 * BAND));
    const size_t all = s->bands + 2 * FLOOR_BANDS;
    s->bins = tanner_pool_alloc(pool, all * BAND + 1, sizeof(tanner_iq), err);
    s->powers = tanner_pool_alloc(pool, 2 * all * BAND, sizeof(float), err);
    s->sums = tanner_pool_alloc(pool, all, sizeof(float), err);
    s->peaks = tanner_pool_alloc(pool, all, sizeof(float), err);
    s->chirps[RISING] = tanner_pool_alloc(pool, s->length, sizeof(tanner_iq), err);
    s->chirps[FALLING] = tanner_pool_alloc(pool, s->length, sizeof(tanner_iq), err);
    for (size_t i = 0; !pool->failed && i < s->length; i++) {
        const double t = ((double)i - (double)(s->length - 1) / 2) / spacing;
        s->chirps[FALLING][i] =
            (tanner_iq)(tanner_phasor(t * t / (2 * TANNER_CHIRP)) / (double)s->length);
        s->chirps[RISING][i] = conjf(s->chirps[FALLING][i]);
    }
    /* The noise in neighbouring bins is correlated where the window is shorter than the FFT. */
    const double angle = TANNER_PI * (double)s->length / size;
    s->between = (float)(0.5 / (1 + sin(angle) / angle));
    return !pool->failed;
}

void tanner_search_free(tanner_search *s)
{
    tanner_fft_free(&s->fft);
}

void tanner_search_restart(tanner_search *s, double position)
{
    s->origin = position;
    s->windows = 0;
    s->strength = 0;
    s->has_candidate = s->is_past_candidate = false;
}

static double window_start(const tanner_search *s, uint64_t window)
{
    return floor(s->origin + (double)window * TANNER_CHIRP / HOPS * s->input->samples_per_symbol);
}

double tanner_search_position(const tanner_search *s)
{
    return window_start(s, s->windows > HOPS + 2 ? s->windows - HOPS - 2 : 0);
}

/* The mean power of a bin around a band's peak. A carrier beside the signal spreads over a symbol
 * rate, so this takes the quieter side. The nearest bins keep that carrier's edge from counting. */
static float floor_around(const tanner_search *s, size_t band)
{
    float below = 0, above = 0;
    for (size_t i = 1; i <= FLOOR_BANDS; i++) {
        below += s->sums[band - i];
        above += s->sums[band + i];
    }
    const float near = s->sums[band - 1] + s->sums[band] + s->sums[band + 1] - 2 * s->peaks[band];
    const float quieter = (below < above ? below : above) * (1.07F / (FLOOR_BANDS * BAND));
    return quieter > near / (6 * BAND) ? quieter : near / (6 * BAND);
}

/* The window's middle goes to the FFT's first point, so a tone has one phase in neighbouring bins.
 */
static tanner_tone_peak find_tone(const tanner_search *s, const tanner_iq *window,
                                  const tanner_iq *chirp)
{
    const tanner_sample_kernels *const kernels = s->input->kernels;
    const size_t half = s->length / 2, size = s->fft.size, all = s->bands + 2 * FLOOR_BANDS;
    kernels->multiply(s->fft.in + size - half, window, chirp, half, false);
    kernels->multiply(s->fft.in, window + half, chirp + half, s->length - half, false);
    tanner_fft_run(&s->fft);

    const long lowest = -(long)(all * BAND / 2);
    size_t from = tanner_fft_index(&s->fft, lowest);
    for (size_t done = 0, run; done <= all * BAND; done += run, from = 0) {
        run = tanner_min(all * BAND + 1 - done, size - from);
        memcpy(s->bins + done, s->fft.out + from, run * sizeof *s->bins);
    }
    kernels->survey(s->powers, s->sums, s->peaks, s->bins, all, s->between);

    size_t best = FLOOR_BANDS;
    float strength = 0;
    for (size_t band = FLOOR_BANDS; band < FLOOR_BANDS + s->bands; band++) {
        const float own = s->peaks[band] / (floor_around(s, band) + 1e-37F);
        best = own > strength ? band : best;
        strength = own > strength ? own : strength;
    }
    size_t index = 2 * BAND * best;
    while (index + 1 < 2 * BAND * (best + 1) && s->powers[index] < s->peaks[best])
        index++;
    const double bin = (double)lowest + (double)index / 2;
    return (tanner_tone_peak){strength, (float)(bin * s->input->samples_per_symbol / (double)size)};
}

/* Weighs the two tones as a preamble whose first chirp is in the window at `start`. */
static float weigh_pair(const tanner_search *s, tanner_tone_peak rising, tanner_tone_peak falling,
                        double start, bool is_mirrored, tanner_arrival *arrival)
{
    const float weaker = rising.strength < falling.strength ? rising.strength : falling.strength;
    const float strength = rising.strength + falling.strength;
    if (strength < PAIR_STRENGTH || weaker < LEAST_STRENGTH || MOST_IMBALANCE * weaker < strength)
        return 0;
    const double spacing = s->input->samples_per_symbol;
    const double apart = remainder(falling.frequency - rising.frequency, spacing);
    const double delay = apart * TANNER_CHIRP / 2, frequency = rising.frequency + apart / 2;
    *arrival = (tanner_arrival){.position = start + (double)(s->length - 1) / 2 +
                                            (delay - (TANNER_CHIRP - 1) / 2.0) * spacing,
                                .frequency = is_mirrored ? -frequency : frequency,
                                .is_mirrored = is_mirrored};
    return fabs(delay) <= MOST_DELAY ? strength : 0;
}

/* A pair is a candidate where its strength peaks, from one window to the next. */
static void look(tanner_search *s, const tanner_iq *window)
{
    tanner_tone_peak *const second = s->found[s->windows % (HOPS + 1)];
    second[RISING] = find_tone(s, window, s->chirps[RISING]);
    second[FALLING] = find_tone(s, window, s->chirps[FALLING]);
    if (s->windows++ < HOPS)
        return;

    const tanner_tone_peak *const first = s->found[s->windows % (HOPS + 1)];
    const double start = window_start(s, s->windows - 1 - HOPS);
    tanner_arrival plain = {0}, mirrored = {0};
    const float as_plain = weigh_pair(s, first[RISING], second[FALLING], start, false, &plain);
    const float as_mirrored = weigh_pair(s, second[RISING], first[FALLING], start, true, &mirrored);
    const float strength = as_plain > as_mirrored ? as_plain : as_mirrored;
    if (strength > s->strength) {
        s->candidate = as_plain > as_mirrored ? plain : mirrored;
        s->has_candidate = true;
    } else {
        s->is_past_candidate = s->has_candidate;
    }
    s->strength = strength;
}

bool tanner_search_next(tanner_search *s, tanner_arrival *arrival)
{
    for (;;) {
        if (s->is_past_candidate) {
            if (!tanner_preamble_is_in(s->input, &s->candidate))
                return false;
            s->has_candidate = s->is_past_candidate = false;
            *arrival = s->candidate;
            if (tanner_preamble_measure(s->meter, arrival))
                return true;
        }
        const int64_t start = (int64_t)window_start(s, s->windows);
        if (start + (int64_t)s->length > s->input->end)
            return false;
        look(s, tanner_input_at(s->input, start));
    }
}
