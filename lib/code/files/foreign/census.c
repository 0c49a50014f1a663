/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "code/files/foreign/census.h"

#include "base/memory.h"

/* As in "row 3 :". */
#define LABEL_TOKENS 3

bool tanner_take_label(tanner_cursor *cursor, int64_t *number)
{
    tanner_cursor ahead = *cursor;
    tanner_token token;
    *number = -1;
    for (size_t i = 0; i < LABEL_TOKENS && tanner_take_token(&ahead, &token); i++) {
        const bool last = token.start[token.length - 1] == ':';
        int64_t value;
        token.length -= last;
        if (tanner_token_integer(token, &value))
            *number = value;
        if (last) {
            *cursor = ahead;
            return true;
        }
    }
    *number = -1;
    return false;
}

static void census_row(tanner_census *census, tanner_cursor *cursor)
{
    int64_t value, before = -1, first = -1, listed = 0;
    size_t tokens = 0, zeros = 0, last_zeros = 0;
    bool unsorted = false;
    census->labelled += tanner_take_label(cursor, &value);
    for (tanner_token token; tanner_take_token(cursor, &token); tokens++) {
        if (!tanner_token_integer(token, &value) || value < 0) {
            ++*(tanner_token_is_empty_block(token) ? &census->empty_blocks : &census->others);
            continue;
        }
        census->numbers++;
        census->largest = value > census->largest ? value : census->largest;
        first = tokens ? first : value;
        listed += tokens && value;
        zeros += value == 0;
        last_zeros = value ? 0 : last_zeros + 1;
        unsorted |= value && value <= before;
        before = value || !tokens ? value : INT64_MAX;
    }
    census->narrowest = census->rows++ ? tanner_min(census->narrowest, tokens) : tokens;
    census->widest = tanner_max(census->widest, tokens);
    census->unsorted += unsorted;
    census->counted += first == listed || first + 1 == (int64_t)tokens;
    census->with_zero += zeros > 0;
    census->zero_padded += zeros > 0 && zeros == last_zeros;
    census->twice_padded += last_zeros > 1;
}

tanner_census tanner_census_rows(tanner_cursor cursor)
{
    tanner_census census = {0};
    while (tanner_skip_to_token(&cursor))
        census_row(&census, &cursor);
    return census;
}
