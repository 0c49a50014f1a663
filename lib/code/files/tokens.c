/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Walking through cleaned text. */
#include "code/files/text.h"

#include "base/number.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>
#include <strings.h>

#define HUGE_NUMBER 1e15

static bool ends_row(char c)
{
    return c == '\n' || c == TANNER_ROW_END || c == '\0';
}

static bool is_gap(char c)
{
    return c == ' ' || c == TANNER_CELL_END || c == TANNER_SOFT_BREAK;
}

bool tanner_skip_to_token(tanner_cursor *cursor)
{
    size_t line = cursor->line;
    const char *at = cursor->at;
    for (; *at && (is_gap(*at) || ends_row(*at)); at++)
        line += *at == '\n' || *at == TANNER_SOFT_BREAK;
    cursor->at = at;
    if (*at)
        cursor->line = line;
    return *at;
}

bool tanner_take_token(tanner_cursor *cursor, tanner_token *token)
{
    const char *at = cursor->at;
    for (; is_gap(*at); at++)
        cursor->line += *at == TANNER_SOFT_BREAK;
    token->start = at;
    while (!is_gap(*at) && !ends_row(*at))
        at++;
    token->length = at - token->start;
    cursor->at = at;
    return token->length;
}

size_t tanner_count_tokens(tanner_cursor cursor)
{
    size_t count = 0;
    for (tanner_token token; tanner_take_token(&cursor, &token);)
        count++;
    return count;
}

bool tanner_token_integer(tanner_token token, int64_t *value)
{
    const size_t sign = token.length > 1 && token.start[0] == '-';
    size_t i = sign;
    int64_t magnitude = 0;
    for (; i < token.length && i < 15 && token.start[i] >= '0' && token.start[i] <= '9'; i++)
        magnitude = 10 * magnitude + (token.start[i] - '0');
    if (i == token.length) {
        *value = sign ? -magnitude : magnitude;
        return i > 0;
    }
    char text[64] = {0};
    double number;
    if (token.length >= sizeof text || i == sign)
        return false;
    memcpy(text, token.start, token.length);
    if (strspn(text, "0123456789.eE+-") < token.length || !tanner_number_parse(text, &number) ||
        number != floor(number))
        return false;
    *value = (int64_t)fmax(-HUGE_NUMBER, fmin(number, HUGE_NUMBER));
    return true;
}

bool tanner_token_is(tanner_token token, const char *word)
{
    return token.length == strlen(word) && strncasecmp(token.start, word, token.length) == 0;
}

bool tanner_token_bit(tanner_token token, int64_t *value)
{
    if (tanner_token_integer(token, value))
        return *value == 0 || *value == 1;
    *value = tanner_token_is(token, "true");
    return *value || tanner_token_is(token, "false");
}

bool tanner_token_is_empty_block(tanner_token token)
{
    int64_t value;
    if (tanner_token_integer(token, &value))
        return value == -1;
    return tanner_token_is(token, "-") || tanner_token_is(token, "--") ||
           tanner_token_is(token, "nan") || tanner_token_is(token, "inf") ||
           tanner_token_is(token, "-inf");
}

size_t tanner_take_row(tanner_cursor *cursor, int64_t *values, size_t room)
{
    for (size_t i = 0; i < room; i++)
        values[i] = -1;
    size_t count = 0;
    tanner_skip_to_token(cursor);
    for (tanner_token token; tanner_take_token(cursor, &token); count++)
        if (count < room && !tanner_token_integer(token, &values[count]))
            values[count] = -1;
    return count;
}

bool tanner_take_integer(tanner_cursor *cursor, const char *what, int64_t least, int64_t most,
                         int64_t *value)
{
    tanner_token token;
    if (!tanner_skip_to_token(cursor) || !tanner_take_token(cursor, &token))
        return tanner_fail_here(cursor, "the file ends where %s should follow; it may be cut short",
                                what);
    if (!tanner_token_integer(token, value) || *value < least || *value > most)
        return tanner_fail_here(cursor, "'%.*s' cannot be %s; use %" PRId64 " to %" PRId64,
                                TANNER_SHOW(token), what, least, most);
    return true;
}

bool tanner_expect_end(tanner_cursor *cursor, const char *last)
{
    tanner_token token;
    if (!tanner_skip_to_token(cursor) || !tanner_take_token(cursor, &token))
        return true;
    return tanner_fail_here(cursor,
                            "'%.*s' follows %s; remove it, make it a comment with #, or correct "
                            "the sizes at the top",
                            TANNER_SHOW(token), last);
}

bool tanner_token_has_delay(tanner_token token)
{
    bool found = false;
    for (size_t i = 0; i < token.length; i++) {
        if (!strchr("Dd0123456789+-*/^(){}", token.start[i]))
            return false;
        found |= token.start[i] == 'D' || token.start[i] == 'd';
    }
    return found;
}

bool tanner_take_summand(tanner_token *sum, tanner_token *summand)
{
    if (!sum->start)
        return false;
    const char *plus = memchr(sum->start, '+', sum->length);
    *summand = (tanner_token){sum->start, plus ? (size_t)(plus - sum->start) : sum->length};
    *sum = plus ? (tanner_token){plus + 1, sum->length - summand->length - 1} : (tanner_token){0};
    return true;
}
