/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "decode/stream/sync/history.h"

#include "base/memory.h"
#include "kernels/bytes/bytes.h"
#include "kernels/decode/checks.h"

#include <string.h>

/* Steps to the LLR unit, which are as fine as an int8 decoder's finest. */
#define STEPS 6

void tanner_history_add(tanner_history *h, const float *llrs, size_t count, float scale)
{
    for (size_t done = 0, piece = 0; done < count; done += piece) {
        const size_t offset = (uint64_t)h->end % h->capacity;
        piece = tanner_min(count - done, h->capacity - offset);
        tanner_int8(h->kernels)
            ->convert(h->ring + offset, llrs + done, piece, STEPS * scale, INT8_MAX);
        h->end += (int64_t)piece;
    }
}

void tanner_history_read(const tanner_history *h, int64_t first, size_t count, float scale,
                         float *llrs)
{
    const int64_t oldest = h->end > (int64_t)h->capacity ? h->end - (int64_t)h->capacity : 0;
    const int64_t end = first + (int64_t)count < h->end ? first + (int64_t)count : h->end;
    memset(llrs, 0, count * sizeof *llrs);
    for (int64_t value = first > oldest ? first : oldest; value < end;) {
        const size_t offset = (uint64_t)value % h->capacity;
        const size_t piece = tanner_min((size_t)(end - value), h->capacity - offset);
        tanner_bytes(h->kernels)
            ->widen(llrs + (value - first), h->ring + offset, piece, scale / STEPS);
        value += (int64_t)piece;
    }
}
