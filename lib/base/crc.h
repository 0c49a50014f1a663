/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Cyclic redundancy checks of 1 to 32 bits, each described by the parameters of the usual
 * catalogues. */
#ifndef TANNER_BASE_CRC_H
#define TANNER_BASE_CRC_H

#include <tanner/base.h>

typedef struct {
    unsigned width;
    uint32_t polynomial; /* Without its highest term. Bit i stands for x^i. */
    uint32_t initial, final_xor;
    bool reflected; /* A byte's least significant bit goes first, and the result is reversed. */
} tanner_crc_model;

static const tanner_crc_model tanner_crc16_ccitt = {16, 0x1021, 0xFFFF, 0, false};
static const tanner_crc_model tanner_crc32_zlib = {32, 0x04C11DB7, 0xFFFFFFFF, 0xFFFFFFFF, true};

/* It never changes once it is set up, so threads may share it. */
typedef struct {
    tanner_crc_model model;
    uint32_t of_nothing; /* The CRC of no data. */
    uint32_t feedback, table[256];
} tanner_crc;

void tanner_crc_init(tanner_crc *crc, tanner_crc_model model);

/* Each returns the CRC of earlier data followed by this data. `so_far` is the CRC of the earlier
 * data, or crc->of_nothing. Bits stand one to a byte, in the order in which the CRC takes them. */
uint32_t tanner_crc_bytes(const tanner_crc *crc, uint32_t so_far, const uint8_t *bytes,
                          size_t count);
uint32_t tanner_crc_bits(const tanner_crc *crc, uint32_t so_far, const uint8_t *bits, size_t count);

#endif
