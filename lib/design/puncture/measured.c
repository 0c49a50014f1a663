/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The error rates of bits by their recovery order, as Liu's thesis measures them: in the iteration
 * that recovers them, and at the end. */
#include "design/analysis/trial.h"
#include "design/puncture/methods.h"

#define ORDERS (TANNER_MOST_ORDERS + 1)
#define ALL_ORDERS UINT32_MAX

typedef struct {
    double bits[ORDERS], errors[ORDERS];
} rates;

typedef struct {
    tanner_trial trial;
    uint32_t *order, highest;
    rates recovered, ended;

    /* Of the present decoding. */
    size_t seen;
    uint32_t wanted;
} recovery_meter;

/* Zeros are sent, and a bit that stays undecided is guessed. */
static void take(void *user, const tanner_report *report)
{
    recovery_meter *const m = user;
    rates *const into = m->wanted == ALL_ORDERS ? &m->ended : &m->recovered;
    for (size_t bit = 0; bit < report->soft_count; bit++) {
        const float posterior = report->soft[bit] + m->trial.llrs[m->seen++];
        const size_t order = tanner_min(m->order[bit], TANNER_MOST_ORDERS);
        if (m->order[bit] == TANNER_NEVER || (m->wanted != ALL_ORDERS && order != m->wanted))
            continue;
        into->bits[order]++;
        into->errors[order] += posterior == 0 ? 0.5 : posterior > 0;
    }
}

/* The first messages to a bit of high order are too small for int8. */
static bool prepare(recovery_meter *m, const tanner_design *design, const char *mask,
                    tanner_error *err)
{
    tanner_adjacency *const graph = &m->trial.graph;
    if (!tanner_trial_init(&m->trial, design->code, mask, err) ||
        !tanner_options_set(m->trial.options, "precision", "float", err))
        return false;
    uint8_t *const missing = tanner_pool_alloc(&graph->pool, graph->vars, 1, err);
    m->order = tanner_pool_alloc(&graph->pool, graph->vars, sizeof *m->order, err);
    if (graph->pool.failed)
        return false;
    for (size_t bit = 0; bit < graph->vars; bit++)
        missing[bit] = !m->trial.sent[bit];
    if (!tanner_recovery_orders(graph, missing, m->order, err))
        return false;
    for (size_t bit = 0; bit < graph->vars; bit++)
        if (m->order[bit] != TANNER_NEVER)
            m->highest =
                (uint32_t)tanner_max(m->highest, tanner_min(m->order[bit], TANNER_MOST_ORDERS));
    return true;
}

static bool decode(recovery_meter *m, uint32_t wanted, size_t iterations, tanner_error *err)
{
    m->seen = 0;
    m->wanted = wanted;
    return tanner_options_set(m->trial.options, "early_stop", wanted == ALL_ORDERS ? "on" : "off",
                              err) &&
           tanner_trial_decode(&m->trial, iterations, take, m, err);
}

bool tanner_put_measured_recovery(tanner_design *design, const char *mask, double esn0, double bits,
                                  size_t iterations, tanner_error *err)
{
    recovery_meter m = {0};
    bool ok = prepare(&m, design, mask, err);
    for (uint64_t done = 0; ok && (double)done < bits; done += m.trial.total) {
        ok = tanner_trial_transmit(&m.trial, TANNER_ON_AWGN, esn0,
                                   tanner_task_count(design, "seed", 0), done, err) &&
             decode(&m, ALL_ORDERS, iterations, err);
        for (uint32_t order = 0; ok && order <= m.highest; order++)
            ok = tanner_task_go_on(design, "measuring the orders", (double)done / bits, err) &&
                 (order == 0 || decode(&m, order, order, err));
    }
    tanner_put_by_order(design, "measured_recovery_error", 1, m.recovered.errors, m.recovered.bits);
    tanner_put_by_order(design, "measured_final_error", 0, m.ended.errors, m.ended.bits);
    tanner_trial_free(&m.trial);
    return ok;
}
