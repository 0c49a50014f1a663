/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Making a tanner_graph, and going between it and the plain matrix that it stands for. */
#ifndef TANNER_CODE_MATRIX_MATRIX_H
#define TANNER_CODE_MATRIX_MATRIX_H

#include "base/list.h"
#include "code/matrix/graph.h"

/* The circulant size of the DVB codes. */
#define TANNER_DVB_Z 360

typedef struct {
    uint32_t row, column, shift;
    uint32_t line; /* Of the file that gave it, or 0. */
} tanner_entry;

/* The terms of a graph in any order. tanner_free(list.items) ends it. */
typedef struct {
    uint32_t z, rows, columns;
    tanner_list list;
} tanner_entries;

bool tanner_entries_add(tanner_entries *entries, tanner_entry entry, tanner_error *err);

/* Adds DVB's staircase as the last `rows` columns. */
bool tanner_entries_add_staircase(tanner_entries *entries, tanner_error *err);

/* Refuses a plain matrix that is empty or beyond the limits. */
bool tanner_check_size(uint64_t rows, uint64_t columns, uint64_t ones, const char *label,
                       size_t line, tanner_error *err);

/* Sorts the entries into a graph. Refuses one that is given twice.
 * Here and below, a graph needs tanner_graph_free() after a failure too. */
bool tanner_graph_build(tanner_graph *graph, const tanner_entries *entries, const char *label,
                        tanner_error *err);

/* The same, but equal entries cancel in pairs. */
bool tanner_graph_build_sum(tanner_graph *graph, const tanner_entries *entries, tanner_error *err);

/* Sorts the terms within each row. */
void tanner_graph_sort(tanner_graph *graph);

/* Allocates a graph of empty rows, with room for `terms`. */
bool tanner_graph_init(tanner_graph *graph, size_t z, size_t rows, size_t columns, size_t terms,
                       tanner_error *err);
bool tanner_graph_copy(tanner_graph *copy, const tanner_graph *graph, tanner_error *err);
void tanner_graph_free(tanner_graph *graph);

/* Marks a graph that ends in the staircase as DVB's woven form. */
void tanner_graph_interleave_parity(tanner_graph *graph);

static inline bool tanner_graph_is_parity_interleaved(const tanner_graph *graph)
{
    return graph->interleaved_from < graph->columns;
}

static inline size_t tanner_graph_weight(const tanner_graph *graph, size_t row)
{
    return graph->row_start[row + 1] - graph->row_start[row];
}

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

/* The same matrix with z = 1. */
bool tanner_graph_expand(tanner_graph *plain, const tanner_graph *graph, tanner_error *err);

/* Of a convolutional code: the plain matrix of the bits of `instants` instants from `first` on,
 * with the checks that they can be in, but for those of the first `skipped` instants. Its rows are
 * not sorted. */
bool tanner_graph_unroll(tanner_graph *plain, const tanner_graph *graph, size_t first,
                         size_t instants, size_t skipped, tanner_error *err);

/* Swaps rows and columns and keeps the shifts, which for z = 1 is the transpose. */
bool tanner_graph_transpose(tanner_graph *transpose, const tanner_graph *plain, tanner_error *err);

/* Replaces a plain block matrix by its form with the largest circulants, if it has one. */
bool tanner_graph_find_structure(tanner_graph *graph, tanner_error *err);

#endif
