/* SPDX-License-Identifier: GPL-3.0-or-later */
/* EXIT analysis of a base matrix, for sum-product on BPSK over AWGN (Liva and Chiani, "Protograph
 * LDPC codes design based on EXIT analysis"). It is made for searches: one look-up a message. */
#ifndef TANNER_DESIGN_PROTOGRAPH_H
#define TANNER_DESIGN_PROTOGRAPH_H

#include <tanner/base.h>

typedef struct {
    size_t rows, columns;
    const uint8_t *edges;     /* How many join each row and column, row by row. */
    const uint8_t *punctured; /* A flag for each column, or NULL. */
} tanner_protograph;

/* A table, and room for matrices of up to this size. It belongs to one thread. */
typedef struct tanner_protograph_exit tanner_protograph_exit;

tanner_protograph_exit *tanner_protograph_exit_create(size_t rows, size_t columns,
                                                      tanner_error *err);
void tanner_protograph_exit_destroy(tanner_protograph_exit *analysis);

/* The flooding iterations after which every column errs less than once in 10^6, or 0 if `most` are
 * not enough. Eb/N0 is at the rate (columns - rows) / sent columns, which must be positive. */
size_t tanner_protograph_iterations(tanner_protograph_exit *analysis,
                                    const tanner_protograph *graph, double ebn0_db, size_t most);

/* The same with a fraction for the last iteration, so that small changes show; else infinite. */
double tanner_protograph_effort(tanner_protograph_exit *analysis, const tanner_protograph *graph,
                                double ebn0_db, size_t most);

/* The least Eb/N0, to 0.001 dB, at which `most` iterations are enough; 2000 are as good as no
 * limit. Infinite if that lies above `worst_db`, which takes only one trial to find. */
double tanner_protograph_threshold(tanner_protograph_exit *analysis, const tanner_protograph *graph,
                                   size_t most, double worst_db);

#endif
