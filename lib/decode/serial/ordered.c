/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "decode/serial/ordered.h"

#include "base/memory.h"

/* The weight of a check that has no other bit. */
#define CERTAIN 1e6F

void tanner_shuffled_iterate(tanner_edge_graph *graph)
{
    tanner_check_batch *const b = &graph->batch;
    for (uint32_t column = 0; column < graph->column_count; column++) {
        b->count = 0;
        tanner_edge_graph_add_checks_of(graph, 0, column);
        tanner_edge_graph_compute(graph);
        for (size_t c = 0; c < b->count; c++) {
            const tanner_edge *const edges = tanner_edge_graph_edges(graph, b->checks[c].row);
            size_t edge = 0;
            for (size_t e = 0; e < b->starts[c + 1] - b->starts[c]; e++)
                edge += edges[e].node < column;
            tanner_edge_graph_send(graph, c, edge, edge + 1);
        }
    }
}

bool tanner_wbf_init(tanner_wbf *wbf, tanner_edge_graph *graph, tanner_error *err)
{
    wbf->alpha = (float)tanner_options_number(graph->settings->options, TANNER_OPT_ALPHA);
    wbf->sorts_always =
        tanner_options_choice(graph->settings->options, TANNER_OPT_SORT) == TANNER_SORT_ALWAYS;
    wbf->order = tanner_pool_alloc(&graph->pool, graph->row_count, sizeof *wbf->order, err);
    wbf->flipping =
        tanner_pool_alloc(&graph->pool, graph->column_count, sizeof *wbf->flipping, err);
    wbf->taken = tanner_pool_alloc(&graph->pool, graph->column_count, sizeof *wbf->taken, err);
    return !graph->pool.failed;
}

/* The two smallest of some values. */
typedef struct {
    float least, second;
} lowest_two;

static lowest_two with(lowest_two two, float value)
{
    const float larger = value > two.least ? value : two.least;
    return (lowest_two){value < two.least ? value : two.least,
                        larger < two.second ? larger : two.second};
}

/* The paper's (2): a failing check speaks for flipping a bit, and a satisfied one against it, with
 * the weight of its weakest other bit. */
static void weigh(tanner_wbf *wbf, const tanner_edge_graph *graph)
{
    const float *const posteriors = graph->posteriors;
    for (size_t column = 0; column < graph->column_count; column++)
        wbf->flipping[column] = -wbf->alpha * fabsf(posteriors[column]);
    for (uint32_t row = 0; row < graph->row_count; row++) {
        const tanner_edge *const first = tanner_edge_graph_edges(graph, row);
        const tanner_edge *const end = first + tanner_edge_graph_degree(graph, row);
        lowest_two magnitudes = {CERTAIN, CERTAIN};
        int failing = 0;
        for (const tanner_edge *edge = first; edge < end; edge++) {
            magnitudes = with(magnitudes, fabsf(posteriors[edge->node]));
            failing ^= posteriors[edge->node] < 0;
        }
        const float sign = (float)(2 * failing - 1);
        const float weights[2] = {sign * magnitudes.least, sign * magnitudes.second};
        for (const tanner_edge *edge = first; edge < end; edge++)
            wbf->flipping[edge->node] += weights[fabsf(posteriors[edge->node]) == magnitudes.least];
    }
}

/* The paper's (5): first the checks in which one bit is far less reliable than the next. */
void tanner_wbf_sort(tanner_wbf *wbf, tanner_edge_graph *graph, tanner_ranking *ranking)
{
    weigh(wbf, graph);
    wbf->count = 0;
    for (uint32_t row = 0; row < graph->row_count; row++) {
        if (tanner_edge_graph_degree(graph, row) == 0)
            continue;
        lowest_two negated = {INFINITY, INFINITY};
        for (size_t e = 0; e < tanner_edge_graph_degree(graph, row); e++)
            negated = with(negated, -wbf->flipping[tanner_edge_graph_edges(graph, row)[e].node]);
        const int32_t key = tanner_sure_key(negated.second - negated.least);
        graph->kernels->set(ranking, &row, &key, 1);
        wbf->count++;
    }
    for (size_t i = 0; i < wbf->count; i++)
        wbf->order[i] = graph->kernels->take(ranking);
}

static void mark(tanner_wbf *wbf, const tanner_edge_graph *graph, uint32_t row, bool taken)
{
    for (size_t e = 0; e < tanner_edge_graph_degree(graph, row); e++)
        wbf->taken[tanner_edge_graph_edges(graph, row)[e].node] = taken;
}

static bool fits(const tanner_wbf *wbf, const tanner_edge_graph *graph, uint32_t row)
{
    bool shares = false;
    for (size_t e = 0; e < tanner_edge_graph_degree(graph, row); e++)
        shares |= wbf->taken[tanner_edge_graph_edges(graph, row)[e].node];
    return !shares && tanner_batch_edges(&graph->batch) + graph->widest <= graph->batch.room;
}

/* Checks that follow each other and share no variable node give the same together as one by one. */
void tanner_wbf_iterate(tanner_wbf *wbf, tanner_edge_graph *graph)
{
    tanner_check_batch *const b = &graph->batch;
    for (size_t next = 0; next < wbf->count;) {
        for (b->count = 0; next < wbf->count && fits(wbf, graph, wbf->order[next]); next++) {
            tanner_edge_graph_add_check(graph, 0, wbf->order[next]);
            mark(wbf, graph, wbf->order[next], true);
        }
        tanner_edge_graph_compute(graph);
        tanner_edge_graph_send_all(graph);
        for (size_t c = 0; c < b->count; c++)
            mark(wbf, graph, b->checks[c].row, false);
    }
}
