/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A pool owns allocations that end together, so one test and one call serve them all. */
#ifndef TANNER_BASE_POOL_H
#define TANNER_BASE_POOL_H

#include "base/list.h"
#include "base/memory.h"

/* A zeroed pool is empty. */
typedef struct {
    tanner_list owned;
    bool failed; /* Memory ran out, and from then on every allocation gives NULL. */
} tanner_pool;

/* As tanner_alloc(). */
void *tanner_pool_alloc(tanner_pool *pool, size_t count, size_t size, tanner_error *err);

/* Takes over memory from tanner_alloc() and returns it, or else frees it and returns NULL. */
void *tanner_pool_adopt(tanner_pool *pool, void *memory, tanner_error *err);

/* Leaves the pool empty. */
void tanner_pool_free(tanner_pool *pool);

#endif
