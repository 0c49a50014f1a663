/* SPDX-License-Identifier: GPL-3.0-or-later */
/* MacKay's alist: the sizes, the largest weights, the weights of the columns and of the rows, then
 * a list for each column and for each row. Indices start at 1, and 0 is padding. Some files leave
 * out the rows' lists, and some of those the weights too. */
#include "code/files/formats.h"

#include "base/memory.h"
#include "code/files/foreign/census.h"

/* The columns, or the rows. */
typedef struct {
    const char *name, *weight_name, *index_name;
    int64_t count, heaviest, ones;
    tanner_list weights; /* Of uint32_t. */
} side;

static bool read_weights(tanner_cursor *cursor, side *own)
{
    for (int64_t i = 0, weight; i < own->count; i++) {
        if (!tanner_take_integer(cursor, own->weight_name, 0, own->heaviest, &weight) ||
            !tanner_list_add(&own->weights, &(uint32_t){(uint32_t)weight}, sizeof(uint32_t),
                             cursor->err))
            return false;
        own->ones += weight;
    }
    return tanner_count_tokens(*cursor) == 0 ||
           tanner_fail_here(cursor,
                            "the line goes on after the weights of all %lld %ss; there "
                            "must be one for each",
                            (long long)own->count, own->name);
}

/* Skips zeros in this row, and tells whether it ends with them. */
static bool skip_padding(tanner_cursor *cursor)
{
    tanner_cursor ahead = *cursor;
    int64_t value;
    for (tanner_token token; tanner_take_token(&ahead, &token); *cursor = ahead)
        if (!tanner_token_integer(token, &value) || value != 0)
            return false;
    return true;
}

/* The columns' lists give the matrix, and the rows' lists must agree with it. */
static bool take_one(tanner_reader *reader, bool of_row, uint32_t own, uint32_t index)
{
    if (!of_row)
        return tanner_reader_add(reader, index, own, 0);
    return tanner_graph_find(&reader->draft->graph, own, (tanner_term){index, 0}) ||
           tanner_fail_here(&reader->cursor,
                            "row %u lists column %u, but that column does not list this row; the "
                            "two halves must agree",
                            own + 1, index + 1);
}

/* `last_seen` holds for each index the last list that had it, counting from 1. */
static bool read_list(tanner_reader *reader, const side *own, const side *other, bool of_row,
                      uint32_t i, uint32_t *last_seen)
{
    tanner_cursor *cursor = &reader->cursor;
    const uint32_t weight = ((const uint32_t *)own->weights.items)[i];
    size_t line = 0;
    for (uint32_t found = 0; found < weight;) {
        int64_t index;
        if (!tanner_take_integer(cursor, other->index_name, 0, other->count, &index))
            return false;
        if (index == 0)
            continue;
        line = found++ ? line : cursor->line;
        if (last_seen[index] == i + 1 && line == cursor->line)
            return tanner_fail_here(cursor, "%s %u lists %s %lld twice; list each once", own->name,
                                    i + 1, other->name, (long long)index);
        if (last_seen[index] == i + 1 || (found == weight && !skip_padding(cursor)))
            return tanner_fail_at(cursor->err, cursor->label, line,
                                  "%s %u has weight %u at the top of the file, but this line "
                                  "lists %s; the two must agree",
                                  own->name, i + 1, weight,
                                  line == cursor->line ? "more" : "fewer");
        last_seen[index] = i + 1;
        if (!take_one(reader, of_row, i, (uint32_t)index - 1))
            return false;
    }
    return true;
}

static bool read_lists(tanner_reader *reader, const side *own, const side *other, bool of_row)
{
    uint32_t *last_seen = tanner_alloc(other->count + 1, sizeof *last_seen, reader->cursor.err);
    bool ok = last_seen;
    for (uint32_t i = 0; ok && i < own->count; i++)
        ok = read_list(reader, own, other, of_row, i, last_seen);
    tanner_free(last_seen);
    return ok;
}

/* Whether all that follows is one short line for each column. */
static bool lacks_weights(tanner_cursor cursor, const side *columns)
{
    if (!tanner_skip_to_token(&cursor) || columns->count <= columns->heaviest ||
        tanner_count_tokens(cursor) > (size_t)columns->heaviest)
        return false;
    const tanner_census rest = tanner_census_rows(cursor);
    return rest.rows == (size_t)columns->count && rest.widest <= (size_t)columns->heaviest;
}

static bool read_bare_columns(tanner_reader *reader, const side *rows)
{
    tanner_cursor *cursor = &reader->cursor;
    for (size_t column = 0; tanner_skip_to_token(cursor); column++) {
        for (size_t left = tanner_count_tokens(*cursor); left > 0; left--) {
            int64_t row;
            if (!tanner_take_integer(cursor, rows->index_name, 0, rows->count, &row) ||
                (row && !tanner_reader_add(reader, row - 1, column, 0)))
                return false;
        }
    }
    return tanner_reader_build(reader);
}

/* Without the rows' lists, what the top of the file says of their weights must do as a check. */
static bool check_row_weights(const tanner_reader *reader, const side *rows)
{
    const uint32_t *const stated = rows->weights.items;
    for (size_t row = 0; row < (size_t)rows->count; row++) {
        const size_t weight = tanner_graph_weight(&reader->draft->graph, row);
        if (stated ? weight != stated[row] : weight > (size_t)rows->heaviest)
            return tanner_fail_here(
                &reader->cursor,
                "the columns' lists give row %zu the weight %zu, but the top of "
                "the file says %s%lld; it may be cut short",
                row + 1, weight, stated ? "" : "at most ",
                (long long)(stated ? stated[row] : rows->heaviest));
    }
    return true;
}

static bool read_sides(tanner_reader *reader, side *columns, side *rows)
{
    tanner_cursor *cursor = &reader->cursor;
    if (!tanner_take_integer(cursor, "the number of columns", 1, TANNER_MAX_COLUMNS,
                             &columns->count) ||
        !tanner_take_integer(cursor, "the number of rows", 1, TANNER_MAX_COLUMNS, &rows->count) ||
        !tanner_take_integer(cursor, "the largest column weight", 0, TANNER_MAX_COLUMNS,
                             &columns->heaviest) ||
        !tanner_take_integer(cursor, "the largest row weight", 0, TANNER_MAX_COLUMNS,
                             &rows->heaviest))
        return false;
    reader->entries.rows = (uint32_t)rows->count;
    reader->entries.columns = (uint32_t)columns->count;
    if (lacks_weights(*cursor, columns))
        return read_bare_columns(reader, rows) && check_row_weights(reader, rows);
    if (!read_weights(cursor, columns) || !read_weights(cursor, rows) ||
        !tanner_check_size(rows->count, columns->count, columns->ones, cursor->label, cursor->line,
                           cursor->err))
        return false;
    if (columns->ones != rows->ones)
        return tanner_fail_here(cursor,
                                "the weights of the columns add up to %lld and those of the rows "
                                "to %lld; the two must agree",
                                (long long)columns->ones, (long long)rows->ones);
    if (!read_lists(reader, columns, rows, false) || !tanner_reader_build(reader))
        return false;
    if (!tanner_skip_to_token(cursor))
        return check_row_weights(reader, rows);
    if (!read_lists(reader, rows, columns, true))
        return false;
    while (tanner_skip_to_token(cursor) && skip_padding(cursor))
        continue;
    return tanner_expect_end(cursor, "the list of the last row");
}

bool tanner_read_alist(tanner_reader *reader)
{
    side columns = {.name = "column", .weight_name = "a column's weight", .index_name = "a column"};
    side rows = {.name = "row", .weight_name = "a row's weight", .index_name = "a row"};
    const bool ok = read_sides(reader, &columns, &rows);
    tanner_free(columns.weights.items);
    tanner_free(rows.weights.items);
    return ok;
}

static void write_weights(FILE *file, const tanner_graph *graph)
{
    for (size_t row = 0; row < graph->rows; row++)
        fprintf(file, "%zu%c", tanner_graph_weight(graph, row), row + 1 < graph->rows ? ' ' : '\n');
}

/* The lists are padded, as the format demands, unless that would make the file huge. */
static void write_lists(FILE *file, const tanner_graph *graph)
{
    const size_t heaviest = tanner_graph_largest_weight(graph);
    const bool padded = (uint64_t)heaviest * graph->rows <= 2 * (size_t)TANNER_MAX_ONES;
    for (size_t row = 0; row < graph->rows; row++) {
        const size_t weight = tanner_graph_weight(graph, row);
        const size_t width = padded ? heaviest : tanner_max(weight, 1);
        for (size_t i = 0; i < width; i++)
            fprintf(file, "%u%c",
                    i < weight ? graph->terms[graph->row_start[row] + i].column + 1 : 0,
                    i + 1 < width ? ' ' : '\n');
    }
}

bool tanner_write_alist(FILE *file, const tanner_code *code, tanner_error *err)
{
    tanner_graph rows = {0}, columns = {0};
    const bool ok = tanner_graph_expand(&rows, &code->graph, err) &&
                    tanner_graph_transpose(&columns, &rows, err);
    if (ok) {
        fprintf(file, "%u %u\n%zu %zu\n", columns.rows, rows.rows,
                tanner_graph_largest_weight(&columns), tanner_graph_largest_weight(&rows));
        write_weights(file, &columns);
        write_weights(file, &rows);
        write_lists(file, &columns);
        write_lists(file, &rows);
    }
    tanner_graph_free(&rows);
    tanner_graph_free(&columns);
    return ok;
}
