/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "radio/standards/pl_frame.h"

#define START 0x18D2E82U
#define CODE_SCRAMBLING 0x719D83C953422DFAU
#define S2X_ROW 0x90AC2DDDU
#define PAIRS 32

/* Both registers of the Gold sequence have 18 stages, with the oldest bit lowest. */
static uint32_t shift(uint32_t state, uint32_t taps)
{
    return state >> 1 | (uint32_t)__builtin_parity(state & taps) << 17;
}

void tanner_pl_tables_init(tanner_pl_tables *tables, uint32_t gold_code)
{
    const float half = (float)sqrt(0.5);
    for (size_t i = 0; i < TANNER_PL_HEADER; i++) {
        const bool bit = i < TANNER_PL_START ? START >> (TANNER_PL_START - 1 - i) & 1
                                             : CODE_SCRAMBLING >> (TANNER_PL_HEADER - 1 - i) & 1;
        tables->plain[i] = (bit ? -half : half) * (i % 2 ? I - 1 : I + 1);
        tables->scrambling[i] = 1;
    }

    /* Each symbol takes a quarter turn from the sequence, and a half turn from 131,072 bits on. */
    const uint32_t x_taps = 1 | 1 << 7, y_taps = 1 | 1 << 5 | 1 << 7 | 1 << 10, ahead = 131072;
    uint32_t x = 1, y = 0x3FFFF;
    for (uint32_t i = 0; i < gold_code; i++)
        x = shift(x, x_taps);
    for (uint32_t i = 0; i < ahead + TANNER_PL_LONGEST - TANNER_PL_HEADER; i++) {
        const bool bit = (x ^ y) & 1;
        if (i < TANNER_PL_LONGEST - TANNER_PL_HEADER)
            tables->scrambling[TANNER_PL_HEADER + i] = bit ? I : 1;
        else if (i >= ahead && bit)
            tables->scrambling[TANNER_PL_HEADER + i - ahead] *= -1;
        x = shift(x, x_taps);
        y = shift(y, y_taps);
    }
}

/* Bit i of the Reed-Muller word is the parity of i under the MODCOD's bits in reverse. */
static unsigned reversed(unsigned five_bits)
{
    unsigned result = 0;
    for (unsigned i = 0; i < 5; i++)
        result |= (five_bits >> i & 1) << (4 - i);
    return result;
}

static bool s2x_bit(size_t pair)
{
    return S2X_ROW >> (PAIRS - 1 - pair) & 1;
}

/* Each bit of that word is sent twice, the second time inverted if there are pilots. DVB-S2X adds a
 * row to the code, and turns its symbols by a right angle. */
void tanner_pl_header(const tanner_pl_tables *tables, size_t code, tanner_iq *header)
{
    const bool is_s2x = code & TANNER_PL_IS_S2X;
    const unsigned mask = reversed(code >> 2 & 31);
    memcpy(header, tables->plain, sizeof tables->plain);
    for (unsigned i = 0; i < 2 * PAIRS; i++) {
        const bool bit = __builtin_parity(i / 2 & mask) ^ !!(code & TANNER_PL_IS_SHORT) ^
                         (i & code & TANNER_PL_HAS_PILOTS) ^ (is_s2x && s2x_bit(i / 2));
        header[TANNER_PL_START + i] *= (bit ? -1.0F : 1.0F) * (is_s2x ? I : 1);
    }
}

static void hadamard(tanner_iq values[PAIRS])
{
    for (size_t half = 1; half < PAIRS; half *= 2)
        for (size_t first = 0; first < PAIRS; first += 2 * half)
            for (size_t i = first; i < first + half; i++) {
                const tanner_iq a = values[i], b = values[i + half];
                values[i] = a + b;
                values[i + half] = a - b;
            }
}

float tanner_pl_recognise(const tanner_pl_tables *tables, const tanner_iq *values, size_t *code)
{
    tanner_iq start = 0, rest[2 * PAIRS];
    for (size_t i = 0; i < TANNER_PL_START; i++)
        start += values[i] * conjf(tables->plain[i]);
    for (size_t i = 0; i < 2 * PAIRS; i++)
        rest[i] = values[TANNER_PL_START + i] * conjf(tables->plain[TANNER_PL_START + i]);

    float best = -1;
    for (unsigned variant = 0; variant < 4; variant++) {
        const bool has_pilots = variant & 1, is_s2x = variant & 2;
        const tanner_iq reference = is_s2x ? start * I : start;
        tanner_iq words[PAIRS];
        for (size_t i = 0; i < PAIRS; i++) {
            const tanner_iq pair =
                has_pilots ? rest[2 * i] - rest[2 * i + 1] : rest[2 * i] + rest[2 * i + 1];
            words[i] = is_s2x && s2x_bit(i) ? -pair : pair;
        }
        hadamard(words);
        for (unsigned i = 0; i < PAIRS; i++) {
            const float along =
                crealf(words[i]) * crealf(reference) + cimagf(words[i]) * cimagf(reference);
            const float power = tanner_power(start) + tanner_power(words[i]) + 2 * fabsf(along);
            if (power > best)
                *code = (is_s2x ? TANNER_PL_IS_S2X : 0) | reversed(i) << 2 |
                        (along < 0 ? TANNER_PL_IS_SHORT : 0) | has_pilots;
            best = power > best ? power : best;
        }
    }
    return best;
}
