/* SPDX-License-Identifier: GPL-3.0-or-later */
/* An endless random graph, described by types of edge and kinds of node: the multi-edge ensembles
 * of Richardson and Urbanke. A degree distribution has one type, and a protograph has one for each
 * entry. */
#ifndef TANNER_DESIGN_MULTI_EDGE_H
#define TANNER_DESIGN_MULTI_EDGE_H

#include "design/adjacency.h"
#include "design/distribution.h"

/* `count` edges of one type at a node. `weight` is the part of the type's edges that end so. */
typedef struct {
    uint32_t type, count;
    double weight;
} tanner_socket;

typedef struct {
    double sent; /* The share of the variable nodes of this kind that is sent. */
    size_t sockets;
    tanner_socket *socket;
} tanner_node;

typedef struct {
    size_t count;
    tanner_node *nodes;
    tanner_socket *sockets;
} tanner_side;

typedef enum {
    TANNER_ENSEMBLE_AUTO,
    TANNER_ENSEMBLE_PROTOGRAPH,
    TANNER_ENSEMBLE_MULTI_EDGE, /* A type each for unsent nodes, those of degree 1, and the rest. */
    TANNER_ENSEMBLE_DEGREES
} tanner_ensemble_kind;

typedef struct {
    tanner_ensemble_kind kind;
    size_t types;
    double *share; /* Each type's share of all edges. */
    tanner_side vars, checks;
    tanner_pool pool; /* Free it after a failure too. */
} tanner_multi_edge;

/* `punctured`, or NULL, has the part of the variable nodes of each degree that is not sent. */
bool tanner_multi_edge_of_degrees(tanner_multi_edge *ensemble,
                                  const tanner_distribution *distribution,
                                  const tanner_degrees *punctured, tanner_error *err);

/* A protograph is first folded as far as it will go. Auto takes it if that leaves at most
 * `most_types`, and else multi-edge. */
bool tanner_multi_edge_of_graph(tanner_multi_edge *ensemble, const tanner_adjacency *graph,
                                tanner_ensemble_kind kind, size_t most_types, tanner_error *err);

static inline size_t tanner_node_degree(const tanner_node *node)
{
    size_t degree = 0;
    for (size_t s = 0; s < node->sockets; s++)
        degree += node->socket[s].count;
    return degree;
}

#endif
