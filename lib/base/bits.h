/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Between bytes and bits, which stand one to a byte with the most significant first. */
#ifndef TANNER_BASE_BITS_H
#define TANNER_BASE_BITS_H

#include <stdint.h>
#include <string.h>

/* Multiplying by this lays eight copies of a value side by side, each moved one bit further. */
#define TANNER_STAGGERED_COPIES 0x8040201008040201U
#define TANNER_LOWEST_BITS 0x0101010101010101U

static inline uint64_t tanner_little_endian(uint64_t word)
{
    return __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? word : __builtin_bswap64(word);
}

/* The index of the lowest 1, which must exist. */
static inline size_t tanner_lowest_bit(uint64_t set)
{
    return (size_t)__builtin_ctzll(set);
}

/* The byte that the lowest bits of eight bytes make. */
static inline uint8_t tanner_pack_byte(const uint8_t *bits)
{
    uint64_t word;
    memcpy(&word, bits, sizeof word);
    return (tanner_little_endian(word) & TANNER_LOWEST_BITS) * TANNER_STAGGERED_COPIES >> 56;
}

/* In both, `count` is a number of bytes. */
static inline void tanner_pack_bits(const uint8_t *bits, size_t count, uint8_t *bytes)
{
    for (size_t i = 0; i < count; i++)
        bytes[i] = tanner_pack_byte(bits + 8 * i);
}

static inline void tanner_unpack_bits(const uint8_t *bytes, size_t count, uint8_t *bits)
{
    for (size_t i = 0; i < count; i++) {
        const uint64_t word =
            tanner_little_endian(bytes[i] * TANNER_STAGGERED_COPIES >> 7 & TANNER_LOWEST_BITS);
        memcpy(bits + 8 * i, &word, sizeof word);
    }
}

#endif
