/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/scrambler.h"

#include "base/memory.h"

#include <string.h>

/* In Galois's form: bit d of `sums` collects the terms of the bit that comes d later. */
tanner_scrambler tanner_scrambler_over(uint8_t *table, tanner_lfsr lfsr)
{
    uint32_t sums = 0;
    for (size_t i = 0; i < lfsr.period; i++) {
        table[i] = (i < lfsr.degree ? lfsr.first_bits >> (31 - i) : sums) & 1;
        sums = (sums ^ (-(uint32_t)table[i] & lfsr.delays)) >> 1;
    }
    return (tanner_scrambler){table, lfsr.period};
}

tanner_scrambler *tanner_scrambler_create(tanner_lfsr lfsr, tanner_error *err)
{
    tanner_scrambler *const made = tanner_alloc(1, sizeof *made + lfsr.period, err);
    if (made)
        *made = tanner_scrambler_over((uint8_t *)(made + 1), lfsr);
    return made;
}

void tanner_scramble_bits(const tanner_scrambler *scrambler, uint64_t offset,
                          uint8_t *restrict bits, size_t count)
{
    const uint8_t *const restrict sequence = scrambler->sequence;
    for (size_t phase = offset % scrambler->period; count > 0; phase = 0) {
        const size_t run = tanner_min(count, scrambler->period - phase);
        for (size_t i = 0; i < run; i++)
            bits[i] ^= sequence[phase + i];
        bits += run;
        count -= run;
    }
}

void tanner_scramble_llrs(const tanner_scrambler *scrambler, uint64_t offset, float *restrict llrs,
                          size_t count)
{
    const uint8_t *const restrict sequence = scrambler->sequence;
    for (size_t phase = offset % scrambler->period; count > 0; phase = 0) {
        const size_t run = tanner_min(count, scrambler->period - phase);
        for (size_t i = 0; i < run; i++) {
            uint32_t word;
            memcpy(&word, llrs + i, sizeof word);
            word ^= (uint32_t)sequence[phase + i] << 31;
            memcpy(llrs + i, &word, sizeof word);
        }
        llrs += run;
        count -= run;
    }
}
