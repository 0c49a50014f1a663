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
    if (reader->text->doubtful_tokens == entries->columns)
        return tanner_fail_at(cursor->err, cursor->label, reader->text->doubtful_line,
                              "this line is as long as a row, but not all of it can be read; mend "
                              "it, or make it a comment with #");
    return true;
}

/* Whether the token is 0, 1, 2 ... or 1, 2, 3 ... when it is number `index` of such a series. */
static bool counts_on(tanner_token token, size_t index, int64_t *first)
{
    int64_t value;
    if (!tanner_token_integer(token, &value))
        return false;
    *first = index ? *first : value;
    return (*first == 0 || *first == 1) && value == *first + (int64_t)index;
}

/* A spreadsheet or pandas may number the columns and the rows. A series that reaches 2 cannot be
 * part of the matrix, and is blanked. */
static void remove_numbering(tanner_cursor start, bool of_rows)
{
    for (int blanking = 0; blanking < 2; blanking++) {
        tanner_cursor cursor = start;
        int64_t first = 0;
        size_t count = 0;
        for (tanner_token token;
             (!of_rows || tanner_skip_to_token(&cursor)) && tanner_take_token(&cursor, &token);) {
            if (!counts_on(token, count++, &first))
                return;
            if (blanking)
                memset((char *)token.start, ' ', token.length);
            while (of_rows && tanner_take_token(&cursor, &token))
                continue;
        }
        if (first + count < 3)
            return;
    }
}

static bool read_binary_row(tanner_reader *reader, size_t row, size_t *columns, void *user)
{
    (void)user;
    tanner_cursor *cursor = &reader->cursor;
    for (tanner_token token; tanner_take_token(cursor, &token);) {
        /* A row may be one token without separators. */
        const bool solid = *columns == 0 && strspn(token.start, "01") == token.length &&
                           tanner_count_tokens(*cursor) == 0;
        for (size_t i = 0; i < (solid ? token.length : 1); i++, ++*columns) {
            int64_t value = token.start[i] - '0';
            if (!solid && (!tanner_token_integer(token, &value) || value < 0 || value > 1))
                return tanner_fail_here(cursor,
                                        "column %zu is '%.*s', but a plain matrix holds only 0 and "
                                        "1; a table of shifts needs a first line 'columns rows z'",
                                        *columns, TANNER_SHOW(token));
            if (value && !tanner_reader_add(reader, row, *columns, 0))
                return false;
        }
    }
    return true;
}

bool tanner_read_rows(tanner_reader *reader)
{
    remove_numbering(reader->cursor, false);
    remove_numbering(reader->cursor, true);
    return tanner_read_table(reader, read_binary_row, NULL, TANNER_MAX_COLUMNS,
                             TANNER_MAX_COLUMNS) &&
           tanner_reader_build(reader) &&
           tanner_check_size(reader->entries.rows, reader->entries.columns, 0, reader->cursor.label,
                             reader->cursor.line, reader->cursor.err);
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
