/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/message_crc.h"

/* FT8 takes its CRC over the 77 bits and so many zeros. */
#define FT8_ZEROS 5

static const tanner_crc_model models[] = {
    [TANNER_CRC_16] = {16, 0x1021, 0, 0, false},
    [TANNER_CRC_24A] = {24, 0x864CFB, 0, 0, false},
    [TANNER_CRC_24B] = {24, 0x800063, 0, 0, false},
    [TANNER_CRC_24Q] = {24, 0x864CFB, 0, 0, false},
    [TANNER_CRC_FT8] = {14, 0x2757, 0, 0, false},
    [TANNER_CRC_16_CCITT] = {16, 0x1021, 0xFFFF, 0, false},
};

size_t tanner_crc_width(tanner_crc_kind kind)
{
    return models[kind].width;
}

void tanner_message_crc_init(tanner_message_crc *crc, tanner_crc_kind kind)
{
    crc->kind = kind;
    crc->width = tanner_crc_width(kind);
    tanner_crc_init(&crc->crc, models[kind]);
}

static uint32_t expected(const tanner_message_crc *crc, const uint8_t *message, size_t count)
{
    static const uint8_t zeros[FT8_ZEROS] = {0};
    const uint32_t sum =
        tanner_crc_bits(&crc->crc, crc->crc.of_nothing, message, count - crc->width);
    return crc->kind == TANNER_CRC_FT8 ? tanner_crc_bits(&crc->crc, sum, zeros, FT8_ZEROS) : sum;
}

static uint32_t carried(const tanner_message_crc *crc, const uint8_t *message, size_t count)
{
    uint32_t value = 0;
    for (size_t i = count - crc->width; i < count; i++)
        value = value << 1 | (message[i] & 1);
    return value;
}

uint32_t tanner_message_crc_mismatch(const tanner_message_crc *crc, const uint8_t *message,
                                     size_t count)
{
    return expected(crc, message, count) ^ carried(crc, message, count);
}

bool tanner_message_crc_fill(const tanner_message_crc *crc, uint8_t *message, size_t count)
{
    const uint32_t value = expected(crc, message, count), before = carried(crc, message, count);
    for (size_t bit = 0; bit < crc->width; bit++)
        message[count - 1 - bit] = value >> bit & 1;
    return before == 0 || before == value;
}
