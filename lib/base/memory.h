/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The one place where the core allocates, and arithmetic on sizes. */
#ifndef TANNER_BASE_MEMORY_H
#define TANNER_BASE_MEMORY_H

#include <tanner/base.h>

/* Bytes behind every allocation that kernels may read and overwrite. */
#define TANNER_SLACK 64

/* Zeroed memory for `count` items, aligned to 64 bytes; a count of 0 is fine. */
void *tanner_alloc(size_t count, size_t size, tanner_error *err);
void tanner_free(void *memory);
char *tanner_copy_text(const char *text, tanner_error *err);

static inline size_t tanner_min(size_t a, size_t b)
{
    return a < b ? a : b;
}

static inline size_t tanner_max(size_t a, size_t b)
{
    return a > b ? a : b;
}

static inline size_t tanner_divide_up(size_t a, size_t b)
{
    return (a + b - 1) / b;
}

static inline size_t tanner_round_up(size_t a, size_t multiple)
{
    return tanner_divide_up(a, multiple) * multiple;
}

#endif
