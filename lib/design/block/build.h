/* SPDX-License-Identifier: GPL-3.0-or-later */
/* From degrees to a block code that is quick to encode. */
#ifndef TANNER_DESIGN_BUILD_H
#define TANNER_DESIGN_BUILD_H

#include "design/block/peg.h"
#include "design/distribution.h"

/* The parity is a triangle but for its first `gap` columns (Richardson and Urbanke, "Efficient
 * encoding of low-density parity-check codes"). Its columns of degree 2 form a staircase. */
typedef struct {
    tanner_outline outline; /* The caller sets z, rows and columns. */
    size_t gap;
    bool tune;
    bool ensemble; /* No triangle: the parity's edges are dealt out as the message's are. */
    bool made_odd; /* One degree was raised, as only even ones make a check redundant. */
} tanner_layout;

/* Rounds the degrees to whole columns and rows, and orders them. Without rho the rows are as even
 * as can be. With `staircase`, variable nodes of degree 2 that it has no room for get degree 3. */
bool tanner_layout_fill(tanner_layout *layout, const tanner_distribution *distribution,
                        bool staircase, tanner_random *random, tanner_error *err);
void tanner_layout_free(tanner_layout *layout);

/* Sets design->made. With a triangle, its first columns hold the message. If `insist`, it tries
 * several times for the girth. */
bool tanner_build_code(tanner_design *design, const tanner_layout *layout, size_t girth,
                       bool insist, tanner_random *random, tanner_error *err);

#endif
