/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Richardson-Urbanke triangulation. It works on whole circulants, which for z = 1 are bits. */
#ifndef TANNER_CODE_ENCODE_TRIANGLE_H
#define TANNER_CODE_ENCODE_TRIANGLE_H

#include "base/pool.h"
#include "code/matrix/graph.h"

/* The most rows, and columns, of a dense remainder: its cost grows with the cube. */
#define TANNER_MAX_REMAINDER 16384

/* A row that gives the column of one of its terms. */
typedef struct {
    uint32_t row, term;
} tanner_pivot;

/* With the inactive columns taken as known, the pivots give the other unknown columns one after
 * the other. The leftover rows then say what the inactive columns must be. */
typedef struct {
    tanner_pivot *pivot;
    uint32_t *inactive, *leftover;
    size_t pivots, inactives, leftovers;
} tanner_triangle;

/* `unknown` has a flag for each column of the graph. The pool owns the triangle's lists. */
bool tanner_triangulate(tanner_triangle *triangle, const tanner_graph *graph,
                        const uint8_t *unknown, tanner_pool *pool, tanner_error *err);

/* Refuses a remainder beyond TANNER_MAX_REMAINDER. */
bool tanner_triangle_check_size(const tanner_triangle *triangle, tanner_error *err);

/* Works on 64 cases at once, one to a bit. `values` has z words for each column, the coefficients
 * of a polynomial in the shift. Fills in the pivots' columns from the others. */
void tanner_triangle_propagate(const tanner_triangle *triangle, const tanner_graph *graph,
                               uint64_t *values);

/* Writes to `sum` the z words that a row makes of `values`. */
void tanner_row_sum(const tanner_graph *graph, size_t row, const uint64_t *values, uint64_t *sum);

#endif
