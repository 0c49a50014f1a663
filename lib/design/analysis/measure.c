/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The path of the library's own decoder through an EXIT chart.
 *
 * A decoder shows, for each variable node, the sum of its check nodes' messages. The information in
 * these sums is measured for each degree d, with and without the channel. As variances of Gaussian
 * messages, one d-th of the first is a check node's message, and the second less that is the
 * variable node's reply. */
#include "design/analysis/chart.h"

#include "base/information.h"
#include "code/code.h"
#include "design/analysis/setup.h"

#include <tanner/simulate.h>

#include <math.h>
#include <stdio.h>
#include <string.h>

#define LEAST_BITS 200000
#define BINS_TO_UNIT 4
#define BINS 128
#define FINISHED 0.9995

/* How often LLRs of each magnitude were right and wrong. */
typedef struct {
    double count[BINS][2];
} histogram;

typedef struct {
    histogram extrinsic, posterior;
    double bits;
} tally;

typedef struct {
    tanner_code *code;
    tanner_adjacency graph;
    size_t total, seen, degrees;
    float *llrs;
    tally *tallies; /* For each degree. */
} trial;

/* Makes a block code with the same checks that sends every column. A convolutional code is made
 * tail-biting. Only zeros are sent, so nothing needs to be known about encoding it. */
static tanner_code *as_block_code(const tanner_code *code, tanner_error *err)
{
    const tanner_graph *graph = tanner_code_graph(code);
    tanner_draft draft = {.label = tanner_code_name(code), .known_rank = 1};
    if (!tanner_code_is_convolutional(code))
        return tanner_draft_finish(&draft, tanner_graph_copy(&draft.graph, graph, err), err);

    const size_t period = graph->period, columns = period * graph->columns;
    const size_t z = tanner_max(LEAST_BITS / columns, 2 * tanner_code_memory(code) / period) + 2;
    const bool ok = tanner_check_size(z * graph->rows, z * columns,
                                      z * graph->row_start[graph->rows], draft.label, 0, err) &&
                    tanner_graph_tail_bite(&draft.graph, graph, z, err);
    return tanner_draft_finish(&draft, ok, err);
}

/* Keeps those of the `noisy` values that the code and the mask send. */
static void depuncture(trial *t, const tanner_code *code, const char *mask, const float *noisy)
{
    const tanner_graph *graph = tanner_code_graph(code);
    const size_t n = tanner_code_n(code), columns = tanner_code_columns(code),
                 length = strlen(mask);
    const size_t z = tanner_code_graph(t->code)->z, period = graph->period;
    for (size_t position = 0; position < t->total / columns * n; position++) {
        const size_t unit = position / n, column = tanner_code_sent_columns(code)[position % n];
        size_t bit = unit * columns + column;
        if (tanner_code_is_convolutional(code))
            bit = unit / period / z * t->graph.vars + (unit % period * columns + column) * z +
                  unit / period % z;
        if (length == 0 || mask[position % length] == '1')
            t->llrs[bit] = noisy[bit];
    }
}

static bool transmit(trial *t, const tanner_design *design, tanner_channel_type channel,
                     double esn0, tanner_error *err)
{
    const bool erasure = channel == TANNER_ON_ERASURE;
    uint8_t *zeros = tanner_alloc(t->total, 1, err);
    float *noisy = tanner_alloc(t->total, sizeof *noisy, err);
    tanner_channel *noise = tanner_channel_create(tanner_channel_names[channel], 0.5, err);
    const bool ok = zeros && noisy && noise &&
                    tanner_channel_set(noise, erasure ? TANNER_AXIS_PROBABILITY : TANNER_AXIS_ESN0,
                                       erasure ? tanner_probability_at(channel, esn0) : esn0, err);
    if (ok) {
        tanner_channel_seed(noise, tanner_task_count(design, "seed", 0), 0);
        tanner_channel_send(noise, zeros, t->total, noisy);
        depuncture(t, design->code, tanner_task_text(design, "puncture"), noisy);
    }
    tanner_channel_destroy(noise);
    tanner_free(noisy);
    tanner_free(zeros);
    return ok;
}

static void enter(histogram *h, double llr)
{
    h->count[(size_t)fmin(fabs(llr) * BINS_TO_UNIT + 0.5, BINS - 1)][llr > 0]++;
}

static void take(void *user, const tanner_report *report)
{
    trial *t = user;
    for (size_t bit = 0; bit < report->soft_count; bit++) {
        tally *own = &t->tallies[tanner_var_degree(&t->graph, bit)];
        enter(&own->extrinsic, report->soft[bit]);
        enter(&own->posterior, (double)report->soft[bit] + t->llrs[t->seen++]);
        own->bits++;
    }
}

static double loss_in(const histogram *h, double bits)
{
    double lost = h->count[0][0] + h->count[0][1];
    for (size_t bin = 1; bin < BINS; bin++) {
        const double both = h->count[bin][0] + h->count[bin][1];
        lost += both > 0 ? both * tanner_binary_entropy(h->count[bin][1] / both) : 0;
    }
    return fmax(lost / bits, 1e-30);
}

/* Takes one message of a variable node's `degree` from the sums. */
static tanner_chart_point split(const tally *own, double degree, bool erasure)
{
    const double incoming = loss_in(&own->extrinsic, own->bits);
    const double all = loss_in(&own->posterior, own->bits);
    if (erasure)
        return (tanner_chart_point){1 - pow(incoming, 1 / degree),
                                    1 - all / pow(incoming, 1 / degree)};
    const double one = pow(tanner_j_loss_inverse(incoming), 2) / degree;
    return (tanner_chart_point){tanner_j(sqrt(one)),
                                tanner_j(sqrt(fmax(pow(tanner_j_loss_inverse(all), 2) - one, 0)))};
}

static tanner_chart_point sum_up(const trial *t, bool erasure)
{
    tanner_chart_point point = {0, 0};
    const double edges = (double)t->graph.edges * (double)t->total / (double)t->graph.vars;
    for (size_t degree = 1; degree < t->degrees; degree++) {
        const tally *own = &t->tallies[degree];
        if (own->bits == 0)
            continue;
        const tanner_chart_point part = split(own, (double)degree, erasure);
        point.to_vars += part.to_vars * own->bits * (double)degree / edges;
        point.to_checks += part.to_checks * own->bits * (double)degree / edges;
    }
    return point;
}

static bool decode(trial *t, tanner_options *options, size_t iterations, tanner_error *err)
{
    char text[24];
    snprintf(text, sizeof text, "%zu", iterations);
    t->seen = 0;
    memset(t->tallies, 0, t->degrees * sizeof *t->tallies);
    if (iterations == 0) {
        for (size_t i = 0; i < t->total; i++) {
            tally *own = &t->tallies[tanner_var_degree(&t->graph, i % t->graph.vars)];
            enter(&own->extrinsic, 0);
            enter(&own->posterior, t->llrs[i]);
            own->bits++;
        }
        return true;
    }
    tanner_decoder *decoder = tanner_options_set(options, "iterations", text, err)
                                  ? tanner_decoder_create(t->code, options, err)
                                  : NULL;
    if (!decoder)
        return false;
    tanner_decoder_push(decoder, t->llrs, t->total, take, t);
    tanner_decoder_flush(decoder, take, t);
    tanner_decoder_destroy(decoder);
    return true;
}

static bool set_options(tanner_options *options, const tanner_design *design,
                        const tanner_correction *correction, tanner_error *err)
{
    const char *const pairs[][2] = {{"rule", tanner_task_text(design, "rule")},
                                    {"schedule", "flooding"},
                                    {"early_stop", "off"},
                                    {"output", "extrinsic"},
                                    {"span", "sent"}};
    for (size_t i = 0; i < sizeof pairs / sizeof pairs[0]; i++)
        if (!tanner_options_set(options, pairs[i][0], pairs[i][1], err))
            return false;

    return correction->length == 0 ||
           tanner_options_set_list(options, tanner_rule_parameter(correction->rule),
                                   correction->values, correction->length, err);
}

static bool prepare(trial *t, const tanner_code *code, tanner_error *err)
{
    t->code = as_block_code(code, err);
    if (!t->code || !tanner_adjacency_of_code(&t->graph, t->code, 1, err))
        return false;
    t->total = tanner_round_up(LEAST_BITS, t->graph.vars);
    for (size_t bit = 0; bit < t->graph.vars; bit++)
        t->degrees = tanner_max(t->degrees, tanner_var_degree(&t->graph, bit) + 1);
    t->llrs = tanner_alloc(t->total, sizeof *t->llrs, err);
    t->tallies = tanner_alloc(t->degrees, sizeof *t->tallies, err);
    return t->llrs && t->tallies;
}

bool tanner_measure_path(const tanner_design *design, const tanner_setup *setup, double esn0,
                         tanner_chart_point *points, size_t *count, tanner_error *err)
{
    trial t = {0};
    tanner_options *options = tanner_options_create(err);
    bool ok = options && set_options(options, design, &setup->correction, err) &&
              prepare(&t, design->code, err) && transmit(&t, design, setup->channel, esn0, err);
    size_t i = 0;
    for (; ok && i < TANNER_MOST_MEASURED && (i == 0 || points[i - 1].to_checks < FINISHED); i++) {
        ok = tanner_task_go_on(design, "measuring", (double)i / TANNER_MOST_MEASURED, err) &&
             decode(&t, options, i, err);
        points[i] = sum_up(&t, setup->channel == TANNER_ON_ERASURE);
    }
    *count = i;
    tanner_options_destroy(options);
    tanner_code_destroy(t.code);
    tanner_pool_free(&t.graph.pool);
    tanner_free(t.llrs);
    tanner_free(t.tallies);
    return ok;
}
