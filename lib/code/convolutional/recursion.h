/* SPDX-License-Identifier: GPL-3.0-or-later */
/* H(D) in the form of a shift register: each row gives one parity column at the present instant. */
#ifndef TANNER_CODE_CONVOLUTIONAL_RECURSION_H
#define TANNER_CODE_CONVOLUTIONAL_RECURSION_H

#include "code/matrix/graph.h"

/* The rows are independent and have the same codewords as H(D). Without delay, row i holds the
 * parity column solved[i], and otherwise only parity columns that earlier rows of the same instant
 * give. */
typedef struct {
    tanner_graph graph;
    uint32_t *solved;
} tanner_recursion;

/* `parity` flags the columns that are preferred for parity, and receives those that were chosen.
 * A tie goes to the later column. Free the recursion after a failure too. */
bool tanner_recursion_init(tanner_recursion *recursion, const tanner_graph *graph, uint8_t *parity,
                           tanner_error *err);
void tanner_recursion_free(tanner_recursion *recursion);

/* Does that for a periodic code. `order` lists the columns, the least wanted for parity first. */
bool tanner_recursion_of_phases(tanner_recursion *recursion, const tanner_graph *graph,
                                const uint32_t *order, uint8_t *parity, tanner_error *err);

/* The bits of state: the number of checks from phase 0 on that hold earlier bits. For H(D) that is
 * the sum of the rows' longest delays. */
size_t tanner_state_size(const tanner_recursion *recursion);

#endif
