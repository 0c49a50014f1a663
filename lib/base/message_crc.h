/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The CRCs that may end a message of unpacked bits, as the option `crc` names them. */
#ifndef TANNER_BASE_MESSAGE_CRC_H
#define TANNER_BASE_MESSAGE_CRC_H

#include "base/crc.h"

/* In the order of the option's choices. */
typedef enum {
    TANNER_CRC_NONE,
    TANNER_CRC_16,
    TANNER_CRC_24A,
    TANNER_CRC_24B,
    TANNER_CRC_24Q,
    TANNER_CRC_FT8,
    TANNER_CRC_16_CCITT,
} tanner_crc_kind;

/* It never changes once it is set up, so threads may share it. */
typedef struct {
    tanner_crc_kind kind;
    size_t width;
    tanner_crc crc;
} tanner_message_crc;

/* 0 for TANNER_CRC_NONE, which the other functions do not take. */
size_t tanner_crc_width(tanner_crc_kind kind);

void tanner_message_crc_init(tanner_message_crc *crc, tanner_crc_kind kind);

/* In these, the `count` bits of a message include those of its CRC. The first returns the sum of
 * the CRC that the message has and the one that it should have, which is 0 if it holds. Except
 * under FT8's CRC, a message that holds still does with any number of zeros behind it. */
uint32_t tanner_message_crc_mismatch(const tanner_message_crc *crc, const uint8_t *message,
                                     size_t count);
/* Writes the CRC over the last bits. Returns false if they were neither zeros nor right. */
bool tanner_message_crc_fill(const tanner_message_crc *crc, uint8_t *message, size_t count);

#endif
