/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The sieve of Table 4.1 in Liu's thesis. Each candidate is punctured on trial, and gets a key with
 * an element for each step of the sieve. The key stands until a pick changes one of the checks that
 * the trial read. */
#include "design/puncture/methods.h"

#include "design/choice.h"

#include <string.h>

#define HIGHEST_ORDER 64
/* Edges and notes that a run with a budget may read: some tens of seconds' worth. */
#define WORK_BUDGET 2e10
/* The low degrees are those that give so many candidates for each pick. */
#define LOW_DEGREE_CHOICE 1.4

typedef struct {
    uint32_t tried_at; /* 1 + the picks before its trial; 0 for none. */
    bool passes;
    tanner_list read; /* The checks that its trial read. */
} candidate;

typedef struct {
    uint32_t bit, order;
} change;

typedef struct {
    tanner_picks *picks;
    const tanner_adjacency *graph;
    uint32_t limit; /* The l of the l-SR constraint. */
    uint32_t *order;
    uint32_t *changed_at; /* For each check, the picks up to the last that changed it. */
    candidate *candidates;
    double *keys, work;

    /* The state of the trial under way. A mark is set while it equals `trial`. */
    uint64_t trial, *is_read, *is_neighbour, *is_changed, *is_counted;
    uint32_t *stack, *neighbours, *read;
    uint8_t *is_stacked;
    change *changes;
    size_t neighbour_count, read_count, change_count;
} sieve;

#define FOR_EDGES_OF_BIT(graph, bit, edge)                                                         \
    for (const uint32_t *(edge) = (graph)->edge_at + (graph)->var_start[bit];                      \
         (edge) < (graph)->edge_at + (graph)->var_start[(bit) + 1]; (edge)++)
#define FOR_OTHER_EDGES(graph, edge, other)                                                        \
    for (uint32_t other = (graph)->check_start[(graph)->check_of[edge]];                           \
         (other) < (graph)->check_start[(graph)->check_of[edge] + 1]; (other)++)                   \
        if ((other) != (edge))

static size_t key_length(const sieve *s)
{
    return 2 * (size_t)s->limit + 4;
}

static uint32_t wait_of(sieve *s, uint32_t edge)
{
    const uint32_t check = s->graph->check_of[edge];
    if (s->is_read[check] != s->trial)
        s->read[s->read_count++] = check;
    s->is_read[check] = s->trial;
    s->work += (double)tanner_check_degree(s->graph, check);
    return tanner_edge_wait(s->graph, s->order, edge);
}

static size_t count_survivors(sieve *s, uint32_t bit)
{
    size_t count = 0;
    FOR_EDGES_OF_BIT (s->graph, bit, edge)
        count += wait_of(s, *edge) < tanner_max(s->order[bit], 1);
    return count;
}

/* False if a neighbour is beyond the limit already. */
static bool list_neighbours(sieve *s, uint32_t bit)
{
    FOR_EDGES_OF_BIT (s->graph, bit, edge) {
        if (wait_of(s, *edge) > s->limit)
            return false;
        FOR_OTHER_EDGES (s->graph, *edge, other) {
            const uint32_t neighbour = s->graph->var_of[other];
            if (s->order[neighbour] == 0 || s->is_neighbour[neighbour] == s->trial)
                continue;
            s->is_neighbour[neighbour] = s->trial;
            s->neighbours[s->neighbour_count++] = neighbour;
        }
    }
    return true;
}

static size_t stack_punctured_around(sieve *s, uint32_t bit, size_t height)
{
    FOR_EDGES_OF_BIT (s->graph, bit, edge) {
        FOR_OTHER_EDGES (s->graph, *edge, other) {
            const uint32_t next = s->graph->var_of[other];
            if (s->order[next] == 0 || s->order[next] == TANNER_NEVER || s->is_stacked[next])
                continue;
            s->is_stacked[next] = 1;
            s->stack[height++] = next;
        }
    }
    return height;
}

/* Punctures the bit, and raises orders until they agree. False if that breaks the constraint. */
static bool puncture(sieve *s, uint32_t first)
{
    s->trial++;
    s->neighbour_count = s->read_count = s->change_count = 0;
    bool passes = list_neighbours(s, first);
    s->stack[0] = first;
    for (size_t height = 1; height > 0;) {
        const uint32_t bit = s->stack[--height];
        s->is_stacked[bit] = 0;
        if (!passes)
            continue;
        uint32_t wait = HIGHEST_ORDER;
        FOR_EDGES_OF_BIT (s->graph, bit, edge)
            wait = (uint32_t)tanner_min(wait, wait_of(s, *edge));
        if (wait < s->order[bit])
            continue;
        if (s->is_changed[bit] != s->trial)
            s->changes[s->change_count++] = (change){bit, s->order[bit]};
        s->is_changed[bit] = s->trial;
        s->order[bit] = wait + 1;
        passes = wait < (s->is_neighbour[bit] == s->trial ? s->limit : HIGHEST_ORDER);
        height = stack_punctured_around(s, bit, height);
    }
    return passes && s->order[first] <= s->limit + 1;
}

/* Step 2: the mean surviving checks of the punctured neighbours of each order. */
static void judge_neighbours(sieve *s, double *key)
{
    double counts[HIGHEST_ORDER] = {0};
    for (size_t i = 0; i < s->neighbour_count; i++) {
        const uint32_t step = s->order[s->neighbours[i]] - 1;
        key[step] += (double)count_survivors(s, s->neighbours[i]);
        counts[step]++;
    }
    for (size_t step = 0; step < s->limit; step++)
        key[step] /= counts[step] > 0 ? counts[step] : 1;
}

/* Steps 3 to 5: its order, its surviving checks, their degrees, and the bits that they hold. */
static void judge_bit(sieve *s, uint32_t bit, double *key)
{
    const uint32_t order = s->order[bit];
    double counted = 0;
    key[0] = -(double)order;
    FOR_EDGES_OF_BIT (s->graph, bit, edge) {
        if (wait_of(s, *edge) >= order)
            continue;
        key[1]++;
        key[2] -= (double)tanner_check_degree(s->graph, s->graph->check_of[*edge]);
        FOR_OTHER_EDGES (s->graph, *edge, other) {
            const uint32_t held = s->graph->var_of[other];
            if (order > 1) {
                key[3 + s->order[held]]++;
            } else if (s->is_counted[held] != s->trial) {
                s->is_counted[held] = s->trial;
                key[3] += (double)count_survivors(s, held);
                counted++;
            }
        }
    }
    key[3] /= counted > 0 ? counted : 1;
}

static bool is_fresh(sieve *s, const candidate *c)
{
    const uint32_t *read = c->read.items;
    uint32_t latest = 0;
    for (size_t i = 0; i < c->read.count; i++)
        latest = s->changed_at[read[i]] > latest ? s->changed_at[read[i]] : latest;
    s->work += (double)c->read.count;
    return latest < c->tried_at;
}

static bool try_out(sieve *s, uint32_t bit, tanner_error *err)
{
    candidate *c = &s->candidates[bit];
    double *key = s->keys + bit * key_length(s);
    c->tried_at = (uint32_t)s->picks->count + 1;
    c->passes = puncture(s, bit);
    if (c->passes) {
        memset(key, 0, key_length(s) * sizeof *key);
        judge_neighbours(s, key);
        judge_bit(s, bit, key + s->limit);
    }
    for (size_t i = 0; i < s->change_count; i++)
        s->order[s->changes[i].bit] = s->changes[i].order;
    c->read.count = 0;
    if (!tanner_list_reserve(&c->read, s->read_count, sizeof *s->read, err))
        return false;
    memcpy(c->read.items, s->read, s->read_count * sizeof *s->read);
    c->read.count = s->read_count;
    return true;
}

static void commit(sieve *s, uint32_t bit)
{
    puncture(s, bit);
    tanner_pick(s->picks, bit);
    for (size_t i = 0; i < s->change_count; i++)
        FOR_EDGES_OF_BIT (s->graph, s->changes[i].bit, edge)
            s->changed_at[s->graph->check_of[*edge]] = (uint32_t)s->picks->count;
}

/* Picks until no candidate passes at this limit. A run with a budget may end it early. */
static bool sift(sieve *s, size_t most_degree, tanner_error *err)
{
    tanner_picks *picks = s->picks;
    const size_t length = key_length(s);
    for (size_t ties = 1; ties > 0 && picks->count < picks->wanted;) {
        uint32_t best = 0;
        ties = 0;
        for (uint32_t bit = 0; bit < s->graph->vars; bit++) {
            if (picks->missing[bit] || tanner_var_degree(s->graph, bit) > most_degree)
                continue;
            if (!is_fresh(s, &s->candidates[bit]) && !try_out(s, bit, err))
                return false;
            if (s->candidates[bit].passes &&
                tanner_takes_over(
                    &picks->random,
                    tanner_compare_keys(s->keys + bit * length, s->keys + best * length, length),
                    &ties))
                best = bit;
        }
        if (ties > 0)
            commit(s, best);
        if (!tanner_picks_go_on(picks, "recovery", err))
            return false;
        /* Later picks are no cheaper, so the pace so far tells. */
        if (picks->has_budget &&
            s->work * (double)picks->wanted >
                WORK_BUDGET * ((double)picks->count + (double)picks->wanted / 16))
            s->limit = HIGHEST_ORDER;
        if (s->limit == HIGHEST_ORDER)
            break;
    }
    return true;
}

static bool pick(tanner_picks *picks, size_t most_degree, tanner_error *err)
{
    const size_t bits = picks->graph->vars, checks = picks->graph->checks;
    tanner_pool pool = {0};
    sieve s = {picks, picks->graph, .order = tanner_pool_alloc(&pool, bits, sizeof *s.order, err)};
    s.stack = tanner_pool_alloc(&pool, bits, sizeof *s.stack, err);
    s.neighbours = tanner_pool_alloc(&pool, bits, sizeof *s.neighbours, err);
    s.read = tanner_pool_alloc(&pool, checks, sizeof *s.read, err);
    s.changed_at = tanner_pool_alloc(&pool, checks, sizeof *s.changed_at, err);
    s.is_neighbour = tanner_pool_alloc(&pool, bits, sizeof *s.is_neighbour, err);
    s.is_changed = tanner_pool_alloc(&pool, bits, sizeof *s.is_changed, err);
    s.is_counted = tanner_pool_alloc(&pool, bits, sizeof *s.is_counted, err);
    s.is_read = tanner_pool_alloc(&pool, checks, sizeof *s.is_read, err);
    s.candidates = tanner_pool_alloc(&pool, bits, sizeof *s.candidates, err);
    s.changes = tanner_pool_alloc(&pool, bits, sizeof *s.changes, err);
    s.is_stacked = tanner_pool_alloc(&pool, bits, 1, err);
    bool ok = !pool.failed && tanner_recovery_orders(s.graph, picks->missing, s.order, err);
    for (; ok && picks->count < picks->wanted && s.limit < HIGHEST_ORDER; s.limit++) {
        for (size_t bit = 0; bit < bits; bit++)
            s.candidates[bit].tried_at = 0;
        s.keys = tanner_alloc(bits, key_length(&s) * sizeof *s.keys, err);
        ok = s.keys && sift(&s, most_degree, err);
        tanner_free(s.keys);
    }
    for (size_t bit = 0; s.candidates && bit < bits; bit++)
        tanner_free(s.candidates[bit].read.items);
    tanner_pool_free(&pool);
    return ok;
}

bool tanner_pick_by_recovery(tanner_picks *picks, tanner_error *err)
{
    return pick(picks, SIZE_MAX, err);
}

/* Picks nothing where it would leave no bit out of the choice. */
bool tanner_pick_low_degrees(tanner_picks *picks, tanner_error *err)
{
    for (size_t degree = 1;; degree++) {
        size_t low = 0, high = 0;
        for (size_t bit = 0; bit < picks->graph->vars; bit++)
            *(tanner_var_degree(picks->graph, bit) <= degree ? &low : &high) +=
                !picks->missing[bit];
        if (high == 0 || (double)low >= LOW_DEGREE_CHOICE * (double)picks->wanted)
            return high == 0 || pick(picks, degree, err);
    }
}
