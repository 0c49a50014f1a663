/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The layered and flooding schedules for a block code, on the lanes that frame_plan.h lays out. */
#ifndef TANNER_DECODE_BLOCK_LANES_H
#define TANNER_DECODE_BLOCK_LANES_H

#include "decode/block/driver.h"

/* A driver with exactly `frames` frames in the lanes. */
tanner_frame_driver *tanner_lanes_create(const tanner_code *code, const tanner_settings *settings,
                                         const tanner_kernels *kernels, size_t frames, size_t users,
                                         tanner_error *err);

#endif
