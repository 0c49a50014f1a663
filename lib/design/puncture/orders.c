/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Recovery orders, and what they say of a pattern. */
#include "design/puncture/methods.h"

#include "base/information.h"
#include "design/analysis/model.h"

#include <math.h>
#include <stdio.h>

#define MOST_SHOWN TANNER_MOST_ORDERS
#define MOST_VARIANCE 400

/* Bits are taken in the order of their recovery. A check frees its last unknown edge. */
bool tanner_recovery_orders(const tanner_adjacency *graph, const uint8_t *missing, uint32_t *order,
                            tanner_error *err)
{
    uint32_t *queue = tanner_alloc(graph->vars + graph->checks, sizeof *queue, err);
    if (!queue)
        return false;
    uint32_t *known = queue + graph->vars;
    size_t end = 0;
    for (uint32_t bit = 0; bit < graph->vars; bit++) {
        order[bit] = missing[bit] ? TANNER_NEVER : 0;
        if (!missing[bit])
            queue[end++] = bit;
    }
    for (size_t e = 0; e < graph->edges; e++) {
        if (tanner_check_degree(graph, graph->check_of[e]) == 1 &&
            order[graph->var_of[e]] == TANNER_NEVER) {
            order[graph->var_of[e]] = 1;
            queue[end++] = graph->var_of[e];
        }
    }
    for (size_t head = 0; head < end; head++) {
        const uint32_t bit = queue[head];
        for (size_t i = graph->var_start[bit]; i < graph->var_start[bit + 1]; i++) {
            const uint32_t check = graph->check_of[graph->edge_at[i]];
            if (++known[check] + 1 != tanner_check_degree(graph, check))
                continue;
            for (size_t e = graph->check_start[check]; e < graph->check_start[check + 1]; e++) {
                if (order[graph->var_of[e]] == TANNER_NEVER) {
                    order[graph->var_of[e]] = order[bit] + 1;
                    queue[end++] = graph->var_of[e];
                }
            }
        }
    }
    tanner_free(queue);
    return true;
}

typedef struct {
    double bits[MOST_SHOWN + 1], surviving[MOST_SHOWN + 1], errors[MOST_SHOWN + 1];
} summary;

static double dual(double variance)
{
    return fmin(pow(tanner_j_dual(sqrt(fmax(variance, 0))), 2), MOST_VARIANCE);
}

/* One iteration of flooding with Gaussian messages, which are variances. */
static void flood(const tanner_adjacency *graph, const uint8_t *missing, double channel,
                  double *sums, double *messages)
{
    for (size_t e = 0; e < graph->edges; e++)
        messages[e] = dual(sums[graph->var_of[e]] - messages[e]);
    for (size_t bit = 0; bit < graph->vars; bit++)
        sums[bit] = missing[bit] ? 0 : channel;
    for (size_t check = 0; check < graph->checks; check++) {
        double total = 0;
        for (size_t e = graph->check_start[check]; e < graph->check_start[check + 1]; e++)
            total += messages[e];
        for (size_t e = graph->check_start[check]; e < graph->check_start[check + 1]; e++) {
            messages[e] = dual(total - messages[e]);
            sums[graph->var_of[e]] += messages[e];
        }
    }
}

static void add_order(summary *s, const tanner_adjacency *graph, const uint32_t *order, uint32_t k,
                      const double *sums)
{
    for (size_t bit = 0; bit < graph->vars; bit++) {
        if (order[bit] == TANNER_NEVER || tanner_min(order[bit], MOST_SHOWN) != k)
            continue;
        s->bits[k]++;
        s->errors[k] += tanner_gaussian_tail(sqrt(sums[bit]) / 2);
        for (size_t i = graph->var_start[bit]; i < graph->var_start[bit + 1]; i++)
            s->surviving[k] += tanner_edge_wait(graph, order, graph->edge_at[i]) < order[bit];
    }
}

void tanner_put_by_order(tanner_design *design, const char *key, int first, const double *values,
                         const double *counts)
{
    char text[40 * (MOST_SHOWN + 1)] = "", number[32];
    size_t length = 0;
    for (int k = first; k <= MOST_SHOWN && (counts ? counts : values)[k] > 0; k++) {
        const double value = counts ? values[k] / counts[k] : values[k];
        const double unit = counts && value > 0 ? pow(10, floor(log10(value)) - 2) : 1;
        tanner_number_format(round(value / unit) * unit, number);
        length += (size_t)snprintf(text + length, sizeof text - length, "%s%d:%s",
                                   k > first ? "," : "", k, number);
    }
    tanner_put_text(design, key, text);
}

bool tanner_put_recovery(tanner_design *design, const tanner_picks *picks, double esn0,
                         tanner_error *err)
{
    const tanner_adjacency *graph = picks->graph;
    const double channel = tanner_variance_at(esn0);
    uint32_t *order = tanner_alloc(graph->vars, sizeof *order, err);
    double *sums = tanner_alloc(graph->vars + graph->edges, sizeof *sums, err);
    bool ok = order && sums && tanner_recovery_orders(graph, picks->missing, order, err);
    size_t lost = 0;
    for (size_t bit = 0; ok && bit < graph->vars; bit++) {
        lost += order[bit] == TANNER_NEVER;
        sums[bit] = picks->missing[bit] ? 0 : channel;
    }
    summary s = {0};
    for (uint32_t k = 1; ok && k <= MOST_SHOWN && (k == 1 || s.bits[k - 1] > 0); k++) {
        ok = tanner_task_go_on(design, "estimating errors", (double)k / MOST_SHOWN, err);
        flood(graph, picks->missing, channel, sums, sums + graph->vars);
        add_order(&s, graph, order, k, sums);
    }
    tanner_put_by_order(design, "recovery_orders", 1, s.bits, NULL);
    tanner_put_by_order(design, "surviving_checks", 1, s.surviving, s.bits);
    tanner_put_by_order(design, "recovery_error", 1, s.errors, s.bits);
    tanner_put_count(design, "unrecoverable", lost);
    if (lost)
        tanner_put_warning(
            design,
            "%zu punctured bits can never be recovered; use another method, or puncture fewer",
            lost);
    tanner_free(order);
    tanner_free(sums);
    return ok;
}
