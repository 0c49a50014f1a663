/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Grouping and sorting (Ha, Kim, Klinc and McLaughlin, "Rate-compatible punctured low-density
 * parity-check codes with short block lengths"). Round k gives each punctured bit a check of its
 * own that will recover it by iteration k, and fixes that check's other open bits as sent. */
#include "design/puncture/methods.h"

#include "design/choice.h"

#include <string.h>

typedef struct {
    tanner_picks *picks;
    const tanner_adjacency *graph;
    uint32_t *round;   /* For each bit: 0 if it is sent, and TANNER_NEVER while that is open. */
    double *tree;      /* For each bit: the sent bits that its recovery rests on. */
    uint32_t *offers;  /* For each bit: its checks that are free in this round. */
    uint32_t *open;    /* For each check: its edges to open bits. */
    uint8_t *is_free;  /* For each check. */
    uint32_t *members; /* The bits of this round's group. */
} grouper;

static bool is_open(const grouper *g, size_t bit)
{
    return g->round[bit] == TANNER_NEVER && !g->picks->missing[bit];
}

static void begin_round(grouper *g, uint32_t round)
{
    const tanner_adjacency *graph = g->graph;
    memset(g->open, 0, graph->checks * sizeof *g->open);
    memset(g->offers, 0, graph->vars * sizeof *g->offers);
    memset(g->is_free, 1, graph->checks);
    for (size_t e = 0; e < graph->edges; e++) {
        const uint32_t bit = graph->var_of[e];
        g->open[graph->check_of[e]] += is_open(g, bit);
        g->is_free[graph->check_of[e]] &= is_open(g, bit) || g->round[bit] < round;
    }
    for (size_t e = 0; e < graph->edges; e++)
        g->offers[graph->var_of[e]] += g->is_free[graph->check_of[e]];
}

/* A check cannot recover a bit that it holds twice. Edges of one column are not always adjacent. */
static bool is_single(const tanner_adjacency *graph, size_t edge)
{
    const uint32_t *start = graph->check_start + graph->check_of[edge];
    for (size_t e = start[0]; e < start[1]; e++)
        if (e != edge && graph->var_of[e] == graph->var_of[edge])
            return false;
    return true;
}

static double tree_of(const grouper *g, size_t edge)
{
    const uint32_t *start = g->graph->check_start + g->graph->check_of[edge];
    double size = 0;
    for (size_t e = start[0]; e < start[1]; e++)
        size += e == edge ? 0 : g->tree[g->graph->var_of[e]];
    return size;
}

/* Chooses an edge by three keys: its check fixes the fewest bits, its bit uses up the fewest
 * checks, and its recovery tree is the smallest. */
static bool choose(grouper *g, size_t *best)
{
    const tanner_adjacency *graph = g->graph;
    double held[3] = {0};
    size_t ties = 0;
    for (size_t check = 0; check < graph->checks; check++) {
        if (!g->is_free[check] || g->open[check] == 0 || (ties && g->open[check] > -held[0]))
            continue;
        for (size_t e = graph->check_start[check]; e < graph->check_start[check + 1]; e++) {
            double key[3] = {-(double)g->open[check], -(double)g->offers[graph->var_of[e]], 0};
            if (!is_open(g, graph->var_of[e]) || (ties && tanner_compare_keys(key, held, 2) < 0) ||
                !is_single(graph, e))
                continue;
            key[2] = -tree_of(g, e);
            if (tanner_takes_over(&g->picks->random, tanner_compare_keys(key, held, 3), &ties)) {
                memcpy(held, key, sizeof key);
                *best = e;
            }
        }
    }
    return ties > 0;
}

static void settle(grouper *g, size_t bit, uint32_t round)
{
    const tanner_adjacency *graph = g->graph;
    g->round[bit] = round;
    for (size_t i = graph->var_start[bit]; i < graph->var_start[bit + 1]; i++) {
        const uint32_t check = graph->check_of[graph->edge_at[i]];
        g->open[check]--;
        if (round == 0 || !g->is_free[check])
            continue;
        g->is_free[check] = 0;
        for (size_t e = graph->check_start[check]; e < graph->check_start[check + 1]; e++)
            g->offers[graph->var_of[e]]--;
    }
}

/* Within a group, the bit with the most checks that no pick has touched comes first. A tie goes to
 * the lowest degree. */
static bool sort_group(grouper *g, size_t count, tanner_error *err)
{
    const tanner_adjacency *graph = g->graph;
    tanner_picks *picks = g->picks;
    uint8_t *untouched = g->is_free;
    memset(untouched, 1, graph->checks);
    for (size_t e = 0; e < graph->edges; e++)
        untouched[graph->check_of[e]] &= !picks->missing[graph->var_of[e]];
    while (count > 0 && picks->count < picks->wanted) {
        double held[2] = {0};
        size_t best = 0, ties = 0;
        for (size_t i = 0; i < count; i++) {
            const uint32_t bit = g->members[i];
            double key[2] = {0, -(double)tanner_var_degree(graph, bit)};
            for (size_t j = graph->var_start[bit]; j < graph->var_start[bit + 1]; j++)
                key[0] += untouched[graph->check_of[graph->edge_at[j]]];
            if (tanner_takes_over(&picks->random, tanner_compare_keys(key, held, 2), &ties)) {
                memcpy(held, key, sizeof key);
                best = i;
            }
        }
        const uint32_t bit = g->members[best];
        g->members[best] = g->members[--count];
        tanner_pick(picks, bit);
        for (size_t j = graph->var_start[bit]; j < graph->var_start[bit + 1]; j++)
            untouched[graph->check_of[graph->edge_at[j]]] = 0;
        if (!tanner_picks_go_on(picks, "grouping", err))
            return false;
    }
    return true;
}

static bool group(grouper *g, tanner_error *err)
{
    const tanner_adjacency *graph = g->graph;
    uint32_t latest = 0; /* The round from which all bits that the code never sends are known. */
    for (size_t bit = 0; bit < graph->vars; bit++) {
        g->tree[bit] = 1;
        latest =
            g->round[bit] == TANNER_NEVER ? latest : (uint32_t)tanner_max(latest, g->round[bit]);
        g->round[bit] = g->picks->missing[bit] ? g->round[bit] : TANNER_NEVER;
    }
    for (uint32_t round = 1; g->picks->count < g->picks->wanted; round++) {
        size_t count = 0, edge = 0;
        begin_round(g, round);
        while (choose(g, &edge)) {
            const uint32_t bit = graph->var_of[edge],
                           *start = graph->check_start + graph->check_of[edge];
            g->members[count++] = bit;
            g->tree[bit] = tree_of(g, edge);
            settle(g, bit, round);
            for (size_t e = start[0]; e < start[1]; e++)
                if (is_open(g, graph->var_of[e]))
                    settle(g, graph->var_of[e], 0);
            if (!tanner_picks_go_on(g->picks, "grouping", err))
                return false;
        }
        if (count == 0 && round > latest)
            break;
        if (!sort_group(g, count, err))
            return false;
    }
    return true;
}

bool tanner_pick_by_grouping(tanner_picks *picks, tanner_error *err)
{
    const size_t bits = picks->graph->vars, checks = picks->graph->checks;
    tanner_pool pool = {0};
    grouper g = {picks, picks->graph, .tree = tanner_pool_alloc(&pool, bits, sizeof *g.tree, err)};
    g.round = tanner_pool_alloc(&pool, bits, sizeof *g.round, err);
    g.offers = tanner_pool_alloc(&pool, bits, sizeof *g.offers, err);
    g.members = tanner_pool_alloc(&pool, bits, sizeof *g.members, err);
    g.open = tanner_pool_alloc(&pool, checks, sizeof *g.open, err);
    g.is_free = tanner_pool_alloc(&pool, checks, 1, err);
    const bool ok = !pool.failed && tanner_recovery_orders(g.graph, picks->missing, g.round, err) &&
                    group(&g, err);
    tanner_pool_free(&pool);
    return ok;
}
