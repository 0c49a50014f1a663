/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Small trapping sets. An (a, b) set has a variable nodes, and b checks fail if just those are
 * wrong. Only *absorbing* sets are kept: most checks of each of their nodes hold, so that a decoder
 * sees no reason to change it (Dolecek, Zhang, Anantharam, Wainwright and Nikolic, 2010). */
#ifndef TANNER_DESIGN_DISTANCE_TRAPPING_H
#define TANNER_DESIGN_DISTANCE_TRAPPING_H

#include "code/analysis/distance/spectrum.h"

#define TANNER_LARGEST_TRAPPING_SET 24
#define TANNER_MOST_FAILING_CHECKS 16

/* It stands for all of its cyclic shifts, as a tanner_word does. */
typedef struct {
    uint32_t size, failing, copies;
    tanner_lifted_node nodes[TANNER_LARGEST_TRAPPING_SET];
} tanner_trapping_set;

typedef struct {
    /* How many were found of each (a, b), with their shifts. */
    uint64_t found[TANNER_LARGEST_TRAPPING_SET + 1][TANNER_MOST_FAILING_CHECKS + 1];
    size_t count;
    tanner_trapping_set *sets; /* The first few thousand, by rising rank. */
} tanner_trapping_sets;

/* A rough guide to how rarely a set traps a decoder. Each failing check helps it out about as much
 * as two bits from the channel. */
static inline size_t tanner_trapping_rank(size_t size, size_t failing)
{
    return size + 2 * failing;
}

/* The pool owns the result. */
tanner_trapping_sets *tanner_find_trapping_sets(const tanner_lifted *graph,
                                                const tanner_search_limits *limits,
                                                tanner_pool *pool, tanner_error *err);

#endif
