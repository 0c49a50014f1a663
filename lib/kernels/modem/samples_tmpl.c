/* SPDX-License-Identifier: GPL-3.0-or-later */
/* tanner_sample_kernels, as plain loops that the compiler vectorises. Sums are kept in 16 lanes and
 * added up in a fixed order, so every instruction set gives the same floats. */
#include "kernels/modem/samples.h"
#include "kernels/vec/float_math.h"

#include <math.h>

#define LANES 16
#define GROUP TANNER_PHASE_GROUP
#define EACH(i, count) VEC_INDEPENDENT for (size_t i = 0; (i) < (count); (i)++)

/* The lanes as the compiler's own vectors, as wide as the instruction set has them. */
#define WIDTH (VEC_LANES / 4)
#define PARTS (LANES / WIDTH)
typedef float floats __attribute__((vector_size(VEC_LANES)));
typedef float quad __attribute__((vector_size(16)));
typedef union {
    floats part[PARTS];
    quad quads[LANES / 4];
    float lane[LANES];
} lanes;

VEC_INLINE floats load(const float *from)
{
    floats values;
    memcpy(&values, from, sizeof values);
    return values;
}

VEC_INLINE void accumulate(lanes *sum, const float *a, const float *b)
{
    VEC_UNROLL
    for (size_t p = 0; p < PARTS; p++)
        sum->part[p] += load(a + p * WIDTH) * load(b + p * WIDTH);
}

/* The sum of the even lanes, and that of the odd ones. */
VEC_INLINE tanner_iq fold_pairs(const lanes *sum)
{
    const quad four = (sum->quads[0] + sum->quads[2]) + (sum->quads[1] + sum->quads[3]);
    const union {
        float parts[2];
        tanner_iq whole;
    } pair = {{four[0] + four[2], four[1] + four[3]}};
    return pair.whole;
}

VEC_INLINE float fold(const lanes *sum)
{
    const tanner_iq pair = fold_pairs(sum);
    return crealf(pair) + cimagf(pair);
}

VEC_INLINE float fold_group(const float terms[GROUP])
{
    lanes sum;
    VEC_UNROLL
    for (size_t p = 0; p < PARTS; p++)
        sum.part[p] = load(terms + p * WIDTH) + load(terms + LANES + p * WIDTH);
    return fold(&sum);
}

static size_t clean(tanner_iq *out, const tanner_iq *in, size_t count, tanner_iq dc)
{
    float *const restrict to = (float *)out;
    const float *const restrict from = (const float *)in, dc_re = crealf(dc), dc_im = cimagf(dc);
    uint32_t bad = 0;
    EACH(i, count)
    {
        const float re = from[2 * i], im = from[2 * i + 1];
        const bool is_good = fabsf(re) + fabsf(im) <= TANNER_LARGEST_SAMPLE;
        to[2 * i] = is_good ? re - dc_re : 0;
        to[2 * i + 1] = is_good ? im - dc_im : 0;
        bad += !is_good;
    }
    return bad;
}

static tanner_iq sum(const tanner_iq *in, size_t count)
{
    lanes total = {0};
    size_t i = 0;
    for (; i + LANES / 2 <= count; i += LANES / 2) {
        VEC_UNROLL
        for (size_t p = 0; p < PARTS; p++)
            total.part[p] += load((const float *)(in + i) + p * WIDTH);
    }
    tanner_iq all = fold_pairs(&total);
    for (; i < count; i++)
        all += in[i];
    return all;
}

/* The imaginary part pairs each Q with the other's I. Loads that are one float apart line those up
 * in the even lanes, so the last sample is left to the plain loop. */
static tanner_iq dot(const tanner_iq *a, const tanner_iq *b, size_t count)
{
    const float *const x = (const float *)a, *const y = (const float *)b;
    lanes straight = {0}, plus = {0}, minus = {0};
    size_t i = 0;
    for (; i + LANES < 2 * count; i += LANES) {
        accumulate(&straight, x + i, y + i);
        accumulate(&plus, x + i + 1, y + i);
        accumulate(&minus, x + i, y + i + 1);
    }
    float re = fold(&straight), im = crealf(fold_pairs(&plus)) - crealf(fold_pairs(&minus));
    for (; i < 2 * count; i += 2) {
        re += x[i] * y[i] + x[i + 1] * y[i + 1];
        im += x[i + 1] * y[i] - x[i] * y[i + 1];
    }
    return re + im * I;
}

static void multiply(tanner_iq *out, const tanner_iq *a, const tanner_iq *b, size_t count,
                     bool conjugates)
{
    float *const restrict to = (float *)out;
    const float *const restrict x = (const float *)a, *const restrict y = (const float *)b;
    const float sign = conjugates ? -1 : 1;
    EACH(i, count)
    {
        const float re = x[2 * i], im = x[2 * i + 1] * sign;
        to[2 * i] = re * y[2 * i] - im * y[2 * i + 1];
        to[2 * i + 1] = re * y[2 * i + 1] + im * y[2 * i];
    }
}

static void add_scaled(tanner_iq *total, const tanner_iq *in, size_t count, tanner_iq factor)
{
    float *const restrict to = (float *)total;
    const float *const restrict x = (const float *)in, re = crealf(factor), im = cimagf(factor);
    EACH(i, count)
    {
        to[2 * i] += x[2 * i] * re - x[2 * i + 1] * im;
        to[2 * i + 1] += x[2 * i] * im + x[2 * i + 1] * re;
    }
}

static void scale(tanner_iq *values, size_t count, tanner_iq factor, float limit)
{
    float *const x = (float *)values;
    /* GCC fuses what it sees to be a complex product, even when it is told not to. */
    const float re = crealf(factor), im = cimagf(factor), minus_im = opaque(-im);
    EACH(i, count)
    {
        const float a = x[2 * i], b = x[2 * i + 1];
        const float c = a * re + b * minus_im, d = a * im + b * re;
        const bool is_kept = c * c + d * d <= limit * limit;
        x[2 * i] = is_kept ? c : 0;
        x[2 * i + 1] = is_kept ? d : 0;
    }
}

VEC_INLINE void filter_with(tanner_iq *restrict out, tanner_iq *restrict slopes,
                            const tanner_iq *in, uint64_t at, uint64_t step, size_t count,
                            const tanner_filter *f, bool has_slope)
{
    const size_t width = 2 * f->length, phases = f->phases;
    const float *const bank = f->taps;
    for (size_t i = 0; i < count; i++, at += step) {
        const float *const x = (const float *)(in + (at >> 32));
        const float *const taps =
            bank + ((uint32_t)at * (uint64_t)phases >> 32) * (width << has_slope);
        lanes value = {0}, slope = {0};
        for (size_t t = 0; t < width; t += LANES) {
            accumulate(&value, x + t, taps + t);
            if (has_slope)
                accumulate(&slope, x + t, taps + width + t);
        }
        out[i] = fold_pairs(&value);
        if (has_slope)
            slopes[i] = fold_pairs(&slope);
    }
}

static void filter(tanner_iq *out, tanner_iq *slopes, const tanner_iq *in, uint64_t first,
                   uint64_t step, size_t count, const tanner_filter *f)
{
    if (f->has_slope)
        filter_with(out, slopes, in, first, step, count, f, true);
    else
        filter_with(out, slopes, in, first, step, count, f, false);
}

static void survey(float *restrict powers, float *restrict sums, float *restrict peaks,
                   const tanner_iq *bins, size_t bands, float between)
{
    for (size_t band = 0; band < bands; band++, powers += 2 * TANNER_BAND) {
        const float *const restrict x = (const float *)(bins + band * TANNER_BAND);
        lanes own, larger;
        EACH(i, TANNER_BAND)
        {
            const float re = x[2 * i] + x[2 * i + 2], im = x[2 * i + 1] + x[2 * i + 3];
            powers[2 * i] = own.lane[i] = x[2 * i] * x[2 * i] + x[2 * i + 1] * x[2 * i + 1];
            powers[2 * i + 1] = (re * re + im * im) * between;
            larger.lane[i] = float_max(powers[2 * i], powers[2 * i + 1]);
        }
        sums[band] = fold(&own);
        VEC_UNROLL
        for (size_t half = LANES / 2; half > 0; half /= 2)
            EACH(i, half)
        larger.lane[i] = float_max(larger.lane[i], larger.lane[half + i]);
        peaks[band] = larger.lane[0];
    }
}

/* Taylor series of half the angle, good to 1e-5 within half a turn, and then the double-angle
 * formulae. */
static void derotate(tanner_iq *out, const tanner_iq *in, const float *phases, const float *slopes,
                     size_t groups, float gain)
{
    const float rounder = 12582912; /* Adding 1.5 * 2^23 rounds to a whole number. */
    for (size_t g = 0; g < groups; g++) {
        float *const restrict to = (float *)(out + g * GROUP);
        const float *const restrict x = (const float *)(in + g * GROUP);
        const float phase = phases[g] * 0.15915494F, slope = slopes[g] * 0.15915494F;
        VEC_INDEPENDENT
        for (int i = 0; i < GROUP; i++) {
            const int from_middle = i - GROUP / 2;
            const float turns = phase + slope * (float)from_middle;
            const float a = (turns - ((turns + rounder) - rounder)) * 3.14159265F, aa = a * a;
            const float s =
                a * (1 + aa * (-1.0F / 6 +
                               aa * (1.0F / 120 + aa * (-1.0F / 5040 + aa * (1.0F / 362880)))));
            const float c =
                1 + aa * (-1.0F / 2 + aa * (1.0F / 24 + aa * (-1.0F / 720 + aa * (1.0F / 41400))));
            const float cosine = (c * c - s * s) * gain, sine = 2 * s * c * gain;
            to[2 * i] = x[2 * i] * cosine + x[2 * i + 1] * sine;
            to[2 * i + 1] = x[2 * i + 1] * cosine - x[2 * i] * sine;
        }
    }
}

static float correlate_known(tanner_iq *sums, float *counts, const tanner_iq *symbols,
                             const tanner_iq *known, size_t groups)
{
    float energies[GROUP] = {0};
    for (size_t g = 0; g < groups; g++) {
        const float *const y = (const float *)(symbols + g * GROUP);
        const float *const x = (const float *)(known + g * GROUP);
        float re[GROUP], im[GROUP], count[GROUP];
        EACH(i, GROUP)
        {
            re[i] = y[2 * i] * x[2 * i] + y[2 * i + 1] * x[2 * i + 1];
            im[i] = y[2 * i + 1] * x[2 * i] - y[2 * i] * x[2 * i + 1];
            count[i] = x[2 * i] * x[2 * i] + x[2 * i + 1] * x[2 * i + 1];
            energies[i] += re[i] * re[i] + im[i] * im[i];
        }
        sums[g] = fold_group(re) + fold_group(im) * I;
        counts[g] = fold_group(count);
    }
    return fold_group(energies);
}

static float phase_errors(float *errors, const tanner_iq *symbols, const tanner_iq *known,
                          const tanner_iq *means, size_t groups)
{
    float squares[GROUP] = {0};
    for (size_t g = 0; g < groups; g++) {
        const float *const y = (const float *)(symbols + g * GROUP);
        const float *const x = (const float *)(known + g * GROUP);
        const float *const m = (const float *)(means + g * GROUP);
        float terms[GROUP];
        EACH(i, GROUP)
        {
            const float guessed = y[2 * i + 1] * m[2 * i] - y[2 * i] * m[2 * i + 1];
            const float term = fabsf(x[2 * i]) + fabsf(x[2 * i + 1]) > 0 ? 0 : guessed;
            terms[i] = y[2 * i + 1] * x[2 * i] - y[2 * i] * x[2 * i + 1] + term;
            squares[i] += term * term;
        }
        errors[g] = fold_group(terms);
    }
    return fold_group(squares);
}

static void harmonics(tanner_iq *sums, const tanner_iq *symbols, const tanner_iq *known,
                      size_t groups, const float *weights, size_t order, size_t count)
{
    const float last = opaque(TANNER_RADII - 1);
    for (size_t g = 0; g < groups; g++) {
        const float *const y = (const float *)(symbols + g * GROUP);
        const float *const x = (const float *)(known + g * GROUP);
        float re[GROUP], im[GROUP], power_re[GROUP], power_im[GROUP], term_re[GROUP],
            term_im[GROUP];
        int32_t radii[GROUP];
        EACH(i, GROUP)
        {
            const float a = y[2 * i], b = y[2 * i + 1], power = a * a + b * b + 1e-12F;
            const float unit = (fabsf(x[2 * i]) + fabsf(x[2 * i + 1]) > 0 ? 0.0F : 1.0F) / power;
            radii[i] = (int32_t)float_min(sqrtf(power) * (1 / TANNER_RADIUS_STEP), last);
            re[i] = (a * a - b * b) * unit;
            im[i] = 2 * a * b * unit;
        }
        for (size_t done = 2; done < order; done *= 2)
            EACH(i, GROUP)
            {
                const float a = re[i], b = im[i];
                re[i] = a * a - b * b;
                im[i] = 2 * a * b;
            }
        memcpy(power_re, re, sizeof re);
        memcpy(power_im, im, sizeof im);
        for (size_t h = 0; h < count; h++) {
            const float *const table = weights + h * TANNER_RADII;
            EACH(i, GROUP)
            {
                const float a = power_re[i], b = power_im[i], weight = table[radii[i]];
                term_re[i] = a * weight;
                term_im[i] = b * weight;
                power_re[i] = a * re[i] - b * im[i];
                power_im[i] = a * im[i] + b * re[i];
            }
            *sums++ = fold_group(term_re) + fold_group(term_im) * I;
        }
    }
}

static void extend_paths(float *restrict next, const float *restrict metrics, float cost,
                         const float *restrict basis, const float *factors, size_t count)
{
    const float level = metrics[0];
    EACH(s, TANNER_PHASE_STATES)
    {
        float best = metrics[s];
        VEC_UNROLL
        for (int d = 1; d <= TANNER_PHASE_REACH; d++)
            best = float_max(best,
                             float_max((metrics - d)[s], (metrics + d)[s]) - cost * (float)(d * d));
        next[s] = best - level;
    }
    for (size_t row = 0; row < count; row++)
        EACH(s, TANNER_PHASE_STATES)
    next[s] += basis[row * TANNER_PHASE_STATES + s] * factors[row];
}

const tanner_sample_kernels VEC_NAME(tanner_samples) = {
    clean,        sum,       dot,         multiply, add_scaled,
    scale,        filter,    survey,      derotate, correlate_known,
    phase_errors, harmonics, extend_paths};
