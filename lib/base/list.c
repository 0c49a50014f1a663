/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/list.h"

#include "base/memory.h"

#include <string.h>

bool tanner_list_reserve(tanner_list *list, size_t more, size_t size, tanner_error *err)
{
    if (list->failed)
        return false;
    if (list->items && list->count + more <= list->capacity)
        return true;
    const size_t capacity = tanner_max(list->count + more, 2 * list->capacity + 16);
    void *items = tanner_alloc(capacity, size, err);
    list->failed = !items;
    if (!items)
        return false;
    if (list->items)
        memcpy(items, list->items, list->count * size);
    tanner_free(list->items);
    list->items = items;
    list->capacity = capacity;
    return true;
}

bool tanner_list_add(tanner_list *list, const void *item, size_t size, tanner_error *err)
{
    if (!tanner_list_reserve(list, 1, size, err))
        return false;
    memcpy((char *)list->items + list->count++ * size, item, size);
    return true;
}
