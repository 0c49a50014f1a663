/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "design/adjacency.h"

#include "base/error.h"
#include "base/number.h"
#include "code/matrix/matrix.h"

#include <string.h>

/* A mask whose period would need more edges counts as sending a share of each column. */
#define MOST_WRAPPED_EDGES 1000000

static bool allocate(tanner_adjacency *graph, tanner_error *err)
{
    if (graph->edges > TANNER_MAX_ONES || graph->vars > TANNER_MAX_COLUMNS)
        return tanner_fail(err, "a period of %zu bits is too long; use a shorter one", graph->vars);
    graph->check_start = tanner_pool_alloc(&graph->pool, graph->checks + 1, sizeof(uint32_t), err);
    graph->var_start = tanner_pool_alloc(&graph->pool, graph->vars + 2, sizeof(uint32_t), err);
    graph->edge_at = tanner_pool_alloc(&graph->pool, graph->edges, sizeof(uint32_t), err);
    graph->var_of = tanner_pool_alloc(&graph->pool, graph->edges, sizeof(uint32_t), err);
    graph->check_of = tanner_pool_alloc(&graph->pool, graph->edges, sizeof(uint32_t), err);
    graph->var_at = tanner_pool_alloc(&graph->pool, graph->positions, sizeof(uint32_t), err);
    graph->sent = tanner_pool_alloc(&graph->pool, graph->vars, sizeof(double), err);
    return !graph->pool.failed;
}

static void index_variables(tanner_adjacency *graph)
{
    for (size_t e = 0; e < graph->edges; e++)
        graph->var_start[graph->var_of[e] + 2]++;
    for (size_t var = 2; var <= graph->vars; var++)
        graph->var_start[var] += graph->var_start[var - 1];
    for (uint32_t e = 0; e < graph->edges; e++)
        graph->edge_at[graph->var_start[graph->var_of[e] + 1]++] = e;
}

/* The part that is sent of the offsets first, first + stride, ... */
static double share_of(const char *mask, size_t length, size_t first, size_t stride)
{
    double sent = 0, all = 0;
    for (size_t offset = first; offset < length; offset += stride) {
        sent += mask[offset] == '1';
        all++;
    }
    return length ? sent / all : 1;
}

/* Sets `sent` for a mask that is repeated for ever, or for "", which sends all. */
static void set_mask(tanner_adjacency *graph, size_t lifting, const char *mask)
{
    const size_t length = strlen(mask), stride = tanner_gcd(graph->positions, length);
    memset(graph->sent, 0, graph->vars * sizeof *graph->sent);
    for (size_t first = 0; first < stride; first++) {
        const double share = share_of(mask, length, first, stride);
        for (size_t position = first; position < graph->positions; position += stride)
            graph->sent[graph->var_at[position]] += share;
    }
    for (size_t var = 0; var < graph->vars; var++)
        graph->sent[var] /= (double)lifting;
}

/* Takes shifts modulo `instants`, so that with 1 it gives the protograph. */
static bool wrap(tanner_adjacency *graph, const tanner_code *code, const tanner_graph *matrix,
                 size_t instants, tanner_error *err)
{
    const size_t periods = instants / matrix->period, n = tanner_code_n(code);
    *graph = (tanner_adjacency){.vars = instants * matrix->columns,
                                .checks = periods * matrix->rows,
                                .edges = periods * matrix->row_start[matrix->rows],
                                .positions = instants * n};
    if (!allocate(graph, err))
        return false;
    uint32_t e = 0;
    for (uint32_t check = 0; check < graph->checks; graph->check_start[++check] = e) {
        const size_t row = check % matrix->rows, time = check / tanner_instant_rows(matrix);
        for (size_t t = matrix->row_start[row]; t < matrix->row_start[row + 1]; t++, e++) {
            const size_t then = (time + instants - matrix->terms[t].shift % instants) % instants;
            graph->var_of[e] = (uint32_t)(then * matrix->columns + matrix->terms[t].column);
            graph->check_of[e] = check;
        }
    }
    index_variables(graph);

    const size_t interleaved = (size_t)matrix->interleaved_from * matrix->z;
    for (size_t position = 0; position < graph->positions; position++) {
        const size_t column = tanner_code_sent_columns(code)[position % n];
        const size_t node = column >= interleaved && tanner_graph_is_parity_interleaved(matrix)
                                ? matrix->interleaved_from + (column - interleaved) % matrix->rows
                                : column / matrix->z;
        graph->var_at[position] = (uint32_t)(position / n * matrix->columns + node);
    }
    set_mask(graph, matrix->z, "");
    return true;
}

bool tanner_adjacency_of_code(tanner_adjacency *graph, const tanner_code *code, size_t instants,
                              tanner_error *err)
{
    if (tanner_code_is_convolutional(code))
        return wrap(graph, code, tanner_code_graph(code), instants, err);
    tanner_graph plain = {0};
    *graph = (tanner_adjacency){0};
    const bool ok = tanner_graph_expand(&plain, tanner_code_graph(code), err) &&
                    wrap(graph, code, &plain, 1, err);
    tanner_graph_free(&plain);
    return ok;
}

bool tanner_adjacency_of_protograph(tanner_adjacency *graph, const tanner_code *code,
                                    const char *mask, tanner_error *err)
{
    const tanner_graph *matrix = tanner_code_graph(code);
    size_t periods = 1;
    if (*mask && tanner_code_is_convolutional(code))
        periods = strlen(mask) / tanner_gcd(strlen(mask), matrix->period * tanner_code_n(code));
    if ((uint64_t)periods * matrix->row_start[matrix->rows] > MOST_WRAPPED_EDGES)
        periods = 1;
    if (!wrap(graph, code, matrix, periods * matrix->period, err))
        return false;
    set_mask(graph, matrix->z, mask);
    return true;
}

double tanner_mask_share(const char *mask)
{
    return share_of(mask, strlen(mask), 0, 1);
}
