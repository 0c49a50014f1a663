/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The inside of a packet decoder: decoder.c sets it up, and receive.c runs it. */
#ifndef TANNER_LINK_PACKET_DECODER_H
#define TANNER_LINK_PACKET_DECODER_H

#include "link/packet/format.h"
#include "link/packet/harq_buffer.h"

typedef struct {
    const tanner_packet_format *format;
    tanner_decoder *decoder;
    tanner_encoder *encoder; /* To tell more of a delivered packet from a new one. */
    uint8_t *message, *encoded;
    float *words;
    uint32_t *positions;
    size_t size_count; /* Its headers have one of the first so many sizes. */
} tanner_payload_decoder;

struct tanner_packet_decoder {
    tanner_payload_decoder payloads[TANNER_MAX_PACKET_FORMATS];
    size_t formats;
    tanner_options *options; /* As the user gave them. */
    float scale;             /* NaN for auto. */
    float sign;

    tanner_header_coder *header;
    size_t last_size_index; /* The most likely size of the next header. */
    float header_llrs[TANNER_LONGEST_HEADER];
    uint8_t header_bits[TANNER_LONGEST_HEADER];

    tanner_harq_buffer harq;
    uint8_t bytes[TANNER_MAX_PACKET_BYTES + TANNER_CRC_BYTES];
    tanner_packet result;
};

#endif
