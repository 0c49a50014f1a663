/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Walking through cleaned text. */
#include "code/files/text.h"

#include "base/number.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

#define HUGE_NUMBER 1e15

static bool ends_row(char c)
{
    return c == '\n' || c == TANNER_ROW_END || c == '\0';
}

bool tanner_skip_to_word(tanner_cursor *cursor)
{
    size_t line = cursor->line;
    const char *at = cursor->at;
    for (; *at && (*at == ' ' || ends_row(*at)); at++)
        line += *at == '\n';
    cursor->at = at;
    if (*at)
        cursor->line = line;
    return *at;
}

bool tanner_take_word(tanner_cursor *cursor, tanner_word *word)
{
    const char *at = cursor->at;
    while (*at == ' ')
        at++;
    word->start = at;
    while (*at != ' ' && !ends_row(*at))
        at++;
    word->length = at - word->start;
    cursor->at = at;
    return word->length;
}

size_t tanner_count_words(tanner_cursor cursor)
{
    size_t count = 0;
    for (tanner_word word; tanner_take_word(&cursor, &word);)
        count++;
    return count;
}

bool tanner_word_integer(tanner_word word, int64_t *value)
{
    const size_t sign = word.length > 1 && word.start[0] == '-';
    size_t i = sign;
    int64_t size = 0;
    for (; i < word.length && i < 15 && word.start[i] >= '0' && word.start[i] <= '9'; i++)
        size = 10 * size + (word.start[i] - '0');
    if (i == word.length) {
        *value = sign ? -size : size;
        return i > 0;
    }
    char text[64] = {0};
    double number;
    if (word.length >= sizeof text || i == sign)
        return false;
    memcpy(text, word.start, word.length);
    if (strspn(text, "0123456789.eE+-") < word.length || !tanner_number_parse(text, &number) ||
        number != floor(number))
        return false;
    *value = (int64_t)fmax(-HUGE_NUMBER, fmin(number, HUGE_NUMBER));
    return true;
}

bool tanner_take_integer(tanner_cursor *cursor, const char *what, int64_t least, int64_t most,
                         int64_t *value)
{
    tanner_word word;
    if (!tanner_skip_to_word(cursor) || !tanner_take_word(cursor, &word))
        return tanner_fail_here(cursor, "the file ends where %s should follow; it may be cut short",
                                what);
    if (!tanner_word_integer(word, value) || *value < least || *value > most)
        return tanner_fail_here(cursor, "'%.*s' cannot be %s; use %" PRId64 " to %" PRId64,
                                TANNER_SHOW(word), what, least, most);
    return true;
}

bool tanner_expect_end(tanner_cursor *cursor, const char *last)
{
    tanner_word word;
    if (!tanner_skip_to_word(cursor) || !tanner_take_word(cursor, &word))
        return true;
    return tanner_fail_here(cursor,
                            "'%.*s' follows %s; remove it, make it a comment with #, or correct "
                            "the sizes at the top",
                            TANNER_SHOW(word), last);
}

bool tanner_word_has_delay(tanner_word word)
{
    bool found = false;
    for (size_t i = 0; i < word.length; i++) {
        if (!strchr("Dd0123456789+-*/^(){}", word.start[i]))
            return false;
        found |= word.start[i] == 'D' || word.start[i] == 'd';
    }
    return found;
}

bool tanner_take_summand(tanner_word *sum, tanner_word *summand)
{
    if (!sum->start)
        return false;
    const char *plus = memchr(sum->start, '+', sum->length);
    *summand = (tanner_word){sum->start, plus ? (size_t)(plus - sum->start) : sum->length};
    *sum = plus ? (tanner_word){plus + 1, sum->length - summand->length - 1} : (tanner_word){0};
    return true;
}
