/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Lays a graph out in the strips of kernels/votes.h.
 *
 * DVB's staircase is a circulant less one corner. The kernels know nothing of that: the term with
 * the gap reads copies of its column's and its row's strips, which stand behind all others and in
 * which that one place is put right. */
#ifndef TANNER_DECODE_BLOCK_HARD_LAYOUT_H
#define TANNER_DECODE_BLOCK_HARD_LAYOUT_H

#include "code/matrix/graph.h"
#include "kernels/decode/hard.h"

typedef struct {
    size_t term, row;
    size_t message; /* Where its strip of messages begins. */
} tanner_vote_edge;

typedef struct {
    tanner_votes votes;
    size_t width; /* Of a word. */
    const tanner_graph *graph;
    tanner_vote_edge gap, beside; /* The term with the gap, and the other of its column. */
} tanner_vote_layout;

/* Release `layout` whatever the result. */
bool tanner_vote_layout_build(tanner_vote_layout *layout, const tanner_code *code, size_t width,
                              size_t level_planes, tanner_error *err);
void tanner_vote_layout_release(tanner_vote_layout *layout);

/* Each comes before a kernel that crosses the gap: one that reads the messages, one that reads a
 * plane along the checks, `vote` and `solve`. */
void tanner_gap_hide_message(const tanner_vote_layout *layout);
void tanner_gap_hide_bit(const tanner_vote_layout *layout, uint8_t *plane);
void tanner_gap_repeat_vote(const tanner_vote_layout *layout);
void tanner_gap_hide_check(const tanner_vote_layout *layout);

#endif
