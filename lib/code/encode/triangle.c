/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "code/encode/triangle.h"

#include "base/error.h"
#include "code/matrix/gf2.h"
#include "code/matrix/matrix.h"

#include <string.h>

/* The terms of a row that are weighed as candidates, which keeps dense matrices quick. */
#define CANDIDATES 8

typedef struct {
    uint32_t row, next;
} node;

typedef struct {
    const tanner_graph *graph;
    tanner_graph by_column;
    uint8_t *unknown, *used;
    uint32_t *open; /* For each row, its terms in unknown columns. */

    /* A stack of rows for each such count. A row is pushed anew when its count falls, and its
     * stale nodes are passed over. Node 0 ends a stack. */
    uint32_t *top;
    node *nodes;
    uint32_t node_count, lowest, highest;
} peeler;

static void push_row(peeler *p, uint32_t row)
{
    const uint32_t open = p->open[row];
    if (open == 0)
        return;
    p->nodes[++p->node_count] = (node){row, p->top[open]};
    p->top[open] = p->node_count;
    if (open < p->lowest)
        p->lowest = open;
}

/* Finds a row with the fewest unknown terms, if any has one. */
static bool lowest_degree_row(peeler *p, uint32_t *row)
{
    for (; p->lowest <= p->highest; p->lowest++) {
        for (uint32_t *top = &p->top[p->lowest]; *top; *top = p->nodes[*top].next) {
            *row = p->nodes[*top].row;
            if (p->open[*row] == p->lowest)
                return true;
        }
    }
    return false;
}

static void make_known(peeler *p, uint32_t column)
{
    p->unknown[column] = 0;
    for (size_t t = p->by_column.row_start[column]; t < p->by_column.row_start[column + 1]; t++) {
        const uint32_t row = p->by_column.terms[t].column;
        p->open[row]--;
        push_row(p, row);
    }
}

/* The unknown term whose column, once known, helps most rows. A row that is left with a single
 * unknown counts twice. */
static uint32_t best_term(const peeler *p, uint32_t row)
{
    const tanner_graph *graph = p->graph, *by_column = &p->by_column;
    uint32_t best = 0;
    size_t most = 0, left = CANDIDATES;
    for (uint32_t t = graph->row_start[row]; left && t < graph->row_start[row + 1]; t++) {
        const uint32_t column = graph->terms[t].column;
        if (!p->unknown[column])
            continue;
        left--;
        size_t help = 0;
        for (size_t u = by_column->row_start[column]; u < by_column->row_start[column + 1]; u++)
            help += p->open[by_column->terms[u].column] == 2 ? 2 : 1;
        if (help > most) {
            most = help;
            best = t;
        }
    }
    return best;
}

static void peel(peeler *p, tanner_triangle *triangle)
{
    const tanner_graph *graph = p->graph;
    for (uint32_t row = 0; row < graph->rows; row++) {
        for (size_t t = graph->row_start[row]; t < graph->row_start[row + 1]; t++)
            p->open[row] += p->unknown[graph->terms[t].column];
        push_row(p, row);
    }
    /* Past the limit the outcome is refused anyway. */
    for (uint32_t row; triangle->inactives <= TANNER_MAX_REMAINDER && lowest_degree_row(p, &row);) {
        const uint32_t term = best_term(p, row), column = graph->terms[term].column;
        if (p->open[row] == 1) {
            triangle->pivot[triangle->pivots++] = (tanner_pivot){row, term};
            p->used[row] = 1;
        } else {
            triangle->inactive[triangle->inactives++] = column;
        }
        make_known(p, column);
    }
    for (uint32_t column = 0; column < graph->columns; column++)
        if (p->unknown[column])
            triangle->inactive[triangle->inactives++] = column;
    for (uint32_t row = 0; row < graph->rows; row++)
        if (!p->used[row] && tanner_graph_weight(graph, row))
            triangle->leftover[triangle->leftovers++] = row;
}

bool tanner_triangulate(tanner_triangle *triangle, const tanner_graph *graph,
                        const uint8_t *unknown, tanner_pool *pool, tanner_error *err)
{
    const size_t rows = graph->rows, columns = graph->columns;
    peeler p = {.graph = graph, .lowest = 1, .highest = tanner_graph_largest_weight(graph)};
    tanner_pool scratch = {0};
    p.unknown = tanner_pool_alloc(&scratch, columns, 1, err);
    p.used = tanner_pool_alloc(&scratch, rows, 1, err);
    p.open = tanner_pool_alloc(&scratch, rows, sizeof *p.open, err);
    p.top = tanner_pool_alloc(&scratch, p.highest + 1, sizeof *p.top, err);
    p.nodes = tanner_pool_alloc(&scratch, graph->row_start[rows] + 1, sizeof *p.nodes, err);
    *triangle =
        (tanner_triangle){.pivot = tanner_pool_alloc(pool, rows, sizeof(tanner_pivot), err)};
    triangle->inactive = tanner_pool_alloc(pool, columns, sizeof(uint32_t), err);
    triangle->leftover = tanner_pool_alloc(pool, rows, sizeof(uint32_t), err);
    const bool ok =
        !scratch.failed && !pool->failed && tanner_graph_transpose(&p.by_column, graph, err);
    if (ok) {
        memcpy(p.unknown, unknown, columns);
        peel(&p, triangle);
    }
    tanner_graph_free(&p.by_column);
    tanner_pool_free(&scratch);
    return ok;
}

bool tanner_triangle_check_size(const tanner_triangle *triangle, tanner_error *err)
{
    if (tanner_max(triangle->inactives, triangle->leftovers) <= TANNER_MAX_REMAINDER)
        return true;
    return tanner_fail(err,
                       "solving for the parity bits leaves a dense system of more than %d rows; "
                       "use a shorter code, or one whose last columns are nearly triangular",
                       TANNER_MAX_REMAINDER);
}

/* Sums the terms of a row except `skipped`, each with `extra` added to its shift. */
static void sum_terms(const tanner_graph *graph, size_t row, size_t skipped, size_t extra,
                      const uint64_t *values, uint64_t *sum)
{
    const size_t z = graph->z;
    memset(sum, 0, z * sizeof *sum);
    for (size_t t = graph->row_start[row]; t < graph->row_start[row + 1]; t++) {
        if (t == skipped)
            continue;
        const uint64_t *value = values + graph->terms[t].column * z;
        size_t shift = graph->terms[t].shift + extra;
        shift -= shift >= z ? z : 0;
        tanner_add_words(sum + shift, value, z - shift);
        tanner_add_words(sum, value + z - shift, shift);
    }
}

void tanner_triangle_propagate(const tanner_triangle *triangle, const tanner_graph *graph,
                               uint64_t *values)
{
    for (size_t i = 0; i < triangle->pivots; i++) {
        const tanner_pivot pivot = triangle->pivot[i];
        const tanner_term term = graph->terms[pivot.term];
        sum_terms(graph, pivot.row, pivot.term, graph->z - term.shift, values,
                  values + (size_t)term.column * graph->z);
    }
}

void tanner_row_sum(const tanner_graph *graph, size_t row, const uint64_t *values, uint64_t *sum)
{
    sum_terms(graph, row, SIZE_MAX, 0, values, sum);
}
