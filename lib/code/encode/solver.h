/* SPDX-License-Identifier: GPL-3.0-or-later */
/* How the parity bits of a block code follow from the others: a triangle, and the inverse of its
 * dense remainder over the polynomials modulo x^z + 1. */
#ifndef TANNER_CODE_ENCODE_SOLVER_H
#define TANNER_CODE_ENCODE_SOLVER_H

#include "code/encode/triangle.h"

typedef struct {
    bool solved;
    tanner_triangle triangle;

    /* A row of the remainder holds z coefficients of `words` words. Each has a bit for every
     * inactive column, and from the next whole word on, one for every leftover row. */
    size_t z, words;
    uint64_t *storage, **row;
} tanner_solver;

/* `parity` has a flag for each column of the plain matrix. It is no failure, but leaves `solved`
 * false, if those columns are dependent or, for z > 1, are not as many whole circulants as there
 * are rows or would take too long. A woven graph is solved if they are its staircase, and gets no
 * triangle. Free the solver after a failure too. */
bool tanner_solver_init(tanner_solver *solver, const tanner_graph *graph, const uint8_t *parity,
                        tanner_error *err);
void tanner_solver_free(tanner_solver *solver);

/* Whether an inactive column takes the sum of a leftover row, found with all inactive columns
 * zero, at this shift. */
bool tanner_solver_takes(const tanner_solver *solver, size_t inactive, size_t leftover,
                         size_t shift);

#endif
