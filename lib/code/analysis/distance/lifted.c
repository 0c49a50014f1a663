/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "code/analysis/distance/lifted.h"

#include "code/code.h"

#include <stdlib.h>

/* A thousand steps of the longest delay go less than half way round. */
#define RING_PERIODS (UINT32_C(1) << 28)

size_t tanner_lifted_column(const tanner_lifted *graph, tanner_lifted_node variable)
{
    const size_t first = graph->rows.interleaved_from, z = graph->z;
    if (graph->code->memory)
        return (size_t)variable.offset * graph->rows.columns + variable.block;
    if (variable.block < first)
        return variable.block * z + variable.offset;
    return first * z + variable.offset * (graph->rows.columns - first) + variable.block - first;
}

tanner_lifted_node tanner_lifted_node_of(const tanner_lifted *graph, size_t column)
{
    const size_t first = graph->rows.interleaved_from, z = graph->z, all = graph->rows.columns;
    if (graph->code->memory)
        return (tanner_lifted_node){(uint32_t)(column % all), (uint32_t)(column / all)};
    if (column < first * z)
        return (tanner_lifted_node){(uint32_t)(column / z), (uint32_t)(column % z)};
    column -= first * z;
    return (tanner_lifted_node){(uint32_t)(first + column % (all - first)),
                                (uint32_t)(column / (all - first))};
}

/* A shift keeps the weight of a word only if each circulant is sent whole or not at all. */
static bool sends_whole_circulants(const tanner_code *code)
{
    const tanner_runs runs = code->sent_runs;
    const size_t z = code->graph.z, interleaved = code->graph.interleaved_from * z;
    for (const tanner_run *run = runs.runs; run < runs.runs + runs.count; run++) {
        const size_t end = (size_t)run->start + run->length;
        if (run->start % z || end % z || run->start > interleaved ||
            (end > interleaved && end < tanner_code_columns(code)))
            return false;
    }
    return true;
}

static bool lift(tanner_graph *rows, const tanner_code *code, tanner_error *err)
{
    if (code->memory)
        return tanner_graph_tail_bite(rows, &code->graph, RING_PERIODS, err);
    return sends_whole_circulants(code) ? tanner_graph_copy(rows, &code->graph, err)
                                        : tanner_graph_expand(rows, &code->graph, err);
}

bool tanner_lifted_init(tanner_lifted *graph, const tanner_code *code, tanner_error *err)
{
    *graph = (tanner_lifted){.code = code};
    if (!lift(&graph->rows, code, err) ||
        !tanner_graph_transpose(&graph->columns, &graph->rows, err))
        return false;
    graph->z = graph->rows.z;
    graph->sent = tanner_alloc(graph->rows.columns, 1, err);
    for (uint32_t block = 0; graph->sent && block < graph->rows.columns; block++)
        graph->sent[block] =
            tanner_code_sends(code, tanner_lifted_column(graph, (tanner_lifted_node){block, 0}) %
                                        tanner_code_columns(code));
    return graph->sent != NULL;
}

void tanner_lifted_free(tanner_lifted *graph)
{
    tanner_graph_free(&graph->rows);
    tanner_graph_free(&graph->columns);
    tanner_free(graph->sent);
}

static uint64_t scatter(uint64_t key)
{
    key = (key + 1) * UINT64_C(0x9E3779B97F4A7C15);
    key = (key ^ key >> 32) * UINT64_C(0xBF58476D1CE4E5B9);
    return key ^ key >> 29;
}

/* Each node of the first block is tried as the origin, and the least hash wins. */
tanner_orbit tanner_orbit_of(const tanner_lifted *graph, const tanner_lifted_node *nodes,
                             size_t count)
{
    uint32_t first = UINT32_MAX, ties = 1;
    for (size_t i = 0; i < count; i++)
        first = nodes[i].block < first ? nodes[i].block : first;
    tanner_orbit orbit = {.hash = UINT64_MAX};
    for (const tanner_lifted_node *origin = nodes; origin < nodes + count; origin++) {
        if (origin->block != first)
            continue;
        uint64_t hash = 0;
        for (size_t i = 0; i < count; i++)
            hash += scatter((uint64_t)nodes[i].block << 32 |
                            tanner_lifted_subtract(graph, nodes[i].offset, origin->offset));
        ties = hash < orbit.hash ? 1 : ties + (hash == orbit.hash);
        if (hash < orbit.hash)
            orbit = (tanner_orbit){hash, origin->offset, 0};
    }
    /* The least of several hashes would crowd the start of a table. */
    orbit.hash = scatter(orbit.hash) | 1;
    orbit.size = graph->code->memory ? 1 : graph->z / ties;
    return orbit;
}

static int by_block(const void *left, const void *right)
{
    const tanner_lifted_node *const a = left, *const b = right;
    if (a->block != b->block)
        return a->block < b->block ? -1 : 1;
    return (a->offset > b->offset) - (a->offset < b->offset);
}

size_t tanner_nodes_sum(tanner_lifted_node *nodes, size_t count)
{
    qsort(nodes, count, sizeof *nodes, by_block);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        if (kept > 0 && tanner_same_node(nodes[kept - 1], nodes[i]))
            kept--;
        else
            nodes[kept++] = nodes[i];
    }
    return kept;
}

void tanner_lifted_rewind(const tanner_lifted *graph, tanner_lifted_node *nodes, size_t count)
{
    if (!graph->code->memory)
        return;
    uint32_t earliest = nodes[0].offset;
    for (size_t i = 1; i < count; i++)
        if (tanner_lifted_subtract(graph, earliest, nodes[i].offset) < graph->z / 2)
            earliest = nodes[i].offset;
    for (size_t i = 0; i < count; i++)
        nodes[i].offset = tanner_lifted_subtract(graph, nodes[i].offset, earliest);
}
