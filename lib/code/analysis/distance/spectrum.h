/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The low-weight codewords of any block or convolutional code, found with bounded work.
 *
 * A weight counts the ones that are sent. The search may miss codewords, so the lowest weight is an
 * upper bound on the minimum or free distance, and each count is a lower bound. The result depends
 * on nothing but the arguments. */
#ifndef TANNER_CODE_ANALYSIS_DISTANCE_SPECTRUM_H
#define TANNER_CODE_ANALYSIS_DISTANCE_SPECTRUM_H

#include "base/pool.h"
#include "code/analysis/distance/lifted.h"

/* Steps of search that take about a second. A fiftieth of it screens a short code. */
#define TANNER_STEPS_PER_SECOND UINT64_C(1000000000)

typedef struct {
    uint64_t steps, seed;
    size_t reject_below; /* The search ends as soon as it finds a weight below this. */
    /* NULL, or is called now and then with the share that is done. False ends the search. */
    bool (*go_on)(void *user, double done);
    void *user;
} tanner_search_limits;

/* A codeword, which stands for all of its cyclic shifts. */
typedef struct {
    uint32_t weight, count; /* The ones that are sent, and all of them. */
    uint32_t copies;        /* The shifts that are codewords; 1 for a convolutional code. */
    tanner_lifted_node *ones;
} tanner_word;

typedef struct {
    tanner_lifted graph;
    tanner_word *words; /* By rising weight, from the lowest to a little above it. */
    size_t count;
    bool exact; /* The code is so small that every codeword was weighed. */
} tanner_weight_spectrum;

/* Free it after a failure too. */
bool tanner_weight_spectrum_search(tanner_weight_spectrum *spectrum, const tanner_code *code,
                                   const tanner_search_limits *limits, tanner_error *err);
void tanner_weight_spectrum_free(tanner_weight_spectrum *spectrum);

/* The codewords of this weight that were found; of a convolutional code, in each period. */
uint64_t tanner_weight_spectrum_count(const tanner_weight_spectrum *spectrum, size_t weight);

/* The lowest weight and its count alone. Both are 0 if no codeword was found. */
typedef struct {
    size_t weight;
    uint64_t count;
} tanner_lowest_weight;

bool tanner_code_lowest_weight(const tanner_code *code, const tanner_search_limits *limits,
                               tanner_lowest_weight *lowest, tanner_error *err);

#endif
