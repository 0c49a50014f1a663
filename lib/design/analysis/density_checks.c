/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Check nodes work on tails, or complementary distributions. For each magnitude `mag` a tail has
 * two numbers: the probability that a message is at least so large, and the same with wrong
 * messages counted negative. Signs multiply, so both combine alike.
 *
 * The minimum of two magnitudes is at least z if both are, which makes min-sum a product of tails.
 * Sum-product's result is at least z if both inputs reach a somewhat larger `diagonal`, or if one
 * lies in the few steps between z and that, and the other reaches its `partner`. */
#include "design/analysis/density.h"

#include <math.h>
#include <string.h>

typedef double pair __attribute__((vector_size(16), may_alias));

static void combine_min_sum(const tanner_density *d, double *restrict out, const double *a,
                            const double *b)
{
    for (size_t i = 0; i < d->tails.size; i++)
        out[i] = a[i] * b[i];
}

static void combine_sum_product(const tanner_density *d, double *out, const double *a,
                                const double *b)
{
    const pair *x = (const pair *)a, *y = (const pair *)b;
    const uint32_t *partner = d->partners;
    for (size_t mag = 1; mag <= d->top; mag++) {
        const size_t diagonal = d->diagonal[mag];
        pair first = x[diagonal] * y[diagonal], second = {0, 0};
        for (size_t i = mag; i < diagonal; i++, partner++) {
            first += (x[i] - x[i + 1]) * y[*partner];
            second += (y[i] - y[i + 1]) * x[*partner];
        }
        ((pair *)out)[mag] = first + second;
    }
}

static void to_tail(const tanner_density *d, const double *message, pair *tail)
{
    for (size_t mag = d->top; mag > 0; mag--) {
        const double right = message[d->top + mag], wrong = message[d->top - mag];
        tail[mag] = tail[mag + 1] + (pair){right + wrong, right - wrong};
    }
}

/* What a magnitude becomes, in steps, once it is corrected. */
static double corrected(const tanner_density *d, size_t mag)
{
    const tanner_setup *setup = d->model.setup;
    if (!tanner_rule_is_corrected(setup->correction.rule) && !setup->quantize)
        return (double)mag;
    double llr =
        tanner_correct(&setup->correction, d->model.iteration, (float)((double)mag * d->step));
    llr = setup->clamp > 0 ? fmin(llr, setup->clamp) : llr;
    return fmin(setup->quantize ? round(llr / d->step) : llr / d->step, (double)d->top);
}

static void add_at(double *zero, size_t mag, pair pmf)
{
    zero[mag] += (pmf[0] + pmf[1]) / 2;
    *(zero - mag) += (pmf[0] - pmf[1]) / 2;
}

/* A corrected magnitude between two steps is shared between them. */
static void from_tail(const tanner_density *d, const pair *tail, double *message)
{
    double *zero = message + d->top;
    memset(message, 0, d->model.size * sizeof *message);
    *zero = 1 - tail[1][0];
    for (size_t mag = 1; mag <= d->top; mag++) {
        const pair pmf = tail[mag] - tail[mag + 1];
        const double steps = corrected(d, mag);
        const size_t below = (size_t)steps;
        const double beyond = steps - (double)below;
        add_at(zero, below, pmf * (1 - beyond));
        if (beyond > 0)
            add_at(zero, below + 1, pmf * beyond);
    }
}

void tanner_density_pass_checks(tanner_model *model, const tanner_side *side, const double *in,
                                double *out)
{
    tanner_density *d = (tanner_density *)model;
    tanner_domain *domain = &d->tails;
    const size_t types = model->bounds.types;
    for (size_t type = 0; type < types; type++)
        to_tail(d, in + type * model->size, (pair *)(domain->in + type * domain->size));
    memset(domain->out, 0, types * domain->size * sizeof(double));
    for (const tanner_node *node = side->nodes; node < side->nodes + side->count; node++)
        tanner_domain_pass(d, domain, node, NULL);
    for (size_t type = 0; type < types; type++)
        from_tail(d, (pair *)(domain->out + type * domain->size), out + type * model->size);
}

/* The least magnitude that, combined with `other`, rounds to at least `wanted`; top + 1 if none
 * does. */
static uint32_t partner_of(const tanner_density *d, size_t wanted, size_t other)
{
    const double a = exp(-((double)wanted - 0.5) * d->step), b = exp(-(double)other * d->step);
    return (uint32_t)fmin(ceil(log((1 - a * b) / (a - b)) / d->step), (double)d->top + 1);
}

bool tanner_density_init_checks(tanner_density *d, tanner_error *err)
{
    tanner_domain *domain = &d->tails;
    domain->combine = d->model.monotonic ? combine_sum_product : combine_min_sum;
    if (!tanner_domain_init(d, domain, 2 * (d->top + 2), err))
        return false;
    for (size_t mag = 1; mag <= d->top; mag++)
        ((pair *)domain->neutral)[mag] = (pair){1, 1};
    if (!d->model.monotonic)
        return true;

    /* Sum-product is never more than ln 2 below the minimum. */
    const size_t widest = (size_t)(0.7 / d->step) + 2;
    d->diagonal = tanner_pool_alloc(&d->model.pool, d->top + 1, sizeof *d->diagonal, err);
    d->partners = tanner_pool_alloc(&d->model.pool, d->top, widest * sizeof *d->partners, err);
    if (d->model.pool.failed)
        return false;
    uint32_t *partner = d->partners;
    for (uint32_t mag = 1; mag <= d->top; mag++) {
        uint32_t other = mag;
        while (other <= d->top && partner_of(d, mag, other) > other)
            *partner++ = partner_of(d, mag, other++);
        d->diagonal[mag] = other;
    }
    return true;
}
