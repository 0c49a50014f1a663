/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Messages are variances of Gaussian LLRs. They add at a variable node, and their duals add at a
 * check node. */
#include "design/analysis/protograph.h"

#include "base/number.h"
#include "design/analysis/dual.h"

#include <math.h>
#include <string.h>

#define SURE 90.4 /* The variance at which a decision errs once in 10^6. */
#define STUCK 1e-6
#define SHANNON_LIMIT_DB (-1.6)

typedef struct {
    uint32_t column;
    double count, to_var, to_check;
} entry;

struct tanner_protograph_exit {
    tanner_dual_table dual;
    double rounding;
    entry *entries;
    size_t *row_end;
    double *sums, *next_sums;
};

tanner_protograph_exit *tanner_protograph_exit_create(size_t rows, size_t columns,
                                                      tanner_pool *pool, tanner_error *err)
{
    tanner_protograph_exit *a = tanner_pool_alloc(pool, 1, sizeof *a, err);
    if (!a)
        return NULL;
    a->entries = tanner_pool_alloc(pool, rows * columns, sizeof *a->entries, err);
    a->row_end = tanner_pool_alloc(pool, rows, sizeof *a->row_end, err);
    a->sums = tanner_pool_alloc(pool, columns, sizeof *a->sums, err);
    a->next_sums = tanner_pool_alloc(pool, columns, sizeof *a->next_sums, err);
    if (pool->failed)
        return NULL;
    tanner_dual_fill(&a->dual, false);
    return a;
}

void tanner_protograph_exit_round(tanner_protograph_exit *analysis, double variance)
{
    analysis->rounding = variance;
}

static void list_entries(tanner_protograph_exit *a, const tanner_protograph *graph)
{
    size_t count = 0;
    for (size_t row = 0; row < graph->rows; a->row_end[row++] = count)
        for (uint32_t column = 0; column < graph->columns; column++)
            if (graph->edges[row * graph->stride + column])
                a->entries[count++] =
                    (entry){column, graph->edges[row * graph->stride + column], 0, 0};
}

static void receive(const tanner_protograph *graph, double variance, double *sums)
{
    for (size_t column = 0; column < graph->columns; column++)
        sums[column] = graph->punctured && graph->punctured[column] ? 0 : variance;
}

static void update_checks(tanner_protograph_exit *a, size_t rows)
{
    entry *first = a->entries;
    for (size_t row = 0; row < rows; row++) {
        entry *const end = a->entries + a->row_end[row];
        double total = 0;
        for (entry *e = first; e < end; e++) {
            e->to_check = tanner_dual(&a->dual, a->sums[e->column] - e->to_var);
            total += e->count * e->to_check;
        }
        for (; first < end; first++) {
            const double exact = tanner_dual(&a->dual, total - first->to_check);
            first->to_var = exact > a->rounding ? exact - a->rounding : 0;
            a->next_sums[first->column] += first->count * first->to_var;
        }
    }
}

double tanner_protograph_effort(tanner_protograph_exit *analysis, const tanner_protograph *graph,
                                double ebn0_db, size_t most)
{
    double sent = 0;
    for (size_t column = 0; column < graph->columns; column++)
        sent += !graph->punctured || !graph->punctured[column];
    const double rate = ((double)graph->columns - (double)graph->rows) / sent;
    const double channel = 8 * rate * tanner_from_db(ebn0_db);
    list_entries(analysis, graph);
    receive(graph, channel, analysis->sums);
    double weakest = 0;
    for (size_t iteration = 1; iteration <= most; iteration++) {
        receive(graph, channel, analysis->next_sums);
        update_checks(analysis, graph->rows);
        const double before = weakest;
        bool moved = false;
        weakest = INFINITY;
        for (size_t column = 0; column < graph->columns; column++) {
            const double sum = analysis->next_sums[column];
            weakest = sum < weakest ? sum : weakest;
            moved |= sum > analysis->sums[column] * (1 + STUCK);
            analysis->sums[column] = sum;
        }
        if (weakest >= SURE)
            return (double)iteration - (weakest - SURE) / (weakest - before);
        if (!moved)
            break;
    }
    return INFINITY;
}

double tanner_protograph_threshold(tanner_protograph_exit *analysis, const tanner_protograph *graph,
                                   size_t most, double worst_db)
{
    double bad = SHANNON_LIMIT_DB, good = fmin(worst_db, 20);
    if (isinf(tanner_protograph_effort(analysis, graph, good, most)))
        return INFINITY;
    while (good - bad > 0.001) {
        const double middle = (bad + good) / 2;
        *(isinf(tanner_protograph_effort(analysis, graph, middle, most)) ? &bad : &good) = middle;
    }
    return good;
}
