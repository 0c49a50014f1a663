/* SPDX-License-Identifier: GPL-3.0-or-later */
/* From degrees to a block code that is quick to encode. */
#ifndef TANNER_DESIGN_BUILD_H
#define TANNER_DESIGN_BUILD_H

#include "design/block/peg.h"
#include "design/distribution.h"

/* The parity is a triangle but for its first `gap` columns (Richardson and Urbanke, "Efficient
 * encoding of low-density parity-check codes"). Its columns of degree 2 form a staircase. */
typedef struct {
    tanner_pool pool;       /* The caller frees it. */
    tanner_outline outline; /* The caller sets z, rows and columns. */
    size_t gap;
    bool tune;
    bool ensemble; /* No triangle: the parity's edges are dealt out as the message's are. */
    bool made_odd; /* One degree was raised, since even degrees alone make a check redundant. */
} tanner_layout;

/* Rounds the degrees to whole columns and rows, and orders them. Without rho the rows are as even
 * as can be. With `staircase`, variable nodes of degree 2 that it has no room for get degree 3. */
bool tanner_layout_fill(tanner_layout *layout, const tanner_distribution *distribution,
                        bool staircase, tanner_random *random, tanner_error *err);

/* Whether the base matrix is small enough to tune, and its message columns differ in degree. */
bool tanner_can_tune(const tanner_outline *outline);

/* `base` has a flag for each row and column, and holds the parity's edges. Adds the message's. */
bool tanner_tune_base(const tanner_design *design, const tanner_outline *outline, uint8_t *base,
                      tanner_random *random, tanner_error *err);

/* Grows a matrix without a triangle. `fits` says whether every edge has found a row. */
bool tanner_grow_ensemble(const tanner_design *design, const tanner_outline *outline,
                          tanner_peg *peg, size_t girth, tanner_random *random, bool *fits,
                          tanner_error *err);

/* With a triangle, the code's first columns hold the message. It tries a few times for the girth,
 * or many if it is to `insist`. `made` is NULL where no matrix had independent checks. */
bool tanner_build_code(tanner_code **made, const tanner_design *design, const tanner_layout *layout,
                       size_t girth, bool insist, tanner_random *random, tanner_error *err);

#endif
