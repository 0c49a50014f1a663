/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "design/distance/trapping.h"

#include "code/analysis/distance/growth.h"

#include <string.h>

#define KEPT ((size_t)2048)
#define RANKS (TANNER_LARGEST_TRAPPING_SET + 2 * TANNER_MOST_FAILING_CHECKS + 1)

typedef struct {
    tanner_word_search search;
    tanner_trapping_sets *result;
    tanner_trapping_set *spare; /* Like the result's list, it has room for twice KEPT. */
    size_t too_high;            /* No set of this rank is kept any more. */
} collector;

static size_t rank_of(const tanner_trapping_set *set)
{
    return tanner_trapping_rank(set->size, set->failing);
}

/* Sorts by rank, and keeps the first KEPT. */
static void thin_out(collector *c)
{
    tanner_trapping_sets *const result = c->result;
    size_t start[RANKS + 1] = {0};
    for (size_t i = 0; i < result->count; i++)
        start[rank_of(result->sets + i) + 1]++;
    for (size_t rank = 1; rank < RANKS; rank++)
        start[rank] += start[rank - 1];
    for (size_t i = 0; i < result->count; i++)
        c->spare[start[rank_of(result->sets + i)]++] = result->sets[i];
    if (result->count > KEPT) {
        c->too_high = rank_of(c->spare + KEPT);
        result->count = KEPT;
    }
    memcpy(result->sets, c->spare, result->count * sizeof *c->spare);
}

static bool is_absorbed(const tanner_lifted *graph, tanner_lifted_node node,
                        const tanner_lifted_node *failing, size_t failing_count)
{
    const size_t degree = tanner_graph_weight(&graph->columns, node.block);
    size_t against = 0;
    for (size_t e = 0; e < degree; e++)
        against += tanner_find_node(failing, failing_count, tanner_lifted_check(graph, node, e)) <
                   failing_count;
    return 2 * against < degree;
}

static void visit(void *user, const tanner_lifted_node *nodes, size_t size,
                  const tanner_lifted_node *failing, size_t failing_count)
{
    collector *const c = user;
    const tanner_lifted *const graph = c->search.graph;
    if (failing_count > TANNER_MOST_FAILING_CHECKS)
        return;
    for (size_t i = 0; i < size; i++)
        if (!is_absorbed(graph, nodes[i], failing, failing_count))
            return;
    tanner_trapping_set set = {(uint32_t)size, (uint32_t)failing_count,
                               .copies = tanner_orbit_of(graph, nodes, size).size};
    c->result->found[size][failing_count] += set.copies;
    if (rank_of(&set) >= c->too_high)
        return;
    tanner_lifted_rewind(graph, memcpy(set.nodes, nodes, size * sizeof *nodes), size);
    tanner_nodes_sum(set.nodes, size);
    c->result->sets[c->result->count++] = set;
    if (c->result->count == 2 * KEPT)
        thin_out(c);
}

tanner_trapping_sets *tanner_find_trapping_sets(const tanner_lifted *graph,
                                                const tanner_search_limits *limits,
                                                tanner_pool *pool, tanner_error *err)
{
    collector c = {.result = tanner_pool_alloc(pool, 1, sizeof *c.result, err), .too_high = RANKS};
    tanner_trapping_set *const room = tanner_pool_alloc(pool, 4 * KEPT, sizeof *room, err);
    if (!c.result || !room)
        return NULL;
    c.result->sets = room;
    c.spare = room + 2 * KEPT;
    if (tanner_search_begin(&c.search, graph, limits, err)) {
        c.search.ceiling = 0; /* The codewords that it meets are not wanted. */
        tanner_grow_sets(&c.search, TANNER_LARGEST_TRAPPING_SET, visit, &c);
    }
    thin_out(&c);
    tanner_search_end(&c.search, NULL);
    return c.search.failed ? NULL : c.result;
}
