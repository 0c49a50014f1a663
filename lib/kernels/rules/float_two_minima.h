/* SPDX-License-Identifier: GPL-3.0-or-later */
/* two_minima.h in float, for rows of lanes and for the batches of the serial schedules. These are
 * plain loops that the compiler vectorises. A rule's file defines, for magnitudes in LLR units,
 *
 *     float_combine(a, b)
 *     float_to_least(rest, setup)
 *     float_to_others(least, rest, setup)
 */
#ifndef TANNER_KERNELS_RULES_FLOAT_TWO_MINIMA_H
#define TANNER_KERNELS_RULES_FLOAT_TWO_MINIMA_H

#include "kernels/rules/rule.h"
#include "kernels/vec/float_math.h"

#include <math.h>

/* Combines with any magnitude to give that magnitude. */
#define CERTAIN 1e6F
#define SIGN_BIT 0x80000000U

static void compute_float(float *restrict out, float *in, size_t degree, size_t stride,
                          const tanner_rule_setup *shared)
{
    const tanner_rule_setup setup = *shared;
    for (size_t first = 0; first < stride; first += TANNER_LANES) {
        float least[TANNER_LANES], rest[TANNER_LANES], one[TANNER_LANES], others[TANNER_LANES];
        uint32_t signs[TANNER_LANES];
        for (int i = 0; i < TANNER_LANES; i++) {
            least[i] = fabsf(in[first + i]);
            rest[i] = CERTAIN;
            signs[i] = as_word(in[first + i]);
        }
        for (size_t row = first + stride; row < degree * stride; row += stride) {
            for (int i = 0; i < TANNER_LANES; i++) {
                const float magnitude = fabsf(in[row + i]);
                rest[i] = float_combine(rest[i], float_max(magnitude, least[i]));
                least[i] = float_min(least[i], magnitude);
                signs[i] ^= as_word(in[row + i]);
            }
        }
        for (int i = 0; i < TANNER_LANES; i++) {
            one[i] = float_min(float_to_least(rest[i], &setup), setup.clamp);
            others[i] = float_min(float_to_others(least[i], rest[i], &setup), setup.clamp);
        }
        for (size_t row = first; row < degree * stride; row += stride) {
            for (int i = 0; i < TANNER_LANES; i++) {
                const float magnitude = fabsf(in[row + i]) == least[i] ? one[i] : others[i];
                const uint32_t sign = (signs[i] ^ as_word(in[row + i])) & SIGN_BIT;
                out[row + i] = as_float(as_word(magnitude) ^ sign);
            }
        }
    }
}

static void compute_serial(const tanner_check_batch *batch, const tanner_rule_setup *setup)
{
    for (size_t c = 0; c < batch->count; c++) {
        const size_t degree = batch->starts[c + 1] - batch->starts[c];
        const float *const in = batch->inputs + batch->starts[c];
        float *const out = batch->magnitudes + batch->starts[c];
        /* Magnitudes sort as their bits do. Compared as floats they would become branches, which
         * are mispredicted. */
        uint32_t least = as_word(in[0]) & ~SIGN_BIT;
        float rest = CERTAIN;
        for (size_t e = 1; e < degree; e++) {
            const uint32_t magnitude = as_word(in[e]) & ~SIGN_BIT;
            rest = float_combine(rest, as_float(magnitude > least ? magnitude : least));
            least = magnitude < least ? magnitude : least;
        }
        const float both[2] = {
            float_min(float_to_others(as_float(least), rest, setup), setup->clamp),
            float_min(float_to_least(rest, setup), setup->clamp)};
        for (size_t e = 0; e < degree; e++) {
            out[e] = both[(as_word(in[e]) & ~SIGN_BIT) == least];
            /* Keeps the loop scalar: a vector load would wait for the inputs' single stores. */
            __asm__ volatile("");
        }
    }
}

#endif
