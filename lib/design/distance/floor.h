/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The error floor on BPSK over AWGN, by importance sampling.
 *
 * Each frame's noise is pushed toward one codeword or trapping set, and a failure counts by how
 * much less likely the channel is to make that noise than the whole mixture of such pushes. So a
 * failure that overlapping sets share counts once. The mixture learns which sets fail, and takes in
 * those at which the decoder stops. */
#ifndef TANNER_DESIGN_DISTANCE_FLOOR_H
#define TANNER_DESIGN_DISTANCE_FLOOR_H

#include "design/distance/frames.h"
#include "design/distance/trapping.h"
#include "design/task.h"

typedef struct {
    double fer, ber;
    double spread; /* The standard error of `fer`, as a share of it. */
    uint64_t frames, failures;
} tanner_floor;

/* Works at the frames' present Eb/N0, for so many steps more. */
bool tanner_estimate_floor(const tanner_design *design, tanner_noisy_frames *frames,
                           const tanner_weight_spectrum *words, const tanner_trapping_sets *traps,
                           uint64_t steps, tanner_floor *result, tanner_error *err);

#endif
