/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The layered and flooding schedules for a block code, on the lanes that frame_plan.h lays out. */
#ifndef TANNER_DECODE_BLOCK_LANES_H
#define TANNER_DECODE_BLOCK_LANES_H

#include "decode/block/driver.h"
#include "decode/block/frame_plan.h"

/* Other schedules on the same lanes begin with this, and replace its `iterate`. */
typedef struct {
    tanner_frame_schedule schedule;
    tanner_frame_plan plan;
} tanner_lanes_schedule;

/* Allocates `size` bytes that begin with the schedule. Its `destroy` frees the plan's pool too. */
tanner_lanes_schedule *tanner_lanes_schedule_create(size_t size, const tanner_code *code,
                                                    const tanner_settings *settings,
                                                    const tanner_kernels *kernels, size_t frames,
                                                    tanner_error *err);

void tanner_lanes_schedule_destroy(tanner_frame_schedule *schedule);

/* Updates each layer of a plan once. The `fresh_lanes` begin without messages. */
void tanner_lanes_sweep(const tanner_frame_plan *plan, tanner_check_processor *processor,
                        void *posteriors, void *messages, uint64_t fresh_lanes);

/* The lanes of a set of frames. */
static inline uint64_t tanner_lanes_of(const tanner_frame_plan *plan, uint64_t frames)
{
    for (size_t done = plan->lanes.frames; done < TANNER_LANES; done *= 2)
        frames |= frames << done;
    return frames;
}

/* A driver with exactly `frames` frames in the lanes. */
tanner_frame_driver *tanner_lanes_create(const tanner_code *code, const tanner_settings *settings,
                                         const tanner_kernels *kernels, size_t frames, size_t users,
                                         tanner_error *err);

/* A function such as tanner_lanes_create(). */
typedef tanner_frame_driver *tanner_lanes_maker(const tanner_code *code,
                                                const tanner_settings *settings,
                                                const tanner_kernels *kernels, size_t frames,
                                                size_t users, tanner_error *err);

/* An engine with as many frames in the lanes as suit the code, and another plan for a lone one. */
tanner_engine *tanner_lanes_choose(tanner_lanes_maker *make, const tanner_code *code,
                                   const tanner_settings *settings, const tanner_kernels *kernels,
                                   tanner_error *err);

#endif
