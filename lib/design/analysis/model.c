/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "design/analysis/model.h"

#include "base/memory.h"
#include "simulate/theory.h"

#include <math.h>
#include <string.h>

#define GOLDEN 0.6180339887498949

double tanner_gaussian_tail(double x)
{
    return erfc(x * sqrt(0.5)) / 2;
}

double tanner_level_probability(tanner_medium medium, double level)
{
    const double ratio = pow(10, level / 10);
    return medium == TANNER_ON_ERASURE ? exp(-ratio) : tanner_awgn_ber(ratio);
}

double tanner_probability_level(tanner_medium medium, double probability)
{
    return 10 * log10(medium == TANNER_ON_ERASURE
                          ? -log(probability)
                          : tanner_curve_solve(tanner_awgn_ber, probability, 1e-30, 700));
}

double tanner_level_variance(double level)
{
    return 8 * pow(10, level / 10);
}

double tanner_limit_level(tanner_medium medium, double rate)
{
    rate = fmin(fmax(rate, 1e-6), 1 - 1e-6);
    if (medium == TANNER_ON_AWGN)
        return 10 * log10(tanner_curve_solve(tanner_awgn_capacity, rate, 1e-9, 30));
    return tanner_probability_level(
        medium, medium == TANNER_ON_ERASURE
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

tanner_bounds tanner_bounds_of(const tanner_network *network)
{
    tanner_bounds bounds = {.types = network->types};
    widen(&bounds, &network->bits);
    widen(&bounds, &network->checks);
    for (size_t i = 0; i < network->bits.count; i++)
        bounds.bit_degree =
            tanner_max(bounds.bit_degree, tanner_node_degree(&network->bits.nodes[i]));
    return bounds;
}

tanner_model *tanner_model_create(const tanner_recipe *recipe, tanner_bounds bounds,
                                  tanner_error *err)
{
    if (bounds.bit_degree > TANNER_MOST_DEGREE) {
        tanner_error_set(err, TANNER_ERROR_VALUE, "a bit has %zu checks; analysis takes at most %d",
                         bounds.bit_degree, TANNER_MOST_DEGREE);
        return NULL;
    }
    if (recipe->correction.rule >= TANNER_BINARY)
        return tanner_binary_create(recipe, bounds, err);
    if (tanner_follows_densities(recipe))
        return tanner_density_create(recipe, bounds, err);
    return tanner_scalar_create(recipe, bounds, err);
}

void tanner_model_destroy(tanner_model *model)
{
    if (model && model->destroy)
        model->destroy(model);
    tanner_free(model);
}

void tanner_model_blank(const tanner_model *model, double *messages, size_t count)
{
    memset(messages, 0, count * model->size * sizeof *messages);
    for (size_t i = 0; i < count; i++)
        messages[i * model->size + model->blank_place] = model->blank_value;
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
