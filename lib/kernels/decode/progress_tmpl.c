/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "kernels/decode/progress.h"
#include "kernels/vec/vec.h"

static void count_failing(const tanner_tally *tally, const int8_t *posteriors,
                          const int8_t *messages, const uint32_t *offsets,
                          const tanner_layer *layer)
{
    const size_t degree = layer->degree;
    for (size_t lane = 0; lane < layer->lanes; lane += TANNER_LANES, offsets += degree) {
        uint64_t odd = 0;
        for (int i = 0; i < TANNER_LANES; i += VEC_LANES) {
            vec signs = vec_splat(0);
            for (size_t e = 0; e < degree; e++) {
                vec value = vec_load(posteriors + offsets[e] + i);
                if (messages)
                    value = vec_sub_sat(value,
                                        vec_load(messages + lane * degree + e * TANNER_LANES + i));
                signs = vec_xor(signs, value);
            }
            odd |= vec_negative_lanes(signs) << i;
        }
        odd &= tanner_first_lanes(layer->lanes - lane);
        for (uint64_t left = tally->frames; left; left &= left - 1) {
            const int frame = __builtin_ctzll(left);
            tally->counts[frame] += __builtin_popcountll(odd & tally->first_lanes << frame);
        }
    }
}

const tanner_progress_kernels VEC_NAME(tanner_progress) = {count_failing};
