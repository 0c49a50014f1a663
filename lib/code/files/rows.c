/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A matrix written out in full, a row to a line, and H as rows of 0 and 1. */
#include "code/files/formats.h"

#include "base/memory.h"

#include <string.h>

bool tanner_read_table(tanner_reader *reader, tanner_row_reader *read_row, void *user,
                       size_t most_rows, size_t most_columns)
{
    tanner_cursor *cursor = &reader->cursor;
    tanner_entries *entries = &reader->entries;
    while (tanner_skip_to_token(cursor)) {
        size_t columns = 0;
        if (!read_row(reader, entries->rows, &columns, user))
            return false;
        if (entries->rows++ && columns != entries->columns)
            return tanner_fail_here(cursor,
                                    "this row has %zu entries and the first has %u; all rows must "
                                    "be equally long",
                                    columns, entries->columns);
        if (columns > most_columns || entries->rows > most_rows)
            return tanner_fail_here(cursor, "the matrix has more than %zu %s, which is the limit",
                                    columns > most_columns ? most_columns : most_rows,
                                    columns > most_columns ? "columns" : "rows");
        entries->columns = (uint32_t)columns;
    }
    return tanner_check_titles(reader, entries->columns);
}

bool tanner_check_titles(const tanner_reader *reader, size_t entries)
{
    return reader->text->doubtful_tokens != entries ||
           tanner_fail_at(reader->cursor.err, reader->cursor.label, reader->text->doubtful_line,
                          "this line is as long as a row, but not all of it can be read; mend it, "
                          "or make it a comment with #");
}

bool tanner_is_numbered(tanner_cursor cursor, bool by_rows)
{
    int64_t first = 0, count = 0, value;
    tanner_skip_to_token(&cursor);
    for (tanner_token token; tanner_take_token(&cursor, &token); count++) {
        if (!tanner_token_integer(token, &value))
            return false;
        first = count ? first : value;
        if ((first != 0 && first != 1) || value != first + count)
            return false;
        while (by_rows && tanner_take_token(&cursor, &token))
            continue;
        if (by_rows)
            tanner_skip_to_token(&cursor);
    }
    return first + count >= 3;
}

void tanner_warn_of_blank_column(tanner_reader *reader)
{
    if (reader->text->last_cells_blank)
        tanner_draft_warn(reader->draft,
                          "the last cell of every row is blank, and was not counted, which leaves "
                          "%u columns; fill it in if it is a column, or else remove the last comma "
                          "of each line",
                          reader->entries.columns);
}

/* `user` says whether each row begins with its number. */
static bool read_binary_row(tanner_reader *reader, size_t row, size_t *columns, void *user)
{
    tanner_cursor *cursor = &reader->cursor;
    tanner_token token;
    if (*(const bool *)user)
        tanner_take_token(cursor, &token);
    while (tanner_take_token(cursor, &token)) {
        /* A row may be one token without separators. */
        const bool solid = *columns == 0 && strspn(token.start, "01") == token.length &&
                           tanner_count_tokens(*cursor) == 0;
        for (size_t i = 0; i < (solid ? token.length : 1); i++, ++*columns) {
            int64_t value = token.start[i] - '0';
            if (!solid && !tanner_token_bit(token, &value))
                return tanner_fail_here(
                    cursor,
                    "row %zu, column %zu is '%.*s', but a plain matrix holds only 0 and 1%s", row,
                    *columns, TANNER_SHOW(token),
                    tanner_token_integer(token, &value) || tanner_token_is_empty_block(token)
                        ? "; give --lifting Z for a table of shifts, or --format checks for lists "
                          "of columns. A protograph or a non-binary matrix cannot be read as a code"
                        : "");
            if (value && !tanner_reader_add(reader, row, *columns, 0))
                return false;
        }
    }
    return true;
}

/* A series that reaches 2 cannot be part of the matrix. */
static bool read_binary_rows(tanner_reader *reader)
{
    const bool may_be_numbered = !reader->text->table_rows;
    if (may_be_numbered && tanner_is_numbered(reader->cursor, false))
        tanner_take_row(&reader->cursor, NULL, 0);
    bool numbered = may_be_numbered && tanner_is_numbered(reader->cursor, true);
    return tanner_read_table(reader, read_binary_row, &numbered, TANNER_MAX_COLUMNS,
                             TANNER_MAX_COLUMNS) &&
           tanner_reader_build(reader) &&
           tanner_check_size(reader->entries.rows, reader->entries.columns, 0, reader->cursor.label,
                             reader->cursor.line, reader->cursor.err);
}

bool tanner_read_rows(tanner_reader *reader)
{
    if (!read_binary_rows(reader))
        return false;
    tanner_warn_of_blank_column(reader);
    return true;
}

bool tanner_read_sized_rows(tanner_reader *reader)
{
    int64_t sizes[2];
    tanner_take_row(&reader->cursor, sizes, 2);
    if (!read_binary_rows(reader))
        return false;
    const int64_t rows = reader->entries.rows, columns = reader->entries.columns;
    return (rows == sizes[0] && columns == sizes[1]) || (rows == sizes[1] && columns == sizes[0]) ||
           tanner_fail_here(&reader->cursor,
                            "the first line gives the sizes %lld and %lld, but %lld rows of %lld "
                            "follow; the file may be cut short",
                            (long long)sizes[0], (long long)sizes[1], (long long)rows,
                            (long long)columns);
}

static bool write_rows(FILE *file, const tanner_code *code, char separator, tanner_error *err)
{
    const size_t columns = tanner_code_columns(code);
    tanner_graph plain = {0};
    char *line = tanner_alloc(columns, 2, err);
    const bool ok = line && tanner_graph_expand(&plain, &code->graph, err);
    for (size_t row = 0; ok && row < plain.rows; row++) {
        for (size_t column = 0; column < columns; column++) {
            line[2 * column] = '0';
            line[2 * column + 1] = separator;
        }
        line[2 * columns - 1] = '\n';
        for (size_t t = plain.row_start[row]; t < plain.row_start[row + 1]; t++)
            line[2 * plain.terms[t].column] = '1';
        fwrite(line, 2, columns, file);
    }
    tanner_graph_free(&plain);
    tanner_free(line);
    return ok;
}

bool tanner_write_txt(FILE *file, const tanner_code *code, tanner_error *err)
{
    return write_rows(file, code, ' ', err);
}

bool tanner_write_csv(FILE *file, const tanner_code *code, tanner_error *err)
{
    return write_rows(file, code, ',', err);
}
