/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Bits leave the register at its low end if the CRC is reflected. Otherwise they leave at the high
 * end, where the register is then aligned, so that one table serves any width. */
#include "base/crc.h"

#include "base/bits.h"

static uint32_t reverse(uint32_t value, unsigned width)
{
    uint32_t reversed = 0;
    for (unsigned bit = 0; bit < width; bit++)
        reversed = reversed << 1 | (value >> bit & 1);
    return reversed;
}

static unsigned alignment(const tanner_crc *crc)
{
    return crc->model.reflected ? 0 : 32 - crc->model.width;
}

static inline uint32_t add_bit(const tanner_crc *crc, uint32_t state, unsigned bit)
{
    return crc->model.reflected ? state >> 1 ^ ((state ^ bit) & 1) * crc->feedback
                                : state << 1 ^ ((state >> 31 ^ bit) & 1) * crc->feedback;
}

static inline uint32_t add_byte(const tanner_crc *crc, uint32_t state, uint8_t byte)
{
    return crc->model.reflected ? state >> 8 ^ crc->table[(state ^ byte) & 0xFF]
                                : state << 8 ^ crc->table[state >> 24 ^ byte];
}

void tanner_crc_init(tanner_crc *crc, tanner_crc_model model)
{
    crc->model = model;
    crc->of_nothing =
        (model.reflected ? reverse(model.initial, model.width) : model.initial) ^ model.final_xor;
    crc->feedback = model.reflected ? reverse(model.polynomial, model.width)
                                    : model.polynomial << alignment(crc);
    for (uint32_t byte = 0; byte < 256; byte++) {
        crc->table[byte] = model.reflected ? byte : byte << 24;
        for (int bit = 0; bit < 8; bit++)
            crc->table[byte] = add_bit(crc, crc->table[byte], 0);
    }
}

uint32_t tanner_crc_bytes(const tanner_crc *crc, uint32_t so_far, const uint8_t *bytes,
                          size_t count)
{
    uint32_t state = (so_far ^ crc->model.final_xor) << alignment(crc);
    for (size_t i = 0; i < count; i++)
        state = add_byte(crc, state, bytes[i]);
    return state >> alignment(crc) ^ crc->model.final_xor;
}

uint32_t tanner_crc_bits(const tanner_crc *crc, uint32_t so_far, const uint8_t *bits, size_t count)
{
    uint32_t state = (so_far ^ crc->model.final_xor) << alignment(crc);
    size_t i = 0;
    for (; i + 8 <= count; i += 8) {
        const uint8_t byte = tanner_pack_byte(bits + i);
        state = add_byte(crc, state, crc->model.reflected ? reverse(byte, 8) : byte);
    }
    for (; i < count; i++)
        state = add_bit(crc, state, bits[i]);
    return state >> alignment(crc) ^ crc->model.final_xor;
}
