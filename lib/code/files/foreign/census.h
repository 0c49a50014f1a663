/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What can be counted in a table before its format is known. */
#ifndef TANNER_CODE_FILES_FOREIGN_CENSUS_H
#define TANNER_CODE_FILES_FOREIGN_CENSUS_H

#include "code/files/text.h"

/* A row's label, which ends with a colon, counts only in `labelled`. */
typedef struct {
    size_t rows, narrowest, widest, labelled;
    size_t numbers, empty_blocks, others; /* Tokens of each kind. A number is not negative. */
    int64_t largest;
    size_t unsorted; /* Rows whose numbers do not rise, leaving aside zeros behind the first. */
    size_t counted;  /* Rows whose first number is that of the others, leaving aside zeros. */
    size_t with_zero, zero_padded, twice_padded; /* Rows with a 0; with 0 only at the end; twice. */
} tanner_census;

/* Goes from the cursor to the end. */
tanner_census tanner_census_rows(tanner_cursor cursor);

/* If one of the row's first tokens ends with a colon, moves behind it. `number` gets the last
 * number of that label, or -1. */
bool tanner_take_label(tanner_cursor *cursor, int64_t *number);

#endif
