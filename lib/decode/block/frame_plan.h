/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Where the posteriors and messages of a block code stand while it is decoded.
 *
 * Position r of frame f is lane r * frames + f of its column. So several frames of a code with
 * small circulants are one frame of a code with larger ones, and a matrix without structure is the
 * case z = 1 with 64 frames.
 *
 * A column stays rotated as the last layer that used it left it, with its first chunk repeated
 * behind it. A shift then costs one unaligned load, and every store is aligned. Between iterations
 * each column is at home: at column * stride, rotated by `rotation`. */
#ifndef TANNER_DECODE_BLOCK_FRAME_PLAN_H
#define TANNER_DECODE_BLOCK_FRAME_PLAN_H

#include "base/pool.h"
#include "code/matrix/graph.h"
#include "decode/rules/processor.h"
#include "kernels/decode/lanes.h"

typedef struct {
    tanner_checks checks;
    const uint32_t *home; /* As layer.look, for columns at home. */
    size_t messages;      /* Where its messages begin. */
} tanner_frame_layer;

typedef struct {
    const tanner_graph *graph;
    tanner_lanes lanes;

    tanner_frame_layer *layers;
    size_t layer_count;
    uint32_t *tables;

    size_t posteriors, messages; /* How many values there are. */
    /* Flooding looks at a copy of the homes that stands here; 0 for layered. */
    size_t snapshot;
    tanner_layer_room room;
    void *column_states; /* These two serve while it is arranged. */
    uint32_t *spares;
    tanner_pool pool;
} tanner_frame_plan;

/* How many frames had best share the lanes, where work goes by `width` of them at a time. */
size_t tanner_frames_in_lanes(const tanner_graph *graph, size_t width);

/* Takes the rows in the order of H. Free `plan->pool` whatever the result. */
bool tanner_frame_plan_build(tanner_frame_plan *plan, const tanner_graph *graph, size_t frames,
                             bool flooding, tanner_error *err);

/* Plans a layered sweep of circulants afresh, over these `rows` in this order, and allocates
 * nothing. It may then need up to tanner_frame_plan_most_posteriors(). */
void tanner_frame_plan_arrange(tanner_frame_plan *plan, const uint32_t *rows, size_t count);
size_t tanner_frame_plan_most_posteriors(const tanner_frame_plan *plan);

#endif
