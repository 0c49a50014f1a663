/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Simulated annealing over protographs, for the lowest threshold that a fixed amount of work
 * reaches. A trial is one EXIT analysis, which counts the iterations at the present Eb/N0, and
 * Eb/N0 falls as iterations are saved. */
#include "design/protograph/base.h"

#include <math.h>
#include <string.h>

/* Edges for each sent bit, at which a graph gets just the goal's iterations. */
#define USUAL_EDGES 4.0
/* As shares of the work. */
#define FIRST_TEMPERATURE 0.06
#define LAST_TEMPERATURE 0.003
#define DRIFT 0.1
#define WORST_DB 12.0
#define MOST_STARTS 2000
#define MOST_DRAWN_EDGES 20
/* Below this rate, a search starts with columns of degree 1. */
#define CORE_RATE 0.7
/* What a message of the int8 decoder loses of its variance. It matters at low rates, where many
 * messages are hardly larger than a step. */
#define ROUNDING 0.005

typedef struct {
    const tanner_base_goal *goal;
    tanner_protograph_exit *analysis;
    tanner_random *random;
    tanner_base base;
    double ebn0_db, work; /* The work that `base` takes there, where the goal's is 1. */
} search;

static double allowed_iterations(const search *s, const tanner_base *base)
{
    const double edges = (double)tanner_base_edges(base) / (double)s->goal->sent;
    return s->goal->iterations * pow(USUAL_EDGES / edges, s->goal->thrift);
}

/* Infinite where it is well above `most`. */
static double work_of(const search *s, const tanner_base *base, double most)
{
    const tanner_protograph graph = tanner_base_view(base);
    const double allowed = allowed_iterations(s, base);
    return tanner_protograph_effort(s->analysis, &graph, s->ebn0_db, (size_t)(most * allowed) + 1) /
           allowed;
}

/* Moves to the threshold of the present protograph. */
static void retune(search *s)
{
    double bad = -2, good = WORST_DB;
    while (good - bad > 0.001) {
        s->ebn0_db = (bad + good) / 2;
        *(work_of(s, &s->base, 1) > 1 ? &bad : &good) = s->ebn0_db;
    }
    s->ebn0_db = good;
    s->work = fmin(work_of(s, &s->base, 1), 1);
}

static size_t root_of(const uint8_t *joined, size_t row)
{
    while (joined[row] != row)
        row = joined[row];
    return row;
}

/* Finds the rows that have a column of degree 1. False if a row has two, or one is punctured. */
static bool find_outer_rows(const tanner_base *base, const uint32_t *degree, uint64_t *outer)
{
    for (size_t c = 0; c < base->columns; c++) {
        for (size_t r = 0; degree[c] == 1 && r < base->rows; r++) {
            if (base->edges[r][c] && (base->punctured[c] || (*outer >> r & 1)))
                return false;
            *outer |= (uint64_t)base->edges[r][c] << r;
        }
    }
    return true;
}

/* What keeps the floor low: without the rows that have a column of degree 1, every other column
 * keeps two edges, and those with just two form no cycle (Divsalar, Dolinar, Jones and Andrews,
 * "Capacity-approaching protograph codes"). */
static bool has_sound_core(const tanner_base *base, const tanner_base_goal *goal)
{
    uint32_t degree[TANNER_BASE_MOST] = {0};
    uint8_t joined[TANNER_BASE_MOST];
    for (size_t r = 0; r < base->rows; r++) {
        uint32_t weight = 0;
        for (size_t c = 0; c < TANNER_BASE_MOST; c++) {
            degree[c] += base->edges[r][c];
            weight += base->edges[r][c];
        }
        /* A check on one bit would only make it a constant. */
        if (weight < 2)
            return false;
        joined[r] = r;
    }
    uint64_t outer = 0;
    if (!find_outer_rows(base, degree, &outer))
        return false;
    size_t stairs = 0;
    for (size_t c = 0; c < base->columns; c++) {
        if (degree[c] == 1)
            continue;
        size_t inner = 0, ends[3];
        for (size_t r = 0; r < base->rows && inner < 3; r++)
            for (size_t i = 0; i < base->edges[r][c] && inner < 3 && !(outer >> r & 1); i++)
                ends[inner++] = root_of(joined, r);
        if (inner < 2 || (inner == 2 && ends[0] == ends[1]) || degree[c] > goal->most_degree)
            return false;
        if (inner == 2)
            joined[ends[0]] = ends[1];
        stairs += degree[c] == 2;
    }
    return (double)stairs <= goal->stairs * (double)(base->rows - __builtin_popcountll(outer));
}

static bool is_usable(const tanner_base *base, const tanner_base_goal *goal)
{
    uint32_t parity_of_row[TANNER_BASE_MOST];
    return tanner_base_shows_sign(base) && tanner_base_match(base, goal->block, parity_of_row);
}

typedef struct {
    size_t row, column;
} cell;

static cell any_cell(const tanner_base *base, tanner_random *random)
{
    const size_t index = tanner_random_below(random, (size_t)base->rows * base->columns);
    return (cell){index / base->columns, index % base->columns};
}

static cell any_edge(const tanner_base *base, tanner_random *random)
{
    for (;;) {
        const cell at = any_cell(base, random);
        if (base->edges[at.row][at.column])
            return at;
    }
}

/* Adds an edge, takes one away, moves one along its row or its column, or lets two exchange their
 * rows. False if it cannot. */
static bool change(const search *s, tanner_base *base)
{
    enum { ADD, REMOVE, ALONG_ROW, ALONG_COLUMN, EXCHANGE, KINDS };
    const size_t kind = tanner_random_below(s->random, KINDS), most = s->goal->most_parallel;
    const cell from = any_edge(base, s->random), other = any_edge(base, s->random);
    const bool along_row = kind == ALONG_ROW;
    uint8_t *const to =
        &base->edges[along_row ? from.row : other.row][along_row ? other.column : from.column];
    uint8_t *const back = &base->edges[from.row][other.column];
    if (kind != REMOVE &&
        (*to == most || (kind != ADD && to == &base->edges[from.row][from.column])))
        return false;
    if (kind == EXCHANGE && (*back == most || from.column == other.column))
        return false;
    base->edges[from.row][from.column] -= kind != ADD;
    *to += kind != REMOVE;
    base->edges[other.row][other.column] -= kind == EXCHANGE;
    *back += kind == EXCHANGE;
    return true;
}

static void add_edge(search *s, size_t row, size_t column)
{
    s->base.edges[row][column] += s->base.edges[row][column] < s->goal->most_parallel;
}

/* Joins a row to one of the first columns that has room for it, if it finds any. */
static void hang_row(search *s, size_t row, size_t columns)
{
    for (size_t i = 0; i < MOST_DRAWN_EDGES; i++) {
        const size_t column = tanner_random_below(s->random, columns);
        if (tanner_base_degree(&s->base, column) < s->goal->most_degree) {
            add_edge(s, row, column);
            return;
        }
    }
}

/* A core of columns of degree 3, in which each punctured column has a row to begin from. At a low
 * rate further rows hang on it, each with a column of degree 1. */
static void draw(search *s)
{
    const tanner_base_goal *const goal = s->goal;
    tanner_base *const base = &s->base;
    const size_t least = tanner_max(goal->unsent + 1, tanner_divide_up(4, goal->most_parallel));
    const size_t usual = (size_t)((double)goal->message * (1 / CORE_RATE - 1)) + goal->unsent;
    const size_t core =
        tanner_min(base->rows, tanner_max(least, usual) + tanner_random_below(s->random, 2));
    const size_t columns = goal->message + core;
    memset(base->edges, 0, sizeof base->edges);
    for (size_t c = 0; c < columns; c++) {
        const size_t first = c < goal->unsent ? c + 1 : 0;
        if (c < goal->unsent)
            add_edge(s, c, c);
        for (size_t i = 0; i < MOST_DRAWN_EDGES && tanner_base_degree(base, c) < 3; i++)
            add_edge(s, first + tanner_random_below(s->random, core - first), c);
    }
    for (size_t r = core; r < base->rows; r++) {
        add_edge(s, r, goal->message + r);
        hang_row(s, r, columns);
    }
    for (size_t r = core; r < base->rows; r++)
        hang_row(s, r, columns);
}

static bool start(search *s)
{
    s->ebn0_db = WORST_DB;
    for (size_t tries = 0; tries < MOST_STARTS; tries++) {
        draw(s);
        if (has_sound_core(&s->base, s->goal) && is_usable(&s->base, s->goal) &&
            work_of(s, &s->base, 1) <= 1) {
            retune(s);
            return true;
        }
    }
    return false;
}

/* Drawing the most work to accept beforehand cuts the analysis of a bad neighbour short. */
static void try_neighbour(search *s, double temperature)
{
    tanner_base tried = s->base;
    for (bool changed = false; !changed || tanner_random_below(s->random, 3) == 0;)
        changed |= change(s, &tried);
    if (!has_sound_core(&tried, s->goal))
        return;
    const double most =
        s->work * (1 - temperature * log((tanner_random_below(s->random, 1000) + 1) / 1000.0));
    const double work = work_of(s, &tried, most);
    if (work > most || !is_usable(&tried, s->goal))
        return;
    s->base = tried;
    s->work = work;
    if (fabs(work - 1) > DRIFT)
        retune(s);
}

bool tanner_base_search(tanner_base *base, const tanner_base_goal *goal, tanner_random *random,
                        const tanner_design *design, tanner_error *err)
{
    search s = {goal, .random = random};
    s.base.columns = goal->sent + goal->unsent;
    s.base.rows = s.base.columns - goal->message;
    memset(s.base.punctured, 1, goal->unsent);
    tanner_pool pool = {0};
    s.analysis = tanner_protograph_exit_create(s.base.rows, s.base.columns, &pool, err);
    bool ok = s.analysis;
    if (ok)
        tanner_protograph_exit_round(s.analysis, ROUNDING);
    double lowest = INFINITY;
    base->rows = 0;
    for (size_t run = 0; ok && run < goal->runs && start(&s); run++) {
        for (size_t step = 0; ok && step < goal->steps; step++) {
            const double done = (double)step / (double)goal->steps;
            try_neighbour(&s, FIRST_TEMPERATURE * pow(LAST_TEMPERATURE / FIRST_TEMPERATURE, done));
            ok = tanner_task_go_on(design, "searching protographs",
                                   ((double)run + done) / (double)goal->runs, err);
        }
        retune(&s);
        if (s.ebn0_db < lowest) {
            lowest = s.ebn0_db;
            *base = s.base;
        }
    }
    tanner_pool_free(&pool);
    return ok;
}
