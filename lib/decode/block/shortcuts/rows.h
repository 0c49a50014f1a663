/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Which rows of a block code are worth updating, and in which order.
 *
 * A *leaf* is a column of parity bits of degree 1, as in NR's extension. A row whose leaf is erased
 * sends only zeros to its other bits, so leaving it out changes none of them. */
#ifndef TANNER_DECODE_BLOCK_SHORTCUTS_ROWS_H
#define TANNER_DECODE_BLOCK_SHORTCUTS_ROWS_H

#include "base/pool.h"
#include "code/matrix/graph.h"

#define TANNER_NO_LEAF UINT32_MAX

typedef struct {
    const tanner_graph *graph;
    uint32_t *leaf;     /* Of each row. */
    uint32_t *leaf_row; /* Of each column: the row whose leaf it is. Both may be TANNER_NO_LEAF. */
    bool may_drop;

    uint32_t *all; /* The rows that are not empty, in order. */
    size_t count;
    bool *dropped, *wanted;       /* For each row: now, and for the latest frame. */
    size_t probe;                 /* If this column is known, most of the message is shortened. */
    bool is_sorted, wants_sorted; /* Whether the live rows follow `all`, or else H. */

    /* The rows that are not dropped. The first `heavy` of them may wait for the others. */
    uint32_t *live;
    size_t live_count, heavy;
    tanner_runs used; /* Their columns of H. */
} tanner_rows;

/* Whether a code may have heavy rows. Its frames then cannot share the lanes. */
bool tanner_has_heavy_rows(const tanner_graph *graph);

/* Without `needs_leaves`, rows may be dropped. `pool` tells whether memory ran out. */
void tanner_rows_init(tanner_rows *rows, const tanner_code *code, bool needs_leaves,
                      tanner_pool *pool, tanner_error *err);

/* Whether the live rows are those that a frame with these received values wants. */
bool tanner_rows_suit(tanner_rows *rows, const int8_t *received);

/* Makes them so. */
void tanner_rows_choose(tanner_rows *rows, bool lets_heavy_wait);

#endif
