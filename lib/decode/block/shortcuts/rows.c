/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "decode/block/shortcuts/rows.h"

#include "code/matrix/matrix.h"
#include "decode/row_order.h"
#include "kernels/decode/progress.h"

#include <string.h>

/* A check of this degree says next to nothing until 19 bits in 20 are right. */
#define HEAVY_DEGREE 16
/* The other rows must have this share of the edges to get there without it. */
#define LIGHT_SHARE 0.45
/* Circulants of this size fill the lanes by themselves. */
#define LONE_LIFTING 256
/* Each change of rows empties the lanes, so erasures at random must not cause one. */
#define LEAST_LIFTING 8
#define LEAST_DROPPED_SHARE 0.04
/* A frame that is shortened to less than this share of its message works on LLRs of about one
 * step. Sorting the rows then costs up to 0.2 dB, so they keep the order of H, and none waits. */
#define LEAST_SORTED_SHARE 0.375

static bool is_heavy(const tanner_graph *graph, size_t row)
{
    return tanner_graph_weight(graph, row) >= HEAVY_DEGREE;
}

bool tanner_has_heavy_rows(const tanner_graph *graph)
{
    size_t heavy = 0;
    for (size_t row = 0; graph->z >= LONE_LIFTING && row < graph->rows; row++)
        heavy += is_heavy(graph, row);
    return heavy > 0 && heavy < graph->rows;
}

/* Only the columns behind the message count, which is where codes have their leaves. */
static void find_leaves(tanner_rows *r, const tanner_code *code)
{
    const tanner_graph *const graph = r->graph;
    const uint32_t first = tanner_code_rising_info(code)[tanner_code_k(code) - 1] / graph->z + 1;
    uint32_t *const degrees = r->leaf_row;
    for (size_t t = 0; t < graph->row_start[graph->rows]; t++)
        degrees[graph->terms[t].column]++;
    for (size_t row = 0; row < graph->rows; row++) {
        r->leaf[row] = TANNER_NO_LEAF;
        for (size_t t = graph->row_start[row]; t < graph->row_start[row + 1]; t++) {
            const uint32_t column = graph->terms[t].column;
            if (degrees[column] == 1 && column >= first && column < graph->interleaved_from)
                r->leaf[row] = column;
        }
    }
    for (size_t column = 0; column < graph->columns; column++)
        r->leaf_row[column] = TANNER_NO_LEAF;
    for (uint32_t row = 0; row < graph->rows; row++)
        if (r->leaf[row] != TANNER_NO_LEAF)
            r->leaf_row[r->leaf[row]] = row;
}

void tanner_rows_init(tanner_rows *r, const tanner_code *code, bool needs_leaves, tanner_pool *pool,
                      tanner_error *err)
{
    const tanner_graph *const graph = tanner_code_graph(code);
    const size_t rows = graph->rows;
    const size_t probe = (size_t)(LEAST_SORTED_SHARE * (double)tanner_code_k(code));
    *r = (tanner_rows){
        .graph = graph, .probe = tanner_code_rising_info(code)[probe], .wants_sorted = true};
    r->leaf_row = tanner_pool_alloc(pool, graph->columns, sizeof *r->leaf_row, err);
    r->leaf = tanner_pool_alloc(pool, rows, sizeof *r->leaf, err);
    r->all = tanner_pool_alloc(pool, rows, sizeof *r->all, err);
    r->live = tanner_pool_alloc(pool, rows, sizeof *r->live, err);
    r->dropped = tanner_pool_alloc(pool, rows, sizeof *r->dropped, err);
    r->wanted = tanner_pool_alloc(pool, rows, sizeof *r->wanted, err);
    r->used.runs = tanner_pool_alloc(pool, rows + 1, sizeof *r->used.runs, err);
    if (pool->failed)
        return;
    find_leaves(r, code);
    r->count = tanner_order_rows(code, r->all);
    for (size_t row = 0; !needs_leaves && graph->z >= LEAST_LIFTING && row < rows; row++)
        r->may_drop |= r->leaf[row] != TANNER_NO_LEAF;
}

bool tanner_rows_suit(tanner_rows *r, const int8_t *received)
{
    const tanner_graph *const graph = r->graph;
    size_t edges = 0;
    for (size_t row = 0; row < graph->rows; row++) {
        r->wanted[row] = r->leaf[row] != TANNER_NO_LEAF &&
                         tanner_is_erased(received + (size_t)r->leaf[row] * graph->z, graph->z);
        edges += r->wanted[row] ? tanner_graph_weight(graph, row) : 0;
    }
    if ((double)edges < LEAST_DROPPED_SHARE * graph->row_start[graph->rows])
        memset(r->wanted, 0, graph->rows * sizeof *r->wanted);
    r->wants_sorted = received[r->probe] != INT8_MAX;
    return r->wants_sorted == r->is_sorted &&
           memcmp(r->wanted, r->dropped, graph->rows * sizeof *r->wanted) == 0;
}

static bool is_used(const tanner_rows *r, uint32_t column)
{
    return r->leaf_row[column] == TANNER_NO_LEAF || !r->dropped[r->leaf_row[column]];
}

static void find_used_columns(tanner_rows *r)
{
    r->used.count = 0;
    for (uint32_t c = 0; c < r->graph->columns; c++) {
        if (!is_used(r, c))
            continue;
        if (c == 0 || !is_used(r, c - 1))
            r->used.runs[r->used.count++] = (tanner_run){c * r->graph->z, 0};
        r->used.runs[r->used.count - 1].length += r->graph->z;
    }
}

static void list_live(tanner_rows *r, bool takes_heavy, bool takes_light)
{
    for (uint32_t i = 0; i < (r->is_sorted ? r->count : r->graph->rows); i++) {
        const uint32_t row = r->is_sorted ? r->all[i] : i;
        if (tanner_graph_weight(r->graph, row) > 0 && !r->dropped[row] &&
            (is_heavy(r->graph, row) ? takes_heavy : takes_light))
            r->live[r->live_count++] = row;
    }
}

void tanner_rows_choose(tanner_rows *r, bool lets_heavy_wait)
{
    const tanner_graph *const graph = r->graph;
    memcpy(r->dropped, r->wanted, graph->rows * sizeof *r->dropped);
    double edges[2] = {0};
    for (size_t row = 0; row < graph->rows; row++)
        edges[is_heavy(graph, row)] +=
            r->dropped[row] ? 0 : (double)tanner_graph_weight(graph, row);
    const bool waits =
        lets_heavy_wait && r->wants_sorted && edges[0] >= LIGHT_SHARE * (edges[0] + edges[1]);

    r->is_sorted = r->wants_sorted;
    r->live_count = 0;
    if (waits)
        list_live(r, true, false);
    r->heavy = r->live_count;
    list_live(r, !waits, true);
    find_used_columns(r);
}
