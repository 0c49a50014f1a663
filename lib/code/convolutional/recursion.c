/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Row reduction over GF(2)[D] until the part without delay is triangular. Where two rows have the
 * same leading column, the longer row is changed, so that no degree grows and the work ends. */
#include "code/convolutional/recursion.h"

#include "base/error.h"
#include "code/matrix/gf2.h"
#include "code/matrix/matrix.h"

#define MOST_WORDS ((size_t)1 << 22)
#define MOST_WORK ((uint64_t)1 << 32)

/* For each power of D below `length`, the set of columns that have it. */
typedef struct {
    uint64_t *powers;
    size_t length;
} dense_row;

typedef struct {
    size_t columns, words;
    uint32_t order[TANNER_MAX_STREAM_COLUMNS]; /* Columns, the least wanted for parity first. */
    dense_row led_by[TANNER_MAX_STREAM_COLUMNS];
    uint64_t work;
} reducer;

static bool is_empty(const uint64_t *set, size_t words)
{
    for (size_t w = 0; w < words; w++)
        if (set[w])
            return false;
    return true;
}

/* Drops empty powers at both ends, which at the low end divides by D. */
static void trim(dense_row *row, size_t words)
{
    while (row->length && is_empty(row->powers + (row->length - 1) * words, words))
        row->length--;
    for (; row->length && is_empty(row->powers, words); row->length--)
        row->powers += words;
}

static bool insert(reducer *r, dense_row row, tanner_error *err)
{
    for (trim(&row, r->words); row.length; trim(&row, r->words)) {
        size_t lead = r->columns - 1;
        while (lead && !tanner_bit(row.powers, r->order[lead]))
            lead--;
        dense_row *held = &r->led_by[r->order[lead]];
        if (!held->length || held->length > row.length) {
            const dense_row other = *held;
            *held = row;
            row = other;
        }
        if (!row.length)
            break;
        tanner_add_words(row.powers, held->powers, held->length * r->words);
        r->work += held->length * r->words + r->columns;
        if (r->work > MOST_WORK)
            return tanner_fail(err, "H(D) takes too long to bring into the form of a shift "
                                    "register; write it so that its terms without delay form "
                                    "independent rows");
    }
    return true;
}

static bool collect(const reducer *r, tanner_recursion *recursion, uint8_t *parity,
                    tanner_error *err)
{
    tanner_entries entries = {1, 0, (uint32_t)r->columns, .err = err};
    for (size_t i = 0; i < r->columns; i++) {
        const dense_row *row = &r->led_by[r->order[i]];
        parity[r->order[i]] = row->length > 0;
        if (!row->length)
            continue;
        for (size_t w = 0; w < row->length * r->words; w++)
            for (uint64_t set = row->powers[w]; set; set &= set - 1)
                tanner_entries_add(&entries, entries.rows, w % r->words * 64 + __builtin_ctzll(set),
                                   w / r->words);
        if (entries.list.count > MOST_WORDS) {
            tanner_free(entries.list.items);
            return tanner_fail(err,
                               "the shift register of H(D) has more than %zu taps; use "
                               "fewer terms or shorter delays",
                               MOST_WORDS);
        }
        recursion->solved[entries.rows++] = r->order[i];
    }
    return tanner_graph_build(&recursion->graph, &entries, "");
}

bool tanner_recursion_init(tanner_recursion *recursion, const tanner_graph *graph, uint8_t *parity,
                           tanner_error *err)
{
    reducer r = {.columns = graph->columns, .words = tanner_words(graph->columns)};
    size_t ordered = 0, powers = 0;
    for (int preferred = 0; preferred < 2; preferred++)
        for (uint32_t column = 0; column < graph->columns; column++)
            if (parity[column] == preferred)
                r.order[ordered++] = column;
    recursion->solved = tanner_alloc(graph->rows, sizeof *recursion->solved, err);
    if (!recursion->solved)
        return false;
    if (graph->period > 1)
        return tanner_recursion_of_phases(recursion, graph, r.order, parity, err);
    for (size_t row = 0; row < graph->rows; row++)
        powers += tanner_graph_row_length(graph, row);
    if ((uint64_t)powers * r.words > MOST_WORDS)
        return tanner_fail(err,
                           "the longest delays of the rows add up to about %zu; with %zu columns "
                           "the limit is %zu",
                           powers, r.columns, MOST_WORDS / r.words);

    uint64_t *storage = tanner_alloc(powers, r.words * sizeof *storage, err), *next = storage;
    bool ok = storage;
    for (size_t i = 0; ok && i < graph->rows; i++) {
        const dense_row row = {next, tanner_graph_row_length(graph, i)};
        for (size_t t = graph->row_start[i]; t < graph->row_start[i + 1]; t++)
            tanner_flip(next + graph->terms[t].shift * r.words, graph->terms[t].column);
        next += row.length * r.words;
        ok = insert(&r, row, err);
    }
    ok = ok && collect(&r, recursion, parity, err);
    tanner_free(storage);
    return ok;
}

void tanner_recursion_free(tanner_recursion *recursion)
{
    tanner_graph_free(&recursion->graph);
    tanner_free(recursion->solved);
}

size_t tanner_state_size(const tanner_recursion *recursion)
{
    const tanner_graph *const graph = &recursion->graph;
    size_t size = 0;
    for (size_t row = 0; row < graph->rows; row++) {
        const size_t phase = row / tanner_instant_rows(graph);
        const size_t longest = tanner_graph_row_length(graph, row) - 1;
        size += tanner_divide_up(longest - tanner_min(longest, phase), graph->period);
    }
    return size;
}
