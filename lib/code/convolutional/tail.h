/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The termination tail brings a convolutional encoder back to the zero state, so that the stream
 * followed by zeros satisfies every check. It ends with an instant that is never all zeros and a
 * guard of zeros, so a decoder can tell where the stream ended. docs/reference/matrices.md defines
 * it. */
#ifndef TANNER_CODE_CONVOLUTIONAL_TAIL_H
#define TANNER_CODE_CONVOLUTIONAL_TAIL_H

#include "base/pool.h"
#include "code/convolutional/recursion.h"

/* The most bits of state for which the shortest tail is worked out: the cost grows with the cube.
 * Beyond it, see long_tail.h. */
#define TANNER_MAX_TAIL_STATE 4096

typedef struct tanner_tail tanner_tail;

/* The pool owns the tail, and `recursion` must outlive it. */
tanner_tail *tanner_tail_create(const tanner_recursion *recursion, const uint32_t *info, size_t k,
                                tanner_pool *pool, tanner_error *err);

size_t tanner_tail_length(const tanner_tail *tail);

/* The words of a state, with the room that tanner_tail_solve() needs. */
size_t tanner_tail_state_words(const tanner_tail *tail);

/* A state is found from zero by going over the last instants of the stream, as many as the longest
 * delay: tanner_tail_add() for each column that is 1, then tanner_tail_advance(). */
void tanner_tail_add(const tanner_tail *tail, uint64_t *state, size_t column);
void tanner_tail_advance(const tanner_tail *tail, uint64_t *state);

/* Writes the k information bits of each instant of the tail, and leaves `state` zero. */
void tanner_tail_solve(const tanner_tail *tail, uint64_t *state, uint8_t *bits);

#endif
