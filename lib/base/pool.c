/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/pool.h"

void *tanner_pool_alloc(tanner_pool *pool, size_t count, size_t size, tanner_error *err)
{
    void *const memory = pool->failed ? NULL : tanner_alloc(count, size, err);
    pool->failed = !memory;
    return tanner_pool_adopt(pool, memory, err);
}

void *tanner_pool_adopt(tanner_pool *pool, void *memory, tanner_error *err)
{
    pool->failed = pool->failed || !tanner_list_add(&pool->owned, &memory, sizeof memory, err);
    if (!pool->failed)
        return memory;
    tanner_free(memory);
    return NULL;
}

void tanner_pool_free(tanner_pool *pool)
{
    for (size_t i = 0; i < pool->owned.count; i++)
        tanner_free(((void **)pool->owned.items)[i]);
    tanner_free(pool->owned.items);
    *pool = (tanner_pool){0};
}
