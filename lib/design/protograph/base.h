/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The protograph from which a code is designed: how to find one, and how to lift it. */
#ifndef TANNER_DESIGN_PROTOGRAPH_BASE_H
#define TANNER_DESIGN_PROTOGRAPH_BASE_H

#include "base/random.h"
#include "code/matrix/matrix.h"
#include "design/analysis/protograph.h"
#include "design/task.h"

#define TANNER_BASE_MOST 64 /* Rows, and columns. */

typedef struct {
    uint32_t rows, columns;
    uint8_t punctured[TANNER_BASE_MOST]; /* A flag for each column. */
    uint8_t edges[TANNER_BASE_MOST][TANNER_BASE_MOST];
} tanner_base;

size_t tanner_base_degree(const tanner_base *base, size_t column);
size_t tanner_base_edges(const tanner_base *base);

/* Gives each row a parity column of its own, of as low a degree as can be, so that the message
 * stands in the best protected columns. For a `block` code these columns are independent modulo 2,
 * which no lifting could make up for, and they include the punctured ones, so that the whole
 * message is sent. Returns false if there is no such matching. */
bool tanner_base_match(const tanner_base *base, bool block,
                       uint32_t parity_of_row[TANNER_BASE_MOST]);

/* Whether some check fails on inverted input, whatever the punctured columns hold. */
bool tanner_base_shows_sign(const tanner_base *base);

static inline tanner_protograph tanner_base_view(const tanner_base *base)
{
    return (tanner_protograph){base->rows, base->columns, TANNER_BASE_MOST,
                               (const uint8_t *)base->edges, base->punctured};
}

/* Adds the results `protograph`, `unsent`, `shows_sign` and `threshold_db`. */
bool tanner_put_base(tanner_design *design, const tanner_base *base, tanner_error *err);

typedef struct {
    size_t message, sent, unsent; /* Columns. */
    size_t most_parallel, most_degree;
    /* The share of the rows for which there may be a column of degree 2. Such columns lower the
     * threshold and raise the floor. */
    double stairs;
    /* The threshold counts after so many iterations of flooding. Few iterations favour a wide
     * tunnel, which a short code needs. */
    double iterations;
    /* A graph with more edges gets fewer iterations, in proportion to this power of their number.
     */
    double thrift;
    size_t runs, steps;
    bool block;
} tanner_base_goal;

/* Leaves a base without rows if no protograph of this shape was found. */
bool tanner_base_search(tanner_base *base, const tanner_base_goal *goal, tanner_random *random,
                        const tanner_design *design, tanner_error *err);

typedef struct {
    size_t copies; /* The copies may have TANNER_MAX_STREAM_COLUMNS in all. */
    size_t shifts; /* The memory plus 1, or the lifting size. */
    size_t girth;
    bool block;
} tanner_lifting;

/* Joins copies of the protograph, and gives each edge a delay or a shift. The message comes first.
 * Fills in `entries`, and a flag for each of their columns that is punctured. */
bool tanner_base_lift(const tanner_base *base, const tanner_lifting *lifting,
                      tanner_entries *entries, uint8_t punctured[TANNER_MAX_STREAM_COLUMNS],
                      tanner_random *random, const tanner_design *design, tanner_error *err);

#endif
