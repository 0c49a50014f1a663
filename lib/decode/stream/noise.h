/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Finds the segments of an int8 window that hold nothing to decode, so that they can rest.
 *
 * After a few sweeps on a signal, the inputs of most checks have even parity. In noise, or at a
 * wrong alignment, only half do. Segments count by age, from the youngest. */
#ifndef TANNER_DECODE_STREAM_NOISE_H
#define TANNER_DECODE_STREAM_NOISE_H

#include "decode/stream/stream.h"

/* A zeroed one knows of no noise. */
typedef struct {
    /* A segment that is not yet judged has no checks. */
    struct {
        uint32_t checks, odd;
    } segments[TANNER_MOST_SEGMENTS];
} tanner_noise_map;

/* Ages the segments by a step, and judges the next. `allowed` has the sweeps of each age. */
void tanner_noise_map_step(tanner_noise_map *map, tanner_stream *s, const uint32_t *allowed);

/* Whether a segment and its neighbours are noise. The edges of a fade get all their sweeps. */
bool tanner_noise_map_rests(const tanner_noise_map *map, size_t age);

#endif
