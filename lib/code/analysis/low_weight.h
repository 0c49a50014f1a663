/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Low-weight codewords of a time-invariant convolutional code, found from H(D) with bounded work.
 * The search may miss some, so the lowest weight found is an upper bound on the free distance. */
#ifndef TANNER_CODE_ANALYSIS_LOW_WEIGHT_H
#define TANNER_CODE_ANALYSIS_LOW_WEIGHT_H

#include "code/matrix/graph.h"

#define TANNER_MOST_LOW_WEIGHT_WORDS 48
#define TANNER_MOST_CODEWORD_ONES 256
/* Steps of search that take a few hundredths of a second. */
#define TANNER_LOW_WEIGHT_EFFORT 2000000

/* Every time shift of a codeword is a codeword too. */
typedef struct {
    uint32_t count;  /* Its ones. */
    uint32_t weight; /* The ones that are sent. */
    /* Sorted by instant, which is a term's shift and begins at 0, and then by column. */
    tanner_term bits[TANNER_MOST_CODEWORD_ONES];
} tanner_codeword;

typedef struct {
    size_t count;
    tanner_codeword words[TANNER_MOST_LOW_WEIGHT_WORDS]; /* By rising weight. */
} tanner_low_weight_words;

/* The result depends on nothing but the arguments. Free it with tanner_free(). */
tanner_low_weight_words *tanner_code_low_weight_words(const tanner_code *code, size_t effort,
                                                      tanner_error *err);

/* The same for any H(D) of up to TANNER_MAX_STREAM_COLUMNS rows and columns. `sent` has a 1 or a 0
 * for each column. */
tanner_low_weight_words *tanner_graph_low_weight_words(const tanner_graph *graph,
                                                       const uint8_t *sent, size_t effort,
                                                       tanner_error *err);

static inline size_t tanner_codeword_length(const tanner_codeword *word)
{
    return (size_t)word->bits[word->count - 1].shift + 1;
}

#endif
