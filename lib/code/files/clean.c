/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Removes what editors, spreadsheets, MATLAB and NumPy put around the numbers of a matrix. */
#include "code/files/text.h"

#include "base/memory.h"
#include "base/spreadsheet.h"

#include <string.h>
#include <strings.h>

#define DIGITS "0123456789"
#define NO_BREAK_SPACE 0xA0
#define BYTE_ORDER_MARK 0xFEFF
#define END_OF_FILE_MARK 0x1A

typedef struct {
    const uint8_t *at, *end;
    bool wide, big_endian; /* UTF-16. */
} source;

/* Takes a character of UTF-16, of UTF-8 up to three bytes, or else a byte. */
static unsigned take_character(source *s)
{
    const uint8_t *at = s->at;
    const size_t left = s->end - at;
    if (s->wide && left >= 2) {
        s->at += 2;
        return at[!s->big_endian] << 8 | at[s->big_endian];
    }
    const size_t more = at[0] >> 5 == 6 ? 1 : at[0] >> 4 == 14 ? 2 : 0;
    s->at++;
    if (more == 0 || left <= more || at[1] >> 6 != 2 || at[more] >> 6 != 2)
        return at[0];
    s->at += more;
    return more == 1 ? (at[0] & 31u) << 6 | (at[1] & 63u)
                     : (at[0] & 15u) << 12 | (at[1] & 63u) << 6 | (at[2] & 63u);
}

static char plain_character(unsigned c)
{
    if (c == '\t' || c == '\v' || c == '\f' || c == '"' || c == '\'' || c == END_OF_FILE_MARK ||
        c == NO_BREAK_SPACE || c == BYTE_ORDER_MARK || (c >= 0x2000 && c <= 0x200B) ||
        (c >= 0x2018 && c <= 0x201D))
        return ' '; /* The two ranges are typographers' spaces and quotes. */
    if (c == 0x2212 || c == 0x2013)
        return '-'; /* The minus sign and the en dash. */
    if (c == 0xB2 || c == 0xB3 || c == 0xB9 || c == 0x2070 || (c >= 0x2074 && c <= 0x2079))
        return (char)(c == 0xB9 ? '1' : '0' + c % 16); /* Raised digits. */
    if (c == 0xB7 || c == 0x22C5 || c == 0x2295)
        return c == 0x2295 ? '+' : '*'; /* The circled plus, and two dots. */
    if (c == '\n' || c == '\r')
        return '\n';
    return (char)(c >= ' ' && c <= '~' ? c : '?');
}

/* Writes ASCII with '\n' as the end of a line. */
static bool decode(char *out, const char *bytes, size_t length, const char *label,
                   tanner_error *err)
{
    source s = {(const uint8_t *)bytes, (const uint8_t *)bytes + length, false, false};
    s.big_endian = length >= 2 && memcmp(bytes, "\xFE\xFF", 2) == 0;
    s.wide = s.big_endian || (length >= 2 && memcmp(bytes, "\xFF\xFE", 2) == 0);
    size_t line = 1;
    for (unsigned before = 0, c; s.at < s.end; before = c) {
        c = take_character(&s);
        if (c == 0)
            return tanner_fail_at(err, label, line,
                                  "this is not a text file; save the matrix as .alist, .qc, .mtx, "
                                  ".hd or rows of 0 and 1");
        if (c == '\n' && before == '\r')
            continue;
        *out = plain_character(c);
        line += *out++ == '\n';
    }
    return true;
}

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

/* Returns whether a cell between two others is empty. */
static bool remove_punctuation(char *line)
{
    const bool rows = strchr(line, ';') && semicolons_end_rows(line);
    bool seen_word = false, empty_cell = false;
    size_t delimiters = 0;
    for (char *at = line; *at; at++) {
        if (*at == ']' || (*at == ';' && rows)) {
            *at = TANNER_ROW_END;
            seen_word = false;
        } else if (*at == ',' || *at == ';' || *at == '[') {
            delimiters += *at != '[';
            *at = ' ';
        } else if (*at != ' ') {
            empty_cell |= seen_word && delimiters > 1;
            seen_word = true;
            delimiters = 0;
        }
    }
    return empty_cell;
}

/* Numbers and ranges such as 0-323. */
static bool read_columns(tanner_cursor cursor, const char *key, tanner_column_set *set)
{
    if (set->given)
        return tanner_fail_here(&cursor, "'%s:' was already given on line %zu; keep one of them",
                                key, set->line);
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

/* Where the list begins if the line starts with "key:" or "key =", and else NULL. */
static const char *after_key(const char *line, const char *key)
{
    line += strspn(line, " ");
    if (strncasecmp(line, key, strlen(key)) != 0)
        return NULL;
    line += strlen(key) + strspn(line + strlen(key), " ");
    return *line == ':' || *line == '=' ? line + 1 : NULL;
}

/* A title has tokens that no matrix holds, and at most as many that could be entries. */
static bool is_title(tanner_cursor cursor, tanner_text *text)
{
    size_t tokens = 0, entries = 0, others = 0;
    for (tanner_token token; tanner_skip_to_token(&cursor) && tanner_take_token(&cursor, &token);) {
        int64_t value;
        const bool number = tanner_token_integer(token, &value);
        const bool entry = number ? value == 0 || value == 1 : tanner_token_has_delay(token);
        if (entry && tokens == 0)
            return false;
        tokens++;
        entries += entry && (number || token.length > 1);
        others += !entry && !number;
    }
    if (others && entries && entries <= others) {
        text->doubtful_line = cursor.line;
        text->doubtful_tokens = tokens;
    }
    return tokens == 0 || (others && entries <= others);
}

/* Reads a line that says how to read H(D), and blanks it. */
static bool read_setting(char *line, tanner_cursor cursor, tanner_text *text)
{
    int64_t number = 0;
    tanner_token token;
    if ((cursor.at = after_key(line, "tanner-periodic")) != NULL) {
        if (!tanner_take_token(&cursor, &token) || !tanner_token_integer(token, &number) ||
            number != TANNER_PERIODIC_VERSION)
            return tanner_fail_here(&cursor,
                                    "this periodic code has the version '%.*s', and only version "
                                    "%d can be read; use a newer gr-tanner",
                                    TANNER_SHOW(token), TANNER_PERIODIC_VERSION);
        text->has_version = true;
    } else if ((cursor.at = after_key(line, "period")) != NULL) {
        if (text->period)
            return tanner_fail_here(&cursor, "'period:' was already given; keep one of them");
        if (!tanner_take_integer(&cursor, "the period", 1, TANNER_MAX_PERIOD, &number))
            return false;
        text->period = (size_t)number;
    } else if ((cursor.at = after_key(line, "expand")) != NULL) {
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
} progress;

static bool clean_line(char *line, tanner_cursor cursor, progress *so_far, tanner_text *text,
                       tanner_draft *draft)
{
    remove_comment(line);
    if (strpbrk(line, ":=") && !read_setting(line, cursor, text))
        return false;
    const char *info = after_key(line, "info"), *punctured = after_key(line, "punctured");
    so_far->row_goes_on = false;
    if (!info && !punctured) {
        remove_assignment(line);
        replace_decimal_commas(line);
        so_far->row_goes_on = tanner_undo_typesetting(line, &so_far->in_matrix);
    }
    const bool empty_cell = remove_punctuation(line);
    if (info || punctured) {
        cursor.at = info ? info : punctured;
        if (!read_columns(cursor, info ? "info" : "punctured",
                          info ? &draft->info : &draft->punctured))
            return false;
    } else if (!(so_far->in_title = so_far->in_title && is_title(cursor, text))) {
        return !empty_cell || tanner_fail_here(&cursor, "a cell is empty; write 0 for a zero");
    }
    blank(line, line + strlen(line));
    return true;
}

static void keep_banner(tanner_text *text)
{
    const char *at = text->clean + strspn(text->clean, " \n");
    const size_t marks = strspn(at, "%");
    if (marks == 0 || strncasecmp(at + marks, "matrixmarket", strlen("matrixmarket")) != 0)
        return;
    for (size_t i = 0; i + 1 < sizeof text->banner && at[i] && at[i] != '\n'; i++)
        text->banner[i] = (char)(at[i] >= 'A' && at[i] <= 'Z' ? at[i] - 'A' + 'a' : at[i]);
}

bool tanner_text_clean(tanner_text *text, const char *bytes, size_t length, tanner_draft *draft,
                       tanner_error *err)
{
    *text = (tanner_text){0};
    if (length > TANNER_MAX_TEXT)
        return tanner_fail_at(err, draft->label, 0, "a code file may hold at most %zu MB",
                              TANNER_MAX_TEXT >> 20);
    text->clean = tanner_alloc(length + 1, 1, err);
    if (!text->clean || !decode(text->clean, bytes, length, draft->label, err))
        return false;
    keep_banner(text);

    progress so_far = {.in_title = true};
    size_t number = 1;
    for (char *line = text->clean; *line; number++) {
        char *end = line + strcspn(line, "\n");
        const char last = *end;
        *end = '\0';
        if (!clean_line(line, (tanner_cursor){line, draft->label, number, err}, &so_far, text,
                        draft))
            return false;
        *end = (char)(last && so_far.row_goes_on ? ' ' : last);
        line = last ? end + 1 : end;
    }
    return text->period || !text->has_version ||
           tanner_fail_at(err, draft->label, 0,
                          "a periodic code needs a line such as 'period: 1024'");
}
