/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Sum-product: each edge gets the inputs before it combined with the inputs after it. */
#include "kernels/box_plus.h"

VEC_INLINE void rule_messages(vec *out, const vec *in, size_t degree, size_t stride, vec signs,
                              const rule_constants *c)
{
    out[stride] = vec_size(in[0]);
    VEC_UNROLL_EDGES
    for (size_t e = 2; e < degree; e++)
        out[e * stride] = box_plus(out[(e - 1) * stride], vec_size(in[(e - 1) * stride]), c);

    const size_t last = (degree - 1) * stride;
    vec after = vec_size(in[last]);
    out[last] = vec_min(out[last], c->cap);
    VEC_UNROLL_EDGES
    for (size_t back = 2; back < degree; back++) {
        const size_t e = (degree - back) * stride;
        out[e] = vec_min(box_plus(out[e], after, c), c->cap);
        after = box_plus(after, vec_size(in[e]), c);
    }
    out[0] = vec_min(after, c->cap);

    VEC_UNROLL_EDGES
    for (size_t e = 0; e < degree; e++)
        out[e * stride] =
            vec_negate_where_negative(out[e * stride], vec_xor(signs, in[e * stride]));
}

#define RULE tanner_sum_product
#include "kernels/rule.h"
