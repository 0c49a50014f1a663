/* SPDX-License-Identifier: GPL-3.0-or-later */
/* One iteration on the frames in the lanes, and the test of their checks. Sets of frames have a bit
 * for each. */
#ifndef TANNER_DECODE_BLOCK_FRAME_CHECKS_H
#define TANNER_DECODE_BLOCK_FRAME_CHECKS_H

#include "decode/block/frame_plan.h"

/* Updates every check once. The messages of the `fresh` frames are forgotten first. */
void tanner_frames_iterate(const tanner_frame_plan *plan, tanner_cnp *cnp, void *posteriors,
                           void *messages, uint64_t fresh);

/* Those of the `frames` whose checks all hold. */
uint64_t tanner_frames_satisfied(const tanner_frame_plan *plan, const tanner_cnp *cnp,
                                 void *posteriors, uint64_t frames);

#endif
