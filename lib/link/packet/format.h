/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The inside of a packet format, and where the bits of a payload stand. */
#ifndef TANNER_LINK_PACKET_FORMAT_H
#define TANNER_LINK_PACKET_FORMAT_H

#include "base/crc.h"
#include "base/scrambler.h"
#include "link/codewords.h"

#include <tanner/packet.h>

#define TANNER_CRC_BYTES 4
#define TANNER_NEVER_SENT UINT8_MAX

struct tanner_packet_format {
    const tanner_code *code;
    /* For each of `period` positions, repeated over the payload, which of `parts` sends it. */
    uint8_t *part;
    size_t period, parts;
    uint32_t *message_bit; /* For each of the n positions: 1 + its message bit, or 0 for parity. */
    uint32_t digest;       /* Its low 16 bits name the format in a header. */
    tanner_crc crc;
    tanner_scrambler *whitening;
};

/* Refuses what is beyond the limits. */
bool tanner_packet_check(size_t length, size_t redundancy, tanner_error *err);

/* Of a payload of `length` bytes and its CRC. */
tanner_codewords tanner_packet_codewords(const tanner_packet_format *format, size_t length);

/* The bits that one transmission sends of it. */
size_t tanner_packet_payload_size(const tanner_packet_format *format, size_t length,
                                  size_t redundancy);

/* The index for tanner_header_size(). */
size_t tanner_packet_header_size_index(const tanner_packet_format *format, size_t length);

/* Goes through the frames or instants of a payload, and lists what a transmission sends of each. */
typedef struct {
    const tanner_packet_format *format;
    tanner_codewords words;
    size_t part;
    uint32_t *positions; /* Room for n + 1, or NULL only to count. */
    size_t count;
    size_t start; /* Of this codeword among all that the code sends. */
    size_t next_word, message_bits, phase;
} tanner_payload_cursor;

tanner_payload_cursor tanner_payload_cursor_begin(const tanner_packet_format *format, size_t length,
                                                  size_t redundancy, uint32_t *positions);
bool tanner_payload_cursor_next(tanner_payload_cursor *cursor);

/* Refuses a first transmission that would not give the message even without noise. */
bool tanner_packet_check_first_rate(const tanner_packet_format *format, tanner_error *err);

#endif
