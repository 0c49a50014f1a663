/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Which columns of a block code hold parity. Their number is the rank. */
#ifndef TANNER_CODE_ENCODE_PARITY_H
#define TANNER_CODE_ENCODE_PARITY_H

#include "code/matrix/graph.h"

/* `parity` has a flag for each column of the plain matrix. Makes the flagged columns a basis. Going
 * from right to left, it drops flagged columns that depend on the columns kept, and then adds the
 * unflagged columns that are needed. */
bool tanner_complete_parity(const tanner_graph *graph, uint8_t *parity, tanner_error *err);

/* Flags each column that is independent of all columns to its right. `parity` starts zeroed. */
bool tanner_choose_parity(const tanner_graph *graph, uint8_t *parity, tanner_error *err);

#endif
