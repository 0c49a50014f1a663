/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The two stages that mend what message passing leaves wrong in a window, under any schedule
 * (Mu-Chen Wu, "Improved residual-based dynamic scheduling for decoding of low-density parity-check
 * convolutional codes", sections 4.2 and 4.3). */
#ifndef TANNER_DECODE_STREAM_RESCUE_RESCUE_H
#define TANNER_DECODE_STREAM_RESCUE_RESCUE_H

#include "decode/stream/stream.h"

/* Checks and completes the rescue options, as part of an engine's `settle`. */
bool tanner_rescue_settle(tanner_options *options, const tanner_code *code, tanner_error *err);

/* Perturbation decodes each trapped part of the window again with added noise. Flipping adds the
 * low-weight codewords that bring the decisions closer to the channel's LLRs. */
extern const tanner_rescue_stage tanner_perturb_stage, tanner_flip_stage;

/* For tanner_stream_schedule.rescue. */
#define TANNER_RESCUE_STAGES                                                                       \
    [TANNER_AFTER_DECODING] = &tanner_perturb_stage, [TANNER_BEFORE_REPORT] = &tanner_flip_stage

#endif
