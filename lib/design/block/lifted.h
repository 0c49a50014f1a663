/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A block code of any size from a protograph. */
#ifndef TANNER_DESIGN_BLOCK_LIFTED_H
#define TANNER_DESIGN_BLOCK_LIFTED_H

#include "design/protograph/base.h"

/* The lifted protograph may have a few message bits too many and a few checks too few. The code is
 * then fitted to its size in circulants that are smaller than those of the lifting. */
typedef struct {
    size_t n, k, circulant;
    tanner_base_goal goal;
    tanner_lifting lifting;
} tanner_block_plan;

/* Chooses the protograph's shape and its lifting. `circulant` divides n and k, or is 0 for any.
 * False where no protograph suits. */
bool tanner_plan_block(tanner_block_plan *plan, size_t n, size_t k, size_t circulant, bool unsent);

/* Makes a code whose first k columns hold the message, and whose unsent columns come last. `made`
 * is NULL where this lifting happens to leave the other columns dependent. */
bool tanner_lift_block(tanner_code **made, const tanner_block_plan *plan, const tanner_base *base,
                       tanner_random *random, const tanner_design *design, tanner_error *err);

#endif
