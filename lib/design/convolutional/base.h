/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The protograph from which a convolutional code is designed. */
#ifndef TANNER_DESIGN_CONVOLUTIONAL_BASE_H
#define TANNER_DESIGN_CONVOLUTIONAL_BASE_H

#include "base/random.h"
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
 * stands in the best protected columns. Returns false if there is no such matching. */
bool tanner_base_match(const tanner_base *base, uint32_t parity_of_row[TANNER_BASE_MOST]);

/* Whether some check fails on an inverted stream, whatever the punctured columns hold. */
bool tanner_base_shows_sign(const tanner_base *base);

static inline tanner_protograph tanner_base_view(const tanner_base *base)
{
    return (tanner_protograph){base->rows, base->columns, TANNER_BASE_MOST,
                               (const uint8_t *)base->edges, base->punctured};
}

/* Finds a protograph with `sent` columns for `message` bits, and one punctured column. */
bool tanner_base_search(tanner_base *base, size_t message, size_t sent, tanner_random *random,
                        const tanner_design *design, tanner_error *err);

/* Makes `copies` of the protograph, joins them, and gives each edge a delay up to `memory`. */
tanner_code *tanner_base_lift(const tanner_base *base, size_t copies, size_t memory, size_t girth,
                              tanner_random *random, const tanner_design *design,
                              tanner_error *err);

#endif
