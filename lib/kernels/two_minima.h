/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The two halves of every min-sum rule; a rule corrects the two minima in between. */
#ifndef TANNER_KERNELS_TWO_MINIMA_H
#define TANNER_KERNELS_TWO_MINIMA_H

#include "kernels/checks.h"
#include "kernels/vec.h"

typedef struct {
    vec least, second;
} two_minima;

VEC_INLINE two_minima find_minima(const vec *in, size_t degree, size_t stride)
{
    const vec first = vec_size(in[0]), next = vec_size(in[stride]);
    two_minima found = {vec_min(first, next), vec_max(first, next)};
    VEC_UNROLL_EDGES
    for (size_t e = 2; e < degree; e++) {
        const vec size = vec_size(in[e * stride]);
        found.second = vec_min(found.second, vec_max(found.least, size));
        found.least = vec_min(found.least, size);
    }
    return found;
}

/* Gives each edge one of two sizes, with the sign of the other inputs. Inputs that tie for the
 * least are treated alike, so no index is needed. */
VEC_INLINE void deal_out(vec *out, const vec *in, size_t degree, size_t stride, vec signs,
                         vec least, vec to_least, vec to_others)
{
    to_least = vec_negate_where_negative(to_least, signs);
    to_others = vec_negate_where_negative(to_others, signs);
    VEC_UNROLL_EDGES
    for (size_t e = 0; e < degree; e++) {
        const vec chosen = vec_select_eq(vec_size(in[e * stride]), least, to_least, to_others);
        out[e * stride] = vec_negate_where_negative(chosen, in[e * stride]);
    }
}

#endif
