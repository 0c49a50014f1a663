/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Grows a matrix whose base is drawn from the ensemble that the analysis of degrees assumes.
 *
 * A staircase gives each check node two variable nodes of degree 2, and edge growth joins the check
 * nodes of high degree to each other. Where the check degrees differ widely, as in a code for a
 * front end, that can cost 2 dB. So here the edges meet their rows at random, and growth only
 * chooses the shifts. */
#include "design/block/build.h"

#include "code/code.h"

#define MOST_SWAPS 100
#define ENOUGH_WEIGHT ((size_t)18)
/* Draws to choose from, and the most bits in all of them. */
#define MOST_DRAWS 32
#define MOST_DRAWN_BITS 2000000

typedef struct {
    const tanner_design *design;
    const tanner_outline *outline;
    tanner_peg *peg;
    tanner_random *random;
    size_t girth, grown;
    bool fits;
    uint32_t *start;        /* The first edge of each column. */
    uint32_t *row, *column; /* The ends of each edge. */
    uint8_t *wanted;        /* For each row. */
    tanner_error *err;
} ensemble;

/* Whether another edge of the same column has this row. */
static bool is_taken(const ensemble *e, size_t edge, uint32_t row)
{
    for (size_t other = e->start[e->column[edge]]; other < e->start[e->column[edge] + 1]; other++)
        if (other != edge && e->row[other] == row)
            return true;
    return false;
}

static void swap(ensemble *e, size_t a, size_t b)
{
    const uint32_t row = e->row[a];
    e->row[a] = e->row[b];
    e->row[b] = row;
}

static void draw(ensemble *e)
{
    const tanner_outline *o = e->outline;
    for (uint32_t row = 0, edge = 0; row < o->rows; row++) {
        for (size_t i = 0; i < o->row_degree[row]; i++, edge++) {
            e->row[edge] = row;
            swap(e, edge, tanner_random_below(e->random, edge + 1));
        }
    }
    for (size_t edge = 0; edge < o->edges; edge++) {
        for (int tries = 0; tries < MOST_SWAPS && is_taken(e, edge, e->row[edge]); tries++) {
            const size_t other = tanner_random_below(e->random, o->edges);
            if (!is_taken(e, other, e->row[edge]))
                swap(e, edge, other);
        }
    }
    tanner_peg_restart(e->peg, e->girth);
    e->grown = 0;
    e->fits = true;
}

static bool grow_degree(ensemble *e, uint32_t degree)
{
    const tanner_outline *o = e->outline;
    for (size_t column = o->columns; e->fits && column-- > 0;) {
        if (o->column_degree[column] != degree)
            continue;
        const uint32_t *const rows = e->row + e->start[column];
        for (size_t i = 0; i < degree; i++)
            e->wanted[rows[i]] = 1;
        tanner_peg_assign(e->peg, e->wanted, 1);
        for (size_t i = 0; i < degree; i++)
            e->wanted[rows[i]] = 0;
        e->fits = tanner_peg_complete(e->peg, column, 0);
        e->grown += degree;
        if (!tanner_task_go_on(e->design, "growing edges", (double)e->grown / (double)o->edges,
                               e->err))
            return false;
    }
    return true;
}

/* A cycle of variable nodes of degree 2 is a codeword, whose weight varies widely from one draw to
 * the next. So this leaves the random numbers where the first good draw began, or else the best. To
 * ask for more would favour draws whose variable nodes of degree 2 hang together least, and those
 * converge late. */
static bool choose_draw(ensemble *e)
{
    const tanner_outline *o = e->outline;
    const size_t draws =
        o->z == 1 ? 0 : tanner_min(MOST_DRAWS, MOST_DRAWN_BITS / tanner_max(o->columns * o->z, 1));
    tanner_random best = *e->random;
    size_t longest = 0;
    for (size_t i = 0; i < draws && longest < 2 * ENOUGH_WEIGHT; i++) {
        const tanner_random start = *e->random;
        tanner_code part = {.name = "design"}; /* Cycles need only the graph. */
        size_t girth = 0;
        uint64_t cycles = 0;
        draw(e);
        const bool ok = grow_degree(e, 2) &&
                        (e->grown == 0 || (tanner_peg_graph(e->peg, 0, NULL, &part.graph, e->err) &&
                                           tanner_code_girth(&part, &girth, &cycles, e->err)));
        tanner_graph_free(&part.graph);
        if (!ok)
            return false;
        if (e->fits && (girth == 0 || girth > longest)) {
            longest = girth ? girth : SIZE_MAX;
            best = start;
        }
    }
    *e->random = best;
    return true;
}

static bool grow(ensemble *e)
{
    const tanner_outline *o = e->outline;
    uint32_t largest = 0;
    for (uint32_t column = 0; column < o->columns; column++) {
        e->start[column + 1] = e->start[column] + o->column_degree[column];
        for (size_t edge = e->start[column]; edge < e->start[column + 1]; edge++)
            e->column[edge] = column;
        largest = tanner_max(largest, o->column_degree[column]);
    }
    bool ok = choose_draw(e);
    draw(e);
    for (uint32_t degree = 2; ok && degree <= largest; degree++)
        ok = grow_degree(e, degree);
    return ok;
}

bool tanner_grow_ensemble(const tanner_design *design, const tanner_outline *outline,
                          tanner_peg *peg, size_t girth, tanner_random *random, bool *fits,
                          tanner_error *err)
{
    ensemble e = {design, outline, peg, random, girth, .err = err};
    tanner_pool pool = {0};
    e.start = tanner_pool_alloc(&pool, outline->columns + 1, sizeof *e.start, err);
    e.row = tanner_pool_alloc(&pool, outline->edges, sizeof *e.row, err);
    e.column = tanner_pool_alloc(&pool, outline->edges, sizeof *e.column, err);
    e.wanted = tanner_pool_alloc(&pool, outline->rows, 1, err);
    const bool ok = !pool.failed && grow(&e);
    *fits = e.fits;
    tanner_pool_free(&pool);
    return ok;
}
