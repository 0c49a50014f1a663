/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "code/analysis/distance/growth.h"

#include <string.h>

#define LARGEST TANNER_LARGEST_GROWN_SET
#define MOST_FAILING 40
#define MOST_SETS ((size_t)1 << 21)
#define WIDEST ((size_t)1 << 16)
#define NARROWEST 64
/* Many candidates turn out to be the same set, so more are kept than the beam can hold. */
#define CANDIDATES_PER_SET 6
#define COSTS (2 * MOST_FAILING + LARGEST + 1)
#define FILTER 4096
#define NONE UINT32_MAX

/* A set is an earlier one and one node more. */
typedef struct {
    uint32_t parent, origin; /* The origin is that of its failing checks. */
    tanner_lifted_node added;
} set;

/* What is known of a set while it is in the beam. */
typedef struct {
    uint32_t index, weight, count;
    tanner_lifted_node failing[MOST_FAILING];
} member;

typedef struct {
    uint32_t member, cost;
    tanner_lifted_node added;
} candidate;

typedef struct {
    tanner_word_search *search;
    const tanner_lifted *graph;
    tanner_set_visitor *visit;
    void *user;
    tanner_pool pool;
    size_t width;
    bool crowded; /* Some set found no room in the beam. */

    set *sets;
    size_t set_count, slots;
    uint64_t *hashes; /* With `owners`, a hash table from failing checks to sets. */
    uint32_t *owners;

    member *beam, *next;
    size_t beam_count, next_count;
    candidate *candidates, *sorted;
    size_t candidate_count;
    uint32_t too_costly;
    uint8_t filter[FILTER]; /* Marks the hashes of the failing checks of one member. */
} growth;

static size_t filter_slot(tanner_lifted_node check)
{
    return (check.block * UINT32_C(2654435761) >> 16 ^ check.offset) % FILTER;
}

static size_t list_nodes(const growth *g, uint32_t index, tanner_lifted_node *nodes)
{
    size_t count = 0;
    for (; index != NONE; index = g->sets[index].parent)
        nodes[count++] = g->sets[index].added;
    return count;
}

/* Sorts the candidates by cost and keeps the first `wanted`. Within a cost the order is random. */
static void select_candidates(growth *g, size_t wanted)
{
    size_t start[COSTS + 1] = {0};
    for (size_t i = 0; i < g->candidate_count; i++)
        start[g->candidates[i].cost + 1]++;
    for (size_t cost = 1; cost <= COSTS; cost++)
        start[cost] += start[cost - 1];
    const size_t count = g->candidate_count;
    const size_t first = tanner_random_below(&g->search->random, count);
    /* A prime above any count steps through all the indices. */
    const size_t stride = count ? 2654435761U % count : 0;
    for (size_t i = 0, index = first; i < count; i++) {
        g->sorted[start[g->candidates[index].cost]++] = g->candidates[index];
        index += stride - (index + stride >= count ? count : 0);
    }
    if (count > wanted) {
        g->candidate_count = wanted;
        g->too_costly = g->sorted[wanted].cost;
        g->crowded = true;
    }
    memcpy(g->candidates, g->sorted, g->candidate_count * sizeof *g->sorted);
    g->search->spent += 6 * count;
}

static void add_candidate(growth *g, candidate added)
{
    g->candidates[g->candidate_count++] = added;
    if (g->candidate_count == 2 * CANDIDATES_PER_SET * g->width)
        select_candidates(g, CANDIDATES_PER_SET * g->width);
}

/* A failing check needs a node to mend it, and most nodes bring new checks. */
static uint32_t cost_of(size_t failing, size_t weight)
{
    return (uint32_t)(2 * failing + weight);
}

/* Makes a candidate of each neighbour of one failing check. A neighbour of several is taken at the
 * first of them. */
static void propose_at(growth *g, uint32_t index, size_t which, const tanner_lifted_node *nodes,
                       size_t size)
{
    const member *const from = g->beam + index;
    const tanner_lifted_node check = from->failing[which];
    const size_t neighbours = tanner_graph_weight(&g->graph->rows, check.block);
    for (size_t i = 0; i < neighbours; i++) {
        const tanner_lifted_node node = tanner_lifted_variable(g->graph, check, i);
        const size_t degree = tanner_graph_weight(&g->graph->columns, node.block);
        size_t mended = 0, first = which;
        for (size_t e = 0; e < degree; e++) {
            const tanner_lifted_node other = tanner_lifted_check(g->graph, node, e);
            if (!g->filter[filter_slot(other)])
                continue;
            const size_t at = tanner_same_node(other, check)
                                  ? which
                                  : tanner_find_node(from->failing, from->count, other);
            mended += at < from->count;
            first = tanner_min(first, at);
        }
        g->search->spent += 8 + 2 * degree;
        const size_t failing = from->count + degree - 2 * mended;
        const uint32_t cost = cost_of(failing, from->weight + g->graph->sent[node.block]);
        if (first == which && failing <= MOST_FAILING && cost < g->too_costly &&
            tanner_find_node(nodes, size, node) == size)
            add_candidate(g, (candidate){index, cost, node});
    }
}

static void propose(growth *g, uint32_t index)
{
    const member *const from = g->beam + index;
    tanner_lifted_node nodes[LARGEST];
    const size_t size = list_nodes(g, from->index, nodes);
    for (size_t i = 0; i < from->count; i++)
        g->filter[filter_slot(from->failing[i])] = 1;
    for (size_t i = 0; i < from->count; i++)
        propose_at(g, index, i, nodes, size);
    for (size_t i = 0; i < from->count; i++)
        g->filter[filter_slot(from->failing[i])] = 0;
    g->search->spent += 4 * size;
}

/* Offers the sum of two sets whose failing checks are shifts of each other. */
static void offer_sum(growth *g, uint32_t a, uint32_t b)
{
    tanner_lifted_node nodes[2 * LARGEST];
    const size_t first = list_nodes(g, a, nodes), all = first + list_nodes(g, b, nodes + first);
    const uint32_t by = tanner_lifted_subtract(g->graph, g->sets[a].origin, g->sets[b].origin);
    size_t count = first;
    for (size_t i = first; i < all; i++) {
        const tanner_lifted_node node = {nodes[i].block,
                                         tanner_lifted_add(g->graph, nodes[i].offset, by)};
        const size_t at = tanner_find_node(nodes, count, node);
        if (at < count)
            nodes[at] = nodes[--count];
        else
            nodes[count++] = node;
    }
    g->search->spent += (uint64_t)all * (4 + all / 8);
    if (count > 0)
        tanner_search_offer(g->search, nodes, count);
}

static void toggle_checks(const growth *g, member *to, tanner_lifted_node node)
{
    tanner_lifted_node fresh[MOST_FAILING];
    size_t count = 0;
    for (size_t e = 0; e < tanner_graph_weight(&g->graph->columns, node.block); e++) {
        const tanner_lifted_node check = tanner_lifted_check(g->graph, node, e);
        const size_t at = tanner_find_node(to->failing, to->count, check);
        if (at < to->count)
            to->failing[at] = to->failing[--to->count];
        else
            fresh[count++] = check;
    }
    memcpy(to->failing + to->count, fresh, count * sizeof *fresh);
    to->count += (uint32_t)count;
}

/* Puts a candidate in the next beam, unless it is a codeword or its failing checks are known. */
static void admit(growth *g, candidate c)
{
    const member *const from = g->beam + c.member;
    member *const to = g->next + g->next_count;
    memcpy(to, from, offsetof(member, failing) + from->count * sizeof *from->failing);
    toggle_checks(g, to, c.added);
    to->index = (uint32_t)g->set_count;
    to->weight += g->graph->sent[c.added.block];
    const tanner_orbit orbit = tanner_orbit_of(g->graph, to->failing, to->count);
    g->sets[to->index] = (set){from->index, orbit.origin, c.added};
    g->search->spent += 120 + 12 * to->count;

    tanner_lifted_node nodes[LARGEST];
    if (to->count == 0) {
        tanner_search_offer(g->search, nodes, list_nodes(g, to->index, nodes));
        return;
    }
    size_t slot = (size_t)((orbit.hash >> 32) * g->slots >> 32);
    for (; g->hashes[slot]; slot = slot + 1 < g->slots ? slot + 1 : 0) {
        if (g->hashes[slot] == orbit.hash) {
            offer_sum(g, to->index, g->owners[slot]);
            return;
        }
    }
    g->hashes[slot] = orbit.hash;
    g->owners[slot] = to->index;
    g->set_count++;
    g->next_count++;
    if (to->count == 1)
        tanner_search_offer_open(g->search, nodes, list_nodes(g, to->index, nodes), to->failing[0]);
    if (g->visit)
        g->visit(g->user, nodes, list_nodes(g, to->index, nodes), to->failing, to->count);
}

static void advance(growth *g)
{
    select_candidates(g, CANDIDATES_PER_SET * g->width);
    g->next_count = 0;
    for (size_t i = 0; i < g->candidate_count && g->next_count < g->width; i++)
        admit(g, g->candidates[i]);
    g->crowded |= g->next_count == g->width;
    member *const old = g->beam;
    g->beam = g->next;
    g->next = old;
    g->beam_count = g->next_count;
    g->candidate_count = 0;
    g->too_costly = COSTS;
}

static bool allocate(growth *g, size_t largest)
{
    tanner_error *const err = g->search->err;
    const size_t most = g->width * largest + 1, room = 2 * CANDIDATES_PER_SET * g->width;
    g->slots = most + most / 2 + 1;
    g->sets = tanner_pool_alloc(&g->pool, most, sizeof *g->sets, err);
    g->hashes = tanner_pool_alloc(&g->pool, g->slots, sizeof *g->hashes, err);
    g->owners = tanner_pool_alloc(&g->pool, g->slots, sizeof *g->owners, err);
    g->beam = tanner_pool_alloc(&g->pool, g->width, sizeof *g->beam, err);
    g->next = tanner_pool_alloc(&g->pool, g->width, sizeof *g->next, err);
    g->candidates = tanner_pool_alloc(&g->pool, room, sizeof *g->candidates, err);
    g->sorted = tanner_pool_alloc(&g->pool, room, sizeof *g->sorted, err);
    g->search->spent += 10 * most + 300 * g->width + 1000;
    g->search->failed |= g->pool.failed;
    return !g->pool.failed;
}

/* Returns whether a wider beam could find more. */
static bool pass(tanner_word_search *search, size_t width, size_t largest,
                 tanner_set_visitor *visit, void *user)
{
    growth g = {search, search->graph, visit, user, .width = width, .too_costly = COSTS};
    if (allocate(&g, largest)) {
        g.beam[0].index = NONE;
        const size_t blocks = g.graph->rows.columns;
        const size_t first = tanner_random_below(&search->random, blocks);
        for (size_t i = 0; i < blocks; i++) {
            const uint32_t block = (uint32_t)((first + i) % blocks);
            const size_t degree = tanner_graph_weight(&g.graph->columns, block);
            const uint32_t cost = cost_of(degree, g.graph->sent[block]);
            if (degree <= MOST_FAILING && cost < g.too_costly)
                add_candidate(&g, (candidate){0, cost, {block, 0}});
        }
        search->spent += 4 * blocks;
        advance(&g);
    }
    for (size_t size = 2; size <= largest && tanner_search_goes_on(search); size++) {
        for (uint32_t i = 0; i < g.beam_count && tanner_search_goes_on(search); i++)
            propose(&g, i);
        advance(&g);
    }
    tanner_pool_free(&g.pool);
    return g.crowded;
}

/* The width that would spend the steps that are left, if a set costs `steps`. */
static size_t affordable(const tanner_word_search *search, uint64_t steps, size_t largest)
{
    const uint64_t width = tanner_search_steps_left(search) / (steps * largest + 1);
    const size_t widest = tanner_min(WIDEST, MOST_SETS / largest);
    return width < widest ? (size_t)width : widest;
}

/* Two halves of a word meet at half its size, and a few nodes more give them more ways to. */
static size_t useful_size(const tanner_word_search *search)
{
    size_t sent = 0;
    for (size_t block = 0; block < search->graph->rows.columns; block++)
        sent += search->graph->sent[block];
    const size_t half = tanner_min(search->lowest, LARGEST) / 2;
    return sent < search->graph->rows.columns ? tanner_min(2 * half + 6, 48)
                                              : tanner_min(half + 6, 32);
}

void tanner_grow_codewords(tanner_word_search *search)
{
    for (size_t width = NARROWEST; width >= NARROWEST && tanner_search_goes_on(search);) {
        const uint64_t before = search->spent;
        const size_t largest = useful_size(search);
        if (!pass(search, width, largest, NULL, NULL))
            return;
        const uint64_t steps = (search->spent - before) / (width * largest);
        const size_t most = affordable(search, steps, useful_size(search));
        width = most > 64 * width ? 8 * width : most;
    }
}

void tanner_grow_sets(tanner_word_search *search, size_t largest, tanner_set_visitor *visit,
                      void *user)
{
    const uint64_t before = search->spent;
    pass(search, NARROWEST, largest, NULL, NULL);
    const uint64_t steps = (search->spent - before) / (NARROWEST * largest);
    pass(search, tanner_max(NARROWEST, affordable(search, steps + steps / 4, largest)), largest,
         visit, user);
}
