/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "design/analysis/chain.h"

#include "design/analysis/dual.h"

/* Of a long chain only so many bands are followed. A wave that clears the first few goes on. */
#define FOLLOWED_BANDS 9
#define CLEARED_BANDS 3
#define RESOLUTION_DB 0.004
/* At that distance from the threshold, the wave clears more of a band than this in a sweep. */
#define STUCK 2e-6
#define MOST_SWEEPS 20000

typedef struct {
    const tanner_evolution *evolution;
    const tanner_adjacency *graph;
    bool erasure;
    size_t band, vars, cleared; /* The nodes that are followed, and those that must be decoded. */
    uint32_t *checks;           /* Those that have no other nodes. */
    size_t check_count;
    tanner_dual_table *dual;
    double *sums, *duals;
    double *to_vars, *start; /* The second holds where the last failure got stuck. */
    size_t edges;
} chain;

/* The edges of a check are sorted by their variable nodes. Circulants may repeat one. */
static uint32_t last_var(const tanner_adjacency *graph, size_t check)
{
    return graph->var_of[graph->check_start[check + 1] - 1];
}

size_t tanner_chain_band(const tanner_adjacency *graph)
{
    size_t band = 0;
    for (size_t check = 0; check < graph->checks; check++)
        if (tanner_check_degree(graph, check) > 0)
            band = tanner_max(band, last_var(graph, check) + 1 -
                                        graph->var_of[graph->check_start[check]]);
    return 2 * band <= graph->vars ? band : 0;
}

/* The strength of what the channel says of a node, a share of whose bits is sent. */
static double received(const chain *c, double sent, double esn0)
{
    const double whole = c->erasure ? tanner_from_db(esn0) : tanner_variance_at(esn0);
    if (sent == 0 || sent == 1)
        return sent * whole;
    return c->erasure ? -log(1 + sent * expm1(-whole))
                      : pow(tanner_j_inverse(sent * tanner_j(sqrt(whole))), 2);
}

static void begin(chain *c, double esn0)
{
    const tanner_adjacency *const graph = c->graph;
    for (size_t var = 0; var < c->vars; var++)
        c->sums[var] = received(c, graph->sent[var], esn0);
    double *message = memcpy(c->to_vars, c->start, c->edges * sizeof *c->start);
    for (const uint32_t *check = c->checks; check < c->checks + c->check_count; check++)
        for (size_t e = graph->check_start[*check]; e < graph->check_start[*check + 1]; e++)
            c->sums[graph->var_of[e]] += *message++;
}

/* Updates one check after the other, which ends where flooding does in half the time. */
static void sweep(chain *c)
{
    double *messages = c->to_vars;
    for (const uint32_t *check = c->checks; check < c->checks + c->check_count; check++) {
        const uint32_t *const vars = c->graph->var_of + c->graph->check_start[*check];
        const size_t degree = tanner_check_degree(c->graph, *check);
        double total = 0;
        for (size_t e = 0; e < degree; e++) {
            c->duals[e] = tanner_dual(c->dual, c->sums[vars[e]] - messages[e]);
            total += c->duals[e];
        }
        for (size_t e = 0; e < degree; e++) {
            const double message = tanner_dual(c->dual, total - c->duals[e]);
            c->sums[vars[e]] += message - messages[e];
            messages[e] = message;
        }
        messages += degree;
    }
}

/* The wrong bits to expect among some nodes. */
static double errors_of(const chain *c, size_t first, size_t end)
{
    double sum = 0;
    for (size_t var = first; var < end; var++)
        sum +=
            c->erasure ? exp(-c->sums[var]) : tanner_gaussian_tail(sqrt(fmax(c->sums[var], 0)) / 2);
    return sum;
}

static bool decode(chain *c, double esn0, double done, bool *success, tanner_error *err)
{
    enum { STRIDE = 8 };
    begin(c, esn0);
    double before = INFINITY;
    *success = false;
    for (size_t sweeps = 0; sweeps < MOST_SWEEPS && !*success; sweeps += STRIDE) {
        if (!tanner_task_go_on(c->evolution->design, "following the chain", done, err))
            return false;
        for (size_t i = 0; i < STRIDE; i++)
            sweep(c);
        const double front = errors_of(c, 0, c->cleared),
                     all = front + errors_of(c, c->cleared, c->vars);
        *success = front <= c->evolution->target * (double)c->cleared;
        if (before - all < STRIDE * STUCK * fmin(all, (double)c->band))
            break;
        before = all;
    }
    /* A better channel gets at least as far as this one did. */
    if (!*success)
        memcpy(c->start, c->to_vars, c->edges * sizeof *c->start);
    return true;
}

static bool prepare(chain *c, tanner_pool *pool, tanner_error *err)
{
    const tanner_adjacency *const graph = c->graph;
    c->vars = tanner_min(graph->vars, FOLLOWED_BANDS * c->band);
    c->cleared = c->vars < graph->vars ? CLEARED_BANDS * c->band : c->vars;
    c->checks = tanner_pool_alloc(pool, graph->checks, sizeof *c->checks, err);
    for (uint32_t check = 0; c->checks && check < graph->checks; check++) {
        if (tanner_check_degree(graph, check) > 0 && last_var(graph, check) < c->vars) {
            c->checks[c->check_count++] = check;
            c->edges += tanner_check_degree(graph, check);
        }
    }
    c->dual = tanner_pool_alloc(pool, 1, sizeof *c->dual, err);
    c->sums = tanner_pool_alloc(pool, c->vars, sizeof(double), err);
    c->duals = tanner_pool_alloc(pool, c->edges, sizeof(double), err);
    c->to_vars = tanner_pool_alloc(pool, c->edges, sizeof(double), err);
    c->start = tanner_pool_alloc(pool, c->edges, sizeof(double), err);
    if (!pool->failed)
        tanner_dual_fill(c->dual, c->erasure);
    return !pool->failed;
}

/* The ensemble's threshold is a guess that the chain's own analysis may not bear out, so the search
 * begins a little above it. */
bool tanner_chain_threshold(const tanner_evolution *evolution, const tanner_adjacency *graph,
                            double limit, double *threshold, tanner_error *err)
{
    chain c = {evolution, graph, evolution->model->setup->channel == TANNER_ON_ERASURE,
               .band = tanner_chain_band(graph)};
    tanner_pool pool = {0};
    bool ok = prepare(&c, &pool, err), found = false;
    double bad = limit, good = *threshold + 1;
    const double turns = fmax(1, log2((good - bad) / RESOLUTION_DB));
    for (int turn = 0; ok && turn < turns; turn++) {
        const double esn0 = (bad + good) / 2;
        bool success = false;
        ok = decode(&c, esn0, pow(turn / turns, 2), &success, err);
        *(success ? &good : &bad) = esn0;
        found |= success;
    }
    *threshold = found ? good : NAN;
    tanner_pool_free(&pool);
    return ok;
}
