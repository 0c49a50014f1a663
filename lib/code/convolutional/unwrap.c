/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Unwrapping a block code, after Jimenez Felstrom and Zigangirov. Rows and columns are dealt out to
 * the T instants of a period, and a one whose row is at instant r and column at s gets the delay
 * (r - s) mod T. The endless graph then covers that of the block code, with the same degrees and no
 * shorter cycles.
 *
 * Each row is first matched with a column of its own, and goes to that column's instant. That gives
 * every check a parity bit without delay. */
#include "code/code.h"

#include "base/memory.h"

#include <stdio.h>

#define NONE UINT32_MAX
/* Ones that the matching may look at; some seconds. */
#define MOST_STEPS ((uint64_t)1 << 31)

/* The order of the columns in an instant. */
enum { UNSENT_MESSAGE, SENT_MESSAGE, SENT_PARITY, UNSENT_PARITY, KINDS };

typedef struct {
    uint32_t row; /* The row that is matched with the column. */
    uint32_t seen_by, came_from;
    uint32_t instant, index;
    bool barred;
} column_state;

typedef struct {
    const tanner_code *code;
    tanner_graph plain;
    column_state *columns;
    uint32_t *column_of, *queue; /* For each row. */
    uint32_t searches;
    uint64_t steps;
} unwrapper;

/* Finds the shortest augmenting path: rows that each move on, the last to a free column. */
static void match_row(unwrapper *u, uint32_t root)
{
    u->searches++;
    u->queue[0] = root;
    for (size_t head = 0, count = 1; head < count; head++) {
        const uint32_t row = u->queue[head];
        for (size_t t = u->plain.row_start[row + 1]; t-- > u->plain.row_start[row]; u->steps++) {
            uint32_t column = u->plain.terms[t].column;
            column_state *const next = &u->columns[column];
            if (next->barred || next->seen_by == u->searches)
                continue;
            next->seen_by = u->searches;
            next->came_from = row;
            if (next->row != NONE) {
                u->queue[count++] = next->row;
                continue;
            }
            while (column != NONE) {
                const uint32_t taker = u->columns[column].came_from, left = u->column_of[taker];
                u->columns[column].row = taker;
                u->column_of[taker] = column;
                column = left;
            }
            return;
        }
    }
}

/* Only redundant rows need a column of the message. */
static bool match(unwrapper *u, tanner_error *err)
{
    for (size_t column = 0; column < u->plain.columns; column++)
        u->columns[column].row = NONE;
    for (size_t row = 0; row < u->plain.rows; row++)
        u->column_of[row] = NONE;
    for (int pass = 0; pass < 2; pass++) {
        for (size_t i = 0; i < u->code->k; i++)
            u->columns[u->code->info[i]].barred = pass == 0;
        for (uint32_t row = 0; row < u->plain.rows; row++) {
            if (u->column_of[row] == NONE)
                match_row(u, row);
            if (u->steps > MOST_STEPS)
                return tanner_fail(err, "the matrix is too large to unwrap");
            if (pass == 1 && u->column_of[row] == NONE)
                return tanner_fail(err,
                                   "row %u is left without a column of its own, so it cannot be "
                                   "unwrapped; remove empty and redundant rows",
                                   row);
        }
    }
    return true;
}

static size_t kind_of(const unwrapper *u, size_t column)
{
    const bool sent = tanner_code_sends(u->code, column);
    if (u->columns[column].row == NONE)
        return sent ? SENT_MESSAGE : UNSENT_MESSAGE;
    return sent ? SENT_PARITY : UNSENT_PARITY;
}

/* Finds the longest period that gives all instants the same kinds of column, and deals them out.
 * `starts` receives the first index of each kind in an instant, and then the number of columns
 * there. */
static bool deal(unwrapper *u, uint32_t *period, uint32_t starts[KINDS + 1], tanner_error *err)
{
    uint32_t counts[KINDS] = {0}, dealt[KINDS] = {0};
    for (size_t column = 0; column < u->plain.columns; column++)
        counts[kind_of(u, column)]++;
    uint32_t t = TANNER_MAX_PERIOD;
    while (counts[0] % t || counts[1] % t || counts[2] % t || counts[3] % t)
        t--;
    if (t == 1 || u->plain.columns / t > TANNER_MAX_STREAM_COLUMNS)
        return tanner_fail(
            err,
            "%u rows and %u columns, %zu of them sent, can be cut into only %u equal "
            "parts; unwrapping needs at least 2, of at most %d columns each",
            u->plain.rows, u->plain.columns, u->code->n, t, TANNER_MAX_STREAM_COLUMNS);
    for (size_t kind = 0; kind < KINDS; kind++)
        starts[kind + 1] = starts[kind] + counts[kind] / t;
    for (size_t column = 0; column < u->plain.columns; column++) {
        const size_t kind = kind_of(u, column);
        u->columns[column].instant = dealt[kind] % t;
        u->columns[column].index = starts[kind] + dealt[kind]++ / t;
    }
    *period = t;
    return true;
}

static bool fill(tanner_draft *draft, unwrapper *u, tanner_error *err)
{
    uint32_t period = 0, starts[KINDS + 1] = {0};
    if (!match(u, err) || !deal(u, &period, starts, err))
        return tanner_error_locate(err, u->code->name, 0);
    const uint32_t k = starts[SENT_PARITY], width = starts[KINDS];
    tanner_entries entries = {1, u->plain.rows, width, .err = err};
    for (size_t row = 0; row < u->plain.rows; row++) {
        const column_state *const own = &u->columns[u->column_of[row]];
        for (size_t t = u->plain.row_start[row]; t < u->plain.row_start[row + 1]; t++) {
            const column_state *const bit = &u->columns[u->plain.terms[t].column];
            /* A parity bit that is still to be found is taken from a period earlier. */
            const bool pending = bit->instant == own->instant && bit->index > own->index;
            const uint32_t delay =
                pending ? period : (own->instant + period - bit->instant) % period;
            const uint32_t check = own->instant * (width - k) + own->index - k;
            tanner_entries_add(&entries, check, bit->index, delay);
        }
    }
    tanner_column_set_add(&draft->punctured, 0, starts[SENT_MESSAGE], err);
    tanner_column_set_add(&draft->punctured, starts[UNSENT_PARITY], width - starts[UNSENT_PARITY],
                          err);
    const bool ok = tanner_graph_build(&draft->graph, &entries, draft->label);
    draft->graph.period = period;
    return ok;
}

tanner_code *tanner_code_unwrap(const tanner_code *code, tanner_error *err)
{
    char label[200];
    snprintf(label, sizeof label, "%.160s unwrapped", code->name);
    tanner_draft draft = {.label = label, .convolutional = true};
    unwrapper u = {.code = code};
    tanner_pool pool = {0};
    bool ok = !code->memory || tanner_fail_at(err, code->name, 0,
                                              "this is a convolutional code already; only a block "
                                              "code can be unwrapped");
    if (ok) {
        u.columns = tanner_pool_alloc(&pool, tanner_code_columns(code), sizeof *u.columns, err);
        u.column_of = tanner_pool_alloc(&pool, tanner_code_checks(code), sizeof *u.column_of, err);
        u.queue = tanner_pool_alloc(&pool, tanner_code_checks(code), sizeof *u.queue, err);
        ok = !pool.failed && tanner_graph_expand(&u.plain, &code->graph, err) &&
             fill(&draft, &u, err);
    }
    tanner_graph_free(&u.plain);
    tanner_pool_free(&pool);
    return tanner_draft_finish(&draft, ok, err);
}
