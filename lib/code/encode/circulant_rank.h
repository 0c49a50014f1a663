/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The parity columns of a quasi-cyclic code, found on whole circulants and without an inverse. */
#ifndef TANNER_CODE_ENCODE_CIRCULANT_RANK_H
#define TANNER_CODE_ENCODE_CIRCULANT_RANK_H

#include "code/matrix/graph.h"

/* Does what tanner_complete_parity() does, and sets `done`. It leaves the flags as they are if they
 * do not cover whole columns of circulants, or if an elimination would take more than about
 * `most_work` operations on words. */
bool tanner_complete_circulants(const tanner_graph *graph, uint8_t *parity, double most_work,
                                bool *done, tanner_error *err);

#endif
