/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "link/packet/format.h"

#include "base/bits.h"
#include "base/memory.h"
#include "link/packet/header.h"

struct tanner_packet_encoder {
    const tanner_packet_format *format;
    tanner_header_coder *header;
    tanner_encoder *encoder;
    uint8_t *message, *encoded;
    uint32_t *positions;
};

tanner_packet_encoder *tanner_packet_encoder_create(const tanner_packet_format *format,
                                                    tanner_error *err)
{
    tanner_packet_encoder *const e = tanner_alloc(1, sizeof *e, err);
    if (!e)
        return NULL;
    const tanner_codewords longest = tanner_packet_codewords(format, TANNER_MAX_PACKET_BYTES);
    e->format = format;
    e->header = tanner_header_coder_create(false, err);
    e->encoder = tanner_encoder_create(format->code, NULL, err);
    e->message = tanner_alloc(longest.count, tanner_code_k(format->code), err);
    e->encoded = tanner_alloc(tanner_codewords_length(&longest), 1, err);
    e->positions = tanner_alloc(tanner_code_n(format->code) + 1, sizeof *e->positions, err);
    if (e->header && e->encoder && e->message && e->encoded && e->positions)
        return e;
    tanner_packet_encoder_destroy(e);
    return NULL;
}

void tanner_packet_encoder_destroy(tanner_packet_encoder *e)
{
    if (!e)
        return;
    tanner_header_coder_destroy(e->header);
    tanner_encoder_destroy(e->encoder);
    tanner_free(e->message);
    tanner_free(e->encoded);
    tanner_free(e->positions);
    tanner_free(e);
}

bool tanner_packet_encode(tanner_packet_encoder *e, const uint8_t *bytes, size_t length,
                          uint16_t number, size_t redundancy, uint8_t *bits, tanner_error *err)
{
    const tanner_packet_format *const format = e->format;
    if (!tanner_packet_check(length, redundancy, err))
        return false;
    const size_t size_index = tanner_packet_header_size_index(format, length);
    const tanner_header header = {TANNER_PACKET_VERSION,   size_index, redundancy, number, length,
                                  (uint16_t)format->digest};
    tanner_header_write(e->header, &header, bits);

    const uint32_t crc = tanner_crc_bytes(&format->crc, format->crc.of_nothing, bytes, length);
    const uint8_t crc_bytes[TANNER_CRC_BYTES] = {crc, crc >> 8, crc >> 16, crc >> 24};
    tanner_unpack_bits(bytes, length, e->message);
    tanner_unpack_bits(crc_bytes, TANNER_CRC_BYTES, e->message + 8 * length);
    tanner_payload_cursor cursor =
        tanner_payload_cursor_begin(format, length, redundancy, e->positions);
    tanner_codewords_encode(&cursor.words, e->encoder, e->message, e->encoded, NULL);

    uint8_t *next = bits + tanner_header_size(size_index);
    const uint32_t *const positions = e->positions;
    while (tanner_payload_cursor_next(&cursor)) {
        const uint8_t *const word = e->encoded + cursor.start;
        for (size_t i = 0, count = cursor.count; i < count; i++)
            *next++ = word[positions[i]];
    }
    tanner_scramble_bits(format->whitening, 0, bits, next - bits);
    return true;
}
