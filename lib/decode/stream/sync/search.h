/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Two ways to tell where in its cycle a piece of a stream lies, and whether it is inverted.
 *
 * Each takes `count` log-likelihood ratios, at most its `length`, and may overwrite them. `index`
 * is where in the cycle the first is thought to stand. */
#ifndef TANNER_DECODE_STREAM_SYNC_SEARCH_H
#define TANNER_DECODE_STREAM_SYNC_SEARCH_H

#include "base/pool.h"
#include "decode/io/depuncture.h"
#include "kernels/decode/llr.h"

typedef struct {
    bool found;   /* Without it the next two say nothing. */
    size_t ahead; /* How much further on in the cycle the values are than was thought. */
    bool flipped;
    size_t likeliest; /* The best guess at `ahead`, even if nothing was found. */
    uint64_t work;    /* In the time of an edge update. */
} tanner_finding;

/* The soft syndrome: the checks whose bits were all sent, summed at every shift. It is cheap, and
 * works below the waterfall. */
typedef struct {
    const tanner_llr_kernels *kernels;
    size_t cycle, length; /* In values. */
    bool is_enough;       /* It finds the alignment and the sign wherever the code decodes. */

    tanner_check_list checks;
    size_t origin; /* The index in the cycle that their offsets count from. */
    size_t turns;  /* Cycles that are summed. */
    struct tanner_shift_score *scores;
} tanner_syndrome;

/* Looks at about `instants`, at most. Release it whatever the result. */
bool tanner_syndrome_init(tanner_syndrome *s, const tanner_depuncturer *depuncturer,
                          size_t instants, const tanner_kernels *kernels, tanner_pool *memory,
                          tanner_error *err);
/* Unless `thorough`, it is content if the present alignment stands out from those near it. */
tanner_finding tanner_syndrome_search(tanner_syndrome *s, float *llrs, size_t count, size_t index,
                                      bool thorough);

/* A depuncturer with its engine, and the options that these refer to. */
typedef struct {
    tanner_options *options;
    tanner_depuncturer depuncturer;
} tanner_trial_decoder;

/* Trial decoding, for codes and masks that leave too few checks whole. */
typedef struct {
    const tanner_llr_kernels *kernels;
    size_t cycle, length;
    size_t signs;

    tanner_trial_decoder ranker, prover;
    size_t next; /* The alignment that the next search goes on with. */
} tanner_trials;

/* Release them whatever the result. */
bool tanner_trials_init(tanner_trials *t, const tanner_depuncturer *depuncturer,
                        const tanner_options *options, size_t instants,
                        const tanner_kernels *kernels, tanner_error *err);
void tanner_trials_release(tanner_trials *t);
/* Tries a bounded number of alignments, the nearest first. `so_far` is the syndrome's finding; if
 * that confirms the alignment, only the sign is in doubt. */
tanner_finding tanner_trials_search(tanner_trials *t, float *llrs, size_t count, size_t index,
                                    tanner_finding so_far);

/* Whether a check has odd weight. If none has, the inverse of a codeword is one too. */
bool tanner_code_tells_sign(const tanner_code *code);

#endif
