/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Undoes the mode adaptation of DVB-S2: reads BBHEADERs, selects a stream, and joins its packets.
 */
#ifndef TANNER_LINK_DVBS2_STREAMS_H
#define TANNER_LINK_DVBS2_STREAMS_H

#include "base/crc.h"
#include "link/dvbs2/baseband.h"

/* Behind a packet there may be 2 or 3 bytes of ISSY, and then one of DNP. */
#define TANNER_LONGEST_USER_PACKET (TANNER_TS_PACKET + 4)

/* All lengths are in bytes. */
typedef struct {
    uint8_t matype, identifier;
    size_t packet; /* UPL; 0 where there is no transport stream. */
    size_t field;  /* DFL. */
    size_t lead;   /* SYNCD, and all of the field if no packet starts in it. */
} tanner_bbheader;

typedef struct {
    tanner_baseband_settings settings;
    tanner_baseband_counts counts;
    tanner_crc crc;
    tanner_bbheader last; /* Of the selected stream's latest good frame. */
    size_t last_size;     /* Of that frame. */
    bool is_aligned;      /* The next frame goes on where `packet` ends. */
    bool is_damaged;      /* Some of `packet` is from a failed frame. */
    size_t filled;
    uint8_t packet[TANNER_LONGEST_USER_PACKET];
} tanner_streams;

void tanner_streams_init(tanner_streams *streams, tanner_baseband_settings settings);

/* Takes a descrambled BBFRAME of at least 10 bytes. Returns whether it is decoded and its header
 * makes sense. */
bool tanner_streams_push(tanner_streams *streams, const uint8_t *frame, size_t size,
                         bool is_decoded, tanner_baseband_sink *sink, void *user);

void tanner_streams_gap(tanner_streams *streams);

#endif
