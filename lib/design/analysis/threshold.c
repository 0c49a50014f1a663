/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The task "threshold". */
#include "base/number.h"
#include "decode/rules/correction_fit.h"
#include "design/analysis/chain.h"
#include "design/analysis/chart.h"
#include "design/analysis/error_rates.h"
#include "design/analysis/setup.h"

#include <tanner/pattern.h>

#include <math.h>
#include <string.h>

#define MOST_DENSITY_TYPES 2000
#define MOST_SCALAR_TYPES 20000
/* A plain matrix has a protograph only if it folds into a small one, and many times over. */
#define MOST_HIDDEN_TYPES 100
#define LEAST_FOLD 8
#define SEQUENCE_ITERATIONS 200
#define CHART_MARGIN_DB 0.3

static const char *const rules[] = {"sum-product",    "min-sum",           "normalized-min-sum",
                                    "offset-min-sum", "corrected-min-sum", "binary",
                                    "gallager-a",     "gallager-b",        NULL};
static const char *const ensembles[] = {"auto", "protograph", "multi-edge", "degrees", NULL};

static const tanner_option options[] = {
    TANNER_DISTRIBUTION_OPTIONS,
    TANNER_DEGREES_FILE_OPTION,
    {"punctured", TANNER_OPTION_TEXT, 0, "", NULL, 0, 0,
     "With degree distributions, the fraction of the bits that is punctured, as in 0.1, or the "
     "fraction for each degree, as in 2:0.3,8:1."},
    TANNER_SETUP_OPTIONS,
    {"rule", TANNER_OPTION_CHOICE, 0, "sum-product", rules, 0, 0,
     "The update rule of the check nodes."},
    {"ensemble", TANNER_OPTION_CHOICE, 0, "auto", ensembles, 0, 0,
     "How much of the code's structure the analysis keeps: its protograph; its degree "
     "distributions, with punctured variable nodes and those of degree 1 kept apart; or its degree "
     "distributions alone. Auto takes the first that the code and the rule allow."},
    {"iterations", TANNER_OPTION_INTEGER, 0, "auto", NULL, 1, 100000,
     "The most iterations of the flooding schedule. Auto sets no limit."},
    {"target", TANNER_OPTION_NUMBER, 0, "auto", NULL, 1e-10, 0.01,
     "The bit error rate that counts as success. Auto is 1e-6, on a channel where decoding is "
     "stable."},
    {"quantize", TANNER_OPTION_INTEGER, 0, "auto", NULL, 1, 127,
     "With a min-sum rule, quantise the input to this many steps on either side of 0. Auto does "
     "not quantise it."},
    {"step", TANNER_OPTION_NUMBER, 0, "auto", NULL, 0.01, 10,
     "The step of the densities, in LLR units. With quantize, auto is the step that gives the "
     "highest cutoff rate."},
    {"clamp", TANNER_OPTION_NUMBER, 0, "auto", NULL, 1, 50,
     "The largest message, in LLR units. Auto is 25, or with quantize 16 times the largest input."},
    {"chart", TANNER_OPTION_SWITCH, 0, "off", NULL, 0, 0,
     "Compute the EXIT chart too. Naming an output file does the same."},
    {"ebn0", TANNER_OPTION_NUMBER, 0, "auto", NULL, -10, 20,
     "The chart's Eb/N0 in dB. Auto is a little above the threshold."},
    {"probability", TANNER_OPTION_NUMBER, 0, "auto", NULL, 1e-9, 0.999,
     "The chart's probability of a flip or an erasure."},
    {"ber_after", TANNER_OPTION_TEXT, 0, "", NULL, 0, 0,
     "Compute the bit error rate against the channel after each of these numbers of iterations, as "
     "in 1,2,5,10. The output file then holds those curves."},
    {"points", TANNER_OPTION_TEXT, 0, "", NULL, 0, 0,
     "With ber_after: Eb/N0 in dB, or the probability of an erasure, as a number or "
     "START:STEP:STOP. By default they lie around the threshold."},
    TANNER_SEED_OPTION,
    {0}};

static const char *const decoder_options[] = {"factor", "offset",   "levels",
                                              "zeta",   "puncture", NULL};

typedef struct {
    tanner_design *design;
    tanner_setup setup;
    tanner_distribution distribution;
    tanner_adjacency graph;
    tanner_multi_edge ensemble, degrees;
    tanner_evolution evolution;
    double rate, limit, threshold;
    double uncoupled;     /* The ensemble's threshold, where `threshold` is that of a chain. */
    const char *coupling; /* What became of it, if the code has any. */
    tanner_error *err;
    bool ok;
} analysis;

static bool read_setup(const tanner_design *design, tanner_setup *setup, tanner_error *err)
{
    if (!tanner_task_setup(design, setup, err))
        return false;
    const tanner_rule *const rule = setup->correction.rule;
    setup->step = tanner_task_number(design, "step", 0);
    setup->clamp = tanner_task_number(design, "clamp", 0);
    setup->quantize = tanner_task_count(design, "quantize", 0);
    if ((!tanner_rule_owns(rule, TANNER_OPT_FACTOR) &&
         !tanner_task_refuse(design, "factor", "without rule=normalized-min-sum", err)) ||
        (!tanner_rule_owns(rule, TANNER_OPT_OFFSET) &&
         !tanner_task_refuse(design, "offset", "without rule=offset-min-sum", err)))
        return false;
    if (tanner_follows_densities(setup))
        return (!rule->exact && setup->channel == TANNER_ON_AWGN) ||
               tanner_task_refuse(design, "quantize", "but to a min-sum rule on awgn", err);
    if (tanner_rule_is_corrected(rule))
        return tanner_fail(err, "%s sees nothing of min-sum's corrections; use rule=min-sum%s",
                           setup->channel == TANNER_ON_ERASURE ? "the erasure channel"
                                                               : "EXIT analysis",
                           setup->channel == TANNER_ON_ERASURE ? "" : ", or method=density");
    return tanner_task_refuse(design, "step clamp quantize", "where a message is one number", err);
}

static bool read_punctured(const tanner_design *design, tanner_degrees *punctured,
                           tanner_error *err)
{
    const char *text = tanner_task_text(design, "punctured");
    double all = 0;
    if (strchr(text, ':') || !*text)
        return tanner_degrees_parse_pairs(punctured, "punctured", text, err);
    if (!tanner_number_parse(text, &all) || all < 0 || all >= 1)
        return tanner_fail(err,
                           "punctured: found '%.60s'; use a part below 1, such as 0.1, or one "
                           "for each degree, as in 2:0.3,8:1",
                           text);
    for (int degree = 1; degree <= TANNER_MOST_DEGREE; degree++)
        punctured->share[degree] = all;
    return true;
}

static bool read_degrees(analysis *a, tanner_error *err)
{
    const tanner_degrees *lambda = &a->distribution.lambda;
    tanner_degrees punctured;
    if (!tanner_task_refuse(a->design, "ensemble puncture seed", "without a code", err) ||
        !tanner_task_distribution(a->design, &a->distribution, err) ||
        !read_punctured(a->design, &punctured, err))
        return false;
    if (!tanner_degrees_largest(lambda) || !tanner_degrees_largest(&a->distribution.rho))
        return tanner_fail(err, "a threshold needs a code, or both lambda and rho, as in "
                                "--lambda 3 --rho 6");
    const bool by_degree = strchr(tanner_task_text(a->design, "punctured"), ':');
    double sent = 0;
    for (int degree = 1; degree <= TANNER_MOST_DEGREE; degree++) {
        if (by_degree && punctured.share[degree] > 0 && lambda->share[degree] == 0)
            return tanner_fail(err, "punctured: lambda has no variable nodes of degree %d", degree);
        sent += (1 - punctured.share[degree]) * lambda->share[degree] / degree;
    }
    a->rate = tanner_distribution_rate(&a->distribution) * tanner_degrees_nodes(lambda) / sent;
    return tanner_multi_edge_of_degrees(&a->ensemble, &a->distribution, &punctured, err) &&
           tanner_multi_edge_of_degrees(&a->degrees, &a->distribution, &punctured, err);
}

static bool read_code(analysis *a, tanner_error *err)
{
    const tanner_code *code = a->design->code;
    const char *mask = tanner_task_text(a->design, "puncture");
    tanner_pattern *checked = *mask ? tanner_pattern_create(mask, err) : NULL;
    tanner_pattern_destroy(checked);
    if ((*mask && !checked) ||
        !tanner_task_refuse(a->design, "lambda rho degrees punctured", "beside a code", err) ||
        !tanner_adjacency_of_protograph(&a->graph, code, mask, err))
        return false;
    a->rate = (double)tanner_code_k(code) / (double)tanner_code_n(code) / tanner_mask_share(mask);

    tanner_ensemble_kind kind = (tanner_ensemble_kind)tanner_task_choice(a->design, "ensemble");
    const tanner_rule *const rule = a->setup.correction.rule;
    if (!tanner_rule_is_soft(rule) ||
        (!rule->exact && a->setup.exit && a->setup.channel != TANNER_ON_ERASURE)) {
        if (kind != TANNER_ENSEMBLE_AUTO && kind != TANNER_ENSEMBLE_DEGREES)
            return tanner_fail(err, "this analysis of rule=%s works on degrees; leave out ensemble",
                               tanner_task_text(a->design, "rule"));
        kind = TANNER_ENSEMBLE_DEGREES;
    }
    size_t most = tanner_follows_densities(&a->setup) ? MOST_DENSITY_TYPES : MOST_SCALAR_TYPES;
    const bool plain = tanner_code_is_convolutional(code) ? tanner_code_period(code) > 1
                                                          : tanner_code_circulant(code) == 1;
    if (plain && kind == TANNER_ENSEMBLE_AUTO)
        most = tanner_min(MOST_HIDDEN_TYPES, a->graph.edges / LEAST_FOLD);
    return tanner_multi_edge_of_graph(&a->ensemble, &a->graph, kind, most, err) &&
           tanner_multi_edge_of_graph(&a->degrees, &a->graph, TANNER_ENSEMBLE_DEGREES, 1, err);
}

static bool describe(const analysis *a, tanner_ensemble *ensemble, tanner_error *err)
{
    if (a->design->code)
        return tanner_ensemble_of_code(ensemble, a->design->code, err);
    *ensemble = (tanner_ensemble){0};
    const tanner_side *vars = &a->degrees.vars, *checks = &a->degrees.checks;
    for (const tanner_socket *b = vars->sockets; b < vars->sockets + vars->count; b++)
        for (const tanner_socket *c = checks->sockets; c < checks->sockets + checks->count; c++)
            tanner_ensemble_add(ensemble, (tanner_var_kind){b->count, TANNER_VAR_USUAL},
                                (tanner_check_kind){{c->count}}, b->weight * c->weight);
    return true;
}

/* Gives the rule the correction that a decoder would work out, unless one is given. */
static bool settle_correction(analysis *a, tanner_error *err)
{
    tanner_correction *c = &a->setup.correction;
    if (!tanner_rule_is_corrected(c->rule))
        return true;
    const tanner_option_id id = tanner_rule_parameter(c->rule);
    c->length = tanner_options_list(a->design->decoder, id, c->values, TANNER_LONGEST_LIST);
    if (c->length > 0)
        return true;
    tanner_ensemble ensemble;
    if (!describe(a, &ensemble, err))
        return false;
    if (c->rule->fits_curve) {
        tanner_correction_fit_curve(&ensemble, c->curve);
    } else if (tanner_options_has(a->design->decoder, id)) {
        const double iterations = tanner_task_number(a->design, "iterations", SEQUENCE_ITERATIONS);
        c->length = tanner_correction_sequence(&ensemble, id, (size_t)iterations, 1, c->values);
    } else {
        c->values[0] = (float)(round(100 * tanner_correction_constant(&ensemble, id)) / 100);
        c->length = 1;
    }
    return true;
}

static double threshold_at_zeta(void *user, double zeta)
{
    analysis *a = user;
    a->setup.zeta = zeta;
    a->ok = a->ok && tanner_evolution_threshold(&a->evolution, a->limit, &a->threshold, a->err);
    return a->threshold;
}

static bool find_threshold(analysis *a, tanner_error *err)
{
    tanner_design *design = a->design;
    a->setup.true_checks = a->ensemble.types == 1;
    a->limit = tanner_limit_esn0(a->setup.channel, a->rate);
    a->evolution = (tanner_evolution){
        .design = design,
        .stage = "searching",
        .ensemble = &a->ensemble,
        .model = tanner_model_create(&a->setup, tanner_bounds_of(&a->ensemble), err),
        .target = tanner_task_number(design, "target", TANNER_USUAL_TARGET),
        .iterations = tanner_task_count(design, "iterations", 0)};
    bool recovered = false;
    if (!a->evolution.model || !tanner_unsent_are_recovered(&a->evolution, &recovered, err))
        return false;
    if (!recovered)
        return tanner_fail(err, "there is no threshold: even if all that is sent were known, some "
                                "punctured bits could not be recovered");
    if (isnan(a->setup.zeta))
        tanner_choose_zeta(&a->setup, threshold_at_zeta, a);
    if (!a->ok || !tanner_evolution_threshold(&a->evolution, a->limit + 0.75, &a->threshold, err))
        return false;
    return isfinite(a->threshold) ||
           tanner_fail(err, "there is no threshold: on the best of channels the error rate stays "
                            "above the target; allow more iterations, or use a stronger rule");
}

/* A protograph knows where its nodes stand, but any other ensemble has lost the ends of a chain. */
static bool follow_chain(analysis *a, tanner_error *err)
{
    const tanner_adjacency *const graph = &a->graph;
    const tanner_setup *const setup = &a->setup;
    if (tanner_chain_band(graph) == 0)
        return true;
    a->coupling = "not analysed";
    const bool is_scalar =
        setup->channel == TANNER_ON_ERASURE
            ? tanner_rule_is_soft(setup->correction.rule)
            : setup->channel == TANNER_ON_AWGN && setup->exit && setup->correction.rule->exact;
    if (tanner_task_choice(a->design, "ensemble") != TANNER_ENSEMBLE_AUTO)
        return true;
    if (!is_scalar || a->evolution.iterations) {
        tanner_put_warning(a->design,
                           "this code is a coupled chain, which decodes on a worse channel than "
                           "this threshold says; the chain is analysed for sum-product without a "
                           "limit on iterations, with channel=erasure or with method=exit on awgn");
        return true;
    }
    double coupled = a->threshold;
    if (!tanner_chain_threshold(&a->evolution, graph, a->limit, &coupled, err))
        return false;
    if (isnan(coupled)) {
        tanner_put_warning(
            a->design, "this code is a coupled chain, but errors stay in it on channels where its "
                       "degrees would decode; look for its weak spots with tanner distance");
        return true;
    }
    a->coupling = "analysed";
    a->uncoupled = a->threshold;
    a->threshold = coupled;
    return true;
}

static bool examine_coupling(analysis *a, tanner_error *err)
{
    const tanner_code *const code = a->design->code;
    if (code && tanner_code_is_convolutional(code))
        a->coupling = "not analysed, as the code is not terminated";
    return !code || a->coupling || a->ensemble.kind == TANNER_ENSEMBLE_PROTOGRAPH ||
           follow_chain(a, err);
}

static bool report(analysis *a, tanner_error *err)
{
    tanner_design *design = a->design;
    const tanner_setup *r = &a->setup;
    double stability = 0;
    if (!tanner_stability_esn0(&a->ensemble, r->channel, &stability, err))
        return false;
    /* An unstable decoder has a floor, however far below the usual target it lies. */
    if (isnan(tanner_task_number(design, "target", NAN)) && isfinite(stability))
        a->threshold = fmax(a->threshold, stability);
    tanner_put_level(design, "threshold_db", "threshold_probability", r->channel, a->rate,
                     a->threshold);
    if (r->channel == TANNER_ON_AWGN)
        tanner_put_number(design, "threshold_sigma", 2 / sqrt(tanner_variance_at(a->threshold)), 4);
    if (!isnan(a->uncoupled))
        tanner_put_level(design, "uncoupled_db", "uncoupled_probability", r->channel, a->rate,
                         a->uncoupled);
    tanner_put_level(design, "limit_db", "limit_probability", r->channel, a->rate, a->limit);
    if (isfinite(stability))
        tanner_put_level(design, "stability_db", "stability_probability", r->channel, a->rate,
                         stability);
    else
        tanner_put_text(design, "stable", stability < 0 ? "always" : "never");
    tanner_put_number(design, "rate", a->rate, 6);
    tanner_put_text(design, "ensemble", ensembles[a->ensemble.kind]);
    if (a->coupling)
        tanner_put_text(design, "coupling", a->coupling);
    const bool is_offset = tanner_rule_owns(r->correction.rule, TANNER_OPT_OFFSET);
    if (r->correction.length == 1)
        tanner_put_number(design, is_offset ? "offset" : "factor",
                          round(r->correction.values[0] * 1e4) / 1e4, 4);
    if (r->zeta > 0)
        tanner_put_number(design, "zeta", r->zeta, 2);
    if (r->quantize) {
        a->evolution.model->set_esn0(a->evolution.model, a->threshold);
        tanner_put_number(design, "step", tanner_density_step(a->evolution.model), 3);
    }
    return true;
}

static bool analyse(analysis *a, tanner_error *err)
{
    tanner_design *design = a->design;
    const bool chart = tanner_task_choice(design, "chart");
    double esn0 = NAN;
    tanner_rate_request request;
    if ((!chart && !tanner_task_refuse(design, "ebn0 probability seed", "without a chart", err)) ||
        !read_setup(design, &a->setup, err) || !(design->code ? read_code : read_degrees)(a, err))
        return false;
    if (!(a->rate < 1))
        return tanner_fail(err, "so much puncturing leaves no rate below 1; send more bits");
    if (!tanner_task_esn0(design, a->setup.channel, a->rate, &esn0, err) ||
        !tanner_read_rate_request(design, a->setup.channel, &request, err) ||
        !settle_correction(a, err) || !find_threshold(a, err) || !examine_coupling(a, err) ||
        !report(a, err))
        return false;
    /* The curves and the chart are those of the ensemble. */
    a->threshold = isnan(a->uncoupled) ? a->threshold : a->uncoupled;
    if (request.counts > 0)
        return tanner_put_error_rates(design, &a->evolution, request, a->rate, a->threshold, err);
    return !chart || tanner_chart(design, &a->evolution, &a->degrees, a->rate,
                                  isnan(esn0) ? a->threshold + CHART_MARGIN_DB : esn0, err);
}

static bool run(tanner_design *design, tanner_error *err)
{
    analysis a = {.design = design, .uncoupled = NAN, .err = err, .ok = true};
    const bool ok = analyse(&a, err);
    tanner_model_destroy(a.evolution.model);
    tanner_pool_free(&a.ensemble.pool);
    tanner_pool_free(&a.degrees.pool);
    tanner_pool_free(&a.graph.pool);
    return ok;
}

const tanner_task tanner_threshold_task = {{"threshold",
                                            "Find the threshold of a code or of degrees.", "[CODE]",
                                            "Write the EXIT chart, or the curves of ber_after: as "
                                            "a picture to .png, .svg or .pdf, and else as a table.",
                                            NULL},
                                           options,
                                           decoder_options,
                                           run};
