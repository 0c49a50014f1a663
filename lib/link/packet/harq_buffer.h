/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The HARQ buffer: the bytes of recent packets that were delivered, and the summed LLRs of others.
 */
#ifndef TANNER_LINK_PACKET_HARQ_BUFFER_H
#define TANNER_LINK_PACKET_HARQ_BUFFER_H

#include "link/packet/header.h"

/* A packet takes the slot of the one whose number is this much lower. */
#define TANNER_HARQ_SLOTS 1024
/* The room for the packets that were delivered. */
#define TANNER_HARQ_DELIVERED_BYTES (1 << 20)

/* What a record may keep. Each has a ring of its own. */
typedef enum { TANNER_HARQ_LLRS, TANNER_HARQ_BYTES, TANNER_HARQ_RINGS } tanner_harq_ring;

typedef struct {
    tanner_header header; /* Its length is 0 in an empty slot. */
    bool has_first;       /* The transmission with redundancy index 0 has come. */
    bool delivered;
    uint32_t crc; /* Of the packet that was delivered. */
    struct tanner_harq_span {
        size_t start, size; /* In bytes. The size is 0 while nothing is kept. */
    } kept[TANNER_HARQ_RINGS];
} tanner_harq_record;

typedef struct {
    tanner_harq_record records[TANNER_HARQ_SLOTS];
    struct tanner_harq_room {
        uint8_t *bytes;
        size_t capacity, next;
    } rings[TANNER_HARQ_RINGS];
} tanner_harq_buffer;

/* The buffer is zeros at first. Release it whatever the result. */
bool tanner_harq_buffer_init(tanner_harq_buffer *buffer, size_t llr_bytes, tanner_error *err);
void tanner_harq_buffer_release(tanner_harq_buffer *buffer);

/* The record of the packet. A sender never repeats redundancy index 0, so a second such
 * transmission is of a new packet. */
tanner_harq_record *tanner_harq_buffer_find(tanner_harq_buffer *buffer,
                                            const tanner_header *header);

/* Keeps `size` bytes, instead of those the record had. False if they alone exceed the ring. */
bool tanner_harq_buffer_keep(tanner_harq_buffer *buffer, tanner_harq_record *record,
                             tanner_harq_ring ring, const void *content, size_t size);

/* What the record keeps; NULL if there is nothing, or if it has made room for others. */
const void *tanner_harq_buffer_kept(const tanner_harq_buffer *buffer,
                                    const tanner_harq_record *record, tanner_harq_ring ring);

#endif
