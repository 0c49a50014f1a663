/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Says what a table seems to be, where it cannot be read as it is. */
#include "code/files/foreign/foreign.h"

#include "code/files/foreign/census.h"

#include <stdlib.h>

/* DVB's tables have a row for each 360 message bits, and addresses below the number of checks. */
#define MOST_DVB_ROWS 180
#define MOST_DVB_CHECKS 64800

/* ProtographLDPC has a line "dense" or "sparse" below the sizes, and perhaps the sent columns. */
static bool is_protograph(tanner_cursor cursor)
{
    tanner_token token;
    if (tanner_take_row(&cursor, NULL, 0) != 2 || !tanner_skip_to_token(&cursor))
        return false;
    tanner_take_token(&cursor, &token);
    return tanner_token_is(token, "dense") || tanner_token_is(token, "sparse") ||
           tanner_token_is(token, "transmitted_bits");
}

static bool is_alist(tanner_cursor cursor)
{
    int64_t sizes[2];
    return tanner_take_row(&cursor, sizes, 2) == 2 && tanner_take_row(&cursor, NULL, 0) == 2 &&
           (int64_t)tanner_take_row(&cursor, NULL, 0) == sizes[0] &&
           (int64_t)tanner_take_row(&cursor, NULL, 0) == sizes[1] && sizes[0] + sizes[1] > 8;
}

/* A non-binary alist has the field's size behind the other two, or a value behind each index. The
 * line of the largest weights may be missing. */
static bool is_non_binary(tanner_cursor cursor)
{
    int64_t sizes[3], weights[2];
    const size_t count = tanner_take_row(&cursor, sizes, 3);
    int64_t width = (int64_t)tanner_take_row(&cursor, weights, 2);
    if (width == 2)
        width = (int64_t)tanner_take_row(&cursor, weights, 2);
    if (count < 2 || count > 3 || width != sizes[0] || sizes[1] < 1 || sizes[0] == sizes[1] ||
        (int64_t)tanner_take_row(&cursor, NULL, 0) != sizes[1])
        return false;
    if (count == 3)
        return sizes[2] > 2 && weights[0] > 0 &&
               tanner_census_rows(cursor).rows >= (size_t)sizes[1];
    for (size_t i = 0; i < 2; i++) {
        int64_t listed = 0, value;
        tanner_skip_to_token(&cursor);
        for (tanner_token token; tanner_take_token(&cursor, &token);)
            listed += !tanner_token_integer(token, &value) || value != 0;
        if (weights[i] < 1 || listed != 2 * weights[i])
            return false;
    }
    return true;
}

/* 5G's tables have a line for each block: its row, its column, and a shift for each set of lifting
 * sizes. The row is mostly left blank where it repeats. */
static bool is_nr_table(tanner_cursor cursor, const tanner_census *all)
{
    int64_t row = -1, column = -1, values[2];
    for (size_t line = 0, count; (count = tanner_take_row(&cursor, values, 2)) > 0; line++) {
        if (line == 0 && count < all->widest)
            continue; /* This line numbers the sets. */
        const bool has_row = count == all->widest;
        if (!has_row && count + 1 != all->widest)
            return false;
        if (has_row && values[0] == row + 1) {
            row++;
            column = -1;
        }
        if ((has_row && values[0] != row) || values[has_row] <= column)
            return false;
        column = values[has_row];
    }
    const bool is_whole = all->widest == 10 && (row == 41 || row == 45);
    return row >= 2 && all->rows > 3 * (size_t)row &&
           (is_whole || (all->widest > 3 && all->narrowest < all->widest));
}

/* Lists of checks name every column, while these addresses are few and far apart. */
static bool is_dvb_table(tanner_cursor cursor, const tanner_census *all)
{
    int64_t header[2];
    const bool may_be_header = tanner_take_row(&cursor, header, 2) == 3;
    const int64_t width = (int64_t)tanner_take_row(&cursor, NULL, 0);
    return all->rows >= 2 && all->rows <= MOST_DVB_ROWS && all->narrowest >= 3 &&
           !all->empty_blocks && !all->others && all->largest >= TANNER_DVB_Z &&
           all->largest < MOST_DVB_CHECKS && 4 * (int64_t)all->numbers < all->largest &&
           !(may_be_header && width != 3 && (width == header[0] || width == header[1]));
}

bool tanner_refuse_other_tables(const tanner_text *text, tanner_cursor start)
{
    const tanner_census all = tanner_census_rows(start);
    if (is_protograph(start))
        return tanner_fail_here(&start,
                                "this seems to be a protograph, which counts edges and is not yet "
                                "a code; lift it to a table of shifts or an alist first, or use a "
                                "built-in protograph code such as ccsds-ar4ja-1024-1/2");
    if (!text->empty_cell_line && is_non_binary(start))
        return tanner_fail_here(&start,
                                "this seems to be the alist of a non-binary code, over GF(q), and "
                                "only binary codes are supported; 'tanner codes' lists the "
                                "built-in ones");
    if (tanner_text_holds_lists(text) && is_alist(start))
        return tanner_fail_here(&start, "this seems to be an alist, which needs no --format");
    if (is_nr_table(start, &all))
        return tanner_fail_here(&start,
                                "this seems to be a base graph of 5G NR, with a shift for each set "
                                "of lifting sizes; those codes are built in, with names such as "
                                "nr-bg1-z384 and nr-bg2-z52");
    const bool may_be_shifts = all.narrowest == all.widest || text->empty_cell_line;
    if (is_dvb_table(start, &all) && !text->lifting && text->format != TANNER_FORMAT_PAIRS)
        return tanner_fail_here(&start,
                                "this seems to be a table of DVB's parity addresses; those codes "
                                "are built in, with names such as dvbs2-normal-1/2 and "
                                "dvbt2-short-3/5%s",
                                may_be_shifts ? ". If it is a table of shifts, give --lifting Z"
                                              : "");
    return true;
}

static bool has_pairs(tanner_cursor cursor, const tanner_census *rest)
{
    if (rest->rows < 4 || rest->narrowest != rest->widest || rest->empty_blocks)
        return false;
    for (int64_t pair[3]; rest->widest == 3 && tanner_take_row(&cursor, pair, 3);)
        if (pair[2] != 1)
            return false;
    return rest->widest == 2 || rest->widest == 3;
}

void tanner_suggest_flag(const tanner_text *text, tanner_cursor start)
{
    /* The first row may hold sizes. */
    tanner_cursor second = start;
    int64_t top[3];
    const size_t count = tanner_take_row(&second, top, 3);
    const tanner_census rest = tanner_census_rows(second);
    const int64_t width = (int64_t)rest.widest;
    const int64_t rows = top[0] == width ? top[1] : top[0];
    const bool is_qc = count == 3 && !text->table_rows && (top[0] == width || top[1] == width) &&
                       rows > 0 && (rest.unsorted || llabs(rows - (int64_t)rest.rows) <= 1);
    if (rest.others || rest.largest < 2 || is_qc)
        return;
    const bool has_empty_blocks = text->empty_cell_line
                                      ? !rest.empty_blocks
                                      : rest.empty_blocks && rest.narrowest == rest.widest;
    if (has_pairs(second, &rest))
        (void)tanner_fail_here(&start, "this seems to list the row and the column of each one; "
                                       "give --format pairs if so");
    else if (rest.rows >= 2 && (int64_t)rest.numbers >= rest.largest &&
             (rest.labelled == rest.rows || (!rest.unsorted && !rest.empty_blocks)))
        (void)tanner_fail_here(&start,
                               "this seems to list the columns of each check; give --format "
                               "checks if so, or --lifting Z if these are shifts");
    else if (has_empty_blocks && count == 3)
        tanner_error_append(start.err, ". A table of shifts without a header needs --lifting Z");
    else if (has_empty_blocks)
        (void)tanner_fail_here(&start,
                               "this seems to be a table of shifts without a first line 'columns "
                               "rows z'; give the size of its circulants with --lifting Z");
    else if (count <= 3 && rest.unsorted && rest.rows > 3 && !rest.empty_blocks &&
             rest.widest * 2 < rest.rows)
        tanner_error_append(start.err, ". Lists of each check's columns need --format checks");
}
