/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Offset min-sum (Chen and Fossorier, "Density evolution for two improved BP-based decoding
 * algorithms of LDPC codes"). With no offset it is plain min-sum. */
#include "kernels/two_minima.h"

typedef struct {
    vec cap, offset;
} rule_constants;

VEC_INLINE rule_constants rule_prepare(const tanner_int8_setup *setup)
{
    return (rule_constants){vec_splat(setup->cap), vec_splat(setup->offset)};
}

VEC_INLINE vec correct(vec size, const rule_constants *c)
{
    return vec_min(vec_sub_floor0(size, c->offset), c->cap);
}

VEC_INLINE void rule_messages(vec *out, const vec *in, size_t degree, size_t stride, vec signs,
                              const rule_constants *c)
{
    const two_minima m = find_minima(in, degree, stride);
    deal_out(out, in, degree, stride, signs, m.least, correct(m.second, c), correct(m.least, c));
}

#define RULE tanner_offset_min_sum
#include "kernels/rule.h"
