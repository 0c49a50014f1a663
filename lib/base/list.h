/* SPDX-License-Identifier: GPL-3.0-or-later */
/* An array that grows. Zeroed, it is empty; tanner_free(list.items) ends it. */
#ifndef TANNER_BASE_LIST_H
#define TANNER_BASE_LIST_H

#include <tanner/base.h>

typedef struct {
    void *items;
    size_t count, room;
} tanner_list;

/* Makes room for `more` items of `size` bytes beyond the count. */
bool tanner_list_reserve(tanner_list *list, size_t more, size_t size, tanner_error *err);

bool tanner_list_add(tanner_list *list, const void *item, size_t size, tanner_error *err);

#endif
