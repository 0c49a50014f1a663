/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Simulated annealing over protographs, for the lowest threshold that a fixed amount of work
 * reaches. A denser graph gets fewer iterations, so speed counts too. */
#include "design/convolutional/base.h"

#include <math.h>
#include <string.h>

/* Edge updates of flooding for each sent bit. */
#define WORK 400
#define MOST_PARALLEL_EDGES 3
#define RUNS 8
#define STEPS 20000
/* In dB. */
#define FIRST_TEMPERATURE 0.04
#define LAST_TEMPERATURE 0.003
#define PRECISION 0.002
#define WORST 12.0

typedef struct {
    tanner_protograph_exit *analysis;
    tanner_random *random;
    tanner_base base, best;
    double now, lowest; /* The thresholds of `base` and `best`. */
} search;

static bool converges(const search *s, const tanner_base *base, double ebn0_db)
{
    const tanner_protograph graph = tanner_base_view(base);
    const size_t most = WORK * (size_t)(base->columns - 1) / tanner_base_edges(base);
    return isfinite(tanner_protograph_effort(s->analysis, &graph, ebn0_db, most));
}

/* Goes on from `base`, which converges at `high`. Its threshold is mostly just below that. */
static void accept(search *s, const tanner_base *base, double high)
{
    int steps = 8;
    for (; converges(s, base, high - steps * PRECISION); steps *= 2)
        high -= steps * PRECISION;
    while ((steps /= 2) > 0)
        high -= converges(s, base, high - steps * PRECISION) ? steps * PRECISION : 0;
    s->base = *base;
    s->now = high;
    if (high < s->lowest) {
        s->best = *base;
        s->lowest = high;
    }
}

static size_t root_of(const uint8_t *joined, size_t row)
{
    while (joined[row] != row)
        row = joined[row];
    return row;
}

/* What keeps the floor low: without the rows that have a column of degree 1, every other column
 * keeps two edges, and those with just two form no cycle (Divsalar, Dolinar, Jones and Andrews,
 * "Capacity-approaching protograph codes"). */
static bool has_sound_core(const tanner_base *base)
{
    uint64_t outer_rows = 0, leaves = 0;
    for (size_t c = 0; c < base->columns; c++) {
        const bool is_leaf = tanner_base_degree(base, c) == 1;
        if (is_leaf && base->punctured[c])
            return false;
        for (size_t r = 0; is_leaf && r < base->rows; r++) {
            if (base->edges[r][c] && (outer_rows >> r & 1))
                return false;
            outer_rows |= (uint64_t)base->edges[r][c] << r;
        }
        leaves |= (uint64_t)is_leaf << c;
    }
    uint8_t joined[TANNER_BASE_MOST];
    for (size_t r = 0; r < base->rows; r++)
        joined[r] = r;
    for (size_t c = 0; c < base->columns; c++) {
        size_t degree = 0, ends[3];
        for (size_t r = 0; r < base->rows; r++)
            for (size_t i = 0; i < base->edges[r][c] && degree < 3 && !(outer_rows >> r & 1); i++)
                ends[degree++] = root_of(joined, r);
        if (!(leaves >> c & 1) && (degree < 2 || (degree == 2 && ends[0] == ends[1])))
            return false;
        if (degree == 2)
            joined[ends[0]] = ends[1];
    }
    return true;
}

static bool is_sound(const tanner_base *base)
{
    uint32_t parity_of_row[TANNER_BASE_MOST];
    return has_sound_core(base) && tanner_base_shows_sign(base) &&
           tanner_base_match(base, parity_of_row);
}

/* Adds an edge, takes one away, or moves one along its row or its column. False if it cannot. */
static bool change(tanner_base *base, tanner_random *random)
{
    enum { ADD, REMOVE, ALONG_ROW, ALONG_COLUMN, KINDS };
    const size_t kind = tanner_random_below(random, KINDS);
    size_t r = tanner_random_below(random, base->rows),
           c = tanner_random_below(random, base->columns);
    uint8_t *const from = &base->edges[r][c];
    r = kind == ALONG_COLUMN ? tanner_random_below(random, base->rows) : r;
    c = kind == ALONG_ROW ? tanner_random_below(random, base->columns) : c;
    uint8_t *const to = &base->edges[r][c];
    if ((kind != ADD && *from == 0) || (kind != REMOVE && *to == MOST_PARALLEL_EDGES) ||
        (kind >= ALONG_ROW && from == to))
        return false;
    *from -= kind != ADD;
    *to += kind != REMOVE;
    return true;
}

/* Columns of degree 3, and a punctured one that leaves the first row a way to begin. */
static void start(search *s, tanner_base base)
{
    do {
        memset(base.edges, 0, sizeof base.edges);
        for (size_t r = 0; r < base.rows; r++)
            base.edges[r][0] = r == 0 ? 1 : 1 + tanner_random_below(s->random, 2);
        for (size_t c = 1; c < base.columns; c++)
            for (size_t i = 0; i < 3; i++)
                base.edges[tanner_random_below(s->random, base.rows)][c]++;
    } while (!is_sound(&base) || !converges(s, &base, WORST));
    accept(s, &base, WORST);
}

/* Drawing the worst threshold to accept beforehand leaves most candidates one trial. */
static void try_neighbour(search *s, double done)
{
    tanner_base tried = s->base;
    while (!change(&tried, s->random) || tanner_random_below(s->random, 2)) {
    }
    const double temperature = FIRST_TEMPERATURE * pow(LAST_TEMPERATURE / FIRST_TEMPERATURE, done);
    const double allowed =
        s->now - temperature * log((tanner_random_below(s->random, 1000) + 1) / 1000.0);
    if (is_sound(&tried) && converges(s, &tried, allowed))
        accept(s, &tried, allowed);
}

bool tanner_base_search(tanner_base *base, size_t message, size_t sent, tanner_random *random,
                        const tanner_design *design, tanner_error *err)
{
    const tanner_base empty = {.rows = sent + 1 - message, .columns = sent + 1, .punctured = {1}};
    tanner_pool pool = {0};
    search s = {.analysis = tanner_protograph_exit_create(empty.rows, empty.columns, &pool, err),
                .random = random,
                .lowest = INFINITY};
    bool ok = s.analysis;
    for (size_t step = 0; ok && step < RUNS * STEPS; step++) {
        if (step % STEPS == 0)
            start(&s, empty);
        try_neighbour(&s, (double)(step % STEPS) / STEPS);
        ok = tanner_task_go_on(design, "searching protographs", (double)step / (RUNS * STEPS), err);
    }
    tanner_pool_free(&pool);
    *base = s.best;
    return ok;
}
