/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Progressive edge growth, or PEG (Hu, Eleftheriou and Arnold, "Regular and irregular progressive
 * edge-growth Tanner graphs"), for any lifting size. Each edge goes to the check node that is
 * farthest from its variable node. */
#ifndef TANNER_DESIGN_PEG_H
#define TANNER_DESIGN_PEG_H

#include "base/pool.h"
#include "base/random.h"
#include "code/matrix/matrix.h"

/* The degree of each column and row of circulants. The last `rows` columns hold the parity. */
typedef struct {
    size_t z, rows, columns, edges;
    uint32_t *column_degree, *row_degree;
} tanner_outline;

typedef struct tanner_peg tanner_peg;

/* The pool owns the result. The outline and `random` must outlive it. */
tanner_peg *tanner_peg_create(const tanner_outline *outline, tanner_random *random,
                              tanner_pool *pool, tanner_error *err);

/* Takes away all edges. Rows will exceed their degrees only to keep cycles as long as `girth`. */
void tanner_peg_restart(tanner_peg *peg, size_t girth);

/* Adds an edge that closes no cycle. */
void tanner_peg_connect(tanner_peg *peg, size_t column, size_t row);

/* Each row has a quota, beyond which it takes edges only to keep the girth. The first function sets
 * the quota to the row's degree, but at most `fullest`. The second adds a random share of the next
 * `columns`, as far as the degree allows. The third allows one more edge where `wanted[row *
 * stride]` is set. */
void tanner_peg_cap(tanner_peg *peg, size_t fullest);
void tanner_peg_deal(tanner_peg *peg, size_t columns, size_t column_degree);
void tanner_peg_assign(tanner_peg *peg, const uint8_t *wanted, size_t stride);

/* Gives a column its remaining edges, in rows from `first_row` on. False if too few rows have any
 * space left. */
bool tanner_peg_complete(tanner_peg *peg, size_t column, size_t first_row);

/* Sets the flag of each row and column that an edge joins. */
void tanner_peg_base(const tanner_peg *peg, uint8_t *base);

/* The girth that has been kept to, which is at most the girth that was asked for. */
size_t tanner_peg_girth(const tanner_peg *peg);
/* Edges that the searches have followed since it was created. */
double tanner_peg_work(const tanner_peg *peg);

/* Makes a graph of the columns from `first` on. `number`, or NULL, renumbers them. */
bool tanner_peg_graph(const tanner_peg *peg, size_t first, const uint32_t *number,
                      tanner_graph *graph, tanner_error *err);

#endif
