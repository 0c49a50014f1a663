/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Lays a graph out in the strips of kernels/decode/hard.h.
 *
 * DVB's staircase is a circulant less one corner. The kernels know nothing of that: the term with
 * the gap reads copies of its column's and its row's strips, which stand behind all others and in
 * which that one position is put right. */
#ifndef TANNER_DECODE_BLOCK_HARD_LAYOUT_H
#define TANNER_DECODE_BLOCK_HARD_LAYOUT_H

#include "base/pool.h"
#include "code/matrix/graph.h"
#include "kernels/decode/hard.h"

typedef struct {
    size_t term, row;
    size_t message; /* Where its strip of messages begins. */
} tanner_hard_edge;

typedef struct {
    tanner_hard_graph state;
    size_t width; /* Of a word. */
    const tanner_graph *graph;
    tanner_hard_edge gap, beside; /* The term with the gap, and the other of its column. */
    tanner_pool pool;
} tanner_hard_layout;

/* Free `layout->pool` whatever the result. */
bool tanner_hard_layout_build(tanner_hard_layout *layout, const tanner_code *code, size_t width,
                              size_t level_planes, tanner_error *err);

/* Each comes before a kernel that crosses the gap: one that reads the messages, one that reads a
 * plane along the checks, `update_variables` and `solve`. */
void tanner_gap_hide_message(const tanner_hard_layout *layout);
void tanner_gap_hide_variable(const tanner_hard_layout *layout, uint8_t *plane);
void tanner_gap_repeat_check(const tanner_hard_layout *layout);
void tanner_gap_hide_check(const tanner_hard_layout *layout);

#endif
