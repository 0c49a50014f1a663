/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Each chirp's spectrum, without its chirp, is the channel's power against delay. An error in
 * frequency moves the two profiles apart. Lining them up as wholes gets that right even where the
 * search has paired one path's rising chirp with another's falling one. */
#include "radio/modem/preamble.h"

#include "radio/sync/equalizer.h"

#define STEPS 4 /* Of a profile, in a symbol. */
#define REACH (STEPS * (TANNER_ECHO_REACH + 2))
#define PROFILE (4 * REACH + 4)
#define MIDDLE (PROFILE / 2)
#define MOST_ROUNDS 3
#define MOST_MOVE (MOST_ROUNDS * (TANNER_ECHO_REACH + 2) + 1) /* Symbols. */

/* Strengths are Es/N0 times the chirp's length where the SNR is low, and 1 for noise. */
#define FIRST_STRENGTH 18
#define FINAL_STRENGTH 25
#define MOST_IMBALANCE 5

bool tanner_preamble_meter_init(tanner_preamble_meter *meter, const tanner_waveform *waveform,
                                tanner_sampler *sampler, tanner_error *err)
{
    meter->waveform = waveform;
    meter->sampler = sampler;
    return tanner_fft_init(&meter->fft, STEPS * TANNER_CHIRP, err);
}

void tanner_preamble_meter_free(tanner_preamble_meter *meter)
{
    tanner_fft_free(&meter->fft);
}

bool tanner_preamble_is_in(const tanner_input *input, const tanner_arrival *arrival)
{
    const size_t symbols = TANNER_PREAMBLE + MOST_MOVE + TANNER_SAMPLER_REACH;
    return arrival->position + (double)symbols * input->samples_per_symbol < (double)input->end;
}

/* The strengths less that of noise, so that only paths count. A later path lowers the tone of the
 * rising chirp, which is the first half, and raises that of the falling one. */
static void make_profile(tanner_preamble_meter *meter, size_t half, double power,
                         float profile[PROFILE])
{
    const tanner_fft *const fft = &meter->fft;
    const tanner_iq *const twin = meter->waveform->preamble + (1 - half) * TANNER_CHIRP;
    meter->sampler->input->kernels->multiply(fft->in, meter->values + half * TANNER_CHIRP, twin,
                                             TANNER_CHIRP, false);
    tanner_fft_run(fft);
    const float unit = (float)(1 / (power * TANNER_CHIRP));
    for (size_t i = 0; i < PROFILE; i++) {
        const size_t bin = (half ? i - MIDDLE : MIDDLE - i) % (STEPS * TANNER_CHIRP);
        const float excess = tanner_power(fft->out[bin]) * unit - 1;
        profile[i] = excess > 0 ? excess : 0;
    }
}

/* The index of the largest of `count` values, of which the first and last only serve as neighbours.
 */
static size_t find_peak(const float *values, size_t count, double *fraction)
{
    size_t best = 1;
    for (size_t i = 2; i + 1 < count; i++)
        best = values[i] > values[best] ? i : best;
    *fraction = tanner_vertex(values[best - 1], values[best], values[best + 1]);
    return best;
}

/* Corrects the arrival, and returns by how many steps, or -1 where the chirps are too unlike. */
static double align(const tanner_sample_kernels *kernels, const float *rising, const float *falling,
                    double spacing, tanner_arrival *arrival, double *strength)
{
    float values[2 * REACH + 1];
    double fraction;
    for (size_t i = 0; i <= 2 * REACH; i++)
        values[i] =
            crealf(kernels->dot((const tanner_iq *)(rising + MIDDLE - REACH),
                                (const tanner_iq *)(falling + MIDDLE - 2 * REACH + i), REACH));
    const size_t peak = find_peak(values, 2 * REACH + 1, &fraction);
    const double whole_shift = (double)peak - REACH, shift = whole_shift + fraction;

    rising += MIDDLE - REACH;
    falling += MIDDLE - 2 * REACH + peak;
    for (size_t i = 0; i <= 2 * REACH; i++)
        values[i] = rising[i] + falling[i];
    const size_t path = find_peak(values, 2 * REACH + 1, &fraction);
    const double delay =
        tanner_clamp((double)path + fraction - REACH + whole_shift / 2, -REACH, REACH);

    arrival->frequency += shift / (2 * STEPS * TANNER_CHIRP);
    arrival->position += delay / STEPS * spacing;
    *strength = values[path] + 2;
    return MOST_IMBALANCE * (fminf(rising[path], falling[path]) + 1) < *strength
               ? -1
               : fmax(fabs(shift) / 2, fabs(delay));
}

static double chirps_power(tanner_preamble_meter *meter, tanner_arrival arrival, double offset)
{
    const tanner_sample_kernels *const kernels = meter->sampler->input->kernels;
    const tanner_iq *const values = meter->values, *const chirps = meter->waveform->preamble;
    arrival.frequency += offset;
    tanner_sampler_peek(meter->sampler, &arrival, meter->values, TANNER_PREAMBLE);
    return (double)tanner_power(kernels->dot(values, chirps, TANNER_CHIRP) / TANNER_CHIRP) +
           tanner_power(kernels->dot(values + TANNER_CHIRP, chirps + TANNER_CHIRP, TANNER_CHIRP) /
                        TANNER_CHIRP);
}

/* The edge of a signal that is a whole symbol rate away has the same symbols, and looks like a weak
 * signal with echoes. */
static bool is_an_edge(tanner_preamble_meter *meter, const tanner_arrival *arrival, double share)
{
    return share < 0.5 && fmax(chirps_power(meter, *arrival, -1),
                               chirps_power(meter, *arrival, 1)) > 4 * share * arrival->power;
}

bool tanner_preamble_measure(tanner_preamble_meter *meter, tanner_arrival *arrival)
{
    tanner_sampler *const sampler = meter->sampler;
    const tanner_input *const input = sampler->input;
    const double earliest = arrival->position - MOST_MOVE * input->samples_per_symbol;
    double strength = 0, moved = INFINITY;
    for (int round = 0; round < MOST_ROUNDS && moved > 0.3; round++) {
        if (tanner_sampler_needs(sampler, earliest) < input->first)
            return false;
        arrival->power = tanner_sampler_peek(sampler, arrival, meter->values, TANNER_PREAMBLE);
        if (!(arrival->power > 1e-34))
            return false;
        float rising[PROFILE], falling[PROFILE];
        make_profile(meter, 0, arrival->power, rising);
        make_profile(meter, 1, arrival->power, falling);
        moved =
            align(input->kernels, rising, falling, input->samples_per_symbol, arrival, &strength);
        if (moved < 0 || strength < FIRST_STRENGTH)
            return false;
    }
    const double share = tanner_clamp((strength - 2) / TANNER_PREAMBLE, 0.01, 0.99);
    arrival->snr = share / (1 - share);
    /* The Cramer-Rao bound of two tones, and what phase noise adds to it. */
    arrival->position_error = sqrt(0.15 / (TANNER_PREAMBLE * arrival->snr) + 6e-4);
    arrival->frequency_error = arrival->position_error / TANNER_CHIRP;
    return strength >= FINAL_STRENGTH && !is_an_edge(meter, arrival, share);
}
