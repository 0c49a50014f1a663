/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Kernels that move frames into and out of the lanes of a block decoder, where position r of frame
 * f is lane r * frames + f of its column, and the column's first chunk is repeated behind it. */
#ifndef TANNER_KERNELS_DECODE_LANES_H
#define TANNER_KERNELS_DECODE_LANES_H

#include "kernels/kernels.h"

/* The most frames that one call moves, and that share a column of more than one position. */
#define TANNER_FRAME_GROUP 16

typedef struct {
    size_t columns, z;
    size_t frames;      /* A power of two: 64 if z is 1, else at most TANNER_FRAME_GROUP. */
    size_t stride;      /* From one column to the next; more than z * frames + 63 if z > 1. */
    uint32_t *rotation; /* For each column: the position that comes first. */
} tanner_lanes;

/* Outside the lanes, a frame has position r of column j at j * z + r, and slack behind it. */
typedef struct {
    size_t count;
    uint8_t frame[TANNER_FRAME_GROUP];
    void *values[TANNER_FRAME_GROUP];
} tanner_frame_group;

typedef struct {
    void (*place)(void *posteriors, const tanner_lanes *lanes, const tanner_frame_group *group);
    void (*fetch)(const void *posteriors, const tanner_lanes *lanes,
                  const tanner_frame_group *group);
    size_t width; /* A layer's work goes by so many lanes at a time. */
} tanner_lane_kernels;

TANNER_DECLARE_KERNELS(tanner_lane_kernels, tanner_byte_lanes)
TANNER_DECLARE_KERNELS(tanner_lane_kernels, tanner_word_lanes)

#endif
