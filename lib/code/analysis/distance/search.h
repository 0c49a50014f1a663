/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the searches for codewords share: their budget, and the words that they have found. */
#ifndef TANNER_CODE_ANALYSIS_DISTANCE_SEARCH_H
#define TANNER_CODE_ANALYSIS_DISTANCE_SEARCH_H

#include "base/random.h"
#include "code/analysis/distance/spectrum.h"

#define TANNER_MOST_WORDS ((size_t)1 << 15)

typedef struct {
    const tanner_lifted *graph;
    const tanner_search_limits *limits;
    tanner_error *err;
    tanner_random random;
    uint64_t spent, until, reported; /* In steps. The present method ends at `until`. */
    bool ended, failed;

    size_t lowest, ceiling; /* Words of a weight above the ceiling are not wanted. */
    tanner_list words;      /* Of tanner_word. */
    uint64_t *seen;         /* A hash table of their orbits. */
    size_t seen_count;
} tanner_word_search;

/* End it after a failure too. Ending hands the sorted words over, or frees them for NULL. */
bool tanner_search_begin(tanner_word_search *search, const tanner_lifted *graph,
                         const tanner_search_limits *limits, tanner_error *err);
void tanner_search_end(tanner_word_search *search, tanner_weight_spectrum *spectrum);

/* Whether the present method may go on. */
bool tanner_search_goes_on(tanner_word_search *search);

static inline uint64_t tanner_search_steps_left(const tanner_word_search *search)
{
    return search->until > search->spent ? search->until - search->spent : 0;
}

/* Offers the sum of some ones, and changes them. They satisfy all checks of the lifted graph. */
void tanner_search_offer(tanner_word_search *search, tanner_lifted_node *ones, size_t count);

/* Offers ones that satisfy all checks but one, which DVB's staircase can allow. */
void tanner_search_offer_open(tanner_word_search *search, tanner_lifted_node *ones, size_t count,
                              tanner_lifted_node failing);

#endif
