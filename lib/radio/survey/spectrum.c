/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "radio/survey/spectrum.h"

#include <stdlib.h>
#include <string.h>

#define BINS TANNER_SURVEY_BINS
#define LOBE 4           /* Bins to either side that the window spreads a carrier over. */
#define MEDIAN_REACH 10  /* The median of so many bins to either side ignores a carrier. */
#define SIDE_LOBES 1e-8  /* Of the window, and of rounding, against the largest bin. */
#define CARRIER_RATIO 20 /* Of a carrier's bin to those around it, at least. */

static size_t bin_of(long index)
{
    return (size_t)index % BINS;
}

static double frequency_of(double bin)
{
    return bin / BINS - rint(bin / BINS);
}

static int by_value(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static double median(double *scratch, const double *bins, long first, long count)
{
    for (long i = 0; i < count; i++)
        scratch[i] = bins[bin_of(first + i)];
    qsort(scratch, (size_t)count, sizeof *scratch, by_value);
    return scratch[count / 2];
}

/* Welch's method, with the four-term window of Blackman and Harris. */
void tanner_spectrum_measure(tanner_spectrum *spectrum, const tanner_selection *selection)
{
    double *const window = spectrum->scratch, energy = 0, peak = 0;
    for (size_t i = 0; i < BINS; i++) {
        const double x = 2 * TANNER_PI * (double)i / BINS;
        window[i] = 0.35875 - 0.48829 * cos(x) + 0.14128 * cos(2 * x) - 0.01168 * cos(3 * x);
        energy += window[i] * window[i];
    }
    memset(spectrum->power, 0, sizeof spectrum->power);
    double transforms = 0;
    for (size_t s = 0; s < selection->count; s++) {
        const tanner_segment *const segment = selection->segments[s];
        for (size_t first = 0; first + BINS <= segment->count; first += BINS / 2, transforms++) {
            for (size_t i = 0; i < BINS; i++)
                spectrum->fft.in[i] =
                    (segment->samples[first + i] - segment->dc) * (float)(window[i] / BINS);
            tanner_fft_run(&spectrum->fft);
            for (size_t i = 0; i < BINS; i++)
                spectrum->power[i] += tanner_power(spectrum->fft.out[i]);
        }
    }
    spectrum->averages = transforms;
    for (size_t i = 0; i < BINS; i++) {
        spectrum->power[i] *= BINS / energy / transforms;
        peak = fmax(peak, spectrum->power[i]);
    }
    for (size_t i = 0; i < BINS; i++)
        spectrum->power[i] += SIDE_LOBES * peak;
    for (long i = 0; i < BINS; i++)
        spectrum->smooth[i] =
            median(spectrum->scratch, spectrum->power, i - MEDIAN_REACH, 2 * MEDIAN_REACH + 1);
}

tanner_emission tanner_spectrum_carrier(const tanner_spectrum *spectrum)
{
    const double ratio = CARRIER_RATIO * (1 + 4 / spectrum->averages);
    long best = -1;
    for (long i = 0; i < BINS; i++)
        if (spectrum->power[i] > ratio * spectrum->smooth[i] &&
            (best < 0 || spectrum->power[i] > spectrum->power[best]))
            best = i;
    if (best < 0)
        return (tanner_emission){.power = 0};
    double power = 0, moment = 0;
    for (long i = best - LOBE; i <= best + LOBE; i++) {
        power += spectrum->power[bin_of(i)];
        moment += spectrum->power[bin_of(i)] * (double)i;
    }
    return (tanner_emission){.power = power, .frequency = frequency_of(moment / power)};
}

typedef struct {
    long centre, width;
} band;

/* The rectangle on a flat floor that fits the spectrum best, by least squares. */
static band fit_band(tanner_spectrum *spectrum)
{
    double *const sums = spectrum->scratch, best_fit = 0;
    sums[0] = 0;
    for (long i = 0; i < 2L * BINS; i++)
        sums[i + 1] = sums[i] + spectrum->smooth[bin_of(i)];
    band best = {0, MEDIAN_REACH};
    for (long width = MEDIAN_REACH; width < BINS * 9 / 10; width += width / 10) {
        const double share = (double)width / BINS, weight = 1 / sqrt(share * (1 - share));
        for (long first = 0; first < BINS; first++) {
            const double fit = (sums[first + width] - sums[first] - share * sums[BINS]) * weight;
            if (fit > best_fit) {
                best_fit = fit;
                best = (band){first + width / 2, width};
            }
        }
    }
    return best;
}

tanner_emission tanner_spectrum_signal(tanner_spectrum *spectrum)
{
    const band found = fit_band(spectrum);
    const long reach = (long)fmin(0.8 * (double)found.width, 0.47 * BINS);
    const double noise =
        median(spectrum->scratch, spectrum->smooth, found.centre + reach, BINS - 2 * reach);
    double power = 0, moment = 0, height = 0;
    const long flat = found.width / 3;
    for (long i = -reach; i <= reach; i++) {
        const double excess = spectrum->smooth[bin_of(found.centre + i)] - noise;
        power += excess;
        moment += excess * (double)i;
        height += labs(i) <= flat ? excess / (double)(2 * flat + 1) : 0;
    }
    /* The window and the median leave about one bin in four independent. */
    const double deviation = 1 / sqrt(spectrum->averages * (double)found.width / 4);
    if (!(height > noise * fmax(0.15, 8 * deviation) && power > 0))
        return (tanner_emission){.power = 0};
    return (tanner_emission){power, frequency_of((double)found.centre + moment / power),
                             power / height / BINS, height / noise};
}
