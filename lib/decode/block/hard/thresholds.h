/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The majority rules, as the flip thresholds of kernels/decode/hard.h.
 *
 * binary's threshold is the reliability of the input over that of a check's message, rounded down
 * (Lechner, "Efficient Decoding Techniques for LDPC Codes", chapter 5). Both are estimated for each
 * frame. With two levels that is Gallager's rule B. His rule A has fixed thresholds. */
#ifndef TANNER_DECODE_BLOCK_HARD_THRESHOLDS_H
#define TANNER_DECODE_BLOCK_HARD_THRESHOLDS_H

#include "decode/settings.h"
#include "kernels/decode/hard.h"

#define TANNER_ESTIMATES 2048

typedef struct {
    const tanner_hard_io_kernels *io;
    bool fixed;
    int levels;
    tanner_quantizer quantizer;
    size_t heard_levels; /* Those that are not for known bits. */

    /* By level and magnitude, to be summed: ONE_VALUE plus the chance of error that the magnitude
     * claims, or 0 in another level. `edges` has the entry of each level that is nearest to zeta.
     */
    uint64_t claims[2][INT8_MAX + 1], edges[2];
    /* By the number of unsatisfied checks: the reliability of the messages that they got, and one
     * over that of their replies. Large numbers share an entry. */
    float inputs[TANNER_ESTIMATES], weights[TANNER_ESTIMATES];
    int coarseness;

    float reliability[TANNER_LEVELS][TANNER_MOST_FRAMES];
    uint8_t thresholds[TANNER_LEVELS][TANNER_MOST_FRAMES];
} tanner_thresholds;

/* There are `steps` to the LLR unit, and input is clipped at `limit` steps. */
bool tanner_thresholds_init(tanner_thresholds *m, const tanner_code *code,
                            const tanner_settings *settings, const tanner_hard_io_kernels *io,
                            float steps, float limit, tanner_error *err);

/* Sets all thresholds that never change. */
void tanner_thresholds_fix(const tanner_thresholds *m, const tanner_hard_graph *v);

/* Looks at the input of a frame. */
void tanner_thresholds_receive(tanner_thresholds *m, size_t frame, const int8_t *values,
                               size_t count);

/* Unless the rule is A, sets the thresholds from the `unsatisfied` checks of each frame. */
void tanner_thresholds_adapt(tanner_thresholds *m, const tanner_hard_graph *v,
                             const uint32_t *unsatisfied, bool first);

#endif
