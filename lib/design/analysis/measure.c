/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The path of the library's own decoder through an EXIT chart.
 *
 * A decoder shows, for each variable node, the sum of its check nodes' messages. The information in
 * these sums is measured for each degree d, with and without the channel. As variances of Gaussian
 * messages, one d-th of the first is a check node's message, and the second less that is the
 * variable node's reply. */
#include "design/analysis/chart.h"

#include "base/information.h"
#include "design/analysis/trial.h"

#include <math.h>
#include <string.h>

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
    tanner_trial trial;
    size_t seen, degrees;
    tally *tallies; /* For each degree. */
} meter;

static void enter(histogram *h, double llr)
{
    h->count[(size_t)fmin(fabs(llr) * BINS_TO_UNIT + 0.5, BINS - 1)][llr > 0]++;
}

static void take(void *user, const tanner_report *report)
{
    meter *t = user;
    for (size_t bit = 0; bit < report->soft_count; bit++) {
        tally *own = &t->tallies[tanner_var_degree(&t->trial.graph, bit)];
        enter(&own->extrinsic, report->soft[bit]);
        enter(&own->posterior, (double)report->soft[bit] + t->trial.llrs[t->seen++]);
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

static tanner_chart_point sum_up(const meter *t, bool erasure)
{
    tanner_chart_point point = {0, 0};
    const double edges =
        (double)t->trial.graph.edges * (double)t->trial.total / (double)t->trial.graph.vars;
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

static bool decode(meter *t, size_t iterations, tanner_error *err)
{
    t->seen = 0;
    memset(t->tallies, 0, t->degrees * sizeof *t->tallies);
    if (iterations > 0)
        return tanner_trial_decode(&t->trial, iterations, take, t, err);
    for (size_t i = 0; i < t->trial.total; i++) {
        tally *own = &t->tallies[tanner_var_degree(&t->trial.graph, i % t->trial.graph.vars)];
        enter(&own->extrinsic, 0);
        enter(&own->posterior, t->trial.llrs[i]);
        own->bits++;
    }
    return true;
}

static bool prepare(meter *t, const tanner_design *design, const tanner_correction *correction,
                    tanner_error *err)
{
    if (!tanner_trial_init(&t->trial, design->code, tanner_task_text(design, "puncture"), err) ||
        !tanner_options_set(t->trial.options, "rule", tanner_task_text(design, "rule"), err) ||
        (correction->length > 0 &&
         !tanner_options_set_list(t->trial.options, tanner_rule_parameter(correction->rule),
                                  correction->values, correction->length, err)))
        return false;
    for (size_t bit = 0; bit < t->trial.graph.vars; bit++)
        t->degrees = tanner_max(t->degrees, tanner_var_degree(&t->trial.graph, bit) + 1);
    t->tallies = tanner_alloc(t->degrees, sizeof *t->tallies, err);
    return t->tallies != NULL;
}

bool tanner_measure_path(const tanner_design *design, const tanner_setup *setup, double esn0,
                         tanner_chart_point *points, size_t *count, tanner_error *err)
{
    meter t = {0};
    bool ok = prepare(&t, design, &setup->correction, err) &&
              tanner_trial_transmit(&t.trial, setup->channel, esn0,
                                    tanner_task_count(design, "seed", 0), 0, err);
    size_t i = 0;
    for (; ok && i < TANNER_MOST_MEASURED && (i == 0 || points[i - 1].to_checks < FINISHED); i++) {
        ok = tanner_task_go_on(design, "measuring", (double)i / TANNER_MOST_MEASURED, err) &&
             decode(&t, i, err);
        points[i] = sum_up(&t, setup->channel == TANNER_ON_ERASURE);
    }
    *count = i;
    tanner_trial_free(&t.trial);
    tanner_free(t.tallies);
    return ok;
}
