/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "radio/standards/finder.h"

#include <stdlib.h>

#define SCANNED 2048 /* Symbols in a look. */
#define BINS_IN_SYMBOL_RATE 64
#define MEDIAN 9 /* Bins, which is more than twice the width of a carrier. */

/* A head is read in full where its first symbols have this many times the power of chance, at so
 * many frequencies to either side of the spectrum's. */
#define TRIGGER 5.5F
#define LONGEST_TRIGGER 32
#define FREQUENCIES 5
#define FREQUENCY_STEP 0.005
#define FALSE_HEADS 1e-7

#define TIMING_ERROR 0.08 /* Symbols. Most of it is the clock's drift over the window. */

bool tanner_frame_finder_init(tanner_frame_finder *finder, tanner_radio_receiver *receiver,
                              double range, tanner_error *err)
{
    size_t size = 1;
    while ((double)size < BINS_IN_SYMBOL_RATE * receiver->input.samples_per_symbol)
        size *= 2;
    finder->range = fmin(range, receiver->input.samples_per_symbol / 2);
    finder->taper = tanner_pool_alloc(&receiver->pool, size, sizeof(tanner_iq), err);
    finder->powers = tanner_pool_alloc(&receiver->pool, size, sizeof(float), err);
    finder->smoothed = tanner_pool_alloc(&receiver->pool, size, sizeof(float), err);
    /* A Hann window, with which the bins' powers add up to that of the samples. */
    for (size_t i = 0; !receiver->pool.failed && i < size; i++)
        finder->taper[i] = (float)((1 - creal(tanner_phasor((double)i / (double)size))) /
                                   (sqrt(1.5) * (double)size));
    return !receiver->pool.failed && tanner_fft_init(&finder->fft, size, err);
}

void tanner_frame_finder_free(tanner_frame_finder *finder)
{
    tanner_fft_free(&finder->fft);
}

/* Welch's estimate of the spectrum, from which a running median removes the carriers. */
static void measure_spectrum(tanner_frame_finder *finder, const tanner_input *input, int64_t first)
{
    const tanner_fft *const fft = &finder->fft;
    const size_t size = fft->size,
                 count =
                     (size_t)((TANNER_FRAME_FINDER_SPAN - 1) * input->samples_per_symbol) / size;
    memset(finder->powers, 0, size * sizeof *finder->powers);
    for (size_t part = 0; part < count; part++) {
        input->kernels->multiply(fft->in, tanner_input_at(input, first) + part * size,
                                 finder->taper, size, false);
        tanner_fft_run(fft);
        for (size_t i = 0; i < size; i++)
            finder->powers[i] += tanner_power(fft->out[i]) * (1 / (float)count);
    }
    for (size_t i = 0; i < size; i++) {
        float sorted[MEDIAN];
        for (size_t j = 0; j < MEDIAN; j++) {
            const float power = finder->powers[(i + j - MEDIAN / 2) & (size - 1)];
            size_t index = j;
            for (; index > 0 && sorted[index - 1] > power; index--)
                sorted[index] = sorted[index - 1];
            sorted[index] = power;
        }
        finder->smoothed[i] = sorted[MEDIAN / 2];
    }
}

/* What a matched filter at this bin would pass, with straight lines for its edges. */
static double power_at(const tanner_frame_finder *finder, long bin, double bins_in_rate,
                       double roll_off)
{
    const long reach = (long)(bins_in_rate * (1 + roll_off) / 2);
    double power = 0;
    for (long i = -reach; i <= reach; i++) {
        const double share = 0.5 + (0.5 - (double)labs(i) / bins_in_rate) / roll_off;
        power +=
            finder->smoothed[(size_t)(bin + i) & (finder->fft.size - 1)] * (share < 1 ? share : 1);
    }
    return power;
}

static void find_band(const tanner_frame_finder *finder, const tanner_radio_receiver *receiver,
                      tanner_arrival *arrival)
{
    const double bins_in_rate = (double)finder->fft.size / receiver->input.samples_per_symbol;
    const double roll_off = receiver->sync.sampler.pulse.roll_off;
    const long reach = (long)ceil(finder->range * bins_in_rate);
    long best = 0;
    for (long bin = -reach; bin <= reach; bin++) {
        const double power = power_at(finder, bin, bins_in_rate, roll_off);
        best = power > arrival->power ? bin : best;
        arrival->power = fmax(power, arrival->power);
    }
    const double fraction =
        tanner_vertex(power_at(finder, best - 1, bins_in_rate, roll_off), arrival->power,
                      power_at(finder, best + 1, bins_in_rate, roll_off));
    arrival->frequency = ((double)best + fraction) / bins_in_rate;
}

/* Fills the window from `later` symbols behind the arrival, and returns how the power rises. */
static double sample_window(tanner_radio_receiver *receiver, tanner_arrival arrival, double later)
{
    tanner_synchroniser *const sync = &receiver->sync;
    arrival.position += later * receiver->input.samples_per_symbol;
    tanner_synchroniser_start(sync, &arrival);
    tanner_synchroniser_extend(sync, TANNER_FRAME_FINDER_WINDOW, false);
    return crealf(
        receiver->input.kernels->dot(sync->slopes, sync->values, TANNER_FRAME_FINDER_WINDOW));
}

typedef struct {
    tanner_head_reading head;
    size_t index;
    double frequency;
    bool is_mirrored;
} sighting;

/* The first head counts, and of those that overlap the strongest. A real head is its own mirror
 * image, and must not seem mirrored by rounding. */
static bool is_better(const sighting *seen, const sighting *best, size_t length)
{
    const bool overlaps = seen->index < best->index + length && best->index < seen->index + length;
    return best->head.strength == 0 ||
           (overlaps ? seen->head.strength > best->head.strength * (1 + 1e-4)
                     : seen->index < best->index);
}

static sighting scan(tanner_frame_finder *finder, tanner_radio_receiver *receiver,
                     const tanner_framing *framing, size_t kind, sighting best)
{
    const tanner_sample_kernels *const kernels = receiver->input.kernels;
    const tanner_iq *const values = receiver->sync.values;
    const size_t length = tanner_min(framing->common, LONGEST_TRIGGER),
                 count = SCANNED + framing->head;
    tanner_iq common[TANNER_LONGEST_STANDARD_HEAD], unused[TANNER_LONGEST_STANDARD_HEAD];
    framing->describe(receiver, kind, framing->head, common, unused);
    memset(finder->correlations, 0, sizeof finder->correlations);
    for (size_t i = 0; i < length; i++) {
        kernels->add_scaled(finder->correlations[0], values + i, count, conjf(common[i]));
        kernels->add_scaled(finder->correlations[1], values + i, count, common[i]);
    }

    const double threshold = tanner_head_threshold(framing, FALSE_HEADS);
    const float trigger =
        TRIGGER * (float)length * crealf(kernels->dot(values, values, count)) / (float)count;
    for (size_t i = 0; i < 2 * count; i++) {
        const size_t index = i / 2;
        const bool is_mirrored = i % 2;
        if (tanner_power(finder->correlations[is_mirrored][index]) <= trigger)
            continue;
        for (int step = -FREQUENCIES; step <= FREQUENCIES; step++) {
            const double frequency = step * FREQUENCY_STEP;
            const tanner_head_reading head =
                tanner_read_head(receiver, framing, values + index, frequency, is_mirrored);
            const sighting seen = {head, index, frequency, is_mirrored};
            if (head.strength >= threshold && is_better(&seen, &best, framing->head))
                best = seen;
        }
    }
    return best;
}

/* Moves the frequency to the peak. Anywhere else, the strength would understate a high SNR. */
static void refine(tanner_radio_receiver *receiver, const tanner_framing *framing,
                   const tanner_iq *values, double step, sighting *seen)
{
    const bool mirrors = seen->is_mirrored;
    const double below =
        tanner_read_head(receiver, framing, values, seen->frequency - step, mirrors).strength;
    const double above =
        tanner_read_head(receiver, framing, values, seen->frequency + step, mirrors).strength;
    seen->frequency += tanner_vertex(below, seen->head.strength, above) * step;
    seen->head = tanner_read_head(receiver, framing, values, seen->frequency, mirrors);
}

bool tanner_frame_finder_look(tanner_frame_finder *finder, tanner_radio_receiver *receiver,
                              const tanner_framing *framing, tanner_arrival *arrival,
                              tanner_head_reading *head)
{
    const double spacing = receiver->input.samples_per_symbol;
    *arrival =
        (tanner_arrival){.position = receiver->resume, .snr = 1, .position_error = TIMING_ERROR};
    /* Looks overlap by a symbol, since each has a timing of its own. */
    receiver->resume += (SCANNED - 1) * spacing;
    measure_spectrum(finder, &receiver->input, (int64_t)floor(arrival->position));
    find_band(finder, receiver, arrival);
    if (!(arrival->power > 1e-34))
        return false;

    /* The power is a cosine of the timing, so two of its slopes give its peak (Oerder and Meyr). */
    const double sine = sample_window(receiver, *arrival, 0),
                 cosine = -sample_window(receiver, *arrival, 0.25);
    arrival->position += atan2(sine, cosine) / (2 * TANNER_PI) * spacing;
    sample_window(receiver, *arrival, 0);
    sighting best = {0};
    for (size_t kind = 0; kind < framing->beginnings; kind++)
        best = scan(finder, receiver, framing, kind, best);
    if (best.head.strength == 0 || best.index >= SCANNED)
        return false;

    const tanner_iq *const values = receiver->sync.values + best.index;
    refine(receiver, framing, values, FREQUENCY_STEP, &best);
    refine(receiver, framing, values, FREQUENCY_STEP / 4, &best);
    const double length = (double)framing->head, share = fmin(best.head.strength, 0.99);
    *head = best.head;
    arrival->position += (double)best.index * spacing;
    arrival->frequency =
        (best.is_mirrored ? -arrival->frequency : arrival->frequency) + best.frequency;
    arrival->is_mirrored = best.is_mirrored;
    arrival->power *=
        crealf(receiver->input.kernels->dot(values, values, SCANNED / 4)) / (SCANNED / 4.0);
    arrival->snr = share / (1 - share);
    /* The Cramer-Rao bound, and what phase noise adds to it. */
    arrival->frequency_error =
        sqrt(6 / (arrival->snr * length * length * length) + 3e-4 / length) / (2 * TANNER_PI);
    receiver->resume = arrival->position + length * spacing;
    return true;
}
