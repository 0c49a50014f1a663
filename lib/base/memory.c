/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/memory.h"

#include "base/error.h"

#include <stdlib.h>
#include <string.h>

#define ALIGNMENT 64

void *tanner_alloc(size_t count, size_t size, tanner_error *err)
{
    if (size == 0 || count <= SIZE_MAX / 2 / size) {
        const size_t bytes = tanner_round_up(count * size + TANNER_SLACK, ALIGNMENT);
        void *memory = aligned_alloc(ALIGNMENT, bytes);
        if (memory)
            return memset(memory, 0, bytes);
    }
    tanner_error_set(err, TANNER_ERROR_MEMORY, "out of memory: %zu items of %zu bytes do not fit",
                     count, size);
    return NULL;
}

void tanner_free(void *memory)
{
    free(memory);
}

char *tanner_copy_text(const char *text, tanner_error *err)
{
    const size_t size = strlen(text) + 1;
    char *copy = tanner_alloc(size, 1, err);
    return copy ? memcpy(copy, text, size) : NULL;
}
