/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The compact form of a code's matrix, and what else a decoder needs to know of the code. */
#ifndef TANNER_CODE_MATRIX_GRAPH_H
#define TANNER_CODE_MATRIX_GRAPH_H

#include <tanner/code.h>

/* In a block code, check r of the row reads offset (r + shift) mod z of the column.
 * In a convolutional code, the check at time t reads the column at time t - shift. */
typedef struct {
    uint32_t column, shift;
} tanner_term;

#define TANNER_NO_GAP UINT32_MAX

/* A matrix of circulants with the lifting size z, or H(D). z is 1 for H(D) and for a matrix without
 * structure. A row may be empty, and may hold a column several times, with different shifts. */
typedef struct {
    uint32_t z, rows, columns;
    uint32_t *row_start; /* Row i has the terms row_start[i] to row_start[i + 1] - 1. */
    tanner_term *terms;  /* Sorted by column and shift within a row. */

    /* Offset r of column j is column j * z + r of H, for j below `interleaved_from`. The q columns
     * from there on are DVB's interleaved parity: with f = interleaved_from, their offset r is
     * column f * z + r * q + (j - f) of H. In other codes `interleaved_from` equals `columns`. */
    uint32_t interleaved_from;

    /* DVB's staircase is a circulant less one corner: check `gap_check` of its row lacks the term
     * terms[gap_term]. TANNER_NO_GAP in other codes. */
    uint32_t gap_term, gap_check;

    /* Above 1 in a time-varying convolutional code, and else 1. `rows` then counts the checks of a
     * whole period, phase after phase, and `columns` still the bits of one instant. Instant 0 of a
     * stream has phase 0. A term's shift is the delay from its check's own instant. */
    uint32_t period;
} tanner_graph;

/* The checks of one instant. */
static inline size_t tanner_instant_rows(const tanner_graph *graph)
{
    return graph->rows / graph->period;
}

/* The first of the rows that hold the checks of an instant. */
static inline size_t tanner_first_row(const tanner_graph *graph, uint64_t instant)
{
    return (size_t)(instant % graph->period) * tanner_instant_rows(graph);
}

const tanner_graph *tanner_code_graph(const tanner_code *code);

/* Consecutive columns of H. */
typedef struct {
    uint32_t start, length;
} tanner_run;

typedef struct {
    tanner_run *runs;
    size_t count;
} tanner_runs;

/* tanner_code_sent_columns() and tanner_code_info_columns() as runs, for copying. */
const tanner_runs *tanner_code_sent_runs(const tanner_code *code);
const tanner_runs *tanner_code_info_runs(const tanner_code *code);

/* The information columns in rising order, whatever order the message has in them. */
const uint32_t *tanner_code_rising_info(const tanner_code *code);

static inline bool tanner_code_has_message_order(const tanner_code *code)
{
    return tanner_code_rising_info(code) != tanner_code_info_columns(code);
}

/* The instants of zeros, 64 bits or a few more, with which a tail ends. */
static inline size_t tanner_guard_instants(size_t columns)
{
    return (64 + columns - 1) / columns;
}

/* Whether any bit of an instant is decided to be 1. With `message_only`, parity is ignored. */
typedef bool tanner_instant_test(const void *user, uint64_t instant, bool message_only);

/* Where the guard of a terminated stream begins, judged by the decisions from instant `start` up to
 * `received`. Returns `start` if they hold no mark, and `received` if the mark is wrong. */
uint64_t tanner_tail_find_guard(const tanner_code *code, uint64_t start, uint64_t received,
                                tanner_instant_test *any_one, const void *user);

/* Refuses ending=terminated for a convolutional code whose tail is too costly to work out. */
bool tanner_code_check_ending(const tanner_code *code, const tanner_options *options,
                              tanner_error *err);

#endif
