/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "link/packet/harq_buffer.h"

#include <string.h>

tanner_harq_record *tanner_harq_buffer_find(tanner_harq_buffer *buffer, const tanner_header *header)
{
    tanner_harq_record *const record = &buffer->records[header->number % TANNER_HARQ_SLOTS];
    if (header->redundancy == 0 || record->header.number != header->number ||
        record->header.length != header->length || record->header.format != header->format)
        *record = (tanner_harq_record){.header = *header};
    return record;
}

bool tanner_harq_buffer_keep(tanner_harq_buffer *buffer, tanner_harq_record *record,
                             const float *llrs, size_t size)
{
    if (size > buffer->capacity)
        return false;
    if (record->size != size) {
        const size_t start = buffer->next + size <= buffer->capacity ? buffer->next : 0;
        buffer->next = start + size;
        for (tanner_harq_record *old = buffer->records; old < buffer->records + TANNER_HARQ_SLOTS;
             old++)
            if (old->start < buffer->next && start < old->start + old->size)
                old->size = 0;
        record->start = start;
        record->size = size;
    }
    memcpy(buffer->llrs + record->start, llrs, size * sizeof *llrs);
    return true;
}
