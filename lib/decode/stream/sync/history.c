/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "decode/stream/sync/history.h"

#include "base/memory.h"
#include "kernels/bytes/bytes.h"
#include "kernels/decode/checks.h"

#include <string.h>

/* To the LLR unit: as fine as an int8 decoder's finest. */
#define STEPS 6

static int64_t oldest(const tanner_history *h)
{
    return h->end > (int64_t)h->capacity ? h->end - (int64_t)h->capacity : 0;
}

bool tanner_history_reserve(tanner_history *h, size_t capacity, tanner_error *err)
{
    if (capacity <= h->capacity)
        return true;
    int8_t *const ring = tanner_alloc(capacity, 1, err);
    if (!ring)
        return false;
    for (int64_t value = oldest(h); h->capacity > 0 && value < h->end; value++)
        ring[(uint64_t)value % capacity] = h->ring[(uint64_t)value % h->capacity];
    tanner_free(h->ring);
    h->ring = ring;
    h->capacity = capacity;
    return true;
}

void tanner_history_add(tanner_history *h, const float *soft, size_t count, float scale)
{
    for (size_t done = 0, piece = 0; done < count; done += piece) {
        const size_t place = (uint64_t)h->end % h->capacity;
        piece = tanner_min(count - done, h->capacity - place);
        tanner_int8(h->kernels)
            ->convert(h->ring + place, soft + done, piece, STEPS * scale, INT8_MAX);
        h->end += (int64_t)piece;
    }
}

void tanner_history_read(const tanner_history *h, int64_t first, size_t count, float scale,
                         float *soft)
{
    const int64_t end = first + (int64_t)count < h->end ? first + (int64_t)count : h->end;
    memset(soft, 0, count * sizeof *soft);
    for (int64_t value = first > oldest(h) ? first : oldest(h); value < end;) {
        const size_t place = (uint64_t)value % h->capacity;
        const size_t piece = tanner_min((size_t)(end - value), h->capacity - place);
        tanner_bytes(h->kernels)
            ->widen(soft + (value - first), h->ring + place, piece, scale / STEPS);
        value += (int64_t)piece;
    }
}
