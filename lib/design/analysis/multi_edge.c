/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Colour refinement: nodes and edges get colours, which are hashes of all that tells them apart. */
#include "design/analysis/multi_edge.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static bool allocate_side(tanner_side *side, size_t nodes, size_t sockets, tanner_pool *pool,
                          tanner_error *err)
{
    side->nodes = tanner_pool_alloc(pool, nodes, sizeof *side->nodes, err);
    side->sockets = tanner_pool_alloc(pool, sockets, sizeof *side->sockets, err);
    return !pool->failed;
}

static bool side_of_degrees(tanner_side *side, const tanner_degrees *degrees,
                            const tanner_degrees *punctured, tanner_pool *pool, tanner_error *err)
{
    const size_t largest = tanner_degrees_largest(degrees);
    if (!allocate_side(side, largest, largest, pool, err))
        return false;
    for (uint32_t degree = 1; degree <= largest; degree++) {
        if (degrees->share[degree] == 0)
            continue;
        tanner_socket *socket = &side->sockets[side->count];
        *socket = (tanner_socket){0, degree, degrees->share[degree]};
        side->nodes[side->count++] =
            (tanner_node){punctured ? 1 - punctured->share[degree] : 1, 1, socket};
    }
    return true;
}

bool tanner_multi_edge_of_degrees(tanner_multi_edge *ensemble,
                                  const tanner_distribution *distribution,
                                  const tanner_degrees *punctured, tanner_error *err)
{
    *ensemble = (tanner_multi_edge){.kind = TANNER_ENSEMBLE_DEGREES, .types = 1};
    ensemble->share = tanner_pool_alloc(&ensemble->pool, 1, sizeof(double), err);
    if (ensemble->share)
        ensemble->share[0] = 1;
    return ensemble->share &&
           side_of_degrees(&ensemble->vars, &distribution->lambda, punctured, &ensemble->pool,
                           err) &&
           side_of_degrees(&ensemble->checks, &distribution->rho, NULL, &ensemble->pool, err);
}

typedef struct {
    const tanner_adjacency *graph;
    uint64_t *vars, *checks, *edges;
    uint64_t *palette; /* The different ones among the colours last counted, rising. */
    size_t colours;
    tanner_pool *pool; /* The ensemble's. */
} painter;

/* The finaliser of SplitMix64. */
static uint64_t scramble(uint64_t x)
{
    x += 0x9E3779B97F4A7C15;
    x = (x ^ x >> 30) * 0xBF58476D1CE4E5B9;
    x = (x ^ x >> 27) * 0x94D049BB133111EB;
    return x ^ x >> 31;
}

static int compare(const void *a, const void *b)
{
    const uint64_t x = *(const uint64_t *)a, y = *(const uint64_t *)b;
    return (x > y) - (x < y);
}

static size_t count_colours(painter *p, const uint64_t *colours, size_t count)
{
    memcpy(p->palette, colours, count * sizeof *colours);
    qsort(p->palette, count, sizeof *colours, compare);
    p->colours = 0;
    for (size_t i = 0; i < count; i++)
        if (i == 0 || p->palette[i] != p->palette[p->colours - 1])
            p->palette[p->colours++] = p->palette[i];
    return p->colours;
}

static size_t number_of(const painter *p, uint64_t colour)
{
    const uint64_t *found = bsearch(&colour, p->palette, p->colours, sizeof colour, compare);
    return (size_t)(found - p->palette);
}

/* Nodes look alike if their edges do, and they are sent alike. */
static void paint_nodes(painter *p)
{
    const tanner_adjacency *graph = p->graph;
    memset(p->checks, 0, graph->checks * sizeof *p->checks);
    for (size_t var = 0; var < graph->vars; var++)
        p->vars[var] = scramble(~(uint64_t)llround(graph->sent[var] * 1e9));
    for (size_t e = 0; e < graph->edges; e++) {
        p->vars[graph->var_of[e]] += scramble(p->edges[e]);
        p->checks[graph->check_of[e]] += scramble(p->edges[e]);
    }
}

/* Tells edges apart by their ends until nothing changes. Edges that still look alike then carry the
 * same density in every iteration. False if that takes more than `most` colours. */
static bool refine(painter *p, size_t most)
{
    const tanner_adjacency *graph = p->graph;
    for (size_t before = 0, now = 1; now > before;) {
        paint_nodes(p);
        for (size_t e = 0; e < graph->edges; e++)
            p->edges[e] = scramble(p->vars[graph->var_of[e]]) + p->checks[graph->check_of[e]];
        before = now;
        now = count_colours(p, p->edges, graph->edges);
        if (now > most)
            return false;
    }
    return true;
}

static void paint_roles(painter *p)
{
    for (size_t e = 0; e < p->graph->edges; e++) {
        const size_t var = p->graph->var_of[e];
        p->edges[e] = p->graph->sent[var] == 0 ? 1 : 2 * (tanner_var_degree(p->graph, var) == 1);
    }
}

static void add_to_socket(tanner_node *node, uint32_t type)
{
    size_t s = 0;
    while (s < node->sockets && node->socket[s].type != type)
        s++;
    node->sockets += s == node->sockets;
    node->socket[s].type = type;
    node->socket[s].count++;
}

/* `edges_of_type` has their numbers, and `p->edges` the type of each edge. */
static bool build_side(tanner_side *side, painter *p, bool vars, const double *edges_of_type,
                       tanner_error *err)
{
    const tanner_adjacency *graph = p->graph;
    const size_t nodes = vars ? graph->vars : graph->checks;
    const uint64_t *colours = vars ? p->vars : p->checks;
    const uint32_t *start = vars ? graph->var_start : graph->check_start;
    side->count = count_colours(p, colours, nodes);
    if (!allocate_side(side, side->count, graph->edges, p->pool, err))
        return false;
    for (size_t i = 0, used = 0; i < nodes; i++) {
        tanner_node *node = &side->nodes[number_of(p, colours[i])];
        if (!node->socket) {
            *node = (tanner_node){vars ? graph->sent[i] : 1, 0, side->sockets + used};
            for (size_t at = start[i]; at < start[i + 1]; at++)
                add_to_socket(node, (uint32_t)p->edges[vars ? graph->edge_at[at] : at]);
            used += node->sockets;
        }
        for (tanner_socket *s = node->socket; s < node->socket + node->sockets; s++)
            s->weight += s->count / edges_of_type[s->type];
    }
    return true;
}

static bool build(tanner_multi_edge *ensemble, painter *p, tanner_error *err)
{
    const size_t edges = p->graph->edges;
    ensemble->types = count_colours(p, p->edges, edges);
    ensemble->share = tanner_pool_alloc(&ensemble->pool, ensemble->types, sizeof(double), err);
    if (!ensemble->share)
        return false;
    for (size_t e = 0; e < edges; e++) {
        p->edges[e] = number_of(p, p->edges[e]);
        ensemble->share[p->edges[e]]++;
    }
    paint_nodes(p);
    if (!build_side(&ensemble->vars, p, true, ensemble->share, err) ||
        !build_side(&ensemble->checks, p, false, ensemble->share, err))
        return false;
    for (size_t type = 0; type < ensemble->types; type++)
        ensemble->share[type] /= (double)edges;
    if (ensemble->types == 1)
        ensemble->kind = TANNER_ENSEMBLE_DEGREES;
    return true;
}

static bool paint_edges(tanner_multi_edge *ensemble, painter *p, size_t most_types,
                        tanner_error *err)
{
    if (ensemble->kind <= TANNER_ENSEMBLE_PROTOGRAPH && refine(p, most_types))
        ensemble->kind = TANNER_ENSEMBLE_PROTOGRAPH;
    else if (ensemble->kind == TANNER_ENSEMBLE_PROTOGRAPH)
        return tanner_fail(err,
                           "the code has no protograph of at most %zu entries; use "
                           "ensemble=multi-edge or degrees",
                           most_types);
    else if (ensemble->kind == TANNER_ENSEMBLE_AUTO)
        ensemble->kind = TANNER_ENSEMBLE_MULTI_EDGE;
    if (ensemble->kind == TANNER_ENSEMBLE_MULTI_EDGE)
        paint_roles(p);
    return true;
}

bool tanner_multi_edge_of_graph(tanner_multi_edge *ensemble, const tanner_adjacency *graph,
                                tanner_ensemble_kind kind, size_t most_types, tanner_error *err)
{
    *ensemble = (tanner_multi_edge){.kind = kind};
    const size_t most = tanner_max(graph->edges, tanner_max(graph->vars, graph->checks));
    uint64_t *room = tanner_alloc(4 * most, sizeof *room, err);
    if (!room)
        return false;
    painter p = {graph, room, room + most, room + 2 * most, room + 3 * most, 0, &ensemble->pool};
    const bool ok = paint_edges(ensemble, &p, most_types, err) && build(ensemble, &p, err);
    tanner_free(room);
    return ok;
}
