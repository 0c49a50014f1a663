/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Finding circulants in a plain matrix. */
#include "code/matrix/matrix.h"

#include "base/memory.h"

/* Whether the row `next` consists of `extra` ones and the first `weight` ones of `row`, each
 * rotated by one within its circulant. */
static bool rotates_into(const tanner_graph *plain, size_t row, size_t weight, size_t next,
                         size_t extra, uint32_t z)
{
    if (tanner_graph_weight(plain, next) != weight + extra)
        return false;
    const tanner_term *terms = plain->terms + plain->row_start[row];
    for (size_t t = 0; t < weight; t++) {
        const uint32_t after = terms[t].column + 1;
        if (!tanner_graph_find(plain, next, (tanner_term){after % z ? after : after - z, 0}))
            return false;
    }
    return true;
}

static bool is_quasi_cyclic(const tanner_graph *plain, uint32_t z)
{
    if (plain->rows % z || plain->columns % z)
        return false;
    for (size_t row = 0; row < plain->rows; row++)
        if ((row + 1) % z &&
            !rotates_into(plain, row, tanner_graph_weight(plain, row), row + 1, 0, z))
            return false;
    return true;
}

static size_t stair_weight(size_t row)
{
    return row ? 2 : 1;
}

static bool ends_in_stair(const tanner_graph *plain, size_t row)
{
    const size_t k = plain->columns - plain->rows, weight = tanner_graph_weight(plain, row);
    const tanner_term *terms = plain->terms + plain->row_start[row];
    const size_t stair = stair_weight(row);
    return weight >= stair && terms[weight - 1].column == k + row &&
           terms[weight - stair].column == k + row + 1 - stair &&
           (weight == stair || terms[weight - stair - 1].column < k);
}

static bool is_parity_interleaved(const tanner_graph *plain)
{
    const size_t q = plain->rows / TANNER_DVB_Z;
    if (plain->rows % TANNER_DVB_Z || plain->columns % TANNER_DVB_Z ||
        plain->columns <= plain->rows)
        return false;
    for (size_t row = 0; row < plain->rows; row++) {
        if (!ends_in_stair(plain, row))
            return false;
        const size_t weight = tanner_graph_weight(plain, row) - stair_weight(row);
        if (row + q < plain->rows && !rotates_into(plain, row, weight, row + q, 2, TANNER_DVB_Z))
            return false;
    }
    return true;
}

/* The first check of each row of circulants shows its shifts. */
static bool fold(tanner_graph *graph, uint32_t z, bool interleaved, tanner_error *err)
{
    tanner_entries entries = {z, graph->rows / z, graph->columns / z, .err = err};
    if (interleaved)
        tanner_entries_add_staircase(&entries);
    for (uint32_t i = 0; i < entries.rows; i++) {
        const size_t row = interleaved ? i : i * z;
        const size_t end = graph->row_start[row + 1] - (interleaved ? stair_weight(row) : 0);
        for (size_t t = graph->row_start[row]; t < end; t++)
            tanner_entries_add(&entries, i, graph->terms[t].column / z, graph->terms[t].column % z);
    }
    tanner_graph_free(graph);
    const bool ok = tanner_graph_build(graph, &entries, "");
    if (ok && interleaved)
        tanner_graph_interleave_parity(graph);
    return ok;
}

bool tanner_graph_find_structure(tanner_graph *graph, tanner_error *err)
{
    if (is_parity_interleaved(graph))
        return fold(graph, TANNER_DVB_Z, true, err);
    for (uint32_t z = (uint32_t)tanner_min(graph->rows, graph->columns); z > 1; z--)
        if (is_quasi_cyclic(graph, z))
            return fold(graph, z, false, err);
    return true;
}
