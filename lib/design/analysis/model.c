/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "design/analysis/model.h"

#include "simulate/theory.h"

#include <math.h>
#include <string.h>

#define GOLDEN 0.6180339887498949

double tanner_gaussian_tail(double x)
{
    return erfc(x * sqrt(0.5)) / 2;
}

double tanner_probability_at(tanner_channel_type channel, double esn0)
{
    const double ratio = tanner_from_db(esn0);
    return channel == TANNER_ON_ERASURE ? exp(-ratio) : tanner_awgn_ber(ratio);
}

double tanner_esn0_of_probability(tanner_channel_type channel, double probability)
{
    return tanner_to_db(channel == TANNER_ON_ERASURE
                            ? -log(probability)
                            : tanner_curve_solve(tanner_awgn_ber, probability, 1e-30, 700));
}

double tanner_variance_at(double esn0)
{
    return 8 * tanner_from_db(esn0);
}

double tanner_limit_esn0(tanner_channel_type channel, double rate)
{
    rate = fmin(fmax(rate, 1e-6), 1 - 1e-6);
    if (channel == TANNER_ON_AWGN)
        return tanner_to_db(tanner_curve_solve(tanner_awgn_capacity, rate, 1e-9, 30));
    return tanner_esn0_of_probability(
        channel, channel == TANNER_ON_ERASURE
                     ? 1 - rate
                     : tanner_curve_solve(tanner_bsc_capacity, rate, 1e-12, 0.5));
}

static void widen(tanner_bounds *bounds, const tanner_side *side)
{
    for (const tanner_node *node = side->nodes; node < side->nodes + side->count; node++) {
        bounds->sockets = tanner_max(bounds->sockets, node->sockets);
        for (size_t s = 0; s < node->sockets; s++)
            bounds->count = tanner_max(bounds->count, node->socket[s].count);
    }
}

tanner_bounds tanner_bounds_of(const tanner_multi_edge *ensemble)
{
    tanner_bounds bounds = {.types = ensemble->types};
    widen(&bounds, &ensemble->vars);
    widen(&bounds, &ensemble->checks);
    for (size_t i = 0; i < ensemble->vars.count; i++)
        bounds.var_degree =
            tanner_max(bounds.var_degree, tanner_node_degree(&ensemble->vars.nodes[i]));
    return bounds;
}

tanner_model *tanner_model_create(const tanner_setup *setup, tanner_bounds bounds,
                                  tanner_error *err)
{
    if (bounds.var_degree > TANNER_MOST_DEGREE) {
        tanner_error_set(err, TANNER_ERROR_VALUE,
                         "a variable node has degree %zu; analysis takes at most %d",
                         bounds.var_degree, TANNER_MOST_DEGREE);
        return NULL;
    }
    if (!tanner_rule_is_soft(setup->correction.rule))
        return tanner_binary_create(setup, bounds, err);
    if (tanner_follows_densities(setup))
        return tanner_density_create(setup, bounds, err);
    return tanner_scalar_create(setup, bounds, err);
}

void tanner_model_destroy(tanner_model *model)
{
    if (model && model->destroy)
        model->destroy(model);
    if (model)
        tanner_pool_free(&model->pool);
    tanner_free(model);
}

double tanner_plain_loss(const tanner_model *model, const double *message)
{
    (void)model;
    return *message;
}

void tanner_model_blank(const tanner_model *model, double *messages, size_t count)
{
    memset(messages, 0, count * model->size * sizeof *messages);
    for (size_t i = 0; i < count; i++)
        messages[i * model->size + model->blank_index] = model->blank_value;
}

double tanner_find_least(double (*function)(void *user, double x), void *user, double low,
                         double high, double tolerance)
{
    double best = low + GOLDEN * (high - low), least = function(user, best);
    while (high - low > tolerance) {
        const bool left = best - low > high - best;
        const double other = best + (1 - GOLDEN) * ((left ? low : high) - best);
        const double value = function(user, other);
        if (value < least) {
            *(left ? &high : &low) = best;
            best = other;
            least = value;
        } else {
            *(left ? &low : &high) = other;
        }
    }
    return best;
}
