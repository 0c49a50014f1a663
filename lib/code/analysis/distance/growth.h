/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A beam search that grows sets of variable nodes, each step through a check that the set fails.
 *
 * Of each size it keeps the sets that fail the fewest checks, which are the trapping sets. A set
 * that fails none is a codeword, and so is the sum of two sets that fail the same ones. The work
 * does not depend on the length of the code. */
#ifndef TANNER_CODE_ANALYSIS_DISTANCE_GROWTH_H
#define TANNER_CODE_ANALYSIS_DISTANCE_GROWTH_H

#include "code/analysis/distance/search.h"

#define TANNER_LARGEST_GROWN_SET 64

/* Sees each set that is kept, in one of its shifts, with the checks that it fails. */
typedef void tanner_set_visitor(void *user, const tanner_lifted_node *set, size_t size,
                                const tanner_lifted_node *failing, size_t failing_count);

/* Widens the beam until the search's steps are spent. */
void tanner_grow_codewords(tanner_word_search *search);

/* Makes one pass up to sets of `largest` nodes, with a beam as wide as the steps allow. */
void tanner_grow_sets(tanner_word_search *search, size_t largest, tanner_set_visitor *visit,
                      void *user);

#endif
