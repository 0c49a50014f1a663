/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Variable nodes add LLRs, so their densities convolve, which FFTW turns into a product.
 *
 * A sum of many LLRs would need a long transform. But under sum-product an LLR of -x is e^x times
 * rarer than one of x. Tilted by exp(-x / 4), such a density dies away on both sides, so that what
 * wraps around a short transform is negligible. Whatever is missing lies above the top. */
#include "design/analysis/density.h"

#include <math.h>
#include <string.h>

#define TILT 0.25
#define TILTED_SPAN 100 /* LLR units. */
#define MOST_TILTED_RANGE 30

static void multiply(const tanner_density *d, double *restrict out, const double *a,
                     const double *b)
{
    for (size_t i = 0; i < d->spectra.size; i += 2) {
        out[i] = a[i] * b[i] - a[i + 1] * b[i + 1];
        out[i + 1] = a[i] * b[i + 1] + a[i + 1] * b[i];
    }
}

/* A power of two, or 5/8 or 3/4 of one. */
static size_t quick_length(size_t least)
{
    size_t length = 16;
    while (length < least)
        length *= 2;
    return length / 8 * 5 >= least   ? length / 8 * 5
           : length / 4 * 3 >= least ? length / 4 * 3
                                     : length;
}

/* Sample i holds the LLR of i steps, and the upper half of the samples the negative ones. */
static void to_spectrum(tanner_density *d, const double *message, double *spectrum)
{
    const size_t top = d->top, negative = d->length - top;
    for (size_t i = 0; i <= top; i++)
        d->samples[i] = message[top + i] * d->tilts[i];
    memset(d->samples + top + 1, 0, (negative - top - 1) * sizeof(double));
    for (size_t i = 0; i < top; i++)
        d->samples[negative + i] = message[i] * d->tilts[negative + i];
    fftw_execute_dft_r2c(d->forward, d->samples, (fftw_complex *)spectrum);
}

static void from_spectrum(tanner_density *d, double *spectrum, double *message)
{
    const size_t top = d->top, negative = d->length - top;
    const double *untilts = d->tilts + d->length;
    fftw_execute_dft_c2r(d->backward, (fftw_complex *)spectrum, d->samples);
    for (size_t i = 0; i < top; i++) {
        message[i] = d->samples[negative + i] * untilts[negative + i];
        message[top + i] = d->samples[i] * untilts[i];
    }
    for (size_t i = d->length / 2; i < negative; i++)
        message[0] += d->samples[i] * untilts[i];
    double sum = 0;
    for (size_t i = 0; i < 2 * top; i++) {
        message[i] = message[i] > 0 ? message[i] : 0;
        sum += message[i];
    }
    message[2 * top] = fmax(1 - sum, 0);
    for (size_t i = 0; sum > 1 && i < 2 * top; i++)
        message[i] /= sum;
}

void tanner_density_receive(tanner_density *d, const double *message)
{
    to_spectrum(d, message, d->received);
}

static const double *channel_of(tanner_density *d, double sent)
{
    if (sent == 0 || sent == 1)
        return sent == 0 ? NULL : d->received;
    for (size_t i = 0; i < d->spectra.size; i++)
        d->blended[i] = sent * d->received[i] + (1 - sent) * d->spectra.neutral[i];
    return d->blended;
}

void tanner_density_pass_vars(tanner_model *model, const tanner_side *side, const double *in,
                              double *out)
{
    tanner_density *d = (tanner_density *)model;
    tanner_domain *domain = &d->spectra;
    const size_t types = model->bounds.types;
    for (size_t type = 0; type < types; type++)
        to_spectrum(d, in + type * model->size, domain->in + type * domain->size);
    memset(domain->out, 0, types * domain->size * sizeof(double));
    for (const tanner_node *node = side->nodes; node < side->nodes + side->count; node++)
        tanner_domain_pass(d, domain, node, channel_of(d, node->sent));
    for (size_t type = 0; type < types; type++)
        from_spectrum(d, domain->out + type * domain->size, out + type * model->size);
}

bool tanner_density_init_vars(tanner_density *d, tanner_error *err)
{
    const size_t whole = 2 * d->top * d->model.bounds.var_degree + 2;
    const size_t brief = tanner_max(4 * d->top, (size_t)(TILTED_SPAN / d->step));
    const bool tilted =
        d->model.monotonic && brief < whole && (double)d->top * d->step <= MOST_TILTED_RANGE;
    d->length = quick_length(tilted ? brief : whole);
    tanner_domain *domain = &d->spectra;
    domain->combine = multiply;
    if (!tanner_domain_init(d, domain, d->length + 2, err))
        return false;
    d->samples = tanner_pool_alloc(&d->model.pool, 5 * domain->size, sizeof(double), err);
    if (!d->samples)
        return false;
    d->received = d->samples + domain->size;
    d->blended = d->received + domain->size;
    d->tilts = d->blended + domain->size;
    for (size_t i = 0; i < d->length; i++) {
        const double llr = ((double)i - (i < d->length / 2 ? 0 : (double)d->length)) * d->step;
        d->tilts[i] = tilted ? exp(-TILT * llr) : 1;
        d->tilts[d->length + i] = 1 / (d->tilts[i] * (double)d->length);
    }
    for (size_t i = 0; i <= d->length; i += 2)
        domain->neutral[i] = 1;

    /* All users of FFTW in a program share its planner. */
    fftw_make_planner_thread_safe();
    fftw_complex *spectrum = (fftw_complex *)d->received;
    d->forward = fftw_plan_dft_r2c_1d((int)d->length, d->samples, spectrum, FFTW_ESTIMATE);
    d->backward = fftw_plan_dft_c2r_1d((int)d->length, spectrum, d->samples, FFTW_ESTIMATE);
    return (d->forward && d->backward) ||
           tanner_fail(err, "FFTW has no transform of length %zu", d->length);
}
