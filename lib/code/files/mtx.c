/* SPDX-License-Identifier: GPL-3.0-or-later */
/* MatrixMarket, as a list of coordinates counted from 1 or as an array by columns. */
#include "code/files/formats.h"

#include <string.h>

#define ENTRY "an entry of a binary matrix, and non-binary codes are not supported"

static bool add_one(tanner_reader *reader, int64_t row, int64_t column, bool symmetric)
{
    return tanner_reader_add(reader, row, column, 0) &&
           (!symmetric || row == column || tanner_reader_add(reader, column, row, 0));
}

static bool read_array(tanner_reader *reader, bool symmetric)
{
    for (int64_t column = 0, value; column < reader->entries.columns; column++)
        for (int64_t row = symmetric ? column : 0; row < reader->entries.rows; row++)
            if (!tanner_take_integer(&reader->cursor, ENTRY, 0, 1, &value) ||
                (value && !add_one(reader, row, column, symmetric)))
                return false;
    return true;
}

static bool read_entries(tanner_reader *reader, int64_t count, bool symmetric)
{
    tanner_cursor *cursor = &reader->cursor;
    for (size_t width = 0; count > 0; count--) {
        const size_t tokens = tanner_skip_to_token(cursor) ? tanner_count_tokens(*cursor) : 0;
        if (tokens && (tokens < 2 || tokens > 3 || (width && tokens != width)))
            return tanner_fail_here(cursor,
                                    "the line has %zu numbers; all entries must be 'row column', "
                                    "or all 'row column value'",
                                    tokens);
        width = tokens;
        int64_t row, column, value = 1;
        if (!tanner_take_integer(cursor, "an entry's row", 1, reader->entries.rows, &row) ||
            !tanner_take_integer(cursor, "an entry's column", 1, reader->entries.columns,
                                 &column) ||
            (tokens == 3 && !tanner_take_integer(cursor, ENTRY, 0, 1, &value)) ||
            (value && !add_one(reader, row - 1, column - 1, symmetric)))
            return false;
    }
    return true;
}

static bool read_coordinates(tanner_reader *reader, bool symmetric)
{
    int64_t count;
    return tanner_take_integer(&reader->cursor, "the number of entries", 0, TANNER_MAX_ONES,
                               &count) &&
           read_entries(reader, count, symmetric);
}

bool tanner_read_sparse(tanner_reader *reader)
{
    reader->entries.rows = (uint32_t)reader->text->rows;
    reader->entries.columns = (uint32_t)reader->text->columns;
    return read_entries(reader, (int64_t)reader->text->ones, false) &&
           tanner_expect_end(&reader->cursor, "the last entry") && tanner_reader_build(reader);
}

bool tanner_read_mtx(tanner_reader *reader)
{
    tanner_cursor *cursor = &reader->cursor;
    const char *banner = reader->text->banner;
    const bool symmetric = strstr(banner, "symmetric");
    if (strstr(banner, "complex") || strstr(banner, "skew") || strstr(banner, "hermitian"))
        return tanner_fail_at(cursor->err, cursor->label, 1,
                              "'%s' is not a binary matrix; save it as pattern, integer or real",
                              banner);
    int64_t rows, columns;
    if (!tanner_take_integer(cursor, "the number of rows", 1, TANNER_MAX_COLUMNS, &rows) ||
        !tanner_take_integer(cursor, "the number of columns", symmetric ? rows : 1,
                             symmetric ? rows : TANNER_MAX_COLUMNS, &columns))
        return false;
    reader->entries.rows = (uint32_t)rows;
    reader->entries.columns = (uint32_t)columns;
    return (strstr(banner, "array") ? read_array : read_coordinates)(reader, symmetric) &&
           tanner_expect_end(cursor, "the last entry") && tanner_reader_build(reader);
}

static void write_one(void *file, uint32_t row, uint32_t column, uint32_t delay)
{
    (void)delay;
    fprintf(file, "%u %u 1\n", row + 1, column + 1);
}

bool tanner_write_mtx(FILE *file, const tanner_code *code, tanner_error *err)
{
    (void)err;
    fprintf(file, "%%%%MatrixMarket matrix coordinate integer general\n%zu %zu %zu\n",
            tanner_code_checks(code), tanner_code_columns(code), tanner_code_ones(code));
    tanner_graph_visit(&code->graph, write_one, file);
    return true;
}
