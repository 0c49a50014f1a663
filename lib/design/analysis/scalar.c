/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Messages that are one number, the information that they lack. That is exact on the erasure
 * channel. On the others it is EXIT analysis, which takes messages to be Gaussian.
 *
 * Either way a loss has a *strength* that adds up at a variable node: the variance, or minus the
 * logarithm of the probability of an erasure. By duality, a check node does to information what a
 * variable node does to losses. */
#include "design/analysis/model.h"

#include "base/information.h"
#include "base/number.h"

#include <math.h>
#include <string.h>

/* Keeps strengths finite. */
#define LEAST_LOSS 1e-30

typedef struct {
    tanner_model model;
    bool erasure;
    double received, crossover; /* The channel's strength, or on the BSC its LLRs' magnitude. */
    double *strengths;
    tanner_model *densities; /* For true checks, else NULL. */
    double *density;
} scalar;

static double strength_of(const scalar *s, double loss)
{
    loss = fmin(fmax(loss, LEAST_LOSS), 1);
    return s->erasure ? -log(loss) : pow(tanner_j_loss_inverse(loss), 2);
}

static double loss_of(const scalar *s, double strength)
{
    return s->erasure ? exp(-strength) : tanner_j_loss(sqrt(strength));
}

static void set_esn0(tanner_model *model, double esn0)
{
    scalar *s = (scalar *)model;
    s->crossover = tanner_probability_at(model->setup->channel, esn0);
    if (model->setup->channel == TANNER_ON_BSC)
        s->received = log((1 - s->crossover) / fmax(s->crossover, LEAST_LOSS));
    else
        s->received = s->erasure ? strength_of(s, s->crossover) : tanner_variance_at(esn0);
}

/* The loss of Gaussian messages plus the LLR of a BSC. The sum is centred on 0, where errors come
 * from. */
static double loss_with_bsc(const scalar *s, double variance)
{
    const double sigma = sqrt(variance), step = sigma > 2 ? 1 / sigma : 0.5;
    const double centre = -fmin(sigma / 2, 3), reach = sigma > 6 ? 8 : 6;
    double sum = 0;
    for (int i = -(int)(reach / step); i * step <= reach; i++) {
        const double z = centre + i * step, llr = variance / 2 + sigma * z;
        sum += exp(-z * z / 2) * ((1 - s->crossover) * tanner_llr_loss(llr + s->received) +
                                  s->crossover * tanner_llr_loss(llr - s->received));
    }
    return sum * step / TANNER_ROOT_TWO_PI;
}

static double var_loss(const scalar *s, double sent, double strength)
{
    const double unsent = sent < 1 ? (1 - sent) * loss_of(s, strength) : 0;
    if (sent == 0)
        return unsent;
    return unsent + sent * (s->model.setup->channel == TANNER_ON_BSC
                                ? loss_with_bsc(s, strength)
                                : loss_of(s, strength + s->received));
}

static void pass(scalar *s, const tanner_side *side, const double *in, double *out, bool checks)
{
    for (size_t type = 0; type < s->model.bounds.types; type++) {
        s->strengths[type] = strength_of(s, checks ? 1 - in[type] : in[type]);
        out[type] = 0;
    }
    for (const tanner_node *node = side->nodes; node < side->nodes + side->count; node++) {
        const tanner_socket *const end = node->socket + node->sockets;
        double total = 0;
        for (const tanner_socket *socket = node->socket; socket < end; socket++)
            total += socket->count * s->strengths[socket->type];
        for (const tanner_socket *socket = node->socket; socket < end; socket++) {
            const double others = fmax(total - s->strengths[socket->type], 0);
            out[socket->type] += socket->weight * (checks ? 1 - loss_of(s, others)
                                                          : var_loss(s, node->sent, others));
        }
    }
}

static void pass_vars(tanner_model *model, const tanner_side *side, const double *in, double *out)
{
    pass((scalar *)model, side, in, out, false);
}

static void pass_checks(tanner_model *model, const tanner_side *side, const double *in, double *out)
{
    pass((scalar *)model, side, in, out, true);
}

/* The information that really leaves a check node whose inputs are Gaussian. */
static void pass_true_checks(tanner_model *model, const tanner_side *side, const double *in,
                             double *out)
{
    scalar *s = (scalar *)model;
    double *const result = s->density + s->densities->size;
    tanner_density_gaussian(s->densities, strength_of(s, *in), s->density);
    *out = 0;
    for (size_t i = 0; i < side->count; i++) {
        if (side->nodes[i].sockets == 0)
            continue;
        const tanner_socket *socket = side->nodes[i].socket;
        tanner_socket whole = {0, socket->count, 1};
        tanner_node node = {1, 1, &whole};
        s->densities->pass_checks(s->densities, &(tanner_side){1, &node, &whole}, s->density,
                                  result);
        *out += socket->weight * (1 - s->densities->information(s->densities, result));
    }
}

static double information(const tanner_model *model, const double *message)
{
    return 1 - model->loss(model, message);
}

static double error(const tanner_model *model, const double *to_check, const double *to_var)
{
    const scalar *s = (const scalar *)model;
    if (s->erasure)
        return *to_check * *to_var;
    return tanner_gaussian_tail(sqrt(strength_of(s, *to_check) + strength_of(s, *to_var)) / 2);
}

static void destroy(tanner_model *model)
{
    tanner_model_destroy(((scalar *)model)->densities);
}

tanner_model *tanner_scalar_create(const tanner_setup *setup, tanner_bounds bounds,
                                   tanner_error *err)
{
    scalar *s = tanner_alloc(1, sizeof *s, err);
    if (!s)
        return NULL;
    s->erasure = setup->channel == TANNER_ON_ERASURE;
    const bool true_checks = setup->true_checks && !s->erasure;
    s->model = (tanner_model){.setup = setup,
                              .bounds = bounds,
                              .size = 1,
                              .blank_value = 1,
                              .resolution_db = s->erasure ? 1e-4 : 1e-3,
                              .monotonic = true,
                              .set_esn0 = set_esn0,
                              .pass_vars = pass_vars,
                              .pass_checks = true_checks ? pass_true_checks : pass_checks,
                              .loss = tanner_plain_loss,
                              .information = information,
                              .error = error,
                              .destroy = destroy};
    s->strengths = tanner_pool_alloc(&s->model.pool, bounds.types, sizeof(double), err);
    if (true_checks) {
        bounds.var_degree = 1;
        s->densities = tanner_density_create(setup, bounds, err);
        if (s->densities)
            s->density =
                tanner_pool_alloc(&s->model.pool, 2 * s->densities->size, sizeof(double), err);
    }
    if (s->strengths && (s->density || !true_checks))
        return &s->model;
    tanner_model_destroy(&s->model);
    return NULL;
}
