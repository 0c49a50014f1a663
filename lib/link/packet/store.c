/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "link/packet/store.h"

#include <string.h>

tanner_record *tanner_store_find(tanner_store *store, const tanner_header *header)
{
    tanner_record *const record = &store->records[header->number % TANNER_STORE_PACKETS];
    if (header->redundancy == 0 || record->header.number != header->number ||
        record->header.length != header->length || record->header.format != header->format)
        *record = (tanner_record){.header = *header};
    return record;
}

bool tanner_store_keep(tanner_store *store, tanner_record *record, const float *values, size_t size)
{
    if (size > store->capacity)
        return false;
    if (record->size != size) {
        const size_t start = store->next + size <= store->capacity ? store->next : 0;
        store->next = start + size;
        for (tanner_record *old = store->records; old < store->records + TANNER_STORE_PACKETS;
             old++)
            if (old->start < store->next && start < old->start + old->size)
                old->size = 0;
        record->start = start;
        record->size = size;
    }
    memcpy(store->values + record->start, values, size * sizeof *values);
    return true;
}
