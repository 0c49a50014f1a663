/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "design/analysis/chart.h"

#include "base/number.h"
#include "design/analysis/setup.h"

#include <math.h>
#include <stdio.h>

#define CURVE_POINTS 101
#define MOST_PREDICTED 300

typedef struct {
    const tanner_evolution *evolution;
    size_t count;
    tanner_chart_point points[MOST_PREDICTED];
} series;

/* The result is a list of pairs. */
static void put_series(tanner_design *design, const char *key, const series *s)
{
    double *list = tanner_put_list(design, key, 2 * s->count);
    for (size_t i = 0; list && i < s->count; i++) {
        char x[32], y[32];
        list[2 * i] = s->points[i].to_vars;
        list[2 * i + 1] = s->points[i].to_checks;
        tanner_number_round(list[2 * i], 6, x);
        tanner_number_round(list[2 * i + 1], 6, y);
        tanner_put_file(design, "%s,%s,%s\n", key, x, y);
    }
}

static void put_curve(tanner_design *design, tanner_model *model, const tanner_multi_edge *degrees,
                      bool vars)
{
    series s = {.count = CURVE_POINTS};
    for (size_t i = 0; i < CURVE_POINTS; i++) {
        /* The points are closer toward the corner. The first stays clear of the very start, where
         * the variable nodes of Gallager's rules have no message yet. */
        const double left = (1 - (double)i / (CURVE_POINTS - 1)) * (1 - 1e-9);
        const double in = model->blank_value * left * sqrt(left);
        double out = 0;
        if (vars)
            model->pass_vars(model, &degrees->vars, &in, &out);
        else
            model->pass_checks(model, &degrees->checks, &in, &out);
        s.points[i] = (tanner_chart_point){model->information(model, vars ? &in : &out),
                                           model->information(model, vars ? &out : &in)};
    }
    put_series(design, vars ? "bit_curve" : "check_curve", &s);
}

static bool put_curves(tanner_design *design, tanner_setup setup, const tanner_multi_edge *degrees,
                       double esn0, tanner_error *err)
{
    setup.exit = setup.true_checks = true;
    setup.step = setup.clamp = 0;
    setup.quantize = 0;
    if (tanner_rule_is_corrected(setup.correction.rule))
        setup.correction.rule = tanner_rule_named("min-sum");
    tanner_model *model = tanner_model_create(&setup, tanner_bounds_of(degrees), err);
    if (!model)
        return false;
    model->set_esn0(model, esn0);
    put_curve(design, model, degrees, true);
    put_curve(design, model, degrees, false);
    tanner_model_destroy(model);
    return true;
}

static bool note(void *user, const double *to_checks, const double *to_vars)
{
    series *s = user;
    const tanner_model *model = s->evolution->model;
    const tanner_multi_edge *ensemble = s->evolution->ensemble;
    tanner_chart_point *point = &s->points[s->count++];
    for (size_t type = 0; type < ensemble->types; type++) {
        const size_t at = type * model->size;
        point->to_vars += ensemble->share[type] * model->information(model, to_vars + at);
        point->to_checks += ensemble->share[type] * model->information(model, to_checks + at);
    }
    return s->count < MOST_PREDICTED;
}

static void put_title(tanner_design *design, tanner_channel_type channel)
{
    const bool in_db = channel != TANNER_ON_ERASURE;
    const char *where = tanner_design_text(design, in_db ? "chart_db" : "chart_probability");
    char title[100];
    snprintf(title, sizeof title, "%s on %s at %s%s", tanner_task_text(design, "rule"),
             tanner_channel_names[channel], where ? where : "", in_db ? " dB" : "");
    tanner_put_text(design, "chart", title);
    tanner_put_file(design, "# tanner-chart 1: %s\n", title);
    tanner_put_file(design, "series,to_bits,to_checks\n");
}

bool tanner_chart(tanner_design *design, const tanner_evolution *evolution,
                  const tanner_multi_edge *degrees, double rate, double esn0, tanner_error *err)
{
    const tanner_setup *setup = evolution->model->setup;
    tanner_put_level(design, "chart_db", "chart_probability", setup->channel, rate, esn0);
    put_title(design, setup->channel);
    series s = {.evolution = evolution};
    if (!put_curves(design, *setup, degrees, esn0, err) ||
        !tanner_evolution_follow(evolution, esn0, note, &s, err))
        return false;
    put_series(design, "predicted_path", &s);
    /* The decoders have no soft output for one-bit messages, and no coarse input. */
    if (!design->code || !tanner_rule_is_soft(setup->correction.rule) || setup->quantize)
        return true;
    if (!tanner_measure_path(design, setup, esn0, s.points, &s.count, err))
        return false;
    put_series(design, "measured_path", &s);
    return true;
}
