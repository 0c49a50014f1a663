/* SPDX-License-Identifier: GPL-3.0-or-later */
/* H(D), and the checks of a periodic code phase after phase.
 *
 * A fraction multiplied out, or three terms in one entry, would close short cycles. Section 3.4 of
 * Mu-Chen Wu's thesis puts a dummy column in their place, with a row that defines it. */
#include "code/files/formats.h"
#include "code/files/fraction.h"

#include "base/memory.h"

/* The most different denominators in a row that is multiplied out. */
#define MOST_DENOMINATORS 16

typedef struct {
    tanner_token token;
    size_t line;
} cell;

typedef struct {
    tanner_reader *reader;
    tanner_list cells;
    size_t rows, columns; /* As written, or as transposed. */
    bool expands;
    tanner_fraction room[TANNER_FRACTION_ROOM];
    tanner_polynomial denominators[MOST_DENOMINATORS];
} table;

static bool collect_row(tanner_reader *reader, size_t row, size_t *columns, void *user)
{
    (void)row;
    table *const t = user;
    tanner_cursor *const cursor = &reader->cursor;
    for (tanner_token token; tanner_take_token(cursor, &token); ++*columns) {
        if (t->cells.count == TANNER_MAX_ONES)
            return tanner_fail_here(cursor, "the file has more than %d entries, which is the limit",
                                    TANNER_MAX_ONES);
        if (!tanner_fraction_read(t->room, token, cursor) ||
            !tanner_list_add(&t->cells, &(cell){token, cursor->line}, sizeof(cell), cursor->err))
            return false;
        if (reader->text->period > 1 && t->room->denominator.length > 1)
            return tanner_fail_here(cursor,
                                    "'%.*s' is a fraction, which has no meaning in a periodic "
                                    "code; write sums of powers",
                                    TANNER_SHOW(token));
    }
    return true;
}

/* Leaves the entry in the room, and the cursor on its line. */
static tanner_token read_cell(table *t, size_t row, size_t column)
{
    const bool across = t->reader->flags & TANNER_READ_TRANSPOSE;
    const cell *const cells = t->cells.items;
    const cell found = cells[across ? column * t->rows + row : row * t->columns + column];
    t->reader->cursor.line = found.line;
    tanner_fraction_read(t->room, found.token, &t->reader->cursor);
    return found.token;
}

/* Adds a column, and the row that is to define it. */
static bool add_dummy(table *t, size_t *row, size_t *column)
{
    tanner_entries *const entries = &t->reader->entries;
    *row = entries->rows++;
    *column = entries->columns++;
    return tanner_max(*row, *column) < TANNER_MAX_STREAM_COLUMNS ||
           tanner_fail_here(&t->reader->cursor,
                            "with its dummy columns H(D) is larger than %d by %d, which is the "
                            "limit; the line 'expand: no' does without them",
                            TANNER_MAX_STREAM_COLUMNS, TANNER_MAX_STREAM_COLUMNS);
}

/* The outermost two terms go into a dummy column, until at most two are left. No two such pairs lie
 * equally far apart, so they close no cycle of four. */
static bool add_sum(table *t, size_t row, size_t column, const tanner_polynomial *sum)
{
    tanner_reader *const reader = t->reader;
    const size_t first = reader->entries.list.count;
    for (size_t i = 0; (i = tanner_polynomial_next(sum, i)) < sum->length; i++)
        if (!tanner_reader_add(reader, row, column, i))
            return false;
    for (size_t low = first, end = reader->entries.list.count; t->expands && end - low > 2;) {
        size_t own_row = 0, dummy = 0;
        if (!add_dummy(t, &own_row, &dummy) || !tanner_reader_add(reader, row, dummy, 0) ||
            !tanner_reader_add(reader, own_row, dummy, 0))
            return false;
        tanner_entry *const entry = reader->entries.list.items;
        entry[low++].row = entry[--end].row = (uint32_t)own_row;
    }
    return true;
}

/* For the entry N / Q, the dummy column holds the column's bits divided by Q. */
static bool add_expanded_row(table *t, size_t row)
{
    const tanner_fraction *const entry = t->room;
    for (size_t column = 0; column < t->columns; column++) {
        read_cell(t, row, column);
        size_t own_row = 0, dummy = column;
        if (entry->denominator.length > 1 &&
            !(add_dummy(t, &own_row, &dummy) && tanner_reader_add(t->reader, own_row, column, 0) &&
              add_sum(t, own_row, dummy, &entry->denominator)))
            return false;
        if (!add_sum(t, row, dummy, &entry->numerator))
            return false;
    }
    return true;
}

static bool list_denominators(table *t, size_t row, size_t *count)
{
    for (size_t column = 0; column < t->columns; column++) {
        read_cell(t, row, column);
        bool known = t->room->denominator.length == 1;
        for (size_t i = 0; i < *count; i++)
            known |= tanner_polynomial_equal(&t->denominators[i], &t->room->denominator);
        if (known)
            continue;
        if (*count == MOST_DENOMINATORS)
            return tanner_fail_here(&t->reader->cursor,
                                    "at most %d different denominators of a row can be cleared",
                                    MOST_DENOMINATORS);
        t->denominators[(*count)++] = t->room->denominator;
    }
    return true;
}

static bool add_cleared_row(table *t, size_t row)
{
    tanner_fraction *const entry = t->room;
    size_t count = 0;
    if (!list_denominators(t, row, &count))
        return false;
    for (size_t column = 0; column < t->columns; column++) {
        const tanner_token token = read_cell(t, row, column);
        for (const tanner_polynomial *d = t->denominators; d < t->denominators + count; d++)
            if (!tanner_polynomial_equal(d, &entry->denominator) &&
                !tanner_polynomial_multiply(&entry->numerator, d, token, &t->reader->cursor))
                return false;
        if (!add_sum(t, row, column, &entry->numerator))
            return false;
    }
    return true;
}

/* A `punctured:` line that names a dummy column is the complete list. */
static void puncture_dummies(const table *t)
{
    tanner_column_set *const set = &t->reader->draft->punctured;
    const tanner_run *const runs = set->runs.items;
    const size_t dummies = t->reader->entries.columns - t->columns;
    for (size_t i = 0; i < set->runs.count; i++)
        if (runs[i].start + runs[i].length > t->columns)
            return;
    if (dummies)
        tanner_column_set_add(set, t->columns, dummies, t->reader->cursor.err);
}

static bool read_all(table *t)
{
    tanner_reader *const reader = t->reader;
    tanner_entries *const entries = &reader->entries;
    const size_t period = tanner_max(reader->text->period, 1);
    const bool across = reader->flags & TANNER_READ_TRANSPOSE;
    if (across && period > 1)
        return tanner_fail_here(&reader->cursor, "a periodic code cannot be transposed");
    if (!tanner_read_table(reader, collect_row, t, period * TANNER_MAX_STREAM_COLUMNS,
                           TANNER_MAX_STREAM_COLUMNS))
        return false;
    if (entries->rows % period)
        return tanner_fail_here(&reader->cursor,
                                "%u rows cannot be shared equally among the %zu instants of the "
                                "period; the file may be cut short",
                                entries->rows, period);
    tanner_warn_of_blank_column(reader);
    t->rows = across ? entries->columns : entries->rows;
    t->columns = across ? entries->rows : entries->columns;
    entries->rows = (uint32_t)t->rows;
    entries->columns = (uint32_t)t->columns;
    t->expands = period == 1 && !reader->text->as_written &&
                 !(reader->flags & TANNER_READ_CLEAR_DENOMINATORS);
    for (size_t row = 0; row < t->rows; row++)
        if (!(t->expands ? add_expanded_row(t, row) : add_cleared_row(t, row)))
            return false;
    puncture_dummies(t);
    if (!tanner_reader_build(reader))
        return false;
    reader->draft->graph.period = (uint32_t)period;
    reader->draft->dummies = entries->columns - t->columns;
    return true;
}

bool tanner_read_hd(tanner_reader *reader)
{
    reader->draft->convolutional = true;
    table *const t = tanner_alloc(1, sizeof *t, reader->cursor.err);
    if (!t)
        return false;
    t->reader = reader;
    const bool ok = read_all(t);
    tanner_free(t->cells.items);
    tanner_free(t);
    return ok;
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
    if (code->graph.period > 1)
        fprintf(file, "tanner-periodic: %d\nperiod: %u\n", TANNER_PERIODIC_VERSION,
                code->graph.period);
    else if (tanner_graph_longest_sum(&code->graph) > 2)
        fputs("expand: no\n", file);
    tanner_write_table(file, &code->graph, "0", write_power);
    fputs("info:", file);
    for (size_t i = 0; i < code->k; i++)
        fprintf(file, " %u", code->info[i]);
    if (code->n < code->graph.columns)
        fputs("\npunctured:", file);
    for (uint32_t column = 0; column < code->graph.columns; column++)
        if (!tanner_code_sends(code, column))
            fprintf(file, " %u", column);
    if (code->window)
        fprintf(file, "\nwindow: %zu", code->window);
    fputc('\n', file);
    return true;
}
