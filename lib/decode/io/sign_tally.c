/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "decode/io/sign_tally.h"

#include "base/memory.h"

void tanner_sign_tally_add(tanner_sign_tally *tally, const float *llrs, size_t count)
{
    while (count > 0) {
        const size_t phase = tally->count % TANNER_SIGN_PHASES;
        const size_t run = tanner_min(count, TANNER_SIGN_PHASES - phase);
        for (size_t i = 0; i < run; i++) {
            tally->positive[phase + i] += llrs[i] > 0;
            tally->negative[phase + i] += llrs[i] < 0;
        }
        tally->count += run;
        llrs += run;
        count -= run;
    }
}

/* Noise may turn a quarter of a phase's signs. Phases of erasures alone count for nothing. */
bool tanner_sign_tally_is_constant(const tanner_sign_tally *tally)
{
    size_t used = 0, mixed = 0;
    for (size_t phase = 0; phase < TANNER_SIGN_PHASES; phase++) {
        const int32_t positive = tally->positive[phase], negative = tally->negative[phase];
        used += positive + negative > 1;
        mixed += 3 * positive > negative && 3 * negative > positive;
    }
    return used >= TANNER_SIGN_PHASES / 4 && mixed <= used / 8;
}
