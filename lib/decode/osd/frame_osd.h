/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Ordered-statistics decoding of a block code's frames, on what was received and on the posteriors
 * of the first few iterations. Later ones are misled by short cycles. */
#ifndef TANNER_DECODE_OSD_FRAME_OSD_H
#define TANNER_DECODE_OSD_FRAME_OSD_H

#include "base/message_crc.h"
#include "base/pool.h"

#include <tanner/code.h>

/* An elimination takes up to a third of a second at this size. */
#define TANNER_OSD_MOST_COLUMNS 8192

typedef struct tanner_frame_osd tanner_frame_osd;

/* With a `crc`, which may be NULL, every candidate has a message whose CRC holds. It covers all but
 * the first `shortened` message bits. The pool owns the result. */
tanner_frame_osd *tanner_frame_osd_create(const tanner_code *code, size_t order,
                                          const tanner_message_crc *crc, size_t shortened,
                                          tanner_pool *pool, tanner_error *err);

typedef enum {
    TANNER_OSD_NOTHING,  /* The best codeword is no nearer than noise would be to one. */
    TANNER_OSD_GUESS,    /* It may well be right, but too much noise would pass with it. */
    TANNER_OSD_ACCEPTED, /* It passes the test of distance. */
} tanner_osd_verdict;

/* Takes an LLR for each column, as tanner_osd_begin() does. `word` receives the best codeword, and
 * needs room for one bit more. */
tanner_osd_verdict tanner_frame_osd_run(tanner_frame_osd *osd, const float *llrs, uint8_t *word);

#endif
