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

static bool init_batch(tanner_edge_graph *graph, tanner_error *err)
{
    for (size_t c = 0; c < graph->columns.rows; c++) {
        size_t edges = 0;
        for (size_t i = graph->columns.row_start[c]; i < graph->columns.row_start[c + 1]; i++)
            edges += tanner_edge_graph_degree(graph, graph->columns.terms[i].column);
        graph->widest = tanner_max(graph->widest, edges);
    }
    if (graph->widest > MOST_BATCH_EDGES)
        return tanner_fail(err,
                           "the checks of one bit have %zu edges, and schedule=%s takes at most "
                           "%d; use schedule=layered",
                           graph->widest, graph->settings->schedule->name, MOST_BATCH_EDGES);
    tanner_check_batch *const b = &graph->batch;
    b->room = tanner_round_up(graph->widest + BATCH_EDGES, TANNER_LANES);
    b->checks = tanner_pool_alloc(&graph->pool, b->room, sizeof *b->checks, err);
    b->starts = tanner_pool_alloc(&graph->pool, b->room + 1, sizeof *b->starts, err);
    b->nodes = tanner_pool_alloc(&graph->pool, b->room, sizeof *b->nodes, err);
    b->keys = tanner_pool_alloc(&graph->pool, b->room, sizeof *b->keys, err);
    b->before = tanner_pool_alloc(&graph->pool, 7 * b->room, sizeof(float), err);
    if (graph->pool.failed)
        return false;
    b->inputs = b->before + b->room;
    b->magnitudes = b->inputs + b->room;
    b->changes = b->magnitudes + b->room;
    b->spare = b->changes + b->room;
    return true;
}

/* The rows of one kind take turns in its ring, so each has room for the widest. */
static void lay_out_rows(tanner_edge_graph *graph, const tanner_graph *matrix)
{
    for (uint32_t kind = 0; kind < graph->row_count; kind++) {
        uint32_t pitch = 0;
        for (size_t row = kind; row < matrix->rows; row += graph->row_count)
            pitch = (uint32_t)tanner_max(pitch, tanner_graph_weight(matrix, row));
        for (size_t row = kind; row < matrix->rows; row += graph->row_count)
            graph->rows[row] = (tanner_row_layout){matrix->row_start[row],
                                                   (uint32_t)tanner_graph_weight(matrix, row), kind,
                                                   (uint32_t)graph->message_count, pitch};
        graph->message_count += (size_t)pitch * graph->ring;
    }
}

static bool list_columns(tanner_edge_graph *graph, const tanner_graph *matrix, tanner_error *err)
{
    tanner_graph phased = {0};
    bool fine = tanner_graph_copy(&phased, matrix, err);
    phased.columns *= graph->period;
    for (size_t row = 0; fine && row < matrix->rows; row++)
        for (size_t e = matrix->row_start[row]; e < matrix->row_start[row + 1]; e++)
            phased.terms[e].column +=
                (row / graph->row_count + graph->period - matrix->terms[e].shift % graph->period) %
                graph->period * graph->column_count;
    fine = fine && tanner_graph_transpose(&graph->columns, &phased, err);
    tanner_graph_free(&phased);
    return fine;
}

bool tanner_edge_graph_init(tanner_edge_graph *graph, const tanner_graph *matrix,
                            const uint32_t *planes, size_t stride, size_t ring,
                            const tanner_settings *settings, const tanner_kernels *kernels,
                            tanner_error *err)
{
    *graph = (tanner_edge_graph){.kernels = tanner_serial(kernels),
                                 .settings = settings,
                                 .period = matrix->period,
                                 .row_count = (uint32_t)tanner_instant_rows(matrix),
                                 .column_count = matrix->columns,
                                 .ring = (uint32_t)ring,
                                 .end_check = 1,
                                 .end_pick = 1};
    while (UINT32_C(1) << graph->shift < tanner_max(graph->row_count, graph->column_count))
        graph->shift++;
    const size_t terms = matrix->row_start[matrix->rows];
    graph->edges = tanner_pool_alloc(&graph->pool, terms, sizeof *graph->edges, err);
    graph->column_offsets =
        tanner_pool_alloc(&graph->pool, matrix->columns, sizeof *graph->column_offsets, err);
    graph->rows = tanner_pool_alloc(&graph->pool, matrix->rows, sizeof *graph->rows, err);
    if (graph->pool.failed || !list_columns(graph, matrix, err))
        return false;
    lay_out_rows(graph, matrix);
    if (tanner_max(tanner_edge_graph_slots(graph), graph->message_count) > MOST_SLOTS)
        return tanner_fail(err,
                           "window=%u would hold more than %d values of this code under "
                           "schedule=%s; use a shorter one",
                           settings->window, MOST_SLOTS, settings->schedule->name);
    for (size_t c = 0; c < matrix->columns; c++)
        graph->column_offsets[c] = planes ? planes[c] * stride : c;
    for (size_t i = 0; i < terms; i++) {
        const tanner_term term = matrix->terms[i];
        graph->edges[i] =
            (tanner_edge){(int32_t)graph->column_offsets[term.column] - (int32_t)term.shift,
                          term.column - (term.shift << graph->shift)};
    }
    return init_batch(graph, err);
}

void tanner_edge_graph_release(tanner_edge_graph *graph)
{
    tanner_graph_free(&graph->columns);
    tanner_pool_free(&graph->pool);
}

bool tanner_edge_graph_holds(const tanner_edge_graph *graph, uint32_t first, uint32_t end)
{
    for (uint32_t instant = first; instant < end; instant++) {
        const float *const posteriors = graph->posteriors + instant;
        const tanner_row_layout *const rows =
            graph->rows + tanner_edge_graph_first_row(graph, instant);
        for (const tanner_row_layout *row = rows; row < rows + graph->row_count; row++) {
            bool failing = false;
            for (size_t e = row->first; e < row->first + row->degree; e++)
                failing ^= posteriors[graph->edges[e].offset] < 0;
            if (failing)
                return false;
        }
    }
    return true;
}
