/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "link/packet/harq_buffer.h"

#include "base/memory.h"

#include <string.h>

bool tanner_harq_buffer_init(tanner_harq_buffer *buffer, size_t llr_bytes, tanner_error *err)
{
    buffer->rings[TANNER_HARQ_LLRS].capacity = llr_bytes - llr_bytes % sizeof(float);
    buffer->rings[TANNER_HARQ_BYTES].capacity = TANNER_HARQ_DELIVERED_BYTES;
    for (int ring = 0; ring < TANNER_HARQ_RINGS; ring++) {
        buffer->rings[ring].bytes = tanner_alloc(buffer->rings[ring].capacity, 1, err);
        if (!buffer->rings[ring].bytes)
            return false;
    }
    return true;
}

void tanner_harq_buffer_release(tanner_harq_buffer *buffer)
{
    for (int ring = 0; ring < TANNER_HARQ_RINGS; ring++)
        tanner_free(buffer->rings[ring].bytes);
}

tanner_harq_record *tanner_harq_buffer_find(tanner_harq_buffer *buffer, const tanner_header *header)
{
    tanner_harq_record *const record = &buffer->records[header->number % TANNER_HARQ_SLOTS];
    if (record->header.number != header->number || record->header.length != header->length ||
        record->header.format != header->format) {
        *record = (tanner_harq_record){.header = *header};
    } else if (header->redundancy == 0 && record->has_first) {
        /* LLRs that came after the delivery, and did not fit it, are the new packet's. */
        if (!record->delivered)
            record->kept[TANNER_HARQ_LLRS].size = 0;
        record->kept[TANNER_HARQ_BYTES].size = 0;
        record->delivered = false;
    }
    record->has_first |= header->redundancy == 0;
    return record;
}

bool tanner_harq_buffer_keep(tanner_harq_buffer *buffer, tanner_harq_record *record,
                             tanner_harq_ring ring, const void *content, size_t size)
{
    struct tanner_harq_room *const room = &buffer->rings[ring];
    if (size > room->capacity)
        return false;
    if (record->kept[ring].size != size) {
        const size_t start = room->next + size <= room->capacity ? room->next : 0;
        room->next = start + size;
        for (size_t slot = 0; slot < TANNER_HARQ_SLOTS; slot++) {
            struct tanner_harq_span *const old = &buffer->records[slot].kept[ring];
            if (old->start < room->next && start < old->start + old->size)
                old->size = 0;
        }
        record->kept[ring] = (struct tanner_harq_span){start, size};
    }
    memcpy(room->bytes + record->kept[ring].start, content, size);
    return true;
}

const void *tanner_harq_buffer_kept(const tanner_harq_buffer *buffer,
                                    const tanner_harq_record *record, tanner_harq_ring ring)
{
    return record->kept[ring].size ? buffer->rings[ring].bytes + record->kept[ring].start : NULL;
}
