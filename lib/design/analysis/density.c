/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The channel as a density, measures of densities, and what variable and check nodes have in
 * common. */
#include "design/analysis/density.h"

#include "base/information.h"

#include <math.h>
#include <string.h>

#define RANGE 25
#define FINE_STEP 0.05
/* Each type of edge costs as much as a whole degree distribution, so many get coarser steps. */
#define FEW_TYPES 40
#define COARSE_STEP 0.125
#define COARSE_MIN_SUM_STEP 0.25
/* Sums of quantised input are followed up to this many times its largest value. */
#define QUANTIZED_REACH 16
#define LEAST_QUANTIZED_TOP 64
#define MOST_DOUBLES ((size_t)1 << 27)

bool tanner_domain_init(tanner_density *d, tanner_domain *domain, size_t size, tanner_error *err)
{
    const tanner_bounds bounds = d->model.bounds;
    size_t products = 5;
    for (size_t count = bounds.count; count > 1; count /= 2)
        products += 4;
    const size_t buffers = 1 + 2 * bounds.types + products * bounds.sockets;
    domain->size = tanner_round_up(size, 8);
    if ((uint64_t)buffers * domain->size > MOST_DOUBLES)
        return tanner_fail(err, "these densities would take more than 1 GB; use a larger step, "
                                "ensemble=degrees or method=exit");
    domain->neutral =
        tanner_pool_alloc(&d->model.pool, buffers * domain->size, sizeof(double), err);
    if (!domain->neutral)
        return false;
    domain->in = domain->neutral + domain->size;
    domain->out = domain->in + bounds.types * domain->size;
    domain->scratch = domain->out + bounds.types * domain->size;
    return true;
}

typedef struct {
    const tanner_density *density;
    const tanner_domain *domain;
    double *free;
} combiner;

/* NULL stands for nothing. */
static const double *combine(combiner *c, const double *a, const double *b)
{
    if (!a || !b)
        return a ? a : b;
    double *out = c->free;
    c->free += c->domain->size;
    c->domain->combine(c->density, out, a, b);
    return out;
}

static const double *power(combiner *c, const double *base, size_t exponent)
{
    const double *product = NULL;
    for (; exponent; exponent /= 2) {
        product = exponent % 2 ? combine(c, product, base) : product;
        base = exponent > 1 ? combine(c, base, base) : NULL;
    }
    return product;
}

void tanner_domain_pass(tanner_density *d, tanner_domain *domain, const tanner_node *node,
                        const double *own)
{
    combiner c = {d, domain, domain->scratch};
    /* For each socket, all that comes before its last edge. */
    const double **before = d->partial;
    for (size_t s = 0; s < node->sockets; s++) {
        const double *in = domain->in + node->socket[s].type * domain->size;
        before[s] = combine(&c, own, power(&c, in, node->socket[s].count - 1));
        own = s + 1 < node->sockets ? combine(&c, before[s], in) : NULL;
    }
    const double *after = NULL;
    for (size_t s = node->sockets; s-- > 0;) {
        const tanner_socket socket = node->socket[s];
        const double *message = combine(&c, before[s], after);
        message = message ? message : domain->neutral;
        double *out = domain->out + socket.type * domain->size;
        for (size_t i = 0; i < domain->size; i++)
            out[i] += socket.weight * message[i];
        if (s > 0)
            after = combine(&c, after,
                            power(&c, domain->in + socket.type * domain->size, socket.count));
    }
}

/* Writes the LLRs -top to top. */
static void quantize(double variance, double step, size_t top, double *pmf)
{
    const double sigma = sqrt(variance) + 1e-12;
    double below = 0;
    for (size_t i = 0; i < 2 * top; i++) {
        const double edge = ((double)i - (double)top + 0.5) * step;
        pmf[i] = tanner_gaussian_tail((variance / 2 - edge) / sigma) - below;
        below += pmf[i];
    }
    pmf[2 * top] = fmax(1 - below, 0);
}

void tanner_density_gaussian(const tanner_model *model, double variance, double *message)
{
    const tanner_density *d = (const tanner_density *)model;
    quantize(variance, d->step, d->top, message);
}

double tanner_density_step(const tanner_model *model)
{
    return ((const tanner_density *)model)->step;
}

typedef struct {
    double variance, *pmf;
    size_t top;
} quantizer;

/* The smaller this parameter, the higher the cutoff rate. */
static double bhattacharyya(void *user, double step)
{
    const quantizer *q = user;
    quantize(q->variance, step, q->top, q->pmf);
    double sum = 0;
    for (size_t i = 0; i <= 2 * q->top; i++)
        sum += sqrt(fabs(q->pmf[i] * q->pmf[2 * q->top - i]));
    return sum;
}

static void set_esn0(tanner_model *model, double esn0)
{
    tanner_density *d = (tanner_density *)model;
    const tanner_setup *setup = model->setup;
    const double variance = tanner_variance_at(esn0);
    double *message = d->spectra.scratch;
    memset(message, 0, model->size * sizeof *message);
    if (setup->channel == TANNER_ON_BSC) {
        const double wrong = tanner_probability_at(TANNER_ON_BSC, esn0);
        const size_t magnitude =
            (size_t)fmin(log((1 - wrong) / wrong) / d->step + 0.5, (double)d->top);
        message[d->top - magnitude] += wrong;
        message[d->top + magnitude] += 1 - wrong;
    } else if (setup->quantize) {
        quantizer q = {variance, message + d->top - setup->quantize, setup->quantize};
        const double widest = 5 * sqrt(variance) / (double)q.top;
        if (setup->step == 0)
            d->step = tanner_find_least(bhattacharyya, &q, 0, widest, widest * 1e-5);
        quantize(variance, d->step, q.top, q.pmf);
    } else {
        tanner_density_gaussian(model, variance, message);
    }
    tanner_density_receive(d, message);
}

static double loss(const tanner_model *model, const double *message)
{
    const tanner_density *d = (const tanner_density *)model;
    double sum = 0;
    for (size_t i = 0; i < model->size; i++)
        sum += message[i] * d->losses[i];
    return sum;
}

/* This measure does not assume true LLRs, which the messages of min-sum are not. */
static double information(const tanner_model *model, const double *message)
{
    const size_t top = model->size / 2;
    double lost = message[top];
    for (size_t magnitude = 1; magnitude <= top; magnitude++) {
        const double wrong = message[top - magnitude], both = wrong + message[top + magnitude];
        lost += both > 0 ? both * tanner_binary_entropy(wrong / both) : 0;
    }
    return 1 - lost;
}

static double error(const tanner_model *model, const double *to_check, const double *to_var)
{
    double wrong = 0, below = 0;
    for (size_t i = 0; i < model->size; i++) {
        wrong += to_check[model->size - 1 - i] * (below + to_var[i] / 2);
        below += to_var[i];
    }
    return wrong;
}

static void destroy(tanner_model *model)
{
    tanner_density *d = (tanner_density *)model;
    fftw_destroy_plan(d->forward);
    fftw_destroy_plan(d->backward);
}

static void choose_grid(tanner_density *d, const tanner_setup *setup, size_t types)
{
    const bool min_sum = !setup->correction.rule->exact;
    const double coarse = min_sum ? COARSE_MIN_SUM_STEP : COARSE_STEP;
    d->step = setup->step > 0 ? setup->step : types <= FEW_TYPES ? FINE_STEP : coarse;
    d->top = (size_t)fmax(1, round((setup->clamp > 0 ? setup->clamp : RANGE) / d->step));
    if (setup->quantize)
        d->top = tanner_max(QUANTIZED_REACH * setup->quantize, LEAST_QUANTIZED_TOP);
}

tanner_model *tanner_density_create(const tanner_setup *setup, tanner_bounds bounds,
                                    tanner_error *err)
{
    tanner_density *d = tanner_alloc(1, sizeof *d, err);
    if (!d)
        return NULL;
    choose_grid(d, setup, bounds.types);
    d->model = (tanner_model){.setup = setup,
                              .bounds = bounds,
                              .size = 2 * d->top + 1,
                              .blank_index = d->top,
                              .blank_value = 1,
                              .resolution_db = bounds.types <= FEW_TYPES ? 1e-3 : 4e-3,
                              .monotonic = setup->correction.rule->exact,
                              .set_esn0 = set_esn0,
                              .pass_vars = tanner_density_pass_vars,
                              .pass_checks = tanner_density_pass_checks,
                              .loss = loss,
                              .information = information,
                              .error = error,
                              .destroy = destroy};
    d->losses = tanner_pool_alloc(&d->model.pool, d->model.size, sizeof *d->losses, err);
    d->partial = tanner_pool_alloc(&d->model.pool, bounds.sockets, sizeof(const double *), err);
    if (d->model.pool.failed || !tanner_density_init_vars(d, err) ||
        !tanner_density_init_checks(d, err)) {
        tanner_model_destroy(&d->model);
        return NULL;
    }
    for (size_t i = 0; i < d->model.size; i++)
        d->losses[i] = tanner_llr_loss(((double)i - (double)d->top) * d->step);
    return &d->model;
}
