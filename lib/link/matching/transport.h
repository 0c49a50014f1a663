/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What stands between NR's bare transport block and its rate matching: the CRCs before it, and the
 * scrambler behind it. */
#ifndef TANNER_LINK_MATCHING_TRANSPORT_H
#define TANNER_LINK_MATCHING_TRANSPORT_H

#include "base/message_crc.h"
#include "base/scrambler.h"

/* NR gives a transport block of more bits than this the longer CRC. */
#define TANNER_NR_SHORT_BLOCK 3824

typedef struct {
    size_t bits, blocks;
    size_t share;           /* Of the transport block and its CRC, in each code block. */
    tanner_message_crc crc; /* Of the transport block. */
    /* The CRC that ends each code block, which with only one is that of the transport block. */
    tanner_message_crc block_crc;
    tanner_scrambler scrambler; /* Its period is one transmission. It may have no sequence. */
} tanner_transport;

/* Turns the transport block at the start of `message` into the messages of the code blocks. */
void tanner_transport_attach(const tanner_transport *transport, uint8_t *message);

/* Does the reverse, and returns whether the CRC of the transport block holds. */
bool tanner_transport_detach(const tanner_transport *transport, uint8_t *message);

#endif
