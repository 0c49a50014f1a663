/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Around the linear program stand two searches: for the hardest case in which the tunnel is still
 * as wide as the iterations ask, and for the mean check-node degree. Both run first on messages
 * of one number, and then, from that start, a few times on densities. */
#include "design/degrees/search.h"

#include "base/number.h"
#include "design/analysis/setup.h"
#include "design/degrees/tunnel.h"

#include <math.h>

#define DENSITY_ROUNDS 3
#define DENSITY_STEP 0.1
#define RESOLUTION_DB 0.002
#define WIDEST_STRIDE_DB 30
#define FINEST_SPACING 1.02

typedef struct {
    const tanner_design *design;
    tanner_degree_spec *spec;
    tanner_setup setup;
    tanner_tunnel tunnel;
    tanner_distribution now;
    bool rho_is_free;
    double check_degree;
    double ease; /* In dB: Es/N0, or at a given Es/N0 the checks for each message bit. */
    double done;
    tanner_error *err;
    bool ok;
} search;

static double rate_of(const search *s)
{
    return isnan(s->spec->rate) ? 1 / (1 + tanner_from_db(s->ease)) : s->spec->rate;
}

static double esn0_of(const search *s)
{
    return isnan(s->spec->rate) ? s->spec->esn0 : s->ease;
}

static double margin(search *s)
{
    double widest = -INFINITY;
    if (s->rho_is_free)
        tanner_degrees_concentrate(&s->now.rho, s->check_degree);
    s->ok = s->ok && tanner_task_go_on(s->design, "choosing degrees", s->done, s->err) &&
            tanner_tunnel_widen(&s->tunnel, &s->now, esn0_of(s), rate_of(s), &widest, s->err);
    return widest;
}

/* Leaves the degrees of the hardest case in `now`. */
static void tighten(search *s, double stride)
{
    const double wanted = TANNER_TUNNEL_LENGTH / s->spec->iterations;
    double bad = -INFINITY, good = INFINITY;
    while (s->ok && good - bad > RESOLUTION_DB &&
           (stride < WIDEST_STRIDE_DB || isfinite(good - bad))) {
        *(margin(s) >= wanted ? &good : &bad) = s->ease;
        s->ease = isinf(good) ? bad + stride : isinf(bad) ? good - stride : (bad + good) / 2;
        stride *= 2;
    }
    s->ease = good;
    s->ok = s->ok && (isfinite(good) ||
                      tanner_fail(s->err, "no degrees within these limits reach the rate and "
                                          "decode; allow other degrees or more iterations"));
    margin(s);
}

/* Tries check degrees around the present one, and tells whether one was better. */
static bool climb(search *s, double spacing, int reach)
{
    const double start = s->check_degree;
    double best = start, widest = margin(s);
    for (int k = -reach; k <= reach; k++) {
        double degree = start * pow(spacing, k);
        degree = start * (spacing - 1) > 0.5 ? round(degree) : degree;
        s->check_degree = fmin(fmax(degree, 2), (double)s->spec->most_check_degree);
        const double found = k ? margin(s) : -INFINITY;
        if (found > widest * 1.001) {
            widest = found;
            best = s->check_degree;
        }
    }
    s->check_degree = best;
    return best != start;
}

static double narrowness_at_zeta(void *user, double zeta)
{
    search *s = user;
    s->setup.zeta = zeta;
    return -margin(s);
}

static void choose_zeta(search *s)
{
    if (!isnan(s->spec->setup.zeta))
        return;
    const double old = s->setup.zeta, widest = margin(s);
    tanner_choose_zeta(&s->setup, narrowness_at_zeta, s);
    if (margin(s) < widest)
        s->setup.zeta = old;
    tighten(s, 0.01);
}

static void open_tunnel(search *s, bool for_checks)
{
    const tanner_degree_spec *spec = s->spec;
    const size_t var_degree =
        for_checks ? tanner_degrees_largest(&s->now.lambda) : spec->most_degree;
    const tanner_bounds bounds = {1, 1, TANNER_MOST_DEGREE, var_degree};
    tanner_tunnel_free(&s->tunnel);
    s->ok = s->ok &&
            tanner_tunnel_init(&s->tunnel, tanner_model_create(&s->setup, bounds, s->err),
                               for_checks, for_checks ? 2 : spec->least_degree,
                               for_checks ? spec->most_check_degree : spec->most_degree, s->err);
    s->tunnel.staircase = spec->staircase;
}

/* A case that is surely easy enough, and checks that can give its rate. */
static void guess(search *s)
{
    const tanner_degree_spec *spec = s->spec;
    const double gap_db = tanner_rule_is_soft(spec->setup.correction.rule) ? 1.5 : 4;
    if (isnan(spec->rate)) {
        for (s->ease = -20; s->ease < 30; s->ease += 0.5)
            if (tanner_limit_esn0(spec->setup.channel, rate_of(s)) + gap_db < spec->esn0)
                break;
    } else {
        s->ease = tanner_limit_esn0(spec->setup.channel, spec->rate) + gap_db;
    }
    const double var_degree =
        fmin(fmax(gap_db, fmax(3.3, (double)spec->least_degree)), (double)spec->most_degree);
    s->check_degree = fmin(var_degree / (1 - rate_of(s)), (double)spec->most_check_degree);
}

static void search_scalars(search *s)
{
    static const double spacings[] = {1.15, 1.05, FINEST_SPACING};
    tighten(s, 0.5);
    for (size_t i = 0; s->ok && i < sizeof spacings / sizeof spacings[0]; i++) {
        choose_zeta(s);
        while (s->ok && s->rho_is_free && climb(s, spacings[i], 4)) {
            const double before = s->ease;
            tighten(s, 0.02);
            if (before - s->ease < RESOLUTION_DB)
                break;
        }
        margin(s);
        s->done += 0.05;
    }
}

/* A kink between two rows may close the tunnel unseen. */
static void clear_stalls(search *s)
{
    for (size_t before = SIZE_MAX; s->ok && before != s->tunnel.stall_count;) {
        tanner_multi_edge ensemble;
        const tanner_evolution evolution = {s->design,       "trying degrees",    &ensemble,
                                            s->tunnel.model, TANNER_USUAL_TARGET, 0};
        before = s->tunnel.stall_count;
        s->ok = tanner_multi_edge_of_degrees(&ensemble, &s->now, NULL, s->err) &&
                tanner_tunnel_probe(&s->tunnel, &evolution, esn0_of(s) + 2 * RESOLUTION_DB, s->err);
        tanner_pool_free(&ensemble.pool);
        if (before != s->tunnel.stall_count)
            tighten(s, RESOLUTION_DB);
    }
}

/* Returns the threshold of the present degrees, and takes the decoding path from there. */
static double try_out(search *s)
{
    tanner_multi_edge ensemble = {0};
    const tanner_evolution evolution = {s->design,           "trying degrees",
                                        &ensemble,           s->tunnel.model,
                                        TANNER_USUAL_TARGET, (size_t)s->spec->iterations};
    double threshold = INFINITY;
    s->ok = s->ok && tanner_multi_edge_of_degrees(&ensemble, &s->now, NULL, s->err) &&
            tanner_evolution_threshold(&evolution, esn0_of(s), &threshold, s->err) &&
            tanner_tunnel_follow(&s->tunnel, &evolution, fmin(threshold, esn0_of(s) + 3), s->err);
    tanner_pool_free(&ensemble.pool);
    return threshold;
}

/* Where the channel is given, the last design fits it best. */
static void search_densities(search *s)
{
    tanner_distribution best = s->now;
    double lowest = try_out(s);
    for (int round = 0; s->ok && round < DENSITY_ROUNDS; round++) {
        s->done += 0.25;
        tighten(s, 0.02);
        if (s->rho_is_free && climb(s, round ? FINEST_SPACING : 1.04, 2))
            tighten(s, 0.005);
        margin(s);
        const double threshold = try_out(s);
        if (threshold < lowest || isnan(s->spec->rate)) {
            lowest = threshold;
            best = s->now;
        }
    }
    s->now = best;
}

bool tanner_search_degrees(const tanner_design *design, tanner_degree_spec *spec,
                           tanner_distribution *distribution, tanner_error *err)
{
    const bool for_checks = tanner_degrees_largest(&distribution->lambda) > 0;
    search s = {.design = design,
                .spec = spec,
                .setup = spec->setup,
                .now = *distribution,
                .rho_is_free = !for_checks && !tanner_degrees_largest(&distribution->rho),
                .err = err,
                .ok = true};
    s.setup.exit = true;
    s.setup.zeta = isnan(s.setup.zeta) ? 2 : s.setup.zeta;
    guess(&s);
    open_tunnel(&s, for_checks);
    search_scalars(&s);
    if (!tanner_rule_is_soft(spec->setup.correction.rule))
        clear_stalls(&s);
    spec->setup.zeta = s.setup.zeta;
    if (tanner_follows_densities(&spec->setup)) {
        s.setup.exit = false;
        s.setup.step = DENSITY_STEP;
        open_tunnel(&s, for_checks);
        search_densities(&s);
    }
    tanner_tunnel_free(&s.tunnel);
    *distribution = s.now;
    return s.ok && (tanner_distribution_rate(distribution) > 0 ||
                    tanner_fail(err, "no degrees within these limits decode on so bad a channel"));
}

bool tanner_degrees_threshold(const tanner_design *design, const tanner_setup *setup,
                              const tanner_distribution *distribution, double *threshold,
                              tanner_error *err)
{
    tanner_multi_edge ensemble;
    tanner_evolution evolution = {design, "finding the threshold", &ensemble,
                                  NULL,   TANNER_USUAL_TARGET,     0};
    const double limit = tanner_limit_esn0(setup->channel, tanner_distribution_rate(distribution));
    if (tanner_multi_edge_of_degrees(&ensemble, distribution, NULL, err))
        evolution.model = tanner_model_create(setup, tanner_bounds_of(&ensemble), err);
    const bool ok =
        evolution.model && tanner_evolution_threshold(&evolution, limit, threshold, err);
    tanner_model_destroy(evolution.model);
    tanner_pool_free(&ensemble.pool);
    return ok;
}
