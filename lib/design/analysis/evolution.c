/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "design/analysis/evolution.h"

#include <math.h>
#include <string.h>

#define WORST_ESN0 (-60)
#define BEST_ESN0 16
#define FIRST_STRIDE 0.25
/* Decoding is stuck once so many iterations gain less than on a channel that is a fraction of the
 * resolution above the threshold. */
#define PATIENCE 10
#define LEAST_GAIN_PER_DB 0.03
#define MOST_ITERATIONS_DB 50

typedef struct {
    const tanner_evolution *evolution;
    tanner_watcher *watch;
    void *user;
    size_t doubles; /* The size of the messages of all types together. */
    double *to_checks, *to_vars, *start;
    double done;
} run;

static bool begin(run *r, const tanner_evolution *evolution, tanner_error *err)
{
    *r = (run){.evolution = evolution,
               .doubles = evolution->ensemble->types * evolution->model->size};
    r->to_checks = tanner_alloc(3 * r->doubles, sizeof(double), err);
    if (!r->to_checks)
        return false;
    r->to_vars = r->to_checks + r->doubles;
    r->start = r->to_vars + r->doubles;
    tanner_model_blank(evolution->model, r->start, evolution->ensemble->types);
    return true;
}

static double mean_error(const run *r)
{
    const tanner_model *model = r->evolution->model;
    const tanner_multi_edge *ensemble = r->evolution->ensemble;
    double sum = 0;
    for (size_t type = 0; type < ensemble->types; type++)
        sum += ensemble->share[type] * model->error(model, r->to_checks + type * model->size,
                                                    r->to_vars + type * model->size);
    return sum;
}

static bool decode(run *r, double esn0, bool *success, tanner_error *err)
{
    const tanner_evolution *e = r->evolution;
    tanner_model *model = e->model;
    const size_t most =
        e->iterations ? e->iterations : (size_t)(MOST_ITERATIONS_DB / model->resolution_db);
    const double needed = 1 - PATIENCE * LEAST_GAIN_PER_DB * model->resolution_db;
    const size_t patience = model->monotonic ? PATIENCE : 2 * PATIENCE;
    double record = INFINITY;
    model->set_esn0(model, esn0);
    memcpy(r->to_vars, r->start, r->doubles * sizeof(double));
    for (size_t i = 0, last_gain = 0;; i++) {
        model->iteration = i;
        model->pass_vars(model, &e->ensemble->vars, r->to_vars, r->to_checks);
        const double error = mean_error(r);
        /* A sequence of corrections may yet turn for the better. */
        if (error < record * needed || i < model->setup->correction.length) {
            record = error;
            last_gain = i;
        }
        *success = error <= e->target;
        if ((r->watch && !r->watch(r->user, r->to_checks, r->to_vars)) || *success || i == most ||
            i - last_gain >= patience)
            return true;
        if (!tanner_task_go_on(e->design, e->stage, r->done, err))
            return false;
        model->pass_checks(model, &e->ensemble->checks, r->to_checks, r->to_vars);
    }
}

bool tanner_evolution_follow(const tanner_evolution *evolution, double esn0, tanner_watcher *watch,
                             void *user, tanner_error *err)
{
    run r;
    bool success = false, ok = begin(&r, evolution, err);
    r.watch = watch;
    r.user = user;
    ok = ok && decode(&r, esn0, &success, err);
    tanner_free(r.to_checks);
    return ok;
}

static bool search(run *r, double esn0, double *threshold, tanner_error *err)
{
    const tanner_evolution *e = r->evolution;
    const double resolution = e->model->resolution_db;
    double bad = -INFINITY, good = INFINITY, stride = FIRST_STRIDE;
    while (good - bad > resolution && bad < BEST_ESN0 && good > WORST_ESN0) {
        bool success = false;
        if (!decode(r, esn0, &success, err))
            return false;
        *(success ? &good : &bad) = esn0;
        /* A better channel gets at least as far as this one did. */
        if (!success && e->model->monotonic && !e->iterations)
            memcpy(r->start, r->to_vars, r->doubles * sizeof(double));
        esn0 = isinf(good)  ? fmin(bad + stride, BEST_ESN0)
               : isinf(bad) ? good - stride
                            : (bad + good) / 2;
        stride *= 2;
        r->done = pow(fmax(0, fmin(log(good - bad) / log(resolution), 1)), 2);
    }
    *threshold = good;
    return true;
}

bool tanner_evolution_threshold(const tanner_evolution *evolution, double near, double *threshold,
                                tanner_error *err)
{
    run r;
    const bool ok = begin(&r, evolution, err) && search(&r, near, threshold, err);
    tanner_free(r.to_checks);
    return ok;
}

bool tanner_unsent_are_recovered(const tanner_evolution *evolution, bool *recovered,
                                 tanner_error *err)
{
    const tanner_setup erasures = {.channel = TANNER_ON_ERASURE,
                                   .correction.rule = tanner_rule_named("sum-product")};
    tanner_evolution peeling = *evolution;
    peeling.iterations = 0;
    peeling.model = tanner_model_create(&erasures, tanner_bounds_of(evolution->ensemble), err);
    run r = {0};
    const bool ok =
        peeling.model && begin(&r, &peeling, err) && decode(&r, BEST_ESN0, recovered, err);
    tanner_free(r.to_checks);
    tanner_model_destroy(peeling.model);
    return ok;
}
