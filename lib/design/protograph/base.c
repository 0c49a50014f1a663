/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "design/protograph/base.h"

#include <math.h>
#include <stdio.h>

#define UNMATCHED UINT32_MAX

size_t tanner_base_degree(const tanner_base *base, size_t column)
{
    size_t degree = 0;
    for (size_t r = 0; r < base->rows; r++)
        degree += base->edges[r][column];
    return degree;
}

size_t tanner_base_edges(const tanner_base *base)
{
    size_t edges = 0;
    for (size_t c = 0; c < base->columns; c++)
        edges += tanner_base_degree(base, c);
    return edges;
}

/* Finds a row for `column`, along an augmenting path if need be. */
static bool augment(const tanner_base *base, uint32_t *parity_of_row, size_t column,
                    uint64_t *tried)
{
    for (size_t r = 0; r < base->rows; r++) {
        if (!base->edges[r][column] || (*tried >> r & 1))
            continue;
        *tried |= UINT64_C(1) << r;
        if (parity_of_row[r] == UNMATCHED ||
            augment(base, parity_of_row, parity_of_row[r], tried)) {
            parity_of_row[r] = column;
            return true;
        }
    }
    return false;
}

/* Elimination over GF(2), on columns that have a bit for each row. */
typedef struct {
    uint64_t vectors[TANNER_BASE_MOST];
    size_t rank;
} column_span;

static bool extends(column_span *span, uint64_t odd)
{
    for (size_t i = 0; i < span->rank; i++)
        odd = (odd ^ span->vectors[i]) < odd ? odd ^ span->vectors[i] : odd;
    if (odd)
        span->vectors[span->rank++] = odd;
    return odd;
}

static uint64_t odd_rows(const tanner_base *base, size_t column)
{
    uint64_t odd = 0;
    for (size_t r = 0; r < base->rows; r++)
        odd |= (uint64_t)(base->edges[r][column] & 1) << r;
    return odd;
}

bool tanner_base_match(const tanner_base *base, bool block,
                       uint32_t parity_of_row[TANNER_BASE_MOST])
{
    size_t turn[TANNER_BASE_MOST], last = 0, matched = 0;
    for (size_t c = 0; c < base->columns; c++) {
        turn[c] = block && base->punctured[c] ? 0 : tanner_base_degree(base, c);
        last = tanner_max(last, turn[c]);
    }
    for (size_t r = 0; r < base->rows; r++)
        parity_of_row[r] = UNMATCHED;
    column_span span = {.rank = 0};
    for (size_t now = 0; now <= last; now++) {
        for (size_t c = base->columns; c-- > 0;) {
            uint64_t tried = 0;
            if (turn[c] != now)
                continue;
            if (!block || extends(&span, odd_rows(base, c)))
                matched += augment(base, parity_of_row, c, &tried);
            else if (base->punctured[c])
                return false;
        }
    }
    return matched == base->rows;
}

/* The sum of the sent columns must not be a sum of punctured ones. */
bool tanner_base_shows_sign(const tanner_base *base)
{
    column_span span = {.rank = 0};
    uint64_t sent = 0;
    for (size_t c = 0; c < base->columns; c++) {
        if (base->punctured[c])
            extends(&span, odd_rows(base, c));
        else
            sent ^= odd_rows(base, c);
    }
    return extends(&span, sent);
}

bool tanner_put_base(tanner_design *design, const tanner_base *base, tanner_error *err)
{
    char text[(2 * TANNER_BASE_MOST + 1) * TANNER_BASE_MOST + 1];
    size_t length = 0;
    for (size_t r = 0; r < base->rows; r++)
        for (size_t c = 0; c < base->columns; c++)
            length += (size_t)snprintf(text + length, sizeof text - length, "%s%d",
                                       c ? " " : (r ? "; " : ""), base->edges[r][c]);
    tanner_put_text(design, "protograph", text);
    length = 0;
    for (size_t c = 0; c < base->columns; c++)
        if (base->punctured[c])
            length += (size_t)snprintf(text + length, sizeof text - length, "%s%zu",
                                       length ? " " : "", c);
    tanner_put_text(design, "unsent", length ? text : "none");
    tanner_put_text(design, "shows_sign", tanner_base_shows_sign(base) ? "yes" : "no");

    tanner_pool pool = {0};
    tanner_protograph_exit *const analysis =
        tanner_protograph_exit_create(base->rows, base->columns, &pool, err);
    const tanner_protograph graph = tanner_base_view(base);
    const double threshold =
        analysis ? tanner_protograph_threshold(analysis, &graph, 2000, INFINITY) : NAN;
    tanner_pool_free(&pool);
    if (isnan(threshold))
        return false;
    if (isinf(threshold))
        return tanner_fail(err, "protograph: decoding never finds its unsent columns; some row "
                                "must hold just one edge of them");
    tanner_put_number(design, "threshold_db", threshold, 3);
    return true;
}
