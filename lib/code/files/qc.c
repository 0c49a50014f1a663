/* SPDX-License-Identifier: GPL-3.0-or-later */
/* AFF3CT's .qc: block columns, block rows and z, then the shifts with -1 for an empty block, then
 * perhaps a flag for each block column that is 1 if it is sent. A sum of circulants is "a+b".
 * Standards print the shifts alone, with a dash or nothing for an empty block. */
#include "code/files/formats.h"

#include "base/memory.h"

/* Beyond this a number is no shift, even before it is reduced. */
#define LARGEST_SHIFT 999999999

/* The largest entry of an ordinary protograph. */
#define MOST_EDGES 3

typedef struct {
    size_t rows, width;
    size_t labels;     /* Tokens at the start of each row that number it: 0 or 1. */
    bool by_cells;     /* Blank cells are the empty blocks. */
    size_t first_cell; /* The cells before it are blank in every row. */
    bool has_marks;    /* Some empty block is written out. */
    size_t shifts, zeros, largest_line;
    int64_t largest;
} shift_table;

/* Puts the cursor before the blank cells with which the next row begins. */
static bool find_row(const tanner_text *text, tanner_cursor *cursor)
{
    if (!tanner_skip_to_token(cursor))
        return false;
    while (cursor->at > text->clean && (cursor->at[-1] == ' ' || cursor->at[-1] == TANNER_CELL_END))
        cursor->at--;
    return true;
}

/* Takes the next token of this row, and adds to `cell` the cells that end before it. */
static bool take_cell(tanner_cursor *cursor, tanner_token *token, size_t *cell)
{
    const char *at = cursor->at;
    const bool found = tanner_take_token(cursor, token);
    for (; at < token->start; at++)
        *cell += *at == TANNER_CELL_END;
    return found;
}

/* Blanks count where each token has a cell of its own, the rows differ in the cells that they fill,
 * and no empty block is written in another way. Other blanks only align the table. */
static shift_table measure(const tanner_text *text, tanner_cursor cursor, size_t labels)
{
    shift_table table = {.labels = labels, .first_cell = SIZE_MAX};
    bool shared_cells = false, rows_differ = false;
    uint64_t first_filled = 0;
    size_t last_cell = 0;
    for (; find_row(text, &cursor); table.rows++) {
        uint64_t filled = 0; /* A hash of the cells that hold a token. */
        size_t cell = 0, before = SIZE_MAX, tokens = 0;
        for (tanner_token token; take_cell(&cursor, &token, &cell); before = cell) {
            shared_cells |= cell == before;
            if (tokens++ < labels)
                continue;
            table.has_marks |= tanner_token_is_empty_block(token);
            table.first_cell = tanner_min(table.first_cell, cell);
            last_cell = tanner_max(last_cell, cell);
            filled = (filled + cell + 1) * UINT64_C(0x9E3779B97F4A7C15);
        }
        first_filled = table.rows ? first_filled : filled;
        table.width = table.rows ? table.width : tokens - labels;
        rows_differ |= filled != first_filled;
    }
    table.by_cells = rows_differ && !shared_cells && !table.has_marks && last_cell > 0;
    if (table.by_cells)
        table.width = last_cell + 1 - table.first_cell;
    return table;
}

static bool read_block(tanner_reader *reader, shift_table *table, size_t row, size_t column,
                       tanner_token token)
{
    if (tanner_token_is_empty_block(token))
        return true;
    const int64_t z = reader->entries.z;
    int64_t shift;
    const bool single = tanner_token_integer(token, &shift);
    tanner_token rest = token, part;
    do {
        if (!single && !(tanner_take_summand(&rest, &part) && tanner_token_integer(part, &shift)))
            shift = -1;
        if (shift < 0 || shift > LARGEST_SHIFT)
            return tanner_fail_here(&reader->cursor,
                                    "shift %.*s does not suit lifting size %lld; use 0 to %lld, or "
                                    "-1 for an empty block",
                                    TANNER_SHOW(token), (long long)z, (long long)z - 1);
        table->shifts++;
        table->zeros += shift == 0;
        if (shift > table->largest) {
            table->largest = shift;
            table->largest_line = reader->cursor.line;
        }
        if (!tanner_reader_add(reader, row, column, shift % z))
            return false;
    } while (!single && rest.start);
    return true;
}

static bool read_shifts(tanner_reader *reader, shift_table *table, size_t row, bool has_header)
{
    tanner_cursor *cursor = &reader->cursor;
    const size_t columns = reader->entries.columns;
    size_t cell = 0, tokens = 0;
    for (tanner_token token; take_cell(cursor, &token, &cell); tokens++) {
        const size_t column = table->by_cells ? cell - table->first_cell : tokens - table->labels;
        if (tokens >= table->labels && column < columns &&
            !read_block(reader, table, row, column, token))
            return false;
    }
    const size_t cells = tanner_max(cell + 1, table->first_cell) - table->first_cell;
    const size_t found = table->by_cells ? tanner_min(cells, table->width) : tokens - table->labels;
    return found == columns ||
           tanner_fail_here(
               cursor, "the line has %zu shifts, but %s %zu; write -1 or - for an empty block",
               found,
               has_header ? "the header 'columns rows z' asks for" : "the table is as wide as",
               columns);
}

static bool read_flags(tanner_reader *reader)
{
    const size_t z = reader->entries.z;
    tanner_column_set *punctured = &reader->draft->punctured;
    const size_t flags = tanner_count_tokens(reader->cursor);
    if (flags != reader->entries.columns)
        return tanner_fail_here(&reader->cursor,
                                "the line has %zu flags for sent columns, but the header 'columns "
                                "rows z' asks for %u",
                                flags, reader->entries.columns);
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

/* Where the caller gives the lifting size, the first row is a header only if it fits the rest. */
static bool starts_with_header(const tanner_reader *reader)
{
    if (!reader->text->lifting)
        return true;
    tanner_cursor rest = reader->cursor;
    int64_t header[3];
    const size_t tokens = tanner_take_row(&rest, header, 3);
    if (reader->text->table_rows || tokens < 2 || tokens > 3 || header[0] < 1 || header[1] < 1)
        return false;
    const shift_table table = measure(reader->text, rest, 0);
    const int64_t width = (int64_t)table.width;
    if (table.width == tokens)
        return header[0] == width && header[1] == (int64_t)table.rows &&
               header[2] == (int64_t)reader->text->lifting;
    return header[0] == width || header[1] == width;
}

/* Some programs put the rows before the columns, which the table itself then shows. */
static bool read_header(tanner_reader *reader, shift_table *table, int64_t *rows, int64_t *columns,
                        int64_t *z)
{
    tanner_cursor *cursor = &reader->cursor;
    int64_t own_z = *z;
    if (!tanner_take_integer(cursor, "the number of block columns", 1, TANNER_MAX_COLUMNS,
                             columns) ||
        !tanner_take_integer(cursor, "the number of block rows", 1, TANNER_MAX_COLUMNS, rows) ||
        (tanner_count_tokens(*cursor) &&
         !tanner_take_integer(cursor, "the lifting size", 1, TANNER_MAX_COLUMNS, &own_z)))
        return false;
    *z = *z ? *z : own_z;
    *table = measure(reader->text, *cursor, 0);
    const int64_t first = *columns, found = (int64_t)table->rows;
    if ((int64_t)table->width == *rows &&
        (found == first || (found == first + 1) || first < *rows)) {
        *columns = *rows;
        *rows = first;
    }
    return true;
}

/* Shifts can count up too, so only a numbering with an empty corner is certain. */
static shift_table measure_bare_table(tanner_reader *reader)
{
    tanner_cursor rest = reader->cursor;
    const size_t tokens = tanner_take_row(&rest, NULL, 0);
    const bool counts = !reader->text->table_rows && tanner_is_numbered(reader->cursor, false);
    if (counts && tanner_is_numbered(rest, true)) {
        const shift_table table = measure(reader->text, rest, 1);
        if (table.width == tokens) {
            reader->cursor = rest;
            return table;
        }
    }
    const shift_table table = measure(reader->text, reader->cursor, 0);
    const bool has_empty = table.has_marks || table.by_cells;
    if (has_empty && ((counts && tokens == table.width) ||
                      (table.rows > 3 && tanner_is_numbered(reader->cursor, true))))
        tanner_draft_warn(reader->draft,
                          "the first %s counts up, and was read as shifts; remove it if it only "
                          "numbers the table",
                          counts ? "row" : "column");
    return table;
}

static void warn_of_bare_table(tanner_reader *reader, const shift_table *table)
{
    const tanner_entries *entries = &reader->entries;
    tanner_warn_of_blank_column(reader);
    if (!table->has_marks && !table->by_cells &&
        (2 * table->zeros > table->shifts ||
         (table->largest <= MOST_EDGES && entries->z > 2 * MOST_EDGES + 2)))
        tanner_draft_warn(
            reader->draft,
            "no block is empty, since 0 was read as the shift 0; write -1 for an "
            "empty block. A protograph, which counts edges, has no shifts to lift by");
    const int graph = entries->rows == 46 && entries->columns == 68   ? 1
                      : entries->rows == 42 && entries->columns == 52 ? 2
                                                                      : 0;
    if (graph && !reader->draft->punctured.given)
        tanner_draft_warn(reader->draft,
                          "the table has the size of 5G NR's base graph %d, but all its columns "
                          "are sent; the built-in nr-bg%d-z%u leaves out the first %u, as the "
                          "standard does",
                          graph, graph, entries->z, 2 * entries->z);
}

bool tanner_read_qc(tanner_reader *reader)
{
    tanner_cursor *cursor = &reader->cursor;
    const bool has_header = starts_with_header(reader);
    shift_table table = has_header ? (shift_table){0} : measure_bare_table(reader);
    int64_t rows = (int64_t)table.rows, columns = (int64_t)table.width;
    int64_t z = (int64_t)reader->text->lifting;
    if ((has_header && !read_header(reader, &table, &rows, &columns, &z)) ||
        !tanner_check_size(rows * z, columns * z, 0, cursor->label, cursor->line, cursor->err))
        return false;
    if (table.has_marks && reader->text->empty_cell_line)
        return tanner_fail_at(cursor->err, cursor->label, reader->text->empty_cell_line,
                              "a cell is empty, though other empty blocks are written out; write "
                              "-1 for an empty block, or else its shift");
    reader->entries =
        (tanner_entries){(uint32_t)z, (uint32_t)rows, (uint32_t)columns, .err = cursor->err};
    for (int64_t row = 0; row < rows; row++) {
        if (!find_row(reader->text, cursor))
            return tanner_fail_here(cursor,
                                    "the file ends after %lld of its %lld block rows; it may be "
                                    "cut short",
                                    (long long)row, (long long)rows);
        if (!read_shifts(reader, &table, row, has_header))
            return false;
    }
    if (has_header ? tanner_skip_to_token(cursor) && !read_flags(reader)
                   : !tanner_check_titles(reader, columns))
        return false;
    if (table.largest >= z)
        tanner_draft_warn(reader->draft,
                          "shifts such as %lld on line %zu are too large for lifting size %lld, "
                          "and were reduced modulo %lld, as in 5G NR; most codes of 802.16e scale "
                          "theirs instead, which the built-in wimax codes do",
                          (long long)table.largest, table.largest_line, (long long)z, (long long)z);
    if (!has_header)
        warn_of_bare_table(reader, &table);
    return tanner_reader_build(reader);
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
