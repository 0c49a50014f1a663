/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Arrays of numbers in C, Python, MATLAB, JSON and their like, and as NumPy prints them. Where an
 * array has inner brackets, these end its rows. Otherwise lines and semicolons do. */
#include "code/files/foreign/variables.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"
#define WORD DIGITS "_abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
#define DEEPEST 6

typedef struct {
    char *end;
    size_t groups[DEEPEST + 2]; /* Opening brackets at each depth. */
    size_t values, lines; /* `lines` are the rows that it would have without inner brackets. */
    size_t first_line_values;
    bool closed, hexadecimal, elided, has_semicolons, wraps;
} array;

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

/* The length of the comment that begins here, without the end of its last line. */
static size_t comment_length(const char *at)
{
    if (at[0] == '/' && at[1] == '*') {
        size_t length = 2;
        while (at[length] && (at[length] != '*' || at[length + 1] != '/'))
            length++;
        return at[length] ? length + 2 : length;
    }
    const bool to_line_end = *at == '#' || *at == '%' || (at[0] == '/' && at[1] == '/');
    return to_line_end ? strcspn(at, "\n") : 0;
}

/* The length of MATLAB's "..." or of a backslash, with the end of the line that it joins. */
static size_t continuation_length(const char *at)
{
    size_t length = *at == '\\' ? 1 : strncmp(at, "...", 3) == 0 ? 3 : 0;
    if (length == 0)
        return 0;
    length += strspn(at + length, " \t");
    length += at[length] == '%' ? comment_length(at + length) : 0;
    return at[length] == '\n' ? length + 1 : 0;
}

/* The length of the value that begins here, or 0. `kept` leaves out a suffix such as u or f. */
static size_t value_length(const char *at, size_t *kept)
{
    size_t length = 0;
    while (at[length] && (isalnum((unsigned char)at[length]) || strchr(".+-", at[length])) &&
           strncmp(at + length, "...", 3) != 0)
        length++;
    const tanner_token token = {at, length};
    int64_t bit;
    *kept = strspn(at, DIGITS ".+-eE");
    if (*kept >= length || tanner_token_bit(token, &bit) || tanner_token_is_empty_block(token) ||
        (at[0] == '0' && (at[1] == 'x' || at[1] == 'X'))) {
        *kept = length;
        return *at == 'e' || *at == 'E' ? 0 : length;
    }
    return is_digit(at[*at == '-']) && *kept + strspn(at + *kept, "uUlLfF") == length ? length : 0;
}

/* Tells whether the brackets that open here hold only numbers. */
static bool scan_array(char *at, array *a)
{
    *a = (array){0};
    size_t depth = 0, length, kept;
    char last = '\0';
    for (bool in_line = false; *at && !a->closed; at += length) {
        if ((length = comment_length(at)) > 0 ||
            (depth < 2 && (length = continuation_length(at)) > 0))
            continue;
        length = 1;
        if (*at == '\n' || *at == ';') {
            a->wraps |= *at == '\n' && last == ',';
            a->has_semicolons |= *at == ';';
            in_line = false;
        } else if (*at == '[' || *at == '{' || *at == '(') {
            if (depth == DEEPEST)
                return false;
            a->groups[depth++]++;
        } else if (*at == ']' || *at == '}' || *at == ')') {
            a->closed = --depth == 0;
        } else if (strncmp(at, "...", 3) == 0) {
            a->elided = true;
            length = 3;
        } else if (*at == ',' ? last == ',' : *at != ' ' && *at != '\t' && *at != '\\') {
            if ((length = value_length(at, &kept)) == 0)
                return false;
            a->hexadecimal |= length > 1 && (at[1] == 'x' || at[1] == 'X');
            a->values++;
            a->lines += !in_line;
            a->first_line_values += a->lines == 1;
            in_line = true;
        }
        if (*at != ' ' && *at != '\t' && *at != '\n')
            last = *at;
    }
    a->end = at;
    return a->values > 0;
}

/* The depth at which brackets stand side by side, or 0. */
static size_t row_depth(const array *a)
{
    for (size_t depth = 1; depth < DEEPEST; depth++)
        if (a->groups[depth] > 1)
            return depth;
    return 0;
}

/* What has been seen of a statement such as "const char H[15][30] = ". */
typedef struct {
    tanner_token name;
    const char *sizes;
    bool is_named, is_assigned;
    char last; /* The last character that is neither blank nor in a comment. */
} statement;

static bool may_open_array(const char *at, const statement *s, bool starts_line, bool is_json)
{
    if (*at != '[' && *at != '{')
        return false;
    const char next = at[1 + strspn(at + 1, " \t\n")];
    if (next == *at && (starts_line || *at == '{'))
        return true;
    if (s->last == '=' || (s->last == ':' && is_json))
        return true;
    return *at == '[' ? s->last == '(' : s->last == ']';
}

static void follow_statement(statement *s, const char *at, bool is_json)
{
    const bool goes_on = s->last == '=' || s->last == '(' || s->last == ']' || s->last == ':';
    if (*at == ';' || (*at == '\n' && !goes_on) || (is_json && (*at == ',' || *at == '{')))
        *s = (statement){.name.start = ""};
    else if (*at == '[' && !s->is_named && !s->is_assigned)
        s->sizes = at;
    s->is_named |= *at == '[' || *at == ':' || *at == '=';
    s->is_assigned |= *at == '=';
    if (*at != ' ' && *at != '\t' && *at != '\n')
        s->last = *at;
}

static bool states_two_sizes(const char *sizes)
{
    const char *const end = sizes ? sizes + strcspn(sizes, "]*=\n") : "";
    return *end == '*' || (*end == ']' && end[1 + strspn(end + 1, " ")] == '[');
}

bool tanner_find_source_variables(char *text, tanner_list *variables, tanner_error *err)
{
    if (!strpbrk(text, "[{"))
        return true;
    const bool is_json = text[strspn(text, " \t\n")] == '{';
    statement s = {.name.start = ""};
    bool starts_line = true, is_source = false;
    size_t depth = 0, length;
    for (char *at = text; *at; at += length) {
        if ((length = comment_length(at)) > 0)
            continue;
        length = 1;
        array a;
        if (may_open_array(at, &s, starts_line, is_json) && scan_array(at, &a)) {
            const bool in_c = *at == '{';
            const bool is_table = row_depth(&a) || (a.lines > 1 && a.values > a.lines) ||
                                  (in_c && states_two_sizes(s.sizes));
            /* Packed words are never the only table, where there is another. */
            const tanner_variable found = {s.name, at, a.end, in_c ? s.sizes : NULL,
                                           is_table && !a.hexadecimal};
            if (a.values > 2 && !tanner_add_variable(variables, &found, err))
                return false;
            is_source |= a.values > 2 && (is_table || in_c || is_json || !a.closed);
            length = a.end - at;
            s = (statement){.name.start = ""};
        } else if (starts_line && depth == 0 && is_digit(*at) &&
                   strchr("\n#%", at[strspn(at, DIGITS " \t,;.+-")])) {
            /* Numbers outside all brackets are the matrix, and the rest are its titles. */
            is_source = false;
            break;
        } else if (isalnum((unsigned char)*at) || *at == '_') {
            length = strspn(at, WORD);
            if (starts_line && s.last == ']' && !s.is_assigned)
                s = (statement){0};
            s.name = s.is_named ? s.name : (tanner_token){at, length};
            s.last = *at;
        } else {
            depth += *at == '[' || *at == '{' || *at == '(';
            depth -= depth > 0 && (*at == ']' || *at == '}' || *at == ')');
            follow_statement(&s, at, is_json);
        }
        starts_line = *at == '\n' || (starts_line && (*at == ' ' || *at == '\t'));
    }
    variables->count = is_source ? variables->count : 0;
    return true;
}

/* Takes a number, or a name that the text defines as one. Returns 0 for anything else. */
static size_t take_size(const char *text, const char **at)
{
    *at += strspn(*at, " (");
    const char *const word = *at;
    const size_t length = strspn(word, WORD);
    *at += length;
    *at += strspn(*at, " )");
    if (length == 0 || is_digit(*word))
        return length ? strtoul(word, NULL, 10) : 0;
    for (const char *use = text; *use; use += strspn(use, WORD), use += strcspn(use, WORD)) {
        if (strspn(use, WORD) != length || memcmp(use, word, length) != 0)
            continue;
        const char *const value = use + length + strspn(use + length, " \t=(");
        const char *const after = value + strspn(value, DIGITS " \t)uU");
        if (is_digit(*value) && (strchr("\n;,", *after) || comment_length(after)))
            return strtoul(value, NULL, 10);
    }
    return 0;
}

/* Reads "[rows][columns]" or "[rows * columns]", and tells whether it was the second. */
static bool read_sizes(tanner_text *text, const char *at)
{
    at++;
    const size_t rows = take_size(text->clean, &at);
    const bool is_product = *at == '*';
    if (!is_product && (*at != ']' || at[1 + strspn(at + 1, " ")] != '['))
        return false;
    at = (is_product ? at : strchr(at, '[')) + 1;
    const size_t columns = take_size(text->clean, &at);
    if (*at != ']' || !rows || !columns || rows > TANNER_MAX_ONES || columns > TANNER_MAX_ONES)
        return false;
    text->table_rows = rows;
    text->table_columns = columns;
    return is_product;
}

static void blank_keeping_lines(char *at, size_t length, char line_end)
{
    for (size_t i = 0; i < length; i++)
        at[i] = (char)(at[i] == '\n' ? line_end : ' ');
}

static void strip_array(char *at, const array *a)
{
    const char line_end = row_depth(a) ? TANNER_SOFT_BREAK : '\n';
    for (size_t length, kept; at < a->end; at += length) {
        if ((length = comment_length(at)) > 0) {
            blank_keeping_lines(at, length, line_end);
        } else if ((length = continuation_length(at)) > 0) {
            blank_keeping_lines(at, length, TANNER_SOFT_BREAK);
        } else if ((length = value_length(at, &kept)) > 0) {
            memset(at + kept, ' ', length - kept);
        } else {
            length = 1;
            *at = (char)(*at == '\n' ? line_end : strchr("]});", *at) ? TANNER_ROW_END : ' ');
        }
    }
}

static bool check_array(const array *a, const tanner_variable *variable, const tanner_cursor *here)
{
    const size_t depth = row_depth(a), length = variable->name.length;
    if (!a->closed)
        return tanner_fail_here(here,
                                "this array's brackets never close; the file may be cut short");
    if (a->elided)
        return tanner_fail_here(here, "'...' stands where NumPy left entries out of this array; "
                                      "save it with numpy.save() or numpy.savetxt() instead");
    if (a->hexadecimal)
        return tanner_fail_here(here, "this array is hexadecimal, and may pack its bits in any "
                                      "order; write them out as rows of 0 and 1");
    if (depth && a->groups[depth + 1] > a->groups[depth])
        return tanner_fail_here(here, "this array has three dimensions; keep one of its tables");
    if (!depth && length >= 6 &&
        (memcmp(variable->name.start + length - 6, "H_rows", 6) == 0 ||
         memcmp(variable->name.start + length - 6, "H_cols", 6) == 0))
        return tanner_fail_here(here, "this flat array seems to be CML's or codec2's, which stores "
                                      "its lists crosswise and may leave out the parity columns; "
                                      "use the Octave file that it was made from");
    return true;
}

bool tanner_open_source_variable(tanner_text *text, tanner_variable *variable,
                                 const tanner_cursor *here, tanner_draft *draft)
{
    array a;
    scan_array(variable->start, &a);
    if (!check_array(&a, variable, here))
        return false;
    const bool is_product = variable->sizes && read_sizes(text, variable->sizes);
    const bool is_flat = !row_depth(&a);
    if (is_flat && text->table_rows) {
        text->layout = TANNER_LAYOUT_FLAT_BY_ROWS;
        if (is_product)
            tanner_draft_warn(draft,
                              "the flat array was read row by row, as %zu rows of %zu; declare it "
                              "as [rows][columns] to be sure",
                              text->table_rows, text->table_columns);
    } else if (is_flat && (*variable->start == '{' || (a.wraps && !a.has_semicolons))) {
        if (a.values != a.lines * a.first_line_values && !tanner_text_holds_lists(text))
            return tanner_fail_here(
                here,
                "this flat array of %zu entries does not say how long its rows "
                "are; declare it as [rows][columns], or put each row in brackets",
                a.values);
        tanner_draft_warn(draft,
                          "the flat array does not say how long its rows are, and each of its %zu "
                          "lines was read as a row; if that is wrong, declare it as "
                          "[rows][columns], or put each row in brackets",
                          a.lines);
    }
    strip_array(variable->start, &a);
    return true;
}
