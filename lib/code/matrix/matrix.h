/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Making a tanner_graph, and going between it and the plain matrix that it stands for. */
#ifndef TANNER_CODE_MATRIX_MATRIX_H
#define TANNER_CODE_MATRIX_MATRIX_H

#include "base/list.h"
#include "code/matrix/graph.h"

/* The lifting size (the size of a circulant) of the DVB codes. */
#define TANNER_DVB_Z 360

typedef struct {
    uint32_t row, column, shift;
    uint32_t line; /* The line of the file that gave the entry, or 0. */
} tanner_entry;

/* The terms of a graph in any order. If memory runs out while they are added, `err` is set and
 * building the graph fails. Building frees the list in any case. */
typedef struct {
    uint32_t z, rows, columns;
    tanner_error *err;
    tanner_list list;
} tanner_entries;

void tanner_entries_add(tanner_entries *entries, size_t row, size_t column, size_t shift);

/* Adds DVB's staircase as the last `rows` columns. */
void tanner_entries_add_staircase(tanner_entries *entries);

/* Refuses a plain matrix that is empty or beyond the limits. */
bool tanner_check_size(uint64_t rows, uint64_t columns, uint64_t ones, const char *label,
                       size_t line, tanner_error *err);

/* Sorts the entries into a graph. Refuses an entry that is given twice. Here and below, a graph
 * needs tanner_graph_free() after a failure too. */
bool tanner_graph_build(tanner_graph *graph, tanner_entries *entries, const char *label);

/* Builds a graph in which equal entries cancel in pairs. */
bool tanner_graph_build_sum(tanner_graph *graph, tanner_entries *entries);

/* Sorts the terms within each row. */
void tanner_graph_sort(tanner_graph *graph);

bool tanner_graph_copy(tanner_graph *copy, const tanner_graph *graph, tanner_error *err);
void tanner_graph_free(tanner_graph *graph);

/* Marks a graph that ends in the staircase as having DVB's parity-interleaved form. */
void tanner_graph_interleave_parity(tanner_graph *graph);

static inline bool tanner_graph_is_parity_interleaved(const tanner_graph *graph)
{
    return graph->interleaved_from < graph->columns;
}

static inline size_t tanner_graph_weight(const tanner_graph *graph, size_t row)
{
    return graph->row_start[row + 1] - graph->row_start[row];
}

size_t tanner_graph_largest_weight(const tanner_graph *graph);
size_t tanner_graph_ones(const tanner_graph *graph);

/* One more than the longest delay in a row of H(D); 0 for an empty row. */
size_t tanner_graph_row_length(const tanner_graph *graph, size_t row);
size_t tanner_graph_largest_shift(const tanner_graph *graph);

/* The most terms that a row has in one column. */
size_t tanner_graph_longest_sum(const tanner_graph *graph);

/* Where a row of the graph has this term, or NULL. */
const tanner_term *tanner_graph_find(const tanner_graph *graph, size_t row, tanner_term term);

/* Calls `visit` for the ones of H, or the terms of H(D), by row, column and delay. */
typedef void tanner_visitor(void *user, uint32_t row, uint32_t column, uint32_t delay);
void tanner_graph_visit(const tanner_graph *graph, tanner_visitor *visit, void *user);

/* Expands the circulants into the plain matrix, which has z = 1. */
bool tanner_graph_expand(tanner_graph *plain, const tanner_graph *graph, tanner_error *err);

/* Makes the plain matrix of `instants` instants of a convolutional code, from the instant `first`
 * on. It has every check on these bits, except the checks of the first `skipped` instants. The
 * terms of its rows are not sorted. */
bool tanner_graph_unroll(tanner_graph *plain, const tanner_graph *graph, size_t first,
                         size_t instants, size_t skipped, tanner_error *err);

/* Makes the tail-biting block code of z periods of a convolutional code. Each bit of each phase
 * becomes a column of circulants, and the offset in a circulant counts the periods. */
bool tanner_graph_tail_bite(tanner_graph *block, const tanner_graph *graph, size_t z,
                            tanner_error *err);

/* Swaps rows and columns and keeps the shifts, which for z = 1 is the transpose. */
bool tanner_graph_transpose(tanner_graph *transpose, const tanner_graph *plain, tanner_error *err);

/* Replaces a plain block matrix by its form with the largest circulants, if it has one. */
bool tanner_graph_find_structure(tanner_graph *graph, tanner_error *err);

#endif
