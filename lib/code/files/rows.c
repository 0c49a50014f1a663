/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A matrix written out in full, a row to a line: H as 0 and 1, or H(D) as polynomials. */
#include "code/files/formats.h"

#include "base/memory.h"

#include <string.h>

/* Reads the words of one row, and counts its columns. */
typedef bool row_reader(tanner_reader *reader, size_t row, size_t *columns);

static bool read_table(tanner_reader *reader, row_reader *read_row, size_t most)
{
    tanner_cursor *cursor = &reader->cursor;
    tanner_entries *entries = &reader->entries;
    while (tanner_skip_to_word(cursor)) {
        size_t columns = 0;
        if (!read_row(reader, entries->rows, &columns))
            return false;
        if (entries->rows++ && columns != entries->columns)
            return tanner_fail_here(cursor,
                                    "this row has %zu entries and the first has %u; all rows must "
                                    "be equally long",
                                    columns, entries->columns);
        if (columns > most || entries->rows > most)
            return tanner_fail_here(cursor, "the matrix has more than %zu %s, which is the limit",
                                    most, columns > most ? "columns" : "rows");
        entries->columns = (uint32_t)columns;
    }
    if (reader->text->doubtful_words == entries->columns)
        return tanner_fail_at(cursor->err, cursor->label, reader->text->doubtful_line,
                              "this line is as long as a row, but not all of it can be read; mend "
                              "it, or make it a comment with #");
    return tanner_reader_build(reader);
}

/* Whether the word is 0, 1, 2 ... or 1, 2, 3 ... when it is number `index` of such a series. */
static bool counts_on(tanner_word word, size_t index, int64_t *first)
{
    int64_t value;
    if (!tanner_word_integer(word, &value))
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
        for (tanner_word word;
             (!of_rows || tanner_skip_to_word(&cursor)) && tanner_take_word(&cursor, &word);) {
            if (!counts_on(word, count++, &first))
                return;
            if (blanking)
                memset((char *)word.start, ' ', word.length);
            while (of_rows && tanner_take_word(&cursor, &word))
                continue;
        }
        if (first + count < 3)
            return;
    }
}

static bool read_binary_row(tanner_reader *reader, size_t row, size_t *columns)
{
    tanner_cursor *cursor = &reader->cursor;
    for (tanner_word word; tanner_take_word(cursor, &word);) {
        /* A row may be one word without separators. */
        const bool solid = *columns == 0 && strspn(word.start, "01") == word.length &&
                           tanner_count_words(*cursor) == 0;
        for (size_t i = 0; i < (solid ? word.length : 1); i++, ++*columns) {
            int64_t value = word.start[i] - '0';
            if (!solid && (!tanner_word_integer(word, &value) || value < 0 || value > 1))
                return tanner_fail_here(cursor,
                                        "column %zu is '%.*s', but a plain matrix holds only 0 and "
                                        "1; a table of shifts needs a first line 'columns rows z'",
                                        *columns, TANNER_SHOW(word));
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
    return read_table(reader, read_binary_row, TANNER_MAX_COLUMNS) &&
           tanner_check_size(reader->entries.rows, reader->entries.columns, 0, reader->cursor.label,
                             reader->cursor.line, reader->cursor.err);
}

/* 1, D or D^194. */
static bool read_power(tanner_word term, int64_t *delay)
{
    if (term.length == 1) {
        *delay = term.start[0] == 'D';
        return term.start[0] == '1' || term.start[0] == 'D';
    }
    return term.length > 2 && memcmp(term.start, "D^", 2) == 0 &&
           strspn(term.start + 2, "0123456789") == term.length - 2 &&
           tanner_word_integer((tanner_word){term.start + 2, term.length - 2}, delay);
}

static bool read_polynomial_row(tanner_reader *reader, size_t row, size_t *columns)
{
    tanner_cursor *cursor = &reader->cursor;
    for (tanner_word word; tanner_take_word(cursor, &word); ++*columns) {
        if (word.length == 1 && word.start[0] == '0')
            continue;
        if (memchr(word.start, '/', word.length))
            return tanner_fail_here(cursor,
                                    "'%.*s' is a rational entry, which is not supported; multiply "
                                    "its row by the denominator",
                                    TANNER_SHOW(word));
        for (tanner_word rest = word, term; tanner_take_summand(&rest, &term);) {
            int64_t delay;
            if (!read_power(term, &delay))
                return tanner_fail_here(cursor,
                                        "'%.*s' is not an entry of H(D); write 0, 1, D or a sum "
                                        "such as 1+D^194, with a capital D and no spaces",
                                        TANNER_SHOW(word));
            if (delay > TANNER_MAX_DELAY)
                return tanner_fail_here(cursor, "the delay of %.*s is too long; use at most D^%d",
                                        TANNER_SHOW(term), TANNER_MAX_DELAY);
            if (!tanner_reader_add(reader, row, *columns, delay))
                return false;
        }
    }
    return true;
}

bool tanner_read_hd(tanner_reader *reader)
{
    reader->draft->convolutional = true;
    return read_table(reader, read_polynomial_row, TANNER_MAX_STREAM_COLUMNS);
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

static void write_power(FILE *file, uint32_t delay)
{
    if (delay < 2)
        fputc(delay ? 'D' : '1', file);
    else
        fprintf(file, "D^%u", delay);
}

bool tanner_write_hd(FILE *file, const tanner_code *code, tanner_error *err)
{
    (void)err;
    tanner_write_table(file, &code->graph, "0", write_power);
    fputs("info:", file);
    for (size_t i = 0; i < code->k; i++)
        fprintf(file, " %u", code->info[i]);
    if (code->n < code->graph.columns)
        fputs("\npunctured:", file);
    for (uint32_t column = 0; column < code->graph.columns; column++)
        if (!tanner_code_sends(code, column))
            fprintf(file, " %u", column);
    fputc('\n', file);
    return true;
}
