/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The shift register of a periodic code: the checks of each instant are added to each other until
 * their terms without delay are triangular. */
#include "code/convolutional/recursion.h"

#include "base/error.h"
#include "code/matrix/gf2.h"
#include "code/matrix/matrix.h"

#include <string.h>

#define WORDS (TANNER_MAX_STREAM_COLUMNS / 64)

typedef struct {
    uint64_t present[WORDS]; /* Its columns without delay. */
    uint64_t rows[WORDS];    /* The checks of the instant that it is the sum of. */
} sum;

/* Fills in `led_by`, in the order of the columns, and tells whether the checks were independent. */
static bool reduce(const tanner_graph *graph, size_t phase, const uint32_t *order, sum *led_by)
{
    memset(led_by, 0, graph->columns * sizeof *led_by);
    for (size_t i = 0; i < tanner_instant_rows(graph); i++) {
        const size_t row = tanner_first_row(graph, phase) + i;
        sum next = {0};
        tanner_flip(next.rows, i);
        for (size_t t = graph->row_start[row]; t < graph->row_start[row + 1]; t++)
            if (graph->terms[t].shift == 0)
                tanner_flip(next.present, graph->terms[t].column);
        for (size_t lead = graph->columns;;) {
            if (lead-- == 0)
                return false;
            if (!tanner_bit(next.present, order[lead]))
                continue;
            if (!tanner_bit(led_by[lead].present, order[lead])) {
                led_by[lead] = next;
                break;
            }
            tanner_add_words(next.present, led_by[lead].present, WORDS);
            tanner_add_words(next.rows, led_by[lead].rows, WORDS);
        }
    }
    return true;
}

static bool add_sum(tanner_entries *entries, const tanner_graph *graph, size_t phase, const sum *s,
                    tanner_error *err)
{
    for (size_t i = 0; i < tanner_instant_rows(graph); i++) {
        const size_t row = tanner_first_row(graph, phase) + i;
        for (size_t t = graph->row_start[row];
             tanner_bit(s->rows, i) && t < graph->row_start[row + 1]; t++)
            tanner_entries_add(entries, entries->rows, graph->terms[t].column,
                               graph->terms[t].shift);
    }
    entries->rows++;
    return entries->list.count <= TANNER_MAX_ONES ||
           tanner_fail(err, "the shift register has more than %d taps; use fewer terms",
                       TANNER_MAX_ONES);
}

bool tanner_recursion_of_phases(tanner_recursion *recursion, const tanner_graph *graph,
                                const uint32_t *order, uint8_t *parity, tanner_error *err)
{
    tanner_entries entries = {1, 0, graph->columns, .err = err};
    sum *const led_by = tanner_alloc(graph->columns, sizeof *led_by, err);
    bool ok = led_by;
    for (size_t phase = 0; ok && phase < graph->period; phase++) {
        ok = reduce(graph, phase, order, led_by) ||
             tanner_fail(err,
                         "at instant %zu of the period the terms without delay are not "
                         "independent; give each check a parity bit of its own instant",
                         phase);
        for (size_t lead = 0; ok && lead < graph->columns; lead++) {
            const uint32_t column = order[lead];
            const bool leads = tanner_bit(led_by[lead].present, column);
            if (phase > 0 && leads != parity[column])
                ok = tanner_fail(err,
                                 "column %u holds parity at instant %zu of the period, but not at "
                                 "%zu; name columns that suit every instant in an 'info:' line",
                                 column, leads ? phase : 0, leads ? 0 : phase);
            parity[column] = leads;
            if (ok && leads) {
                recursion->solved[entries.rows] = column;
                ok = add_sum(&entries, graph, phase, &led_by[lead], err);
            }
        }
    }
    if (!ok)
        tanner_free(entries.list.items);
    ok = ok && tanner_graph_build_sum(&recursion->graph, &entries);
    recursion->graph.period = graph->period;
    tanner_free(led_by);
    return ok;
}
