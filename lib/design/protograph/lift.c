/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Progressive edge growth along time. Each edge goes to the copy of its row that is least near its
 * column already, with the delay that closes the least harmful cycles. In a block code time runs
 * round a ring, and a delay is the shift of a circulant. A cycle counts for less the
 * longer it is and the more other edges its columns have (Tian, Jones, Villasenor and Wesel,
 * "Selective avoidance of cycles in irregular LDPC code construction"). */
#include "design/protograph/base.h"

#include "kernels/decode/checks.h"

#include <math.h>
#include <string.h>

/* Cycles through up to this many checks are weighed. */
#define MOST_CHECKS 7
/* What a cycle's weight is multiplied by for each check, and for each edge that leaves it. */
#define PER_CHECK 0.25F
#define PER_OTHER_EDGE 0.4F
/* Walks are followed for so many memories to either side. */
#define REACH 2
/* The encoder makes this many instants at once if no parity is fed back sooner. */
#define SOONEST_FEEDBACK 32
/* After the first, each pass chooses every delay again, knowing all the others. */
#define PASSES 3

typedef struct {
    uint32_t row, column, delay;
    bool gives_parity, feeds_back;
} edge;

typedef struct {
    const tanner_base *base;
    size_t copies, memory, girth, rows, columns;
    bool block;
    tanner_random *random;
    edge *edges;
    size_t count, total;
    uint32_t parity_of_row[TANNER_BASE_MOST];
    uint32_t index[TANNER_BASE_MOST]; /* Each base column's new index, with the message first. */
    float through[TANNER_MAX_STREAM_COLUMNS];

    /* Weights of the walks from one column at time 0, for `span` times: those that last took each
     * edge, and those that end at each node. */
    size_t span;
    float *on_edge, *at_node, *spare;
    /* For each row and delay, the weight of all the cycles it closes, and of the short ones. */
    float *cost, *short_cost;
} lifter;

/* Takes every walk one edge on, but not back along the edge that it came by. */
static void step(lifter *l, size_t skipped, bool to_checks)
{
    const size_t span = l->span;
    for (size_t e = 0; e < l->count; e++) {
        const edge *const it = &l->edges[e];
        float *const walks = l->on_edge + e * span;
        const float *const from = l->at_node + (to_checks ? it->column : it->row) * span;
        const float weight = e == skipped ? 0 : to_checks ? l->through[it->column] : PER_CHECK;
        for (size_t t = 0; t < span; t++)
            l->spare[t] = weight * (from[t] - walks[t]);
        /* What leaves one end of a ring comes in at the other. */
        const size_t cut = to_checks ? span - it->delay : it->delay;
        if (!l->block)
            memset(l->spare + (to_checks ? cut : 0), 0, it->delay * sizeof *walks);
        memcpy(walks, l->spare + cut, (span - cut) * sizeof *walks);
        memcpy(walks + span - cut, l->spare, cut * sizeof *walks);
    }
    memset(l->at_node, 0, l->columns * span * sizeof *l->at_node);
    for (size_t e = 0; e < l->count; e++) {
        float *const to = l->at_node + (to_checks ? l->edges[e].row : l->edges[e].column) * span;
        for (size_t t = 0; t < span; t++)
            to[t] += l->on_edge[e * span + t];
    }
}

static void weigh_cycles(lifter *l, size_t column, size_t skipped)
{
    const size_t delays = l->memory + 1, now = l->block ? 0 : REACH * l->memory;
    memset(l->on_edge, 0, l->count * l->span * sizeof(float));
    memset(l->at_node, 0, l->columns * l->span * sizeof(float));
    memset(l->cost, 0, l->rows * delays * sizeof(float));
    l->at_node[column * l->span + now] = 1;
    for (size_t checks = 1; checks <= MOST_CHECKS; checks++) {
        if (checks > 1)
            step(l, skipped, false);
        step(l, skipped, true);
        for (size_t r = 0; r < l->rows; r++)
            for (size_t d = 0; d < delays; d++)
                l->cost[r * delays + d] +=
                    l->at_node[r * l->span + now + d] * (checks < 4 ? 100.0F : 1);
        if (2 * checks < l->girth)
            memcpy(l->short_cost, l->cost, l->rows * delays * sizeof(float));
    }
}

/* Two terms of one entry that are closer than the decoder's lanes would slow it down. */
static bool overlaps_in_lanes(const lifter *l, size_t e, size_t delay)
{
    for (size_t other = 0; other < l->count && !l->block; other++) {
        const edge *const it = &l->edges[other];
        if (other != e && it->row == l->edges[e].row && it->column == l->edges[e].column &&
            it->delay < delay + TANNER_LANES && delay < it->delay + TANNER_LANES)
            return true;
    }
    return false;
}

static void choose_delay(lifter *l, size_t e)
{
    edge *const it = &l->edges[e];
    const size_t first =
        !it->feeds_back ? 0 : tanner_max(1, tanner_min(SOONEST_FEEDBACK, l->memory / 4));
    const size_t count = l->memory + 1 - first, start = tanner_random_below(l->random, count);
    const size_t at = it->row * (l->memory + 1);
    double least = INFINITY;
    for (size_t i = 0; i < count && !it->gives_parity; i++) {
        const size_t delay = first + (start + i) % count;
        const double total = l->cost[at + delay] + 1e20 * l->short_cost[at + delay];
        if (total < least && total + 1e3 * overlaps_in_lanes(l, e, delay) < least) {
            least = total + 1e3 * overlaps_in_lanes(l, e, delay);
            it->delay = delay;
        }
    }
}

static uint32_t choose_row(lifter *l, size_t base_row, size_t column, const bool *taken)
{
    const size_t start = tanner_random_below(l->random, l->copies);
    size_t best = 0;
    double least = INFINITY;
    for (size_t i = 0; i < l->copies; i++) {
        const size_t row = base_row * l->copies + (start + i) % l->copies;
        double nearness = taken[row] ? INFINITY : 0;
        for (size_t d = 0; d <= l->memory; d++)
            nearness += l->cost[row * (l->memory + 1) + d];
        for (size_t e = 0; e < l->count; e++)
            nearness += 1e6 * (l->edges[e].row == row && l->edges[e].column == column);
        if (nearness < least) {
            least = nearness;
            best = row;
        }
    }
    return best;
}

/* One edge of the base becomes a permutation. */
static void add_permutation(lifter *l, size_t row, size_t column, bool gives_parity)
{
    bool taken[TANNER_MAX_STREAM_COLUMNS] = {false};
    const size_t start = tanner_random_below(l->random, l->copies);
    for (size_t i = 0; i < l->copies; i++) {
        edge *const it = &l->edges[l->count];
        *it = (edge){
            .row = row * l->copies + i,
            .column = l->index[column] * l->copies + (gives_parity ? i : (start + i) % l->copies),
            .gives_parity = gives_parity,
            .feeds_back = !l->block && l->index[column] >= l->base->columns - l->base->rows};
        if (!gives_parity) {
            weigh_cycles(l, it->column, l->total);
            it->row = choose_row(l, row, it->column, taken);
            taken[it->row] = true;
            choose_delay(l, l->count);
        }
        l->count++;
    }
}

/* The punctured parity of a block code comes last, so that its sent bits keep their numbers. */
static void order_columns(lifter *l)
{
    const tanner_base *const base = l->base;
    uint64_t parity = 0;
    for (size_t r = 0, next = base->columns - base->rows, last = base->columns; r < base->rows;
         r++) {
        const size_t c = l->parity_of_row[r];
        parity |= UINT64_C(1) << c;
        l->index[c] = l->block && base->punctured[c] ? --last : next++;
    }
    for (size_t c = 0, next = 0; c < base->columns; c++) {
        if (!(parity >> c & 1))
            l->index[c] = next++;
        for (size_t i = 0; i < l->copies; i++)
            l->through[l->index[c] * l->copies + i] =
                powf(PER_OTHER_EDGE, (float)tanner_base_degree(base, c) - 2);
    }
}

/* The weakest columns choose first. */
static bool grow(lifter *l, const tanner_design *design, tanner_error *err)
{
    const tanner_base *const base = l->base;
    const double all = (double)(PASSES * l->total);
    const char *const stage = l->block ? "choosing shifts" : "choosing delays";
    for (size_t r = 0; r < base->rows; r++)
        add_permutation(l, r, l->parity_of_row[r], true);
    for (size_t degree = 1; l->count < l->total; degree++)
        for (size_t c = 0; c < base->columns; c++)
            for (size_t r = 0; r < base->rows && tanner_base_degree(base, c) == degree; r++)
                for (size_t i = l->parity_of_row[r] == c; i < base->edges[r][c]; i++) {
                    if (!tanner_task_go_on(design, stage, (double)l->count / all, err))
                        return false;
                    add_permutation(l, r, c, false);
                }
    for (size_t visit = l->total; visit < PASSES * l->total; visit++) {
        if (!tanner_task_go_on(design, stage, (double)visit / all, err))
            return false;
        weigh_cycles(l, l->edges[visit % l->total].column, visit % l->total);
        choose_delay(l, visit % l->total);
    }
    return true;
}

static void write_entries(const lifter *l, tanner_entries *entries, uint8_t *punctured)
{
    entries->z = l->block ? l->memory + 1 : 1;
    entries->rows = l->rows;
    entries->columns = l->columns;
    for (const edge *it = l->edges; it < l->edges + l->total; it++)
        tanner_entries_add(entries, it->row, it->column, it->delay);
    for (size_t c = 0; c < l->base->columns; c++)
        memset(punctured + l->index[c] * l->copies, l->base->punctured[c], l->copies);
}

bool tanner_base_lift(const tanner_base *base, const tanner_lifting *lifting,
                      tanner_entries *entries, uint8_t punctured[TANNER_MAX_STREAM_COLUMNS],
                      tanner_random *random, const tanner_design *design, tanner_error *err)
{
    lifter l = {.base = base,
                .copies = lifting->copies,
                .memory = lifting->shifts - 1,
                .girth = lifting->girth,
                .rows = base->rows * lifting->copies,
                .columns = base->columns * lifting->copies,
                .block = lifting->block,
                .random = random};
    if (!tanner_base_match(base, l.block, l.parity_of_row))
        return tanner_fail(err, "protograph: its rows cannot each have a parity column of their "
                                "own; add edges or leave a row out");
    order_columns(&l);
    l.total = tanner_base_edges(base) * l.copies;
    l.span = l.block ? lifting->shifts : (2 * REACH + 1) * l.memory + 1;
    tanner_pool pool = {0};
    l.edges = tanner_pool_alloc(&pool, l.total, sizeof *l.edges, err);
    l.on_edge = tanner_pool_alloc(&pool, l.total, l.span * sizeof(float), err);
    l.at_node = tanner_pool_alloc(&pool, l.columns, l.span * sizeof(float), err);
    l.spare = tanner_pool_alloc(&pool, l.span, sizeof(float), err);
    l.cost = tanner_pool_alloc(&pool, l.rows, lifting->shifts * sizeof(float), err);
    l.short_cost = tanner_pool_alloc(&pool, l.rows, lifting->shifts * sizeof(float), err);
    const bool ok = !pool.failed && grow(&l, design, err);
    if (ok)
        write_entries(&l, entries, punctured);
    tanner_pool_free(&pool);
    return ok;
}
