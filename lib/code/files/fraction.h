/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The entries of H(D): fractions of polynomials over GF(2). */
#ifndef TANNER_CODE_FILES_FRACTION_H
#define TANNER_CODE_FILES_FRACTION_H

#include "code/files/text.h"

typedef struct {
    size_t length; /* One more than the degree. The words beyond it mean nothing. */
    uint64_t words[TANNER_MAX_DELAY / 64 + 2];
} tanner_polynomial;

typedef struct {
    tanner_polynomial numerator, denominator;
} tanner_fraction;

/* The fractions that reading one entry takes, the result first. */
#define TANNER_FRACTION_ROOM 32

/* Reads an entry such as 1+D^194 or D(1+D)/(1+D^20+D^76). Its denominator then has the term 1. */
bool tanner_fraction_read(tanner_fraction *room, tanner_token token, const tanner_cursor *cursor);

bool tanner_polynomial_equal(const tanner_polynomial *a, const tanner_polynomial *b);

/* a *= b. Fails where the product is beyond the limits, and then blames `token`. */
bool tanner_polynomial_multiply(tanner_polynomial *a, const tanner_polynomial *b,
                                tanner_token token, const tanner_cursor *cursor);

/* The lowest power from `from` on, or the length. */
size_t tanner_polynomial_next(const tanner_polynomial *a, size_t from);

#endif
