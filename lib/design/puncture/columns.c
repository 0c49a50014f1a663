/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Punctures whole columns of the protograph, each time the one that leaves the best threshold. */
#include "design/puncture/methods.h"

#include "design/analysis/protograph.h"

#include <math.h>

#define ITERATIONS 60
/* The limit on columns squared times edges, which is a few seconds of work. */
#define MOST_WORK 3e6

typedef struct {
    tanner_picks *picks;
    const tanner_adjacency *base; /* Has the positions of the picks' graph. */
    tanner_protograph_exit *analysis;
    uint8_t *edges, *punctured;
} chooser;

/* SIZE_MAX if every column would stop decoding. A trial that cannot win ends early. */
static size_t best_column(const chooser *c)
{
    const tanner_protograph graph = {c->base->checks, c->base->vars, c->base->vars, c->edges,
                                     c->punctured};
    size_t best = SIZE_MAX;
    double lowest = INFINITY;
    for (size_t column = graph.columns; column-- > 0;) {
        if (c->punctured[column])
            continue;
        c->punctured[column] = 1;
        const double threshold =
            tanner_protograph_threshold(c->analysis, &graph, ITERATIONS, lowest - 0.002);
        c->punctured[column] = 0;
        if (threshold < lowest) {
            lowest = threshold;
            best = column;
        }
    }
    return best;
}

static bool choose(chooser *c, tanner_error *err)
{
    tanner_picks *picks = c->picks;
    const tanner_adjacency *base = c->base;
    for (size_t e = 0; e < base->edges; e++) {
        uint8_t *entry = &c->edges[base->check_of[e] * base->vars + base->var_of[e]];
        *entry += *entry < UINT8_MAX;
    }
    for (size_t column = 0; column < base->vars; column++)
        c->punctured[column] = base->sent[column] == 0;
    for (size_t column; picks->count < picks->wanted && (column = best_column(c)) != SIZE_MAX;) {
        c->punctured[column] = 1;
        for (size_t i = 0; i < base->positions && picks->count < picks->wanted; i++)
            if (base->var_at[i] == column)
                tanner_pick(picks, picks->graph->var_at[i]);
        if (!tanner_picks_go_on(picks, "protograph", err))
            return false;
    }
    return true;
}

/* Picks nothing for a code without a small protograph. */
bool tanner_pick_by_protograph(tanner_picks *picks, tanner_error *err)
{
    const tanner_code *code = picks->design->code;
    const bool stream = tanner_code_is_convolutional(code);
    tanner_adjacency circulants = {0};
    chooser c = {.picks = picks, .base = stream ? picks->graph : &circulants};
    bool ok = stream || tanner_adjacency_of_protograph(&circulants, code, "", err);
    const size_t rows = c.base->checks, columns = c.base->vars;
    if (ok && rows < columns && pow((double)columns, 2) * (double)c.base->edges <= MOST_WORK) {
        tanner_pool pool = {0};
        c.analysis = tanner_protograph_exit_create(rows, columns, &pool, err);
        c.edges = tanner_pool_alloc(&pool, rows, columns, err);
        c.punctured = tanner_pool_alloc(&pool, columns, 1, err);
        ok = !pool.failed && choose(&c, err);
        tanner_pool_free(&pool);
    }
    tanner_pool_free(&circulants.pool);
    return ok;
}
