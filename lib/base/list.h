/* SPDX-License-Identifier: GPL-3.0-or-later */
/* An array that grows. A zeroed list is empty, and tanner_free(list.items) frees a list. */
#ifndef TANNER_BASE_LIST_H
#define TANNER_BASE_LIST_H

#include <tanner/base.h>

typedef struct {
    void *items;
    size_t count, capacity;
    bool failed; /* Memory ran out. It stays set, so one test can follow many additions. */
} tanner_list;

/* Makes room for `more` items of `size` bytes beyond the count. */
bool tanner_list_reserve(tanner_list *list, size_t more, size_t size, tanner_error *err);

bool tanner_list_add(tanner_list *list, const void *item, size_t size, tanner_error *err);

#endif
