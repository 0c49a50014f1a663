/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A check says nothing while two of its bits are erased, and the less the higher its degree is. So
 * where columns are not sent, the rows go by how many of those they have, and then by degree
 * (Frenzel, Mueller-Weinfurtner, Huber and Mueller, "Static layered schedules and core-only parity
 * check for the 5G New Radio LDPC codes"). In other codes no order was found to be better. */
#include "decode/row_order.h"

#include "code/code.h"
#include "code/matrix/matrix.h"

/* Rows are sorted by insertion. More than this many are those of a matrix without structure. */
#define MOST_SORTED 512

static uint64_t rank_of(const tanner_code *code, size_t row)
{
    const tanner_graph *const graph = tanner_code_graph(code);
    uint64_t unsent = 0;
    for (size_t t = graph->row_start[row]; t < graph->row_start[row + 1]; t++)
        unsent += !tanner_code_sends(code, (size_t)graph->terms[t].column * graph->z);
    return unsent << 32 | tanner_graph_weight(graph, row);
}

size_t tanner_order_rows(const tanner_code *code, uint32_t *order)
{
    const tanner_graph *const graph = tanner_code_graph(code);
    const bool sorts = tanner_code_n(code) < tanner_code_columns(code) &&
                       graph->rows <= MOST_SORTED && graph->z > 1;
    uint64_t ranks[MOST_SORTED];
    size_t count = 0;
    for (uint32_t row = 0; row < graph->rows; row++) {
        if (tanner_graph_weight(graph, row) == 0)
            continue;
        size_t at = count++;
        if (sorts)
            ranks[row] = rank_of(code, row);
        for (; sorts && at > 0 && ranks[order[at - 1]] > ranks[row]; at--)
            order[at] = order[at - 1];
        order[at] = row;
    }
    return count;
}
