/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The channel as a density, measures of densities, and what bits and checks have in common. */
#include "design/analysis/density.h"

#include "base/information.h"
#include "base/memory.h"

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

bool tanner_form_init(tanner_form *form, size_t size, tanner_bounds bounds, tanner_error *err)
{
    size_t joins = 5;
    for (size_t count = bounds.count; count > 1; count /= 2)
        joins += 4;
    const size_t forms = 1 + 2 * bounds.types + joins * bounds.sockets;
    form->size = tanner_round_up(size, 8);
    if (forms * form->size > MOST_DOUBLES)
        return tanner_fail(err, "these densities would take more than 1 GB; use a larger step, "
                                "ensemble=degrees or method=exit");
    form->neutral = tanner_alloc(forms * form->size, sizeof(double), err);
    if (!form->neutral)
        return false;
    form->in = form->neutral + form->size;
    form->out = form->in + bounds.types * form->size;
    form->scratch = form->out + bounds.types * form->size;
    return true;
}

typedef struct {
    const tanner_density *density;
    const tanner_form *form;
    double *free;
} joiner;

/* NULL stands for nothing. */
static const double *join(joiner *j, const double *a, const double *b)
{
    if (!a || !b)
        return a ? a : b;
    double *out = j->free;
    j->free += j->form->size;
    j->form->join(j->density, out, a, b);
    return out;
}

static const double *power(joiner *j, const double *base, size_t exponent)
{
    const double *product = NULL;
    for (; exponent; exponent /= 2) {
        product = exponent % 2 ? join(j, product, base) : product;
        base = exponent > 1 ? join(j, base, base) : NULL;
    }
    return product;
}

void tanner_form_pass(tanner_density *d, tanner_form *form, const tanner_node *node,
                      const double *own)
{
    joiner j = {d, form, form->scratch};
    /* For each socket, all that comes before its last edge. */
    const double **before = d->partial;
    for (size_t s = 0; s < node->sockets; s++) {
        const double *in = form->in + node->socket[s].type * form->size;
        before[s] = join(&j, own, power(&j, in, node->socket[s].count - 1));
        own = s + 1 < node->sockets ? join(&j, before[s], in) : NULL;
    }
    const double *after = NULL;
    for (size_t s = node->sockets; s-- > 0;) {
        const tanner_socket socket = node->socket[s];
        const double *said = join(&j, before[s], after);
        said = said ? said : form->neutral;
        double *out = form->out + socket.type * form->size;
        for (size_t i = 0; i < form->size; i++)
            out[i] += socket.weight * said[i];
        if (s > 0)
            after = join(&j, after, power(&j, form->in + socket.type * form->size, socket.count));
    }
}

/* Writes the LLRs -top to top. */
static void quantize(double variance, double step, size_t top, double *chances)
{
    const double sigma = sqrt(variance) + 1e-12;
    double below = 0;
    for (size_t i = 0; i < 2 * top; i++) {
        const double edge = ((double)i - (double)top + 0.5) * step;
        chances[i] = tanner_gaussian_tail((variance / 2 - edge) / sigma) - below;
        below += chances[i];
    }
    chances[2 * top] = fmax(1 - below, 0);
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
    double variance, *chances;
    size_t top;
} quantizer;

/* The less it is, the higher the cutoff rate. */
static double bhattacharyya(void *user, double step)
{
    const quantizer *q = user;
    quantize(q->variance, step, q->top, q->chances);
    double sum = 0;
    for (size_t i = 0; i <= 2 * q->top; i++)
        sum += sqrt(fabs(q->chances[i] * q->chances[2 * q->top - i]));
    return sum;
}

static void set_level(tanner_model *model, double level)
{
    tanner_density *d = (tanner_density *)model;
    const tanner_recipe *recipe = model->recipe;
    const double variance = tanner_level_variance(level);
    double *message = d->spectra.scratch;
    memset(message, 0, model->size * sizeof *message);
    if (recipe->medium == TANNER_ON_BSC) {
        const double wrong = tanner_level_probability(TANNER_ON_BSC, level);
        const size_t size = (size_t)fmin(log((1 - wrong) / wrong) / d->step + 0.5, (double)d->top);
        message[d->top - size] += wrong;
        message[d->top + size] += 1 - wrong;
    } else if (recipe->quantize) {
        quantizer q = {variance, message + d->top - recipe->quantize, recipe->quantize};
        const double widest = 5 * sqrt(variance) / (double)q.top;
        if (recipe->step == 0)
            d->step = tanner_find_least(bhattacharyya, &q, 0, widest, widest * 1e-5);
        quantize(variance, d->step, q.top, q.chances);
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

/* It does not take the LLRs at their word, which min-sum's are not to be. */
static double information(const tanner_model *model, const double *message)
{
    const size_t top = model->size / 2;
    double lost = message[top];
    for (size_t size = 1; size <= top; size++) {
        const double wrong = message[top - size], both = wrong + message[top + size];
        lost += both > 0 ? both * tanner_binary_entropy(wrong / both) : 0;
    }
    return 1 - lost;
}

static double error(const tanner_model *model, const double *to_check, const double *to_bit)
{
    double wrong = 0, below = 0;
    for (size_t i = 0; i < model->size; i++) {
        wrong += to_check[model->size - 1 - i] * (below + to_bit[i] / 2);
        below += to_bit[i];
    }
    return wrong;
}

static void destroy(tanner_model *model)
{
    tanner_density *d = (tanner_density *)model;
    fftw_destroy_plan(d->forward);
    fftw_destroy_plan(d->backward);
    tanner_free(d->losses);
    tanner_free((void *)d->partial);
    tanner_free(d->spectra.neutral);
    tanner_free(d->samples);
    tanner_free(d->tails.neutral);
    tanner_free(d->diagonal);
    tanner_free(d->partners);
}

static void choose_grid(tanner_density *d, const tanner_recipe *recipe, size_t types)
{
    const bool min_sum = recipe->correction.rule != TANNER_SUM_PRODUCT;
    const double coarse = min_sum ? COARSE_MIN_SUM_STEP : COARSE_STEP;
    d->step = recipe->step > 0 ? recipe->step : types <= FEW_TYPES ? FINE_STEP : coarse;
    d->top = (size_t)fmax(1, round((recipe->clamp > 0 ? recipe->clamp : RANGE) / d->step));
    if (recipe->quantize)
        d->top = tanner_max(QUANTIZED_REACH * recipe->quantize, LEAST_QUANTIZED_TOP);
}

tanner_model *tanner_density_create(const tanner_recipe *recipe, tanner_bounds bounds,
                                    tanner_error *err)
{
    tanner_density *d = tanner_alloc(1, sizeof *d, err);
    if (!d)
        return NULL;
    choose_grid(d, recipe, bounds.types);
    d->model = (tanner_model){.recipe = recipe,
                              .bounds = bounds,
                              .size = 2 * d->top + 1,
                              .blank_place = d->top,
                              .blank_value = 1,
                              .resolution_db = bounds.types <= FEW_TYPES ? 1e-3 : 4e-3,
                              .monotonic = recipe->correction.rule == TANNER_SUM_PRODUCT,
                              .set_level = set_level,
                              .pass_bits = tanner_density_pass_bits,
                              .pass_checks = tanner_density_pass_checks,
                              .loss = loss,
                              .information = information,
                              .error = error,
                              .destroy = destroy};
    d->losses = tanner_alloc(d->model.size, sizeof *d->losses, err);
    d->partial = tanner_alloc(bounds.sockets, sizeof(const double *), err);
    if (!d->losses || !d->partial || !tanner_density_init_bits(d, err) ||
        !tanner_density_init_checks(d, err)) {
        tanner_model_destroy(&d->model);
        return NULL;
    }
    for (size_t i = 0; i < d->model.size; i++)
        d->losses[i] = tanner_llr_loss(((double)i - (double)d->top) * d->step);
    return &d->model;
}
