/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The serial schedules of a frame whose order is fixed before an iteration begins. */
#ifndef TANNER_DECODE_SERIAL_ORDERED_H
#define TANNER_DECODE_SERIAL_ORDERED_H

#include "decode/serial/edge_graph.h"

/* One iteration, column after column (Zhang and Fossorier, "Shuffled iterative decoding"). */
void tanner_shuffled_iterate(tanner_edge_graph *graph);

/* Zhu and Wu, "Weighted-bit-flipping-based sequential scheduling decoding algorithms for LDPC
 * codes". */
typedef struct {
    float alpha;
    bool sorts_always; /* Before every iteration, and not only before the first. */
    uint32_t *order;   /* The checks that have edges. */
    size_t count;
    float *flipping; /* For each column, the flipping function. */
    uint8_t *taken;  /* For each column, whether a check of the batch has it. */
} tanner_wbf;

/* Its buffers belong to the graph. */
bool tanner_wbf_init(tanner_wbf *wbf, tanner_edge_graph *graph, tanner_error *err);

/* Orders the checks by the present posteriors. `ranking` is empty before and after. */
void tanner_wbf_sort(tanner_wbf *wbf, tanner_edge_graph *graph, tanner_ranking *ranking);
void tanner_wbf_iterate(tanner_wbf *wbf, tanner_edge_graph *graph);

#endif
