/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "decode/serial/edge_graph.h"

#include "base/error.h"
#include "base/memory.h"
#include "code/matrix/matrix.h"

/* Edges that are worth computing together. */
#define BATCH_EDGES 256
/* One pick may compute them all. */
#define MOST_BATCH_EDGES 20000
#define MOST_SLOTS 1000000000
/* Its residual grows with a bit's reliability, so with larger messages settled bits take the picks.
 */
#define MODIFIED_EDS_CLAMP 8
/* Combines with any size to give that size. */
#define CERTAIN 1e6F

bool tanner_net_settle(tanner_options *options, tanner_error *err)
{
    if (tanner_options_choice(options, TANNER_OPT_PRECISION) == TANNER_PRECISION_INT8)
        return tanner_fail(err,
                           "schedule=%s works in float; leave precision out, or for int8 use "
                           "schedule=layered or flooding",
                           tanner_options_text(options, TANNER_OPT_SCHEDULE));
    return tanner_options_set(options, "precision", "float", err) &&
           (tanner_options_choice(options, TANNER_OPT_SCHEDULE) != TANNER_MODIFIED_EDS ||
            tanner_options_settle(options, TANNER_OPT_CLAMP, MODIFIED_EDS_CLAMP, err));
}

static bool init_batch(tanner_net *net, tanner_error *err)
{
    for (size_t c = 0; c < net->columns.rows; c++) {
        size_t edges = 0;
        for (size_t i = net->columns.row_start[c]; i < net->columns.row_start[c + 1]; i++)
            edges += tanner_net_degree(net, net->columns.terms[i].column);
        net->widest = tanner_max(net->widest, edges);
    }
    if (net->widest > MOST_BATCH_EDGES)
        return tanner_fail(err,
                           "the checks of one bit have %zu edges, and schedule=%s takes at most "
                           "%d; use schedule=layered",
                           net->widest,
                           tanner_options_text(net->settings->options, TANNER_OPT_SCHEDULE),
                           MOST_BATCH_EDGES);
    tanner_batch *const b = &net->batch;
    b->room = tanner_round_up(net->widest + BATCH_EDGES, TANNER_LANES);
    b->checks = tanner_alloc(b->room, sizeof *b->checks, err);
    b->starts = tanner_alloc(b->room + 1, sizeof *b->starts, err);
    b->nodes = tanner_alloc(b->room, sizeof *b->nodes, err);
    b->keys = tanner_alloc(b->room, sizeof *b->keys, err);
    b->before = tanner_alloc(7 * b->room, sizeof(float), err);
    if (!b->checks || !b->starts || !b->nodes || !b->keys || !b->before)
        return false;
    b->inputs = b->before + b->room;
    b->sizes = b->inputs + b->room;
    b->changes = b->sizes + b->room;
    b->spare = b->changes + b->room;
    return true;
}

/* The rows of one kind take turns in its ring, so each has room for the widest. */
static void lay_out_rows(tanner_net *net, const tanner_graph *graph)
{
    for (uint32_t kind = 0; kind < net->row_count; kind++) {
        uint32_t pitch = 0;
        for (size_t row = kind; row < graph->rows; row += net->row_count)
            pitch = (uint32_t)tanner_max(pitch, tanner_graph_weight(graph, row));
        for (size_t row = kind; row < graph->rows; row += net->row_count)
            net->rows[row] =
                (tanner_net_row){graph->row_start[row], (uint32_t)tanner_graph_weight(graph, row),
                                 kind, (uint32_t)net->message_count, pitch};
        net->message_count += (size_t)pitch * net->ring;
    }
}

static bool list_columns(tanner_net *net, const tanner_graph *graph, tanner_error *err)
{
    tanner_graph phased = {0};
    bool fine = tanner_graph_copy(&phased, graph, err);
    phased.columns *= net->period;
    for (size_t row = 0; fine && row < graph->rows; row++)
        for (size_t e = graph->row_start[row]; e < graph->row_start[row + 1]; e++)
            phased.terms[e].column +=
                (row / net->row_count + net->period - graph->terms[e].shift % net->period) %
                net->period * net->column_count;
    fine = fine && tanner_graph_transpose(&net->columns, &phased, err);
    tanner_graph_free(&phased);
    return fine;
}

bool tanner_net_init(tanner_net *net, const tanner_graph *graph, const uint32_t *planes,
                     size_t stride, size_t ring, const tanner_settings *settings,
                     const tanner_kernels *kernels, tanner_error *err)
{
    *net = (tanner_net){.kernels = tanner_serial(kernels),
                        .settings = settings,
                        .period = graph->period,
                        .row_count = (uint32_t)tanner_instant_rows(graph),
                        .column_count = graph->columns,
                        .ring = (uint32_t)ring,
                        .end_check = 1,
                        .end_pick = 1};
    while (UINT32_C(1) << net->shift < tanner_max(net->row_count, net->column_count))
        net->shift++;
    const size_t terms = graph->row_start[graph->rows];
    net->links = tanner_alloc(terms, sizeof *net->links, err);
    net->homes = tanner_alloc(graph->columns, sizeof *net->homes, err);
    net->rows = tanner_alloc(graph->rows, sizeof *net->rows, err);
    if (!net->links || !net->homes || !net->rows || !list_columns(net, graph, err))
        return false;
    lay_out_rows(net, graph);
    if (tanner_max(tanner_net_slots(net), net->message_count) > MOST_SLOTS)
        return tanner_fail(err,
                           "window=%u would hold more than %d values of this code under "
                           "schedule=%s; use a shorter one",
                           settings->window, MOST_SLOTS,
                           tanner_options_text(settings->options, TANNER_OPT_SCHEDULE));
    for (size_t c = 0; c < graph->columns; c++)
        net->homes[c] = planes ? planes[c] * stride : c;
    for (size_t i = 0; i < terms; i++) {
        const tanner_term term = graph->terms[i];
        net->links[i] = (tanner_link){(int32_t)net->homes[term.column] - (int32_t)term.shift,
                                      term.column - (term.shift << net->shift)};
    }
    return init_batch(net, err);
}

void tanner_net_release(tanner_net *net)
{
    tanner_graph_free(&net->columns);
    tanner_free(net->rows);
    tanner_free(net->links);
    tanner_free(net->homes);
    tanner_free(net->batch.checks);
    tanner_free(net->batch.starts);
    tanner_free(net->batch.nodes);
    tanner_free(net->batch.keys);
    tanner_free(net->batch.before);
}

bool tanner_net_holds(const tanner_net *net, uint32_t first, uint32_t end)
{
    for (uint32_t instant = first; instant < end; instant++) {
        const float *const posteriors = net->posteriors + instant;
        const tanner_net_row *const rows = net->rows + tanner_net_first_row(net, instant);
        for (const tanner_net_row *row = rows; row < rows + net->row_count; row++) {
            bool failing = false;
            for (size_t e = row->first; e < row->first + row->degree; e++)
                failing ^= posteriors[net->links[e].place] < 0;
            if (failing)
                return false;
        }
    }
    return true;
}

static float smaller(float a, float b)
{
    return a < b ? a : b;
}

static float box_plus(float a, float b)
{
    const float gain = tanner_linear_correction(a + b),
                loss = tanner_linear_correction(fabsf(a - b));
    return -smaller(loss - gain - smaller(a, b), 0);
}

/* These rules have one message for the weakest input, and one for all the others. */
static void two_sizes(const tanner_net *net, float *sizes, const float *inputs, size_t degree)
{
    const tanner_settings *const settings = net->settings;
    const bool star = settings->rule == TANNER_APPROX_MIN_STAR;
    float least = fabsf(inputs[0]), others = CERTAIN;
    for (size_t e = 1; e < degree; e++) {
        const float size = fabsf(inputs[e]), larger = size > least ? size : least;
        others = star ? box_plus(others, larger) : smaller(others, larger);
        least = smaller(least, size);
    }
    const float weakest = tanner_correct(&settings->correction, net->iteration, others);
    const float rest = star ? box_plus(others, least)
                            : tanner_correct(&settings->correction, net->iteration, least);
    const float both[2] = {smaller(rest, settings->clamp), smaller(weakest, settings->clamp)};
    for (size_t e = 0; e < degree; e++)
        sizes[e] = both[fabsf(inputs[e]) == least];
}

void tanner_net_compute(tanner_net *net)
{
    const tanner_batch *const b = &net->batch;
    if (net->settings->rule == TANNER_SUM_PRODUCT) {
        net->kernels->sum_product(b->sizes, b->inputs, b->starts, b->count, net->settings->clamp,
                                  b->spare, b->room);
        return;
    }
    for (size_t c = 0; c < b->count; c++)
        two_sizes(net, b->sizes + b->starts[c], b->inputs + b->starts[c],
                  b->starts[c + 1] - b->starts[c]);
}
