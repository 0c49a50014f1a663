/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Ordered-statistics decoding (Fossorier and Lin, 1995) of any binary linear code.
 *
 * A pass takes the most reliable columns that are independent, which are an information set,
 * and encodes their hard decisions. The other candidates flip up to `order` of those decisions.
 * The best is the one of least *distance*: the sum of the magnitudes of the LLRs that it overrules.
 *
 * This needs only a parity-check matrix. It allocates when it is created, and never after. */
#ifndef TANNER_DECODE_OSD_OSD_H
#define TANNER_DECODE_OSD_OSD_H

#include "base/pool.h"
#include "decode/osd/distance_test.h"

#define TANNER_OSD_LARGEST_ORDER 4

typedef struct tanner_osd tanner_osd;

/* `checks` holds the rows of H, each in tanner_words(columns) words, and they may be redundant.
 * A pass goes beyond one flip only while tanner_osd_chances() of any noise are at least
 * `log_enough`. The pool owns the result. */
tanner_osd *tanner_osd_create(const uint64_t *checks, size_t rows, size_t columns, size_t order,
                              double log_enough, tanner_pool *pool, tanner_error *err);

/* Begins a frame with a pass on what was received. There is an LLR for each column, at any scale
 * and positive for 1. An infinite one is a known bit, and none may be NaN. */
void tanner_osd_begin(tanner_osd *osd, const float *llrs);

/* Makes another pass, with the order and the decisions of other LLRs, such as posteriors. Distances
 * are still those from what was received. */
void tanner_osd_retry(tanner_osd *osd, const float *posteriors);

/* Logarithms of how many codewords noise would come as close to, on average, as the frame is to the
 * best one. So noise gives less than log(p) in at most about a share p of its frames. They are
 * infinite if the erasures leave a choice, or if no codeword has the known bits. */
tanner_chances tanner_osd_chances(tanner_osd *osd);

/* Writes the best codeword so far, a bit to a byte. */
void tanner_osd_word(const tanner_osd *osd, uint8_t *word);

#endif
