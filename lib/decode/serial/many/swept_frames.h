/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Sweeps over frames, on the lanes of the layered schedule. */
#ifndef TANNER_DECODE_SERIAL_MANY_SWEPT_FRAMES_H
#define TANNER_DECODE_SERIAL_MANY_SWEPT_FRAMES_H

#include "decode/block/lanes.h"
#include "decode/serial/many/sweep.h"

typedef struct {
    tanner_lanes_schedule lanes;
    tanner_sweep sweep;
    /* Those of the variable nodes stand as the posteriors do at home. Those of the checks follow
     * each other, a row for each chunk. */
    tanner_keys keys;
    size_t nodes;                /* That one frame has keys for. */
    uint32_t sent[TANNER_LANES]; /* The edges that each frame updated in the last sweep. */
} tanner_swept_frames;

/* Allocates `size` bytes that begin with it. The schedule's `destroy` frees them. */
tanner_swept_frames *tanner_swept_frames_create(size_t size, const tanner_code *code,
                                                const tanner_settings *settings,
                                                const tanner_kernels *kernels, size_t frames,
                                                tanner_error *err);

/* Sweeps once over the `frames`, with the thresholds as they stand. */
void tanner_swept_frames_sweep(tanner_swept_frames *s, tanner_frame_bank *bank, uint64_t frames);

/* Starts the bank's fresh frames from what was received, and returns their lanes. */
uint64_t tanner_lanes_begin(const tanner_lanes_schedule *s, tanner_frame_bank *bank);

/* Makes the driver of a schedule, unless memory has run out in its plan's pool. */
tanner_frame_driver *tanner_lanes_drive(tanner_lanes_schedule *s, const tanner_code *code,
                                        const tanner_settings *settings,
                                        const tanner_kernels *kernels, size_t users,
                                        tanner_error *err);

tanner_lanes_maker tanner_shuffled_lanes_create, tanner_wbf_lanes_create,
    tanner_dynamic_lanes_create;

#endif
