/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The HARQ buffer: which recent packets were delivered, and the summed LLRs of the others. */
#ifndef TANNER_LINK_PACKET_HARQ_BUFFER_H
#define TANNER_LINK_PACKET_HARQ_BUFFER_H

#include "link/packet/header.h"

/* A packet takes the slot of the one whose number is this much lower. */
#define TANNER_HARQ_SLOTS 1024

typedef struct {
    tanner_header header; /* Its length is 0 in an empty slot. */
    bool delivered;
    size_t start, size; /* Of its LLRs. The size is 0 without any. */
} tanner_harq_record;

typedef struct {
    tanner_harq_record records[TANNER_HARQ_SLOTS];
    float *llrs; /* A ring. */
    size_t capacity, next;
} tanner_harq_buffer;

/* The record of the packet, which is new for a first transmission. */
tanner_harq_record *tanner_harq_buffer_find(tanner_harq_buffer *buffer,
                                            const tanner_header *header);

/* Keeps the LLRs, instead of those the record had. False if they alone exceed the capacity. */
bool tanner_harq_buffer_keep(tanner_harq_buffer *buffer, tanner_harq_record *record,
                             const float *llrs, size_t size);

#endif
