/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "radio/survey/symbols.h"

#include <tanner/modem.h>

#include <string.h>

#define SIZE TANNER_SEGMENT
#define PATTERN_BITS 128
#define MOST_SPACING 64 /* Samples in a symbol of the PSK modem. */
#define ROLL_OFF 0.5    /* Of the PSK modem, and wide enough for most other signals. */

/* Leaves in the FFT's output the conjugate of a segment behind a root-raised-cosine filter, at a
 * power of at most 1. */
static void filter(const tanner_fft *fft, const tanner_segment *segment,
                   const tanner_emission *signal)
{
    const float scale = (float)(1 / sqrt(segment->power) / SIZE);
    for (size_t i = 0; i < SIZE; i++)
        fft->in[i] = i < segment->count ? (segment->samples[i] - segment->dc) * scale : 0;
    tanner_fft_run(fft);
    for (size_t i = 0; i < SIZE; i++) {
        const double away = (double)i / SIZE - signal->frequency;
        const double edge = (fabs(away - rint(away)) / signal->width - 0.5) / ROLL_OFF + 0.5;
        fft->in[i] = conjf(fft->out[i]) * cosf((float)(TANNER_PI / 2 * tanner_clamp(edge, 0, 1)));
    }
    tanner_fft_run(fft);
}

/* The power of a linear modulation ripples at its symbol rate (Oerder and Meyr, 1988). */
double tanner_probe_symbol_rate(tanner_symbol_probe *probe, const tanner_selection *selection,
                                const tanner_emission *signal)
{
    double *const lines = probe->lines;
    memset(lines, 0, sizeof probe->lines);
    for (size_t s = 0; s < selection->count; s++) {
        filter(&probe->fft, selection->segments[s], signal);
        for (size_t i = 0; i < SIZE; i++)
            probe->fft.in[i] = tanner_power(probe->fft.out[i]);
        tanner_fft_run(&probe->fft);
        for (size_t i = 0; i < SIZE; i++)
            lines[i] += tanner_power(probe->fft.out[i]);
    }
    const size_t first = (size_t)fmax(0.7 * signal->width * SIZE, 2);
    const size_t last = (size_t)fmin(1.5 * signal->width * SIZE, 0.5 * SIZE);
    if (last <= first)
        return 0;
    size_t best = first;
    double mean = 0;
    for (size_t i = first; i <= last; i++)
        best = lines[i] > lines[best] ? i : best;
    /* The floor slopes, so only the line's neighbours count. */
    const size_t reach = best < 64 ? best / 2 : 32;
    for (size_t i = best - reach; i <= best + reach; i++)
        mean += i + 1 < best || i > best + 1 ? lines[i] / (double)(2 * reach) : 0;
    const double count = (double)selection->count;
    if (!(lines[best] > mean * (1 + 6 / sqrt(count) + 12 / count)))
        return 0;
    /* Without a window, a line between two bins shares its amplitude by its distance from each. */
    const bool is_above = lines[best + 1] > lines[best - 1];
    const double beside = sqrt(fmax(lines[is_above ? best + 1 : best - 1] - mean, 0));
    const double shift = beside / (beside + sqrt(lines[best] - mean));
    return fmin(((double)best + (is_above ? shift : -shift)) / SIZE, 0.5);
}

/* Whether the steps of phase from symbol to symbol are those of the bits anywhere. Steps need no
 * knowledge of the carrier. */
static bool holds_pattern(const tanner_iq *steps, size_t count, size_t spacing, const uint8_t *bits,
                          size_t symbol_bits)
{
    const size_t length = PATTERN_BITS / symbol_bits - 1;
    tanner_iq wanted[PATTERN_BITS], before = 0;
    for (size_t i = 0; i <= length; i++) {
        const uint8_t *const own = bits + i * symbol_bits;
        const tanner_iq symbol = ((float)own[0] - 0.5F) + ((float)own[symbol_bits - 1] - 0.5F) * I;
        wanted[i] = 2 * symbol * conjf(before);
        before = symbol;
    }
    /* Random symbols reach these less than once in a billion tries. */
    const float least = symbol_bits == 1 ? 0.32F : 0.42F;
    for (size_t first = 0; first + length * spacing <= count; first += (spacing + 1) / 3) {
        float rr = 0, ri = 0, ir = 0, ii = 0, energy = 0;
        for (size_t i = 0; i < length; i++) {
            const tanner_iq step = steps[first + i * spacing];
            rr += crealf(step) * crealf(wanted[i + 1]);
            ri += crealf(step) * cimagf(wanted[i + 1]);
            ir += cimagf(step) * crealf(wanted[i + 1]);
            ii += cimagf(step) * cimagf(wanted[i + 1]);
            energy += tanner_power(step);
        }
        /* The second is for swapped I and Q. */
        const float match =
            fmaxf(tanner_power((rr - ii) + (ri + ir) * I), tanner_power((rr + ii) + (ir - ri) * I));
        if (match > least * energy * (float)length)
            return true;
    }
    return false;
}

bool tanner_probe_old_waveform(tanner_symbol_probe *probe, const tanner_selection *selection,
                               const tanner_emission *signal)
{
    /* That modem has a whole number of samples in a symbol. */
    const size_t spacing = (size_t)rint(1 / signal->width);
    if (spacing > MOST_SPACING || fabs((double)spacing * signal->width - 1) > 0.003)
        return false;
    uint8_t marker[TANNER_MAX_MARKER], lead_in[PATTERN_BITS] = {0};
    tanner_marker_bits("packet", marker, NULL);
    tanner_randomize(lead_in, PATTERN_BITS, 0);
    for (size_t s = 0; s < selection->count; s++) {
        filter(&probe->fft, selection->segments[s], signal);
        tanner_iq *const steps = probe->fft.in;
        const size_t count = selection->segments[s]->count - spacing;
        for (size_t i = 0; i < count; i++)
            steps[i] = probe->fft.out[i + spacing] * conjf(probe->fft.out[i]);
        for (size_t symbol_bits = 1; symbol_bits <= 2; symbol_bits++)
            if (holds_pattern(steps, count, spacing, marker, symbol_bits) ||
                holds_pattern(steps, count, spacing, lead_in, symbol_bits))
                return true;
    }
    return false;
}
