/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A code file as rows of tokens, whatever program or person wrote it. */
#ifndef TANNER_CODE_FILES_TEXT_H
#define TANNER_CODE_FILES_TEXT_H

#include "code/code.h"

/* Bytes of the largest file. */
#define TANNER_MAX_TEXT ((size_t)1 << 29)

typedef struct {
    const char *start;
    size_t length;
} tanner_token;

/* For "%.*s". */
#define TANNER_SHOW(token) (int)((token).length < 40 ? (token).length : 40), (token).start

/* A position in cleaned text. Copy it to look ahead. */
typedef struct {
    const char *at, *label;
    size_t line;
    tanner_error *err;
} tanner_cursor;

#define tanner_fail_here(cursor, ...)                                                              \
    tanner_fail_at((cursor)->err, (cursor)->label, (cursor)->line, __VA_ARGS__)

/* What the caller says that the file holds. */
typedef enum {
    TANNER_FORMAT_UNSAID,
    TANNER_FORMAT_CHECKS,
    TANNER_FORMAT_PAIRS,
    TANNER_FORMAT_GENERATOR,
    TANNER_FORMAT_PARITY_CHECK
} tanner_format;

/* How the values of a variable follow each other. */
typedef enum {
    TANNER_LAYOUT_TABLE,
    TANNER_LAYOUT_FLAT_BY_ROWS,
    TANNER_LAYOUT_FLAT_BY_COLUMNS,
    TANNER_LAYOUT_COORDINATES
} tanner_layout;

typedef struct {
    /* The caller sets these three, and zeroes the rest. */
    tanner_format format;
    size_t lifting;
    const char *variable;

    /* Tokens between gaps, ending with NUL. A gap has spaces, TANNER_CELL_END and
     * TANNER_SOFT_BREAK. A row ends with '\n', as the file's lines do, or with TANNER_ROW_END
     * within a line. */
    char *clean;
    char banner[80]; /* A MatrixMarket file's first line in lower case; else empty. */

    /* The last title line that holds a 0 or 1, and so may be a mistyped row; else 0. */
    size_t doubtful_line, doubtful_tokens;

    size_t empty_cell_line; /* The first line with nothing between two commas; else 0. */
    bool last_cells_blank;  /* Commas part all entries, and every line ends with one. */

    /* The variable that was taken from a file of Octave or a program's source, if its line is not
     * 0. The sizes are those that the file states for its table, or 0. */
    size_t variable_line, table_rows, table_columns;
    tanner_layout layout;

    size_t rows, columns, ones; /* What a list of ones states of H, or 0. */

    size_t period; /* Of a `period:` line; else 0. */
    bool has_version;
    bool as_written; /* There is a line `expand: no`. */
} tanner_text;

/* What the line `tanner-periodic:` says. */
#define TANNER_PERIODIC_VERSION 1

#define TANNER_ROW_END '\v'
#define TANNER_CELL_END '\t'   /* It was a comma, a semicolon or a tab. */
#define TANNER_SOFT_BREAK '\r' /* A line ends, and its row goes on. */

static inline bool tanner_text_holds_lists(const tanner_text *text)
{
    return text->format == TANNER_FORMAT_CHECKS || text->format == TANNER_FORMAT_PAIRS;
}

/* Removes comments, titles, punctuation and other variables, and moves the lines that list columns
 * into the draft. tanner_free(text->clean) ends the text, after a failure too. */
bool tanner_text_clean(tanner_text *text, const char *bytes, size_t length, tanner_draft *draft,
                       tanner_error *err);

/* Writes ASCII with '\n' as the end of a line. `out` has room for `length` bytes and holds zeros.
 */
bool tanner_text_decode(char *out, const char *bytes, size_t length, const char *label,
                        tanner_error *err);

/* Where the value begins if the line starts with "key:" or "key =", and else NULL. */
const char *tanner_after_key(const char *line, const char *key);

/* Where the list begins if the line is `info:`, `message-order:` or `punctured:`, and else NULL. */
const char *tanner_find_column_list(const char *line, const char **key);

/* Rewrites a line, unless it is prose, so that only spaces and punctuation stand between entries
 * and none within them. `in_matrix` follows LaTeX's \begin and \end from line to line. Returns
 * whether the row goes on in the next line. */
bool tanner_undo_typesetting(char *line, bool *in_matrix);

/* Moves to the next token, in this row or a later one. At the end, the line stays as it was. */
bool tanner_skip_to_token(tanner_cursor *cursor);

/* Takes the next token of this row. */
bool tanner_take_token(tanner_cursor *cursor, tanner_token *token);

/* Whether the token is this word, in any letter case. */
bool tanner_token_is(tanner_token token, const char *word);

/* Reads 0 or 1, also as true or false. */
bool tanner_token_bit(tanner_token token, int64_t *value);

/* Whether a token stands for an empty block in a table of shifts: -1, a dash, NaN or Inf. */
bool tanner_token_is_empty_block(tanner_token token);

/* Goes through the next row, and returns the number of its tokens, which at the end is 0. Each of
 * `room` values gets a token's whole number, or else -1. */
size_t tanner_take_row(tanner_cursor *cursor, int64_t *values, size_t room);

/* The tokens left in this row. */
size_t tanner_count_tokens(tanner_cursor cursor);

/* Reads a whole number, also one written like 1.000e+00. Magnitudes are clipped at 10^15. */
bool tanner_token_integer(tanner_token token, int64_t *value);

/* Takes the next token, in this row or a later one, which must be `what` and within the range. */
bool tanner_take_integer(tanner_cursor *cursor, const char *what, int64_t least, int64_t most,
                         int64_t *value);

/* Refuses further tokens after the `last` thing. */
bool tanner_expect_end(tanner_cursor *cursor, const char *last);

/* Whether a token has a D, and else only what might stand in a function of D. */
bool tanner_token_has_delay(tanner_token token);

/* Splits off what stands before the first '+'. Returns false once `sum` is used up. */
bool tanner_take_summand(tanner_token *sum, tanner_token *summand);

#endif
