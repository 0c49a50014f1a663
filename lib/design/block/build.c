/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "design/block/build.h"

#include "code/code.h"
#include "code/encode/solver.h"

#include <string.h>

#define MOST_PARITY_TRIES 300
#define MOST_TRIES 50
#define USUAL_GIRTH_TRIES 6
/* Further tries for the girth begin only below this work, some seconds' worth. */
#define MOST_WORK 3e9

typedef struct {
    const tanner_design *design;
    const tanner_layout *layout;
    tanner_peg *peg;
    tanner_random *random;
    size_t girth, edges;
    bool fits; /* Every edge of this try has found a row, and the parity can be solved. */
    tanner_code *made;
    tanner_error *err;
} builder;

static bool complete(builder *b, size_t column, size_t first_row)
{
    const tanner_outline *o = &b->layout->outline;
    b->fits = b->fits && tanner_peg_complete(b->peg, column, first_row);
    b->edges += o->column_degree[column];
    return tanner_task_go_on(b->design, "growing edges", (double)b->edges / (double)o->edges,
                             b->err);
}

/* The parity columns of a quasi-cyclic code must be independent. Those of a plain matrix need not
 * be, since a few message columns can stand in for the dependent ones. */
static bool check_solvable(builder *b)
{
    const tanner_outline *o = &b->layout->outline;
    if (o->z == 1 || !b->fits)
        return true;
    tanner_graph graph = {0};
    tanner_solver solver = {0};
    uint8_t *all = tanner_alloc(o->rows, o->z, b->err);
    if (all)
        memset(all, 1, o->rows * o->z);
    const bool ok = all && tanner_peg_graph(b->peg, o->columns - o->rows, NULL, &graph, b->err) &&
                    tanner_solver_init(&solver, &graph, all, b->err);
    b->fits = solver.solved;
    tanner_pool_free(&solver.pool);
    tanner_graph_free(&graph);
    tanner_free(all);
    return ok;
}

/* The triangle grows from its tip. Its rows keep room for the message, but offer a little more than
 * the triangle takes, so that its edges are not confined to a band. The farthest rows may make the
 * parity singular every time, so `again` keeps the gap's columns out of some. */
static bool grow_parity(builder *b, bool again)
{
    const tanner_outline *o = &b->layout->outline;
    const size_t first = o->columns - o->rows, tip = first + b->layout->gap;
    size_t edges = 0;
    tanner_peg_restart(b->peg, b->girth);
    b->edges = 0;
    b->fits = true;
    for (size_t column = first; column < o->columns; column++) {
        edges += o->column_degree[column];
        if (column >= tip)
            tanner_peg_connect(b->peg, column, column - tip);
        if (column >= tip && o->column_degree[column] == 2)
            tanner_peg_connect(b->peg, column, column - tip + 1);
    }
    tanner_peg_cap(b->peg, tanner_divide_up(edges, o->rows) + 1);
    for (size_t column = o->columns; column-- > first;) {
        const size_t choices = again ? (o->rows - o->column_degree[column]) / 2 + 1 : 1;
        const size_t first_row =
            column >= tip ? column - tip + 1 : tanner_random_below(b->random, choices);
        if (!complete(b, column, first_row))
            return false;
    }
    return check_solvable(b);
}

/* Without a base matrix, each degree gets a random share of each row, as in the ensemble. */
static bool grow_message(builder *b, const uint8_t *base)
{
    const tanner_outline *o = &b->layout->outline;
    const uint32_t *degree = o->column_degree;
    for (size_t column = o->columns - o->rows, dealt = column; b->fits && column-- > 0;) {
        if (base) {
            tanner_peg_assign(b->peg, base + column, o->columns);
        } else if (column < dealt) {
            while (dealt > 0 && degree[dealt - 1] == degree[column])
                dealt--;
            tanner_peg_deal(b->peg, column + 1 - dealt, degree[column]);
        }
        if (!complete(b, column, 0))
            return false;
    }
    return true;
}

static bool grow(builder *b)
{
    const tanner_outline *o = &b->layout->outline;
    if (b->layout->ensemble)
        return tanner_grow_ensemble(b->design, o, b->peg, b->girth, b->random, &b->fits, b->err);
    b->fits = false;
    for (int tries = 0; !b->fits && tries < MOST_PARITY_TRIES; tries++)
        if (!grow_parity(b, tries > 0))
            return false;
    if (!b->fits || !b->layout->tune)
        return grow_message(b, NULL);
    uint8_t *base = tanner_alloc(o->rows, o->columns, b->err);
    if (base)
        tanner_peg_base(b->peg, base);
    const bool ok =
        base && tanner_tune_base(b->design, o, base, b->random, b->err) && grow_message(b, base);
    tanner_free(base);
    return ok;
}

static tanner_code *make_code(const builder *b, const uint32_t *number)
{
    tanner_draft draft = {.label = "design"};
    return tanner_draft_finish(&draft, tanner_peg_graph(b->peg, 0, number, &draft.graph, b->err),
                               b->err);
}

/* Moves the columns that hold the message to the front. */
static tanner_code *make_systematic(const builder *b, const tanner_code *code)
{
    const size_t n = tanner_code_n(code), k = tanner_code_k(code);
    uint32_t *number = tanner_alloc(n, sizeof *number, b->err);
    for (uint32_t column = 0, info = 0; number && column < n; column++)
        number[column] =
            info < k && code->info[info] == column ? info++ : (uint32_t)k + column - info;
    tanner_code *made = number ? make_code(b, number) : NULL;
    tanner_free(number);
    return made;
}

/* Keeps the grown matrix, unless some of its checks are redundant. */
static bool keep(builder *b)
{
    const tanner_outline *o = &b->layout->outline;
    const size_t k = (o->columns - o->rows) * o->z;
    tanner_code *code = make_code(b, NULL);
    if (code && o->z == 1 && tanner_code_k(code) == k && code->info[k - 1] != k - 1) {
        tanner_code *moved = make_systematic(b, code);
        tanner_code_destroy(code);
        code = moved;
    }
    if (!code)
        return false;
    b->fits = tanner_code_k(code) == k;
    tanner_code_destroy(b->fits ? b->made : code);
    if (b->fits)
        b->made = code;
    return true;
}

bool tanner_build_code(tanner_code **made, const tanner_design *design, const tanner_layout *layout,
                       size_t girth, bool insist, tanner_random *random, tanner_error *err)
{
    tanner_pool pool = {0};
    tanner_peg *const peg = tanner_peg_create(&layout->outline, random, &pool, err);
    builder b = {design, layout, peg, random, girth, .err = err};
    bool ok = b.peg;
    size_t reached = 0;
    for (int tries = 0; ok && tries < MOST_TRIES; tries++) {
        ok = grow(&b);
        if (ok && b.fits && tanner_peg_girth(b.peg) > reached) {
            ok = keep(&b);
            reached = b.fits ? tanner_peg_girth(b.peg) : reached;
        }
        if (reached == girth || (reached && !insist && tries + 1 >= USUAL_GIRTH_TRIES) ||
            (tanner_peg_work(b.peg) > MOST_WORK && (reached || tries >= 2)))
            break;
    }
    tanner_pool_free(&pool);
    if (!ok)
        tanner_code_destroy(b.made);
    *made = ok ? b.made : NULL;
    return ok;
}
