/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Removes what editors, spreadsheets, MATLAB and NumPy put around the numbers of a matrix. */
#include "code/files/text.h"

#include "base/memory.h"
#include "base/options.h"
#include "base/spreadsheet.h"
#include "code/files/foreign/variables.h"

#include <string.h>
#include <strings.h>

#define DIGITS "0123456789"

static void blank(char *from, const char *end)
{
    memset(from, ' ', end - from);
}

/* The functions below work on one line, which ends with NUL meanwhile. */

/* Markdown's fence counts as a comment. A spreadsheet's error does not, or a row would vanish. */
static void remove_comment(char *line)
{
    for (; *(line += strcspn(line, "#%/`")); line++)
        if (*line == '/' ? line[1] == '/' : !tanner_is_spreadsheet_error(line))
            blank(line, line + strlen(line));
}

/* "1,0;0,0": every field of several is a whole number with a decimal comma. */
static void replace_decimal_commas(char *line)
{
    size_t fields = 0;
    for (const char *at = line; *(at += strspn(at, " ;")); fields++) {
        at += *at == '-';
        const size_t digits = strspn(at, DIGITS);
        if (digits == 0 || at[digits] != ',' || at[digits + 1] != '0')
            return;
        at += digits + 1 + strspn(at + digits + 1, "0");
        if (*at == 'e' || *at == 'E')
            at += 1 + strspn(at + 1, "+-" DIGITS);
        if (*at && *at != ' ' && *at != ';')
            return;
    }
    for (char *at = line; fields > 1 && (at = strchr(at, ',')) != NULL;)
        *at = '.';
}

/* "H = [" and "array([", and the ")" that closes the second. */
static void remove_assignment(char *line)
{
    const char *bracket = strchr(line, '['), *before = bracket;
    while (before && before > line && before[-1] == ' ')
        before--;
    if (before && before > line && (before[-1] == '=' || before[-1] == '('))
        blank(line, bracket);
    char *closing = strstr(line, "])");
    if (closing)
        closing[1] = ' ';
}

/* Semicolons part rows, as in MATLAB, where several tokens stand between two of them. */
static bool semicolons_end_rows(const char *line)
{
    while (*(line += strspn(line, " ,;[]"))) {
        line += strcspn(line, " ,;[]");
        line += strspn(line, " ,[]");
        if (*line && *line != ';')
            return true;
    }
    return false;
}

/* A row of numbers keeps its tabs, and Markdown's bars become tabs, since they show blank cells.
 * Returns whether the line is such a row. */
static bool keep_cells(char *line, bool in_matrix)
{
    const bool numbers =
        !in_matrix && !line[strspn(line, DIGITS "+-.eE \t|")] && strpbrk(line, DIGITS);
    for (char *at = line; (at = strchr(at, numbers ? '|' : '\t')) != NULL;)
        *at = numbers ? TANNER_CELL_END : ' ';
    return numbers;
}

/* What a line's commas and semicolons show. */
typedef struct {
    bool has_entries;
    bool empty_between; /* A cell between two others is empty. */
    bool empty_last;    /* They part all entries, and one follows the last. */
} cells;

static cells remove_punctuation(char *line)
{
    const bool rows = strchr(line, ';') && semicolons_end_rows(line);
    cells found = {0};
    bool seen_word = false, bracketed = false, all_parted = true;
    size_t delimiters = 0;
    for (char *at = line; *at; at++) {
        if (*at == ']' || (*at == ';' && rows)) {
            *at = TANNER_ROW_END;
            seen_word = false;
            bracketed = true;
        } else if (*at == ',' || *at == ';' || *at == '[') {
            delimiters += *at != '[';
            *at = *at == '[' || (bracketed && !seen_word) ? ' ' : TANNER_CELL_END;
        } else if (*at != ' ' && *at != TANNER_CELL_END) {
            found.empty_between |= seen_word && delimiters > 1;
            all_parted &= !seen_word || delimiters || (at[-1] != ' ' && at[-1] != TANNER_CELL_END);
            found.has_entries = seen_word = true;
            delimiters = 0;
        }
    }
    found.empty_last = all_parted && !bracketed && delimiters &&
                       tanner_count_tokens((tanner_cursor){.at = line}) > 1;
    return found;
}

/* Numbers and ranges such as 0-323. */
static bool read_columns(tanner_cursor cursor, const char *key, tanner_column_set *set)
{
    if (set->given)
        return tanner_fail_here(
            &cursor,
            "'%s:' names columns that were already given on line %zu; keep one of the lines", key,
            set->line);
    set->given = true;
    set->line = cursor.line;
    for (tanner_token token; tanner_skip_to_token(&cursor) && tanner_take_token(&cursor, &token);) {
        const char *dash = memchr(token.start, '-', token.length),
                   *end = token.start + token.length;
        const tanner_token from = {token.start, (dash ? dash : end) - token.start};
        const tanner_token to = dash ? (tanner_token){dash + 1, end - dash - 1} : from;
        int64_t first, last;
        if (!tanner_token_integer(from, &first) || !tanner_token_integer(to, &last) ||
            last < first || last >= TANNER_MAX_COLUMNS)
            return tanner_fail_here(&cursor,
                                    "'%.*s' is not a column; list them from 0, as in '%s: 1 3 6-9'",
                                    TANNER_SHOW(token), key);
        tanner_column_set_add(set, first, last - first + 1, cursor.err);
    }
    return true;
}

const char *tanner_after_key(const char *line, const char *key)
{
    line += strspn(line, " \t");
    if (strncasecmp(line, key, strlen(key)) != 0)
        return NULL;
    line += strlen(key) + strspn(line + strlen(key), " \t");
    return *line == ':' || *line == '=' ? line + 1 : NULL;
}

const char *tanner_find_column_list(const char *line, const char **key)
{
    static const char *const keys[] = {"info", "message-order", "punctured"};
    const char *list = NULL;
    for (size_t i = 0; !list && i < sizeof keys / sizeof keys[0]; i++)
        list = tanner_after_key(line, *key = keys[i]);
    return list;
}

/* Whether a token could stand in the kind of table that the caller expects. */
static bool is_entry(tanner_token token, const tanner_text *text)
{
    int64_t value;
    if (tanner_token_bit(token, &value))
        return true;
    if (!tanner_token_integer(token, &value) && strspn(token.start, "01") == token.length)
        return true; /* A row without separators can be too long for a number. */
    if (!text->lifting && !tanner_text_holds_lists(text))
        return tanner_token_has_delay(token);
    token.length -= token.length > 1 && token.start[token.length - 1] == ':';
    return tanner_token_integer(token, &value) ||
           (strchr(DIGITS, token.start[0]) && strspn(token.start, DIGITS "+") == token.length);
}

/* A title has tokens that no matrix holds, and at most as many that could be entries. */
static bool is_title(tanner_cursor cursor, tanner_text *text)
{
    const bool has_shifts = text->lifting && strpbrk(cursor.at, DIGITS);
    size_t tokens = 0, entries = 0, others = 0;
    for (tanner_token token; tanner_skip_to_token(&cursor) && tanner_take_token(&cursor, &token);) {
        int64_t value;
        const bool number = tanner_token_integer(token, &value), entry = is_entry(token, text);
        if (entry && tokens == 0)
            return false;
        tokens++;
        entries += entry && (number || token.length > 1);
        others += !entry && !number && !(has_shifts && tanner_token_is_empty_block(token));
    }
    if (others && entries && entries <= others) {
        text->doubtful_line = cursor.line;
        text->doubtful_tokens = tokens;
    }
    return tokens == 0 || (others && entries <= others);
}

/* Reads a line such as "nc: 30" or "puncture [2]: 0 1", which libldpc puts above its pairs. */
static bool read_list_heading(char *line, tanner_cursor cursor, tanner_text *text,
                              tanner_draft *draft)
{
    const char *const keys[] = {"mc", "nc", "nnz"};
    size_t *const sizes[] = {&text->rows, &text->columns, &text->ones};
    for (size_t i = 0; i < sizeof keys / sizeof keys[0]; i++) {
        int64_t size;
        if ((cursor.at = tanner_after_key(line, keys[i])) == NULL)
            continue;
        if (!tanner_take_integer(&cursor, keys[i], 1,
                                 sizes[i] == &text->ones ? TANNER_MAX_ONES : TANNER_MAX_COLUMNS,
                                 &size))
            return false;
        *sizes[i] = (size_t)size;
        blank(line, line + strlen(line));
    }
    const char *const list = strstr(line, "]:");
    const bool shortens = strncmp(line, "shorten [", strlen("shorten [")) == 0;
    if (!list || (!shortens && strncmp(line, "puncture [", strlen("puncture [")) != 0))
        return true;
    cursor.at = list + 2;
    if (shortens && tanner_count_tokens(cursor))
        return tanner_fail_here(&cursor, "a code file cannot shorten columns; leave those columns "
                                         "out of the matrix, and empty this list");
    const bool ok = shortens || read_columns(cursor, "puncture", &draft->punctured);
    blank(line, line + strlen(line));
    return ok;
}

/* Reads a line that says how to read H(D), and blanks it. */
static bool read_setting(char *line, tanner_cursor cursor, tanner_text *text, tanner_draft *draft)
{
    int64_t number = 0;
    tanner_token token;
    if ((cursor.at = tanner_after_key(line, "tanner-periodic")) != NULL) {
        if (!tanner_take_token(&cursor, &token) || !tanner_token_integer(token, &number) ||
            number != TANNER_PERIODIC_VERSION)
            return tanner_fail_here(&cursor,
                                    "this periodic code has the version '%.*s', and only version "
                                    "%d can be read; use a newer gr-tanner",
                                    TANNER_SHOW(token), TANNER_PERIODIC_VERSION);
        text->has_version = true;
    } else if ((cursor.at = tanner_after_key(line, "period")) != NULL) {
        if (text->period)
            return tanner_fail_here(&cursor, "'period:' was already given; keep one of them");
        if (!tanner_take_integer(&cursor, "the period", 1, TANNER_MAX_PERIOD, &number))
            return false;
        text->period = (size_t)number;
    } else if ((cursor.at = tanner_after_key(line, "window")) != NULL) {
        const tanner_option *const option = tanner_option_at(TANNER_OPT_WINDOW);
        if (draft->window)
            return tanner_fail_here(&cursor, "'window:' was already given; keep one of them");
        if (!tanner_take_integer(&cursor, "the window", (int64_t)option->least,
                                 (int64_t)option->most, &number))
            return false;
        draft->window = (size_t)number;
    } else if ((cursor.at = tanner_after_key(line, "expand")) != NULL) {
        tanner_take_token(&cursor, &token);
        text->as_written = token.length == 2 && strncasecmp(token.start, "no", 2) == 0;
        if (!text->as_written && (token.length != 3 || strncasecmp(token.start, "yes", 3) != 0))
            return tanner_fail_here(&cursor, "'expand:' is followed by '%.*s'; write yes or no",
                                    TANNER_SHOW(token));
    } else {
        return true;
    }
    blank(line, cursor.at);
    return true;
}

/* What one line leaves for the next. */
typedef struct {
    bool in_title, in_matrix, row_goes_on;
    size_t rows, blank_ends;
} progress;

static bool clean_line(char *line, tanner_cursor cursor, progress *so_far, tanner_text *text,
                       tanner_draft *draft)
{
    remove_comment(line);
    const bool numbers = keep_cells(line, so_far->in_matrix);
    if (strpbrk(line, ":=") &&
        (!read_setting(line, cursor, text, draft) ||
         (tanner_text_holds_lists(text) && !read_list_heading(line, cursor, text, draft))))
        return false;
    const char *key, *const list = numbers ? NULL : tanner_find_column_list(line, &key);
    so_far->row_goes_on = false;
    if (!list && !numbers) {
        remove_assignment(line);
        replace_decimal_commas(line);
        so_far->row_goes_on = tanner_undo_typesetting(line, &so_far->in_matrix);
    }
    const cells found = remove_punctuation(line);
    if (list) {
        cursor.at = list;
        draft->info_in_order |= strcmp(key, "message-order") == 0;
        if (!read_columns(cursor, key,
                          strcmp(key, "punctured") == 0 ? &draft->punctured : &draft->info))
            return false;
    } else if (!(so_far->in_title = so_far->in_title && is_title(cursor, text))) {
        if (found.empty_between && !text->empty_cell_line)
            text->empty_cell_line = cursor.line;
        so_far->rows += found.has_entries;
        so_far->blank_ends += found.empty_last;
        return true;
    }
    blank(line, line + strlen(line));
    return true;
}

static void keep_banner(tanner_text *text)
{
    const char *at = text->clean + strspn(text->clean, " \t\n");
    const size_t marks = strspn(at, "%");
    if (marks == 0 || strncasecmp(at + marks, "matrixmarket", strlen("matrixmarket")) != 0)
        return;
    for (size_t i = 0; i + 1 < sizeof text->banner && at[i] && at[i] != '\n'; i++)
        text->banner[i] = (char)(at[i] >= 'A' && at[i] <= 'Z' ? at[i] - 'A' + 'a' : at[i]);
}

bool tanner_text_clean(tanner_text *text, const char *bytes, size_t length, tanner_draft *draft,
                       tanner_error *err)
{
    if (length > TANNER_MAX_TEXT)
        return tanner_fail_at(err, draft->label, 0, "a code file may hold at most %zu MB",
                              TANNER_MAX_TEXT >> 20);
    text->clean = tanner_alloc(length + 1, 1, err);
    if (!text->clean || !tanner_text_decode(text->clean, bytes, length, draft->label, err))
        return false;
    keep_banner(text);
    if (!tanner_take_variable(text, draft, err))
        return false;

    progress so_far = {.in_title = !text->variable_line};
    size_t number = 1;
    for (char *line = text->clean; *line; number++) {
        char *end = line + strcspn(line, "\n");
        const char last = *end;
        *end = '\0';
        size_t breaks = 0;
        for (const char *at = line; (at = strchr(at, TANNER_SOFT_BREAK)) != NULL; at++)
            breaks++;
        if (!clean_line(line, (tanner_cursor){line, draft->label, number, err}, &so_far, text,
                        draft))
            return false;
        *end = (char)(last && so_far.row_goes_on ? ' ' : last);
        line = last ? end + 1 : end;
        number += breaks;
    }
    text->last_cells_blank = so_far.rows && so_far.blank_ends == so_far.rows;
    if (!tanner_shape_variable(text, draft->label, err))
        return false;
    return text->period || !text->has_version ||
           tanner_fail_at(err, draft->label, 0,
                          "a periodic code needs a line such as 'period: 1024'");
}
