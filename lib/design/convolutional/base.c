/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "design/convolutional/base.h"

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

bool tanner_base_match(const tanner_base *base, uint32_t parity_of_row[TANNER_BASE_MOST])
{
    for (size_t r = 0; r < base->rows; r++)
        parity_of_row[r] = UNMATCHED;
    size_t matched = 0;
    for (size_t degree = 1, seen = 0; seen < tanner_base_edges(base); degree++) {
        for (size_t c = base->columns; c-- > 0;) {
            uint64_t tried = 0;
            if (tanner_base_degree(base, c) == degree) {
                seen += degree;
                matched += augment(base, parity_of_row, c, &tried);
            }
        }
    }
    return matched == base->rows;
}

/* Elimination over GF(2): the sum of the sent columns must not be a sum of punctured ones. */
bool tanner_base_shows_sign(const tanner_base *base)
{
    uint64_t basis[TANNER_BASE_MOST], sent = 0;
    size_t rank = 0;
    for (size_t c = 0; c <= base->columns; c++) {
        uint64_t odd = c < base->columns ? 0 : sent;
        for (size_t r = 0; c < base->columns && r < base->rows; r++)
            odd |= (uint64_t)(base->edges[r][c] & 1) << r;
        if (c < base->columns && !base->punctured[c]) {
            sent ^= odd;
            continue;
        }
        for (size_t i = 0; i < rank; i++)
            odd = (odd ^ basis[i]) < odd ? odd ^ basis[i] : odd;
        if (c == base->columns)
            return odd != 0;
        basis[rank++] = odd;
    }
    return false;
}
