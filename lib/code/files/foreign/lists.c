/* SPDX-License-Identifier: GPL-3.0-or-later */
/* H as lists of indices: the columns of each check, or the row and the column of each one. Such
 * files have no standard, so whether they count from 0 or 1 is told from the indices. */
#include "code/files/foreign/foreign.h"

#include "base/memory.h"
#include "code/files/foreign/census.h"

#include <string.h>

/* What a file states of H; 0 where it does not. */
typedef struct {
    int64_t rows, columns, ones;
} stated_sizes;

static stated_sizes sizes_in(const tanner_text *text)
{
    return (stated_sizes){(int64_t)text->rows, (int64_t)text->columns, (int64_t)text->ones};
}

/* Takes an index that counts from `base`, and counts it from 0. `count` may be 0 for unknown. */
static bool take_index(tanner_cursor *cursor, const char *what, int64_t base, int64_t count,
                       int64_t *index)
{
    const int64_t last = (count ? count : TANNER_MAX_COLUMNS) - 1 + base;
    if (!tanner_take_integer(cursor, what, base, last, index))
        return false;
    *index -= base;
    return true;
}

/* A wrong kind of file, or a cut one, mostly shows in columns that are in no check. */
static bool finish(tanner_reader *reader, int64_t rows, int64_t columns)
{
    const tanner_cursor *cursor = &reader->cursor;
    if (!tanner_check_size(rows, columns, 0, cursor->label, 0, cursor->err))
        return false;
    reader->entries.rows = (uint32_t)rows;
    reader->entries.columns = (uint32_t)columns;
    uint8_t *const used = tanner_alloc(columns, 1, cursor->err);
    if (!used)
        return false;
    const tanner_entry *entry = reader->entries.list.items;
    for (size_t i = 0; i < reader->entries.list.count; i++)
        used[entry[i].column] = 1;
    const uint8_t *const unused = memchr(used, 0, columns);
    if (unused)
        tanner_draft_warn(reader->draft,
                          "column %td of %lld, counted from 0, is in no check; the lists may be "
                          "cut short, or be of another kind",
                          unused - used, (long long)columns);
    tanner_free(used);
    return tanner_reader_build(reader);
}

/* The sizes may stand above the lists, in either order, on one line or on several. PEG's programs
 * add the largest weight. They are sizes if one covers all columns and the rest fits. */
static stated_sizes take_check_sizes(tanner_reader *reader)
{
    tanner_cursor rest = reader->cursor;
    int64_t top[3];
    size_t count = tanner_take_row(&rest, top, 3);
    for (const bool stacked = count == 1; stacked && count < 3; count++) {
        tanner_cursor ahead = rest;
        if (tanner_take_row(&ahead, &top[count], 1) != 1)
            break;
        rest = ahead;
    }
    const stated_sizes none = sizes_in(reader->text);
    if (count < 2 || count > 3 || top[0] < 1 || top[1] < 1 || reader->text->table_rows)
        return none;
    const tanner_census lists = tanner_census_rows(rest);
    const bool rows_first = top[1] != (int64_t)lists.rows && top[0] < top[1];
    const stated_sizes sizes = {top[!rows_first], top[rows_first], 0};
    const bool fits = count == 3 ? top[2] == (int64_t)lists.widest
                                 : sizes.rows == (int64_t)lists.rows || lists.narrowest > 2;
    if (!fits || sizes.columns < lists.largest || sizes.columns > TANNER_MAX_COLUMNS)
        return none;
    reader->cursor = rest;
    return sizes;
}

/* A 0 pads the lists if it only ends them, and makes them equally long. */
static bool counts_from_one(tanner_reader *reader, const tanner_census *lists, int64_t columns)
{
    if (lists->with_zero == 0 || lists->twice_padded || (columns && lists->largest == columns))
        return true;
    if (lists->empty_blocks || lists->zero_padded < lists->with_zero ||
        lists->narrowest < lists->widest || (columns && lists->largest == columns - 1))
        return false;
    if (lists->unsorted)
        tanner_draft_warn(
            reader->draft,
            "a 0 only ever ends a list, and was read as padding, with columns counted "
            "from 1; if it is column 0, move it to the front of a list");
    return true;
}

static bool read_check(tanner_reader *reader, size_t row, int64_t base, int64_t *columns,
                       int64_t stated_columns)
{
    tanner_cursor *cursor = &reader->cursor;
    tanner_cursor ahead = *cursor;
    for (tanner_token token; tanner_take_token(&ahead, &token); *cursor = ahead) {
        int64_t column;
        if (tanner_token_is_empty_block(token) ||
            (base && tanner_token_integer(token, &column) && column == 0))
            continue;
        if (!take_index(cursor, "a column", base, stated_columns, &column) ||
            !tanner_reader_add(reader, row, column, 0))
            return false;
        *columns = column < *columns ? *columns : column + 1;
    }
    return true;
}

bool tanner_read_checks(tanner_reader *reader)
{
    tanner_cursor *cursor = &reader->cursor;
    const stated_sizes stated = take_check_sizes(reader);
    const tanner_census lists = tanner_census_rows(*cursor);
    if (stated.rows && stated.rows != (int64_t)lists.rows)
        return tanner_fail_here(cursor,
                                "the top of the file gives %lld checks, but %zu lists follow; it "
                                "may be cut short",
                                (long long)stated.rows, lists.rows);
    if (lists.widest && !tanner_check_titles(reader, lists.widest))
        return false;
    /* No column is in every check, so a first number that always counts the rest is a weight. */
    const bool has_weights = lists.rows > 3 && lists.counted == lists.rows;
    const int64_t base = counts_from_one(reader, &lists, stated.columns);
    int64_t columns = stated.columns, label, before = -1;
    for (size_t row = 0; tanner_skip_to_token(cursor); row++, before = label) {
        tanner_take_label(cursor, &label);
        if (label >= 0 && (row ? before >= 0 && label != before + 1 : label > 1))
            return tanner_fail_here(cursor,
                                    "list %zu, counted from 0, has the label %lld; labels must "
                                    "count up from 0 or 1, so a check may be missing",
                                    row, (long long)label);
        tanner_token weight;
        if (has_weights)
            tanner_take_token(cursor, &weight);
        if (!read_check(reader, row, base, &columns, stated.columns))
            return false;
    }
    return finish(reader, (int64_t)lists.rows, columns);
}

typedef struct {
    int64_t count, largest[2];
    bool has_zero;
} pair_range;

/* SciPy prints the value behind a pair in brackets, which makes it a row of its own. */
static size_t take_pair(tanner_cursor *cursor, int64_t values[3])
{
    const size_t count = tanner_take_row(cursor, values, 3);
    tanner_cursor ahead = *cursor;
    int64_t value;
    if (count != 2 || *ahead.at != TANNER_ROW_END || tanner_take_row(&ahead, &value, 1) != 1 ||
        ahead.line != cursor->line)
        return count;
    *cursor = ahead;
    values[2] = value;
    return 3;
}

static pair_range range_of_pairs(tanner_cursor cursor)
{
    pair_range range = {0};
    for (int64_t pair[3]; take_pair(&cursor, pair); range.count++) {
        for (size_t i = 0; i < 2; i++) {
            range.largest[i] = pair[i] > range.largest[i] ? pair[i] : range.largest[i];
            range.has_zero |= pair[i] == 0;
        }
    }
    return range;
}

/* The first row gives the sizes if they cover all pairs, and perhaps the number of these too. */
static stated_sizes take_pair_sizes(tanner_reader *reader)
{
    tanner_cursor rest = reader->cursor;
    int64_t top[3];
    const size_t count = take_pair(&rest, top);
    const pair_range range = range_of_pairs(rest);
    const int64_t rows = range.largest[0] + range.has_zero;
    const int64_t columns = range.largest[1] + range.has_zero;
    const bool rows_first =
        top[0] >= rows && top[1] >= columns && (top[0] <= top[1] || rows > columns);
    const stated_sizes sizes = {top[!rows_first], top[rows_first], count == 3 ? top[2] : 0};
    if (reader->text->rows || reader->text->table_rows || range.count == 0 || count > 3 ||
        (count == 3 && top[2] < 2) || sizes.rows < rows || sizes.columns < columns ||
        sizes.rows < 1 || sizes.columns < 1)
        return sizes_in(reader->text);
    if (count == 2 && !range.has_zero && rows_first)
        tanner_draft_warn(reader->draft,
                          "the first line, %lld %lld, was read as the sizes; move it down if it is "
                          "a pair, or add the number of pairs to it if not",
                          (long long)top[0], (long long)top[1]);
    reader->cursor = rest;
    return sizes;
}

bool tanner_read_pairs(tanner_reader *reader)
{
    tanner_cursor *cursor = &reader->cursor;
    const stated_sizes stated = take_pair_sizes(reader);
    const pair_range range = range_of_pairs(*cursor);
    const int64_t base = !range.has_zero;
    if (stated.ones && stated.ones != range.count)
        return tanner_fail_here(
            cursor,
            "the top of the file gives %lld pairs, but %lld rows follow; it may "
            "be cut short",
            (long long)stated.ones, (long long)range.count);
    while (tanner_skip_to_token(cursor)) {
        tanner_cursor end = *cursor;
        int64_t pair[3], row, column;
        const size_t count = take_pair(&end, pair);
        if (count < 2 || count > 3 || (count == 3 && pair[2] != 0 && pair[2] != 1))
            return tanner_fail_here(cursor, "this row is neither 'row column' nor 'row column 1'; "
                                            "lists of a check's columns need --format checks");
        if (!take_index(cursor, "a row", base, stated.rows, &row) ||
            !take_index(cursor, "a column", base, stated.columns, &column) ||
            (pair[2] != 0 && !tanner_reader_add(reader, row, column, 0)))
            return false;
        *cursor = end;
    }
    return finish(reader, stated.rows ? stated.rows : range.largest[0] + 1 - base,
                  stated.columns ? stated.columns : range.largest[1] + 1 - base);
}
