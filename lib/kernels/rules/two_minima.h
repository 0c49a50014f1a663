/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A check that gives its least input one magnitude and all the others another. A rule's file
 * defines
 *
 *     combine(a, b, c)             for the magnitudes of all inputs but the least
 *     to_least(rest, c)            the two messages, no larger than the cap
 *     to_others(least, rest, c)
 */
#ifndef TANNER_KERNELS_RULES_TWO_MINIMA_H
#define TANNER_KERNELS_RULES_TWO_MINIMA_H

#include "kernels/rules/edges.h"

/* Inputs that tie for the least are treated alike, so no index is needed. */
VEC_INLINE void check_by_two_minima(const edges *at, size_t degree, const rule_constants *c)
{
    const vec first = take(at, 0), second = take(at, 1);
    vec signs = vec_xor(first, second);
    vec least = vec_min(vec_magnitude(first), vec_magnitude(second));
    vec rest = vec_max(vec_magnitude(first), vec_magnitude(second));
    VEC_UNROLL_EDGES
    for (size_t e = 2; e < degree; e++) {
        const vec in = take(at, e);
        signs = vec_xor(signs, in);
        rest = combine(rest, vec_max(least, vec_magnitude(in)), c);
        least = vec_min(least, vec_magnitude(in));
    }
    const vec one = vec_negate_where_negative(to_least(rest, c), signs);
    const vec others = vec_negate_where_negative(to_others(least, rest, c), signs);
    GIVE_EACH(at, degree,
              vec_negate_where_negative(vec_select_eq(vec_magnitude(in), least, one, others), in));
}

#endif
