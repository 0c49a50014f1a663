/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A code's Tanner graph as adjacency lists, which can be walked from either side. Two nodes may be
 * joined by more than one edge. */
#ifndef TANNER_DESIGN_ADJACENCY_H
#define TANNER_DESIGN_ADJACENCY_H

#include "base/pool.h"

#include <tanner/code.h>

typedef struct {
    tanner_pool pool;           /* Free it after a failure too. */
    size_t vars, checks, edges; /* Variable nodes, check nodes, and the edges between them. */
    uint32_t *check_start; /* Check c has the edges check_start[c] to check_start[c + 1] - 1. */
    uint32_t *var_start;   /* The same for variable nodes, as indices into edge_at. */
    uint32_t *edge_at, *var_of, *check_of;

    size_t positions; /* Bits that the code sends in one period of the graph. */
    uint32_t *var_at; /* The variable node of each position. */
    double *sent;     /* For each variable node: the share of its bits that is sent. */
} tanner_adjacency;

/* A variable node for every bit of a block code, or a convolutional code wrapped around after so
 * many `instants`, a multiple of its period. */
bool tanner_adjacency_of_code(tanner_adjacency *graph, const tanner_code *code, size_t instants,
                              tanner_error *err);

/* A node for each row and column of circulants, or of H(D) over a period of `mask` (or ""). */
bool tanner_adjacency_of_protograph(tanner_adjacency *graph, const tanner_code *code,
                                    const char *mask, tanner_error *err);

/* The part of all bits that a mask sends. */
double tanner_mask_share(const char *mask);

static inline size_t tanner_var_degree(const tanner_adjacency *graph, size_t var)
{
    return graph->var_start[var + 1] - graph->var_start[var];
}

static inline size_t tanner_check_degree(const tanner_adjacency *graph, size_t check)
{
    return graph->check_start[check + 1] - graph->check_start[check];
}

#endif
