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

typedef struct {
    /* Tokens between spaces, ending with NUL. A row ends with '\n', as the file's lines do, or
     * with TANNER_ROW_END within a line. */
    char *clean;
    char banner[80]; /* A MatrixMarket file's first line in lower case; else empty. */

    /* The last title line that holds a 0 or 1, and so may be a mistyped row; else 0. */
    size_t doubtful_line, doubtful_tokens;

    size_t period; /* Of a `period:` line; else 0. */
    bool has_version;
    bool as_written; /* There is a line `expand: no`. */
} tanner_text;

/* What the line `tanner-periodic:` says. */
#define TANNER_PERIODIC_VERSION 1

#define TANNER_ROW_END '\v'

/* Removes comments, titles and punctuation, and moves the `info:` and `punctured:` lines into the
 * draft. tanner_free(text->clean) ends the text, after a failure too. */
bool tanner_text_clean(tanner_text *text, const char *bytes, size_t length, tanner_draft *draft,
                       tanner_error *err);

/* Rewrites a line, unless it is prose, so that only spaces and punctuation stand between entries
 * and none within them. `in_matrix` follows LaTeX's \begin and \end from line to line. Returns
 * whether the row goes on in the next line. */
bool tanner_undo_typesetting(char *line, bool *in_matrix);

/* Moves to the next token, in this row or a later one. At the end, the line stays as it was. */
bool tanner_skip_to_token(tanner_cursor *cursor);

/* Takes the next token of this row. */
bool tanner_take_token(tanner_cursor *cursor, tanner_token *token);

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
