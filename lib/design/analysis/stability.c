/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Once errors are rare, a check adds up their rates, and only bits of degree 2 pass them on.
 * Decoding is stable if that linear map shrinks them. For degrees that is lambda_2 rho'(1) B < 1.
 */
#include "design/analysis/evolution.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

#define ROUNDS 400
#define WORST_LEVEL (-30.0)
#define BEST_LEVEL 16.0

double tanner_level_confusion(tanner_medium medium, double level)
{
    const double wrong = tanner_level_probability(medium, level);
    return medium == TANNER_ON_BSC ? 2 * sqrt(wrong * (1 - wrong)) : exp(-pow(10, level / 10));
}

/* `confusion` is negative for checks. */
static void pass(const tanner_side *side, double confusion, const double *in, double *out)
{
    for (const tanner_node *node = side->nodes; node < side->nodes + side->count; node++) {
        if (confusion >= 0 && tanner_node_degree(node) != 2)
            continue;
        const double gain = confusion < 0 ? 1 : 1 - node->sent * (1 - confusion);
        const tanner_socket *const end = node->socket + node->sockets;
        double total = 0;
        for (const tanner_socket *s = node->socket; s < end; s++)
            total += s->count * in[s->type];
        for (const tanner_socket *s = node->socket; s < end; s++)
            out[s->type] += s->weight * gain * fmax(total - in[s->type], 0);
    }
}

/* The power method. Each round keeps the old rates too, so that they cannot go round in circles. */
static bool grows(const tanner_network *network, double confusion, double *rates)
{
    double *heard = rates + network->types, sum = 0;
    for (size_t type = 0; type < network->types; type++)
        rates[type] = 1;
    memset(heard, 0, network->types * sizeof *heard);
    for (int round = 0; round < ROUNDS; round++) {
        pass(&network->checks, -1, rates, heard);
        pass(&network->bits, confusion, heard, rates);
        sum = 0;
        for (size_t type = 0; type < network->types; type++)
            sum += rates[type];
        for (size_t type = 0; type < network->types; type++) {
            rates[type] /= sum;
            heard[type] = 0;
        }
    }
    return sum > 2;
}

bool tanner_stability_level(const tanner_network *network, tanner_medium medium, double *level,
                            tanner_error *err)
{
    double *rates = tanner_alloc(2 * network->types, sizeof *rates, err);
    if (!rates)
        return false;
    double bad = WORST_LEVEL, good = BEST_LEVEL;
    if (!grows(network, tanner_level_confusion(medium, bad), rates))
        bad = good = -INFINITY;
    else if (grows(network, tanner_level_confusion(medium, good), rates))
        bad = good = INFINITY;
    while (good - bad > 1e-5) {
        const double middle = (bad + good) / 2;
        *(grows(network, tanner_level_confusion(medium, middle), rates) ? &bad : &good) = middle;
    }
    *level = good;
    tanner_free(rates);
    return true;
}
