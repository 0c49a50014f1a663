/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Once errors are rare, a check node adds up their rates, and only variable nodes of degree 2 pass
 * them on. Decoding is stable if that linear map shrinks them. For a degree distribution and the
 * Bhattacharyya parameter B, the condition is lambda_2 rho'(1) B < 1. */
#include "design/analysis/evolution.h"

#include <math.h>
#include <string.h>

#define ROUNDS 400
#define WORST_ESN0 (-30.0)
#define BEST_ESN0 16.0

double tanner_bhattacharyya_at(tanner_channel_type channel, double esn0)
{
    const double wrong = tanner_probability_at(channel, esn0);
    return channel == TANNER_ON_BSC ? 2 * sqrt(wrong * (1 - wrong)) : exp(-tanner_from_db(esn0));
}

/* `bhattacharyya` is negative for check nodes. */
static void pass(const tanner_side *side, double bhattacharyya, const double *in, double *out)
{
    for (const tanner_node *node = side->nodes; node < side->nodes + side->count; node++) {
        if (bhattacharyya >= 0 && tanner_node_degree(node) != 2)
            continue;
        const double gain = bhattacharyya < 0 ? 1 : 1 - node->sent * (1 - bhattacharyya);
        const tanner_socket *const end = node->socket + node->sockets;
        double total = 0;
        for (const tanner_socket *s = node->socket; s < end; s++)
            total += s->count * in[s->type];
        for (const tanner_socket *s = node->socket; s < end; s++)
            out[s->type] += s->weight * gain * fmax(total - in[s->type], 0);
    }
}

/* The power method. Each round keeps the old rates too, so that they cannot go round in circles. */
static bool grows(const tanner_multi_edge *ensemble, double bhattacharyya, double *rates)
{
    double *incoming = rates + ensemble->types, sum = 0;
    for (size_t type = 0; type < ensemble->types; type++)
        rates[type] = 1;
    memset(incoming, 0, ensemble->types * sizeof *incoming);
    for (int round = 0; round < ROUNDS; round++) {
        pass(&ensemble->checks, -1, rates, incoming);
        pass(&ensemble->vars, bhattacharyya, incoming, rates);
        sum = 0;
        for (size_t type = 0; type < ensemble->types; type++)
            sum += rates[type];
        for (size_t type = 0; type < ensemble->types; type++) {
            rates[type] /= sum;
            incoming[type] = 0;
        }
    }
    return sum > 2;
}

bool tanner_stability_esn0(const tanner_multi_edge *ensemble, tanner_channel_type channel,
                           double *esn0, tanner_error *err)
{
    double *rates = tanner_alloc(2 * ensemble->types, sizeof *rates, err);
    if (!rates)
        return false;
    double bad = WORST_ESN0, good = BEST_ESN0;
    if (!grows(ensemble, tanner_bhattacharyya_at(channel, bad), rates))
        bad = good = -INFINITY;
    else if (grows(ensemble, tanner_bhattacharyya_at(channel, good), rates))
        bad = good = INFINITY;
    while (good - bad > 1e-5) {
        const double middle = (bad + good) / 2;
        *(grows(ensemble, tanner_bhattacharyya_at(channel, middle), rates) ? &bad : &good) = middle;
    }
    *esn0 = good;
    tanner_free(rates);
    return true;
}
