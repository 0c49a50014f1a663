/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "code/matrix/matrix.h"

#include "base/error.h"
#include "base/memory.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

void tanner_entries_add(tanner_entries *entries, size_t row, size_t column, size_t shift)
{
    const tanner_entry entry = {(uint32_t)row, (uint32_t)column, (uint32_t)shift, 0};
    tanner_list_add(&entries->list, &entry, sizeof entry, entries->err);
}

void tanner_entries_add_staircase(tanner_entries *entries)
{
    const uint32_t first = entries->columns - entries->rows;
    for (uint32_t row = 0; row < entries->rows; row++) {
        tanner_entries_add(entries, row, first + row, 0);
        tanner_entries_add(entries, row, row ? first + row - 1 : entries->columns - 1,
                           row ? 0 : entries->z - 1);
    }
}

bool tanner_check_size(uint64_t rows, uint64_t columns, uint64_t ones, const char *label,
                       size_t line, tanner_error *err)
{
    if (rows < 1 || rows > TANNER_MAX_COLUMNS || columns < 1 || columns > TANNER_MAX_COLUMNS)
        return tanner_fail_at(err, label, line,
                              "a matrix of %" PRIu64 " rows and %" PRIu64
                              " columns is out of range; each may be 1 to %d",
                              rows, columns, TANNER_MAX_COLUMNS);
    if (ones > TANNER_MAX_ONES)
        return tanner_fail_at(err, label, line, "%" PRIu64 " ones are too many; the limit is %d",
                              ones, TANNER_MAX_ONES);
    return true;
}

/* Allocates a graph of empty rows, with room for `terms`. */
static bool init_graph(tanner_graph *graph, size_t z, size_t rows, size_t columns, size_t terms,
                       tanner_error *err)
{
    *graph = (tanner_graph){.z = (uint32_t)z,
                            .rows = (uint32_t)rows,
                            .columns = (uint32_t)columns,
                            .interleaved_from = (uint32_t)columns,
                            .gap_term = TANNER_NO_GAP,
                            .gap_check = TANNER_NO_GAP,
                            .period = 1};
    graph->row_start = tanner_alloc(rows + 2, sizeof *graph->row_start, err);
    graph->terms = tanner_alloc(terms, sizeof *graph->terms, err);
    return graph->row_start && graph->terms;
}

void tanner_graph_free(tanner_graph *graph)
{
    tanner_free(graph->row_start);
    tanner_free(graph->terms);
    *graph = (tanner_graph){0};
}

bool tanner_graph_copy(tanner_graph *copy, const tanner_graph *graph, tanner_error *err)
{
    const size_t terms = graph->row_start[graph->rows];
    if (!init_graph(copy, graph->z, graph->rows, graph->columns, terms, err))
        return false;
    memcpy(copy->row_start, graph->row_start, (graph->rows + 1) * sizeof *copy->row_start);
    memcpy(copy->terms, graph->terms, terms * sizeof *copy->terms);
    copy->period = graph->period;
    if (tanner_graph_is_parity_interleaved(graph))
        tanner_graph_interleave_parity(copy);
    return true;
}

void tanner_graph_interleave_parity(tanner_graph *graph)
{
    graph->interleaved_from = graph->columns - graph->rows;
    graph->gap_term = graph->row_start[1] - 1;
    graph->gap_check = 0;
}

/* A counting sort by row: count_term() for each term, open_rows(), then put_term() for each.
 * Until the last term is put, the values in row_start stand one index too high. */
static void count_term(tanner_graph *graph, size_t row)
{
    graph->row_start[row + 2]++;
}

static void open_rows(tanner_graph *graph)
{
    for (size_t row = 1; row < graph->rows; row++)
        graph->row_start[row + 1] += graph->row_start[row];
}

static void put_term(tanner_graph *graph, size_t row, tanner_term term)
{
    graph->terms[graph->row_start[row + 1]++] = term;
}

static int compare_terms(const void *first, const void *second)
{
    const tanner_term *a = first, *b = second;
    if (a->column != b->column)
        return a->column < b->column ? -1 : 1;
    return (a->shift > b->shift) - (a->shift < b->shift);
}

const tanner_term *tanner_graph_find(const tanner_graph *graph, size_t row, tanner_term term)
{
    return bsearch(&term, graph->terms + graph->row_start[row], tanner_graph_weight(graph, row),
                   sizeof term, compare_terms);
}

/* The last line that gave this term. */
static size_t line_of(const tanner_entries *entries, size_t row, const tanner_term *term)
{
    const tanner_entry *entry = entries->list.items;
    size_t line = 0;
    for (size_t i = 0; i < entries->list.count; i++)
        if (entry[i].row == row && entry[i].column == term->column && entry[i].shift == term->shift)
            line = entry[i].line;
    return line;
}

void tanner_graph_sort(tanner_graph *graph)
{
    for (size_t row = 0; row < graph->rows; row++)
        qsort(graph->terms + graph->row_start[row], tanner_graph_weight(graph, row),
              sizeof *graph->terms, compare_terms);
}

static bool sort_entries(tanner_graph *graph, const tanner_entries *entries)
{
    const tanner_entry *entry = entries->list.items;
    const size_t count = entries->list.count;
    if (entries->list.failed ||
        !init_graph(graph, entries->z, entries->rows, entries->columns, count, entries->err))
        return false;
    for (size_t i = 0; i < count; i++)
        count_term(graph, entry[i].row);
    open_rows(graph);
    for (size_t i = 0; i < count; i++)
        put_term(graph, entry[i].row, (tanner_term){entry[i].column, entry[i].shift});
    tanner_graph_sort(graph);
    return true;
}

bool tanner_graph_build_sum(tanner_graph *graph, tanner_entries *entries)
{
    const bool ok = sort_entries(graph, entries);
    tanner_free(entries->list.items);
    if (!ok)
        return false;
    uint32_t kept = 0;
    for (size_t row = 0, t = 0; row < graph->rows; graph->row_start[++row] = kept) {
        for (const size_t end = graph->row_start[row + 1]; t < end; t++) {
            if (t + 1 < end && compare_terms(&graph->terms[t], &graph->terms[t + 1]) == 0)
                t++;
            else
                graph->terms[kept++] = graph->terms[t];
        }
    }
    return true;
}

bool tanner_graph_build(tanner_graph *graph, tanner_entries *entries, const char *label)
{
    bool ok = sort_entries(graph, entries);
    for (size_t row = 0; ok && row < graph->rows; row++) {
        const tanner_term *terms = graph->terms + graph->row_start[row];
        for (size_t i = 1; ok && i < tanner_graph_weight(graph, row); i++)
            if (compare_terms(&terms[i - 1], &terms[i]) == 0)
                ok = tanner_fail_at(entries->err, label, line_of(entries, row, &terms[i]),
                                    "the same term is given twice for row %zu, column %u "
                                    "(counting from 0); give each once",
                                    row, terms[i].column);
    }
    tanner_free(entries->list.items);
    entries->list = (tanner_list){0};
    return ok;
}

bool tanner_graph_transpose(tanner_graph *transpose, const tanner_graph *plain, tanner_error *err)
{
    const size_t terms = plain->row_start[plain->rows];
    if (!init_graph(transpose, 1, plain->columns, plain->rows, terms, err))
        return false;
    for (size_t t = 0; t < terms; t++)
        count_term(transpose, plain->terms[t].column);
    open_rows(transpose);
    for (uint32_t row = 0; row < plain->rows; row++)
        for (size_t t = plain->row_start[row]; t < plain->row_start[row + 1]; t++)
            put_term(transpose, plain->terms[t].column, (tanner_term){row, plain->terms[t].shift});
    return true;
}

size_t tanner_graph_largest_weight(const tanner_graph *graph)
{
    size_t largest = 0;
    for (size_t row = 0; row < graph->rows; row++)
        largest = tanner_max(largest, tanner_graph_weight(graph, row));
    return largest;
}

size_t tanner_graph_ones(const tanner_graph *graph)
{
    return (size_t)graph->row_start[graph->rows] * graph->z -
           tanner_graph_is_parity_interleaved(graph);
}

size_t tanner_graph_row_length(const tanner_graph *graph, size_t row)
{
    size_t length = 0;
    for (size_t t = graph->row_start[row]; t < graph->row_start[row + 1]; t++)
        length = tanner_max(length, graph->terms[t].shift + 1);
    return length;
}

size_t tanner_graph_largest_shift(const tanner_graph *graph)
{
    size_t largest = 0;
    for (size_t t = 0; t < graph->row_start[graph->rows]; t++)
        largest = tanner_max(largest, graph->terms[t].shift);
    return largest;
}

size_t tanner_graph_longest_sum(const tanner_graph *graph)
{
    size_t longest = 0;
    for (size_t row = 0; row < graph->rows; row++) {
        for (size_t t = graph->row_start[row], first = t; t < graph->row_start[row + 1]; t++) {
            first = graph->terms[t].column == graph->terms[first].column ? first : t;
            longest = tanner_max(longest, t + 1 - first);
        }
    }
    return longest;
}

/* Visits check `r` of a row of circulants, which is `row` of H. */
static void visit_check(const tanner_graph *graph, uint32_t block_row, uint32_t r, uint32_t row,
                        tanner_visitor *visit, void *user)
{
    const uint32_t z = graph->z;
    const tanner_term *term = graph->terms + graph->row_start[block_row];
    const tanner_term *end = graph->terms + graph->row_start[block_row + 1];
    while (term < end && term->column < graph->interleaved_from) {
        /* The shifts of one column that wrap round reach its lowest offsets. */
        const tanner_term *first = term;
        const uint32_t start = first->column * z + r;
        for (; term < end && term->column == first->column; term++)
            if (r + term->shift >= z)
                visit(user, row, start + term->shift - z, 0);
        for (; first < term && r + first->shift < z; first++)
            visit(user, row, start + first->shift, 0);
    }
}

void tanner_graph_visit(const tanner_graph *graph, tanner_visitor *visit, void *user)
{
    const uint32_t z = graph->z, staircase = graph->interleaved_from * z;
    for (uint32_t row = 0; row < graph->rows * z; row++) {
        if (z == 1) {
            for (size_t t = graph->row_start[row]; t < graph->row_start[row + 1]; t++)
                visit(user, row, graph->terms[t].column, graph->terms[t].shift);
        } else if (tanner_graph_is_parity_interleaved(graph)) {
            visit_check(graph, row % graph->rows, row / graph->rows, row, visit, user);
            if (row > 0)
                visit(user, row, staircase + row - 1, 0);
            visit(user, row, staircase + row, 0);
        } else {
            visit_check(graph, row / z, row % z, row, visit, user);
        }
    }
}

static void count_one(void *plain, uint32_t row, uint32_t column, uint32_t delay)
{
    (void)column;
    (void)delay;
    count_term(plain, row);
}

static void put_one(void *plain, uint32_t row, uint32_t column, uint32_t delay)
{
    put_term(plain, row, (tanner_term){column, delay});
}

bool tanner_graph_expand(tanner_graph *plain, const tanner_graph *graph, tanner_error *err)
{
    if (!init_graph(plain, 1, graph->rows * graph->z, graph->columns * graph->z,
                    tanner_graph_ones(graph), err))
        return false;
    tanner_graph_visit(graph, count_one, plain);
    open_rows(plain);
    tanner_graph_visit(graph, put_one, plain);
    return true;
}

bool tanner_graph_tail_bite(tanner_graph *block, const tanner_graph *graph, size_t z,
                            tanner_error *err)
{
    const size_t period = graph->period;
    const uint64_t instants = (uint64_t)z * period;
    tanner_entries entries = {z, graph->rows, period * graph->columns, .err = err};
    for (size_t row = 0; row < graph->rows; row++) {
        for (size_t t = graph->row_start[row]; t < graph->row_start[row + 1]; t++) {
            const tanner_term term = graph->terms[t];
            const uint64_t time =
                (row / tanner_instant_rows(graph) + instants - term.shift % instants) % instants;
            tanner_entries_add(&entries, row, time % period * graph->columns + term.column,
                               time / period);
        }
    }
    return tanner_graph_build_sum(block, &entries);
}

bool tanner_graph_unroll(tanner_graph *plain, const tanner_graph *graph, size_t first,
                         size_t instants, size_t skipped, tanner_error *err)
{
    const size_t each = tanner_instant_rows(graph);
    const size_t times = instants + tanner_graph_largest_shift(graph) - skipped;
    if (!init_graph(plain, 1, times * each, instants * graph->columns,
                    tanner_divide_up(instants, graph->period) * tanner_graph_ones(graph), err))
        return false;
    uint32_t count = 0;
    for (size_t row = 0; row < plain->rows; plain->row_start[++row] = count) {
        const size_t time = skipped + row / each;
        const size_t own = tanner_first_row(graph, first + time) + row % each;
        for (size_t t = graph->row_start[own]; t < graph->row_start[own + 1]; t++) {
            const tanner_term term = graph->terms[t];
            if (time >= term.shift && time - term.shift < instants)
                plain->terms[count++].column =
                    (uint32_t)((time - term.shift) * graph->columns + term.column);
        }
    }
    return true;
}
