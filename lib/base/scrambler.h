/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Additive scramblers, which add the sequence of a linear-feedback shift register modulo 2. Adding
 * it again descrambles. One period is kept as a table, so a call may begin at any offset. */
#ifndef TANNER_BASE_SCRAMBLER_H
#define TANNER_BASE_SCRAMBLER_H

#include <tanner/base.h>

/* A register of up to 31 stages. */
typedef struct {
    unsigned degree;
    uint32_t delays;     /* Each bit is the sum of those d before it, for each 1 << d in this. */
    uint32_t first_bits; /* Of the sequence, from the top bit down. The first `degree` count. */
    uint32_t period;     /* The sequence repeats, or is restarted, after so many bits. */
} tanner_lfsr;

#define TANNER_CCSDS_PERIOD 255

/* The CCSDS telemetry randomiser x^8 + x^7 + x^5 + x^3 + 1, and DVB's energy dispersal. */
static const tanner_lfsr tanner_lfsr_ccsds = {8, 1 << 1 | 1 << 3 | 1 << 5 | 1 << 8, 0xFF480EC0,
                                              TANNER_CCSDS_PERIOD};
static const tanner_lfsr tanner_lfsr_dvb = {15, 1 << 14 | 1 << 15, 0x03F60834, 32767};

/* The newer telemetry randomiser x^17 + x^14 + 1, and x^8 + x^6 + x^4 + x^3 + x^2 + x + 1 of
 * telecommand. */
static const tanner_lfsr tanner_lfsr_ccsds_long = {17, 1 << 3 | 1 << 17, 0x1C71B91B, 131071};
static const tanner_lfsr tanner_lfsr_telecommand = {
    8, 1 << 2 | 1 << 4 | 1 << 5 | 1 << 6 | 1 << 7 | 1 << 8, 0xFF399E5A, TANNER_CCSDS_PERIOD};

/* It never changes, so threads may share it. */
typedef struct {
    const uint8_t *sequence;
    size_t period;
} tanner_scrambler;

/* Fills `table`, which has a byte for each bit of the period and must outlive the scrambler. */
tanner_scrambler tanner_scrambler_over(uint8_t *table, tanner_lfsr lfsr);

/* With a table of its own. tanner_free() ends both. */
tanner_scrambler *tanner_scrambler_create(tanner_lfsr lfsr, tanner_error *err);

/* Each adds the sequence from its bit `offset` on, to unpacked bits or to the signs of LLRs. */
void tanner_scramble_bits(const tanner_scrambler *scrambler, uint64_t offset, uint8_t *bits,
                          size_t count);
void tanner_scramble_llrs(const tanner_scrambler *scrambler, uint64_t offset, float *llrs,
                          size_t count);

#endif
