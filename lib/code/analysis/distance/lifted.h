/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A code's Tanner graph as a lifted protograph, on which a search meets each set of nodes in only
 * one of its z cyclic shifts. A convolutional code is closed into a ring of so many periods that
 * no search gets round it. */
#ifndef TANNER_CODE_ANALYSIS_DISTANCE_LIFTED_H
#define TANNER_CODE_ANALYSIS_DISTANCE_LIFTED_H

#include "code/matrix/matrix.h"

/* A variable node or a check node: its column or row of circulants, and its offset there. */
typedef struct {
    uint32_t block, offset;
} tanner_lifted_node;

typedef struct {
    const tanner_code *code;
    uint32_t z;
    tanner_graph rows, columns; /* The second is the transpose of the first. */
    uint8_t *sent;              /* For each column of circulants. */
} tanner_lifted;

/* Free it after a failure too. */
bool tanner_lifted_init(tanner_lifted *graph, const tanner_code *code, tanner_error *err);
void tanner_lifted_free(tanner_lifted *graph);

/* Both take offsets below z. */
static inline uint32_t tanner_lifted_add(const tanner_lifted *graph, uint32_t a, uint32_t b)
{
    return a + b - (a + b >= graph->z ? graph->z : 0);
}

static inline uint32_t tanner_lifted_subtract(const tanner_lifted *graph, uint32_t a, uint32_t b)
{
    return a - b + (a < b ? graph->z : 0);
}

/* Neighbour `index` of a check node, and of a variable node. These two take DVB's staircase for a
 * whole circulant. */
static inline tanner_lifted_node tanner_lifted_variable(const tanner_lifted *graph,
                                                        tanner_lifted_node check, size_t index)
{
    const tanner_term term = graph->rows.terms[graph->rows.row_start[check.block] + index];
    return (tanner_lifted_node){term.column, tanner_lifted_add(graph, check.offset, term.shift)};
}

static inline tanner_lifted_node tanner_lifted_check(const tanner_lifted *graph,
                                                     tanner_lifted_node variable, size_t index)
{
    const tanner_term term = graph->columns.terms[graph->columns.row_start[variable.block] + index];
    return (tanner_lifted_node){term.column,
                                tanner_lifted_subtract(graph, variable.offset, term.shift)};
}

static inline bool tanner_same_node(tanner_lifted_node a, tanner_lifted_node b)
{
    return a.block == b.block && a.offset == b.offset;
}

/* Returns the index of a node in a list, or `count` if it is not there. */
static inline size_t tanner_find_node(const tanner_lifted_node *nodes, size_t count,
                                      tanner_lifted_node node)
{
    size_t i = 0;
    while (i < count && !tanner_same_node(nodes[i], node))
        i++;
    return i;
}

/* Between a variable node and its column of H. The columns of a convolutional code are counted on
 * from instant to instant. */
size_t tanner_lifted_column(const tanner_lifted *graph, tanner_lifted_node variable);
tanner_lifted_node tanner_lifted_node_of(const tanner_lifted *graph, size_t column);

/* What all cyclic shifts of a set of nodes have in common. */
typedef struct {
    uint64_t hash;   /* Never 0. */
    uint32_t origin; /* Subtracting it from the offsets gives the same set for every shift. */
    uint32_t size;   /* The number of different shifts. */
} tanner_orbit;

tanner_orbit tanner_orbit_of(const tanner_lifted *graph, const tanner_lifted_node *nodes,
                             size_t count);

/* Sorts the nodes and removes equal ones in pairs. Returns how many are left. */
size_t tanner_nodes_sum(tanner_lifted_node *nodes, size_t count);

/* Shifts a set of a convolutional code so that it begins in the first period. */
void tanner_lifted_rewind(const tanner_lifted *graph, tanner_lifted_node *nodes, size_t count);

#endif
