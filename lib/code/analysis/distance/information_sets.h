/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The search of Stern (1989) for low-weight codewords, with information sets that change a few
 * columns at a time (Canteaut and Chabaud, 1998). It suits codes of up to some thousands of bits.
 */
#ifndef TANNER_CODE_ANALYSIS_DISTANCE_INFORMATION_SETS_H
#define TANNER_CODE_ANALYSIS_DISTANCE_INFORMATION_SETS_H

#include "code/analysis/distance/search.h"

/* `plain` is H without circulants, or the first instants of a convolutional code. Nothing is done
 * if its generator matrix alone would take most of the steps. Returns whether the code is so small
 * that every codeword was weighed. */
bool tanner_search_information_sets(tanner_word_search *search, const tanner_graph *plain);

/* No larger matrix is searched. */
#define TANNER_MOST_DENSE_COLUMNS 32768

#endif
