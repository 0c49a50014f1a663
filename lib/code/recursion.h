/* SPDX-License-Identifier: GPL-3.0-or-later */
/* H(D) in the form of a shift register: each row gives one parity column at the present instant. */
#ifndef TANNER_CODE_RECURSION_H
#define TANNER_CODE_RECURSION_H

#include "code/graph.h"

/* The rows are independent and have the same codewords as H(D). Without delay, row i holds the
 * column solved[i], and of the other parity columns only those of earlier rows. */
typedef struct {
    tanner_graph graph;
    uint32_t solved[TANNER_MAX_STREAM_COLUMNS];
} tanner_recursion;

/* `parity` flags the columns that are preferred for parity, and receives those that were chosen.
 * Among equals the last are taken. Free the recursion's graph after a failure too. */
bool tanner_recursion_init(tanner_recursion *recursion, const tanner_graph *graph, uint8_t *parity,
                           tanner_error *err);

#endif
