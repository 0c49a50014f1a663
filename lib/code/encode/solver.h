/* SPDX-License-Identifier: GPL-3.0-or-later */
/* How the parity bits of a block code follow from the others: a triangle, and the inverse of its
 * dense remainder over the polynomials modulo x^z + 1. */
#ifndef TANNER_CODE_ENCODE_SOLVER_H
#define TANNER_CODE_ENCODE_SOLVER_H

#include "code/encode/triangle.h"

typedef struct {
    tanner_pool pool;
    bool solved;
    tanner_triangle triangle;

    /* A row of the remainder holds z coefficients of `words` words. Each has a bit for every
     * inactive column, and from the next whole word on, one for every leftover row. */
    size_t z, words;
    uint64_t **row;
} tanner_solver;

/* `parity` has a flag for each column of the plain matrix. The call succeeds but leaves `solved`
 * false if those columns are dependent. For z > 1 it also does so if they are not one whole column
 * of circulants for each row, or would take too long. A parity-interleaved graph is solved, without
 * a triangle, if they are its staircase. Free the solver's pool after a failure too. */
bool tanner_solver_init(tanner_solver *solver, const tanner_graph *graph, const uint8_t *parity,
                        tanner_error *err);

/* An entry of the inverse: whether an inactive column includes the syndrome of a leftover row at
 * this shift. The syndromes are those with all inactive columns zero. */
bool tanner_solver_takes(const tanner_solver *solver, size_t inactive, size_t leftover,
                         size_t shift);

#endif
