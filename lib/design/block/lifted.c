/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "design/block/lifted.h"

#include "code/code.h"
#include "code/encode/solver.h"

#include <math.h>
#include <string.h>

#define LEAST_ROWS 3
#define MOST_COPIES 8
#define MOST_PARALLEL_EDGES 3
#define SMALLEST_LIFTING 4
/* Smaller circulants do not fill the decoder's vectors well. */
#define QUICK_CIRCULANT 8
#define MOST_MISFIT 0.15
#define STEPS_PER_COLUMN 600
/* Codes with more message bits need a larger core for their distance. */
#define LONG_MESSAGE 1500
#define SHORT_MESSAGE 150

/* A longer code is better served by a narrower tunnel and by higher degrees. The numbers are fitted
 * to simulations at a frame error rate of 1e-4, with the default decoder. */
static tanner_base_goal goal_for(size_t k, size_t message, size_t sent, size_t copies, bool unsent)
{
    /* Three edges among three copies are a block of ones, which is singular for all shifts. */
    const size_t parallel = copies == 3 ? 2 : tanner_min(copies, MOST_PARALLEL_EDGES);
    const double degree = (9 + (double)sent / (double)message) * pow((double)k / 1000, 0.13);
    return (tanner_base_goal){.message = message,
                              .sent = sent,
                              .unsent = unsent ? tanner_divide_up(message, 5) : 0,
                              .most_parallel = parallel,
                              .most_degree = (size_t)ceil(degree),
                              .stairs = 0.5,
                              .iterations = fmin(7 * pow((double)k, 0.25), 70),
                              .thrift = 0.3,
                              .runs = 1,
                              .steps = STEPS_PER_COLUMN * sent,
                              .block = true};
}

/* How far a plan is from the shape that serves best. */
static double demerit(const tanner_block_plan *plan)
{
    const tanner_base_goal *const goal = &plan->goal;
    const size_t copies = plan->lifting.copies, factor = copies * plan->lifting.shifts;
    const size_t rows = goal->sent - goal->message, columns = goal->sent + goal->unsent;
    const double n = (double)plan->n, rate = (double)plan->k / n;
    const double misfit = (double)(goal->message * factor - plan->k) / (double)plan->k +
                          (double)(plan->n - plan->k - rows * factor) / n;
    if (rows < LEAST_ROWS || rows * goal->most_parallel < 4 || columns > TANNER_BASE_MOST ||
        columns * copies > TANNER_MAX_STREAM_COLUMNS || misfit > MOST_MISFIT)
        return INFINITY;
    const bool is_long = plan->k > LONG_MESSAGE;
    const double sent = fmax(16, 4 / fmin(rate, 1 - rate)) * (is_long ? 1.3 : 1);
    const double usual_copies = is_long ? 4 : plan->k > SHORT_MESSAGE ? 2 : 1;
    const double shape =
        fabs(log((double)goal->sent / sent)) + fabs(log((double)copies / usual_copies)) / 2;
    const bool is_slow = plan->circulant < tanner_min(QUICK_CIRCULANT, plan->lifting.shifts);
    return shape + (misfit > 0 ? 1 + 25 * misfit : 0) + 2 * is_slow + 2 * (plan->circulant == 1);
}

bool tanner_plan_block(tanner_block_plan *plan, size_t n, size_t k, size_t circulant, bool unsent)
{
    double least = INFINITY;
    const size_t step = tanner_max(circulant, 1);
    for (size_t copies = 1; copies <= MOST_COPIES; copies++) {
        for (size_t z = tanner_round_up(SMALLEST_LIFTING, step); z * copies <= n - k; z += step) {
            const size_t message = tanner_divide_up(k, z * copies);
            const tanner_block_plan tried = {
                n,
                k,
                circulant ? circulant : tanner_gcd(z, tanner_gcd(n, k)),
                goal_for(k, message, message + (n - k) / (z * copies), copies, unsent),
                {copies, z, 6, true}};
            if (demerit(&tried) < least) {
                least = demerit(&tried);
                *plan = tried;
            }
        }
    }
    return isfinite(least);
}

static bool can_solve(const tanner_graph *graph, bool *solved, tanner_error *err)
{
    const size_t z = graph->z;
    tanner_solver solver = {0};
    uint8_t *const parity = tanner_alloc(graph->columns, z, err);
    if (parity)
        memset(parity + (graph->columns - graph->rows) * z, 1, graph->rows * z);
    const bool ok = parity && tanner_solver_init(&solver, graph, parity, err);
    *solved = solver.solved;
    tanner_pool_free(&solver.pool);
    tanner_free(parity);
    return ok;
}

/* Each large circulant is cut into `pieces` by `pieces` small ones, by the remainders of its
 * offsets. The message, the sent parity and the unsent parity each keep their own range of columns.
 */
typedef struct {
    const tanner_block_plan *plan;
    const tanner_graph *whole;
    size_t pieces, message, sent; /* The last two count columns of `whole`. */
    size_t dropped, added;        /* Message columns and rows, of small circulants. */
} fitting;

/* SIZE_MAX for a message column that is dropped. The pieces of one column lie far apart, so the
 * drops fall evenly on all. */
static size_t column_of(const fitting *f, size_t column, size_t piece)
{
    const size_t kept = f->message * f->pieces - f->dropped;
    if (column < f->message)
        return piece * f->message + column < kept ? piece * f->message + column : SIZE_MAX;
    if (column < f->sent)
        return kept + piece * (f->sent - f->message) + column - f->message;
    return f->plan->n / f->plan->circulant + piece * (f->whole->columns - f->sent) + column -
           f->sent;
}

/* A check is added by splitting another in two, with a new column of degree 2 between the halves.
 * That shortens no cycle and lightens no codeword. */
static void add_row(const fitting *f, size_t row, tanner_entries *entries)
{
    const tanner_graph *const whole = f->whole;
    const size_t piece = row / whole->rows, from = row % whole->rows, z = f->plan->circulant;
    const size_t second = whole->rows * f->pieces + row;
    const bool splits = row < f->added;
    for (size_t t = whole->row_start[from]; t < whole->row_start[from + 1]; t++) {
        const size_t offset = piece + whole->terms[t].shift;
        const size_t column = column_of(f, whole->terms[t].column, offset % f->pieces);
        if (column != SIZE_MAX)
            tanner_entries_add(entries, splits && t % 2 ? second : row, column,
                               offset / f->pieces % z);
    }
    if (splits) {
        tanner_entries_add(entries, row, f->plan->n / z - 1 - row, 0);
        tanner_entries_add(entries, second, f->plan->n / z - 1 - row, 0);
    }
}

static tanner_code *fit(const tanner_block_plan *plan, const tanner_graph *whole, tanner_error *err)
{
    const size_t z = plan->circulant, copies = plan->lifting.copies;
    fitting f = {plan, whole, whole->z / z, plan->goal.message * copies, plan->goal.sent * copies,
                 0,    0};
    f.dropped = f.message * f.pieces - plan->k / z;
    f.added = (plan->n - plan->k) / z - (f.sent - f.message) * f.pieces;
    const size_t rows = whole->rows * f.pieces, unsent = (whole->columns - f.sent) * whole->z;
    tanner_entries entries = {z, rows + f.added, (plan->n + unsent) / z, .err = err};
    for (size_t row = 0; row < rows; row++)
        add_row(&f, row, &entries);
    tanner_draft draft = {.label = "design", .known_rank = (rows + f.added) * z};
    if (unsent)
        tanner_column_set_add(&draft.punctured, plan->n, unsent, err);
    return tanner_draft_finish(&draft, tanner_graph_build(&draft.graph, &entries, draft.label),
                               err);
}

bool tanner_lift_block(tanner_code **made, const tanner_block_plan *plan, const tanner_base *base,
                       tanner_random *random, const tanner_design *design, tanner_error *err)
{
    tanner_entries entries = {.err = err};
    tanner_graph whole = {0};
    uint8_t punctured[TANNER_MAX_STREAM_COLUMNS];
    bool solved = false;
    const bool ok =
        tanner_base_lift(base, &plan->lifting, &entries, punctured, random, design, err) &&
        tanner_graph_build(&whole, &entries, "design") && can_solve(&whole, &solved, err);
    *made = ok && solved ? fit(plan, &whole, err) : NULL;
    tanner_graph_free(&whole);
    return ok && (*made || !solved);
}
