/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A block encoder as a list of XOR sums over bit-sliced planes: one for each column, and scratch.
 */
#ifndef TANNER_CODE_ENCODE_PLAN_H
#define TANNER_CODE_ENCODE_PLAN_H

#include "base/pool.h"
#include "kernels/bytes/slices.h"

#include <tanner/code.h>

/* With z > 1, a plane is a column of circulants, its z bytes stored twice. With z = 1, it is a
 * column of the plain matrix and one 64-bit word. Plane p begins at the offset p * stride. */
typedef struct {
    size_t z, planes, stride;
    tanner_list sums;    /* Of tanner_sum. */
    tanner_list offsets; /* Of uint32_t. */
} tanner_plan;

/* The pool owns the lists. */
bool tanner_plan_init(tanner_plan *plan, const tanner_code *code, tanner_pool *pool,
                      tanner_error *err);

#endif
