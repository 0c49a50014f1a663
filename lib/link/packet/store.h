/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What a decoder remembers of recent packets: that they were delivered, or their soft values. */
#ifndef TANNER_LINK_PACKET_STORE_H
#define TANNER_LINK_PACKET_STORE_H

#include "link/packet/header.h"

/* A packet takes the place of the one whose number is this much lower. */
#define TANNER_STORE_PACKETS 1024

typedef struct {
    tanner_header header; /* Its length is 0 in an empty place. */
    bool delivered;
    size_t start, size; /* Of its values. The size is 0 without any. */
} tanner_record;

typedef struct {
    tanner_record records[TANNER_STORE_PACKETS];
    float *values; /* A ring. */
    size_t capacity, next;
} tanner_store;

/* The record of the packet, which is new for a first transmission. */
tanner_record *tanner_store_find(tanner_store *store, const tanner_header *header);

/* Keeps the values, in place of those the record had. False if they alone exceed the capacity. */
bool tanner_store_keep(tanner_store *store, tanner_record *record, const float *values,
                       size_t size);

#endif
