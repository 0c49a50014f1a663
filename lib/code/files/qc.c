/* SPDX-License-Identifier: GPL-3.0-or-later */
/* AFF3CT's .qc: block columns, block rows and z, then the shifts with -1 for an empty block, then
 * perhaps a flag for each block column that is 1 if it is sent. A sum of circulants is "a+b". */
#include "code/files/formats.h"

static bool read_block(tanner_reader *reader, size_t row, size_t column, tanner_token token)
{
    const int64_t z = reader->entries.z;
    int64_t shift;
    const bool single = tanner_token_integer(token, &shift);
    if (single && shift == -1)
        return true;
    tanner_token rest = token, part;
    do {
        if (!single && !(tanner_take_summand(&rest, &part) && tanner_token_integer(part, &shift)))
            shift = -1;
        if (shift < 0 || shift >= z)
            return tanner_fail_here(&reader->cursor,
                                    "shift %.*s %s lifting size %lld; use 0 to %lld, or -1 for an "
                                    "empty block",
                                    TANNER_SHOW(token),
                                    shift < 0 ? "does not suit" : "is too large for", (long long)z,
                                    (long long)z - 1);
        if (!tanner_reader_add(reader, row, column, shift))
            return false;
    } while (!single && rest.start);
    return true;
}

static bool check_width(tanner_reader *reader, const char *things)
{
    const size_t tokens = tanner_count_tokens(reader->cursor);
    return tokens == reader->entries.columns ||
           tanner_fail_here(&reader->cursor,
                            "the line has %zu %s, but the header 'columns rows z' asks for %u",
                            tokens, things, reader->entries.columns);
}

static bool read_flags(tanner_reader *reader)
{
    const size_t z = reader->entries.z;
    tanner_column_set *punctured = &reader->draft->punctured;
    if (!check_width(reader, "flags for sent columns"))
        return false;
    punctured->line = reader->cursor.line;
    for (size_t column = 0; column < reader->entries.columns; column++) {
        int64_t sent;
        if (!tanner_take_integer(&reader->cursor, "a flag for a sent column, after the last row", 0,
                                 1, &sent))
            return false;
        if (!sent)
            tanner_column_set_add(punctured, column * z, z, reader->cursor.err);
    }
    return tanner_expect_end(&reader->cursor, "the flags for sent columns");
}

bool tanner_read_qc(tanner_reader *reader)
{
    tanner_cursor *cursor = &reader->cursor;
    int64_t columns, rows, z;
    if (!tanner_take_integer(cursor, "the number of block columns", 1, TANNER_MAX_COLUMNS,
                             &columns) ||
        !tanner_take_integer(cursor, "the number of block rows", 1, TANNER_MAX_COLUMNS, &rows) ||
        !tanner_take_integer(cursor, "the lifting size", 1, TANNER_MAX_COLUMNS, &z) ||
        !tanner_check_size(rows * z, columns * z, 0, cursor->label, cursor->line, cursor->err))
        return false;
    reader->entries =
        (tanner_entries){(uint32_t)z, (uint32_t)rows, (uint32_t)columns, .err = cursor->err};
    for (int64_t row = 0; row < rows; row++) {
        if (!tanner_skip_to_token(cursor))
            return tanner_fail_here(cursor,
                                    "the file ends after %lld of its %lld block rows; it may be "
                                    "cut short",
                                    (long long)row, (long long)rows);
        if (!check_width(reader, "shifts"))
            return false;
        tanner_token token;
        for (size_t column = 0; tanner_take_token(cursor, &token); column++)
            if (!read_block(reader, row, column, token))
                return false;
    }
    return (!tanner_skip_to_token(cursor) || read_flags(reader)) && tanner_reader_build(reader);
}

void tanner_write_table(FILE *file, const tanner_graph *graph, const char *empty,
                        void (*write_shift)(FILE *, uint32_t))
{
    for (size_t row = 0, t = 0; row < graph->rows; row++) {
        for (size_t column = 0; column < graph->columns; column++) {
            const size_t first = t;
            for (; t < graph->row_start[row + 1] && graph->terms[t].column == column; t++) {
                if (t > first)
                    fputc('+', file);
                write_shift(file, graph->terms[t].shift);
            }
            if (t == first)
                fputs(empty, file);
            fputc(column + 1 < graph->columns ? ' ' : '\n', file);
        }
    }
}

bool tanner_sends_whole_circulants(const tanner_code *code)
{
    for (size_t i = 0; i < code->sent_runs.count; i++)
        if (code->sent_runs.runs[i].start % code->graph.z ||
            code->sent_runs.runs[i].length % code->graph.z)
            return false;
    return true;
}

static void write_shift(FILE *file, uint32_t shift)
{
    fprintf(file, "%u", shift);
}

bool tanner_write_qc(FILE *file, const tanner_code *code, tanner_error *err)
{
    (void)err;
    const tanner_graph *graph = &code->graph;
    fprintf(file, "%u %u %u\n\n", graph->columns, graph->rows, graph->z);
    tanner_write_table(file, graph, "-1", write_shift);
    if (code->n == tanner_code_columns(code) || !tanner_sends_whole_circulants(code))
        return true;
    fputc('\n', file);
    for (size_t column = 0; column < graph->columns; column++)
        fprintf(file, "%d%c", tanner_code_sends(code, column * graph->z),
                column + 1 < graph->columns ? ' ' : '\n');
    return true;
}
