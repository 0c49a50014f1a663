/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Two ways to find the alignment of a piece of a stream, and whether it is inverted. A *cycle* is
 * the number of LLRs after which the code and the puncture mask repeat.
 *
 * Each search takes `count` LLRs, at most its `length`, and may overwrite them. `index` is where in
 * the cycle the first LLR is thought to stand. */
#ifndef TANNER_DECODE_STREAM_SYNC_SEARCH_H
#define TANNER_DECODE_STREAM_SYNC_SEARCH_H

#include "base/pool.h"
#include "decode/io/depuncture.h"
#include "kernels/decode/llr.h"

typedef struct {
    bool found;   /* Without it `ahead` and `flipped` mean nothing. */
    size_t ahead; /* How much further on in the cycle the LLRs are than was thought. */
    bool flipped;
    /* More checks fail than the LLRs' magnitudes explain, as under a mask that is out of step. */
    bool is_partial;
    size_t likeliest; /* The best guess at `ahead`, even if nothing was found. */
    uint64_t work;    /* Its time, in edge updates. */
} tanner_finding;

/* The soft syndrome sums the checks whose bits were all sent, at every shift. It is cheap, and
 * works below the waterfall. */
typedef struct {
    const tanner_llr_kernels *kernels;
    size_t cycle, length; /* In LLRs. */
    bool is_enough;       /* It finds the alignment and the sign wherever the code decodes. */
    bool is_masked;

    tanner_check_list checks;
    size_t origin; /* The index in the cycle that the checks' offsets count from. */
    size_t cycles; /* The number of cycles that are summed. */
    struct tanner_shift_score *scores;
} tanner_syndrome;

/* A search will look at no more than about `instants`. Unless the code `tells_sign` under its mask,
 * both signs decode, so the sign stays as it is. */
bool tanner_syndrome_init(tanner_syndrome *s, const tanner_depuncturer *depuncturer,
                          size_t instants, bool tells_sign, const tanner_kernels *kernels,
                          tanner_pool *memory, tanner_error *err);
/* Unless `thorough`, the search ends if the present alignment stands out from those near it. */
tanner_finding tanner_syndrome_search(tanner_syndrome *s, float *llrs, size_t count, size_t index,
                                      bool thorough);

/* A depuncturer with its engine, and the options that these refer to. */
typedef struct {
    tanner_options *options;
    tanner_depuncturer depuncturer;
} tanner_trial_decoder;

/* Trial decoding serves the codes and masks that leave too few checks whole. */
typedef struct {
    const tanner_llr_kernels *kernels;
    size_t cycle, length;
    size_t signs;

    tanner_trial_decoder ranker, prover;
    size_t next; /* The alignment that the next search goes on with. */
} tanner_trials;

/* Release the trials whatever the result. */
bool tanner_trials_init(tanner_trials *t, const tanner_depuncturer *depuncturer,
                        const tanner_options *options, size_t instants, bool tells_sign,
                        const tanner_kernels *kernels, tanner_error *err);
void tanner_trials_release(tanner_trials *t);
/* Tries a bounded number of alignments, the nearest first. `so_far` is the syndrome's finding; if
 * that confirms the alignment, only the sign is in doubt. */
tanner_finding tanner_trials_search(tanner_trials *t, float *llrs, size_t count, size_t index,
                                    tanner_finding so_far);

#endif
