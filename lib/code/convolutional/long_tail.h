/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The termination tail of a periodic code, or of a code with more state than tail.h takes. It is
 * solved for as a sparse system, and is a little longer than the shortest.
 * docs/reference/matrices.md defines it. */
#ifndef TANNER_CODE_CONVOLUTIONAL_LONG_TAIL_H
#define TANNER_CODE_CONVOLUTIONAL_LONG_TAIL_H

#include "code/convolutional/recursion.h"

typedef struct tanner_long_tail tanner_long_tail;

/* If the tail would take too long to work out, succeeds and leaves `*made` NULL. The arguments
 * must outlive the tail. */
bool tanner_long_tail_create(tanner_long_tail **made, const tanner_graph *graph,
                             const tanner_recursion *recursion, const uint32_t *info, size_t k,
                             tanner_error *err);
void tanner_long_tail_destroy(tanner_long_tail *tail);

size_t tanner_long_tail_length(const tanner_long_tail *tail);

/* The instants that bring the encoder to the zero state after a message of `instants`. */
size_t tanner_long_tail_ending(const tanner_long_tail *tail, uint64_t instants);

size_t tanner_long_tail_work_words(const tanner_long_tail *tail);

/* Returns where the caller must write the last `memory` instants of a message that ends before
 * `phase`: a word of 0 or 1 for each column. */
uint64_t *tanner_long_tail_history(const tanner_long_tail *tail, uint64_t *work, size_t phase);

/* Then writes the k information bits of each instant of the tail. */
void tanner_long_tail_solve(const tanner_long_tail *tail, uint64_t *work, size_t phase,
                            uint8_t *bits);

#endif
