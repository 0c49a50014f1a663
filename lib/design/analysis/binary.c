/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Messages of one bit, which the probability of an error describes exactly (Lechner, "Efficient
 * Decoding Techniques for LDPC Codes", chapter 5). There is one type of edge. A tie is wrong half
 * the time. */
#include "design/analysis/model.h"

#include "base/information.h"

#include <math.h>

#define NEGLIGIBLE 1e-14

/* Quantised input is a choice among binary symmetric channels, of which the receiver knows. */
typedef struct {
    double weight, crossover, reliability;
} subchannel;

typedef struct {
    tanner_model model;
    double variance;
    size_t count; /* 0 for soft input. */
    subchannel parts[2];
} binary;

static double reliability_of(double crossover)
{
    return log((1 - crossover) / fmax(crossover, 1e-300));
}

static void add_part(binary *b, double right, double wrong)
{
    if (right + wrong > 0)
        b->parts[b->count++] = (subchannel){right + wrong, wrong / (right + wrong),
                                            reliability_of(wrong / (right + wrong))};
}

static double probability_below(const binary *b, double llr)
{
    return tanner_gaussian_tail((b->variance / 2 - llr) / sqrt(b->variance));
}

static void set_esn0(tanner_model *model, double esn0)
{
    binary *b = (binary *)model;
    const tanner_setup *setup = model->setup;
    const double probability = tanner_probability_at(setup->channel, esn0);
    b->variance = tanner_variance_at(esn0);
    b->count = 0;
    if (setup->channel == TANNER_ON_ERASURE) {
        add_part(b, 1 - probability, 0);
        add_part(b, probability / 2, probability / 2);
    } else if (setup->levels == TANNER_LEVELS_2) {
        add_part(b, 1 - probability, probability);
    } else if (setup->levels != TANNER_LEVELS_SOFT) {
        const double wrong = probability_below(b, -setup->zeta);
        const double weak = probability_below(b, setup->zeta) - wrong;
        const double weak_wrong = setup->levels == TANNER_LEVELS_3 ? weak / 2 : probability - wrong;
        add_part(b, 1 - weak - wrong, wrong);
        add_part(b, weak - weak_wrong, weak_wrong);
    }
}

static double is_wrong(double llr)
{
    return llr == 0 ? 0.5 : llr < 0;
}

/* The probability of a wrong message, where the messages of the other check nodes add up to
 * `incoming`. */
static double decide(const binary *b, double incoming)
{
    double wrong = b->count ? 0 : probability_below(b, -incoming);
    for (const subchannel *p = b->parts; p < b->parts + b->count; p++)
        wrong += p->weight * (p->crossover * is_wrong(incoming - p->reliability) +
                              (1 - p->crossover) * is_wrong(incoming + p->reliability));
    return wrong;
}

static double weighted_majority_error(const binary *b, double sent, int others, double crossover)
{
    const double reliability = reliability_of(crossover), odds = crossover / (1 - crossover);
    double probability = pow(1 - crossover, others), wrong = 0;
    for (int errors = 0; errors <= others; errors++) {
        const double incoming = reliability * (others - 2 * errors);
        if (probability > NEGLIGIBLE * crossover || errors == 0)
            wrong += probability * (sent * decide(b, incoming) + (1 - sent) * is_wrong(incoming));
        probability *= odds * (others - errors) / (errors + 1);
    }
    return wrong;
}

/* Gallager's algorithm A keeps the bit that was received unless all other check nodes disagree. */
static double gallager_a_error(const binary *b, double sent, int others, double crossover)
{
    const double own = sent * decide(b, 0) + (1 - sent) / 2;
    if (others == 0)
        return own;
    return own * -expm1(others * log1p(-crossover)) + (1 - own) * pow(crossover, others);
}

static void pass_vars(tanner_model *model, const tanner_side *side, const double *in, double *out)
{
    const bool gallager_a = model->setup->correction.rule->fixed_thresholds;
    const double crossover = fmin(*in, 0.5);
    *out = 0;
    for (const tanner_node *node = side->nodes; node < side->nodes + side->count; node++) {
        if (node->sockets == 0)
            continue;
        /* Before the first check-node message, a variable node sends its channel value. */
        const int others = crossover < 0.5 ? (int)node->socket->count - 1 : 0;
        *out += node->socket->weight * (gallager_a ? gallager_a_error : weighted_majority_error)(
                                           (binary *)model, node->sent, others, crossover);
    }
}

static void pass_checks(tanner_model *model, const tanner_side *side, const double *in, double *out)
{
    (void)model;
    const double logarithm = log1p(-2 * fmin(*in, 0.5 - 1e-16));
    *out = 0;
    for (const tanner_node *node = side->nodes; node < side->nodes + side->count; node++)
        if (node->sockets)
            *out -= node->socket->weight * expm1((node->socket->count - 1) * logarithm) / 2;
}

static double information(const tanner_model *model, const double *message)
{
    return 1 - tanner_binary_entropy(model->loss(model, message));
}

static double error(const tanner_model *model, const double *to_check, const double *to_var)
{
    (void)to_var;
    return model->loss(model, to_check);
}

tanner_model *tanner_binary_create(const tanner_setup *setup, tanner_bounds bounds,
                                   tanner_error *err)
{
    binary *b = tanner_alloc(1, sizeof *b, err);
    if (!b)
        return NULL;
    b->model = (tanner_model){.setup = setup,
                              .bounds = bounds,
                              .size = 1,
                              .blank_value = 0.5,
                              .resolution_db = 1e-3,
                              .set_esn0 = set_esn0,
                              .pass_vars = pass_vars,
                              .pass_checks = pass_checks,
                              .loss = tanner_plain_loss,
                              .information = information,
                              .error = error};
    return &b->model;
}
