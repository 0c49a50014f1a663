/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Approximate min*: the least reliable input gets all the others combined, and they get all the
 * inputs combined. */
#include "kernels/box_plus.h"
#include "kernels/two_minima.h"

VEC_INLINE void rule_messages(vec *out, const vec *in, size_t degree, size_t stride, vec signs,
                              const rule_constants *c)
{
    const two_minima start = find_minima(in, 2, stride);
    vec least = start.least, others = start.second;
    VEC_UNROLL_EDGES
    for (size_t e = 2; e < degree; e++) {
        const vec size = vec_size(in[e * stride]);
        others = box_plus(others, vec_max(least, size), c);
        least = vec_min(least, size);
    }
    deal_out(out, in, degree, stride, signs, least, vec_min(others, c->cap),
             vec_min(box_plus(others, least, c), c->cap));
}

#define RULE tanner_approx_min_star
#include "kernels/rule.h"
