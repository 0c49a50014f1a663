/* SPDX-License-Identifier: GPL-3.0-or-later */
/* EXIT analysis of a base matrix, for sum-product on BPSK over AWGN (Liva and Chiani, "Protograph
 * LDPC codes design based on EXIT analysis"). It is made for searches: one look-up a message. */
#ifndef TANNER_DESIGN_PROTOGRAPH_H
#define TANNER_DESIGN_PROTOGRAPH_H

#include "base/pool.h"

typedef struct {
    size_t rows, columns, stride;
    const uint8_t *edges;     /* edges[row * stride + column] is the number of parallel edges. */
    const uint8_t *punctured; /* A flag for each column, or NULL. */
} tanner_protograph;

/* A table, and room for matrices of up to this size. It belongs to one thread, and to `pool`. */
typedef struct tanner_protograph_exit tanner_protograph_exit;

tanner_protograph_exit *tanner_protograph_exit_create(size_t rows, size_t columns,
                                                      tanner_pool *pool, tanner_error *err);

/* From now on each check node's message loses this much of its variance, as by rounding. */
void tanner_protograph_exit_round(tanner_protograph_exit *analysis, double variance);

/* The flooding iterations after which every column errs less than once in 10^6, or infinity if
 * `most` are not enough. The last iteration counts in part, so that small changes show. Eb/N0 is at
 * the rate (columns - rows) / sent columns, which must be positive. */
double tanner_protograph_effort(tanner_protograph_exit *analysis, const tanner_protograph *graph,
                                double ebn0_db, size_t most);

/* The least Eb/N0, to 0.001 dB, at which `most` iterations are enough; 2000 are as good as no
 * limit. Infinite if that lies above `worst_db`, which takes only one trial to find. */
double tanner_protograph_threshold(tanner_protograph_exit *analysis, const tanner_protograph *graph,
                                   size_t most, double worst_db);

#endif
