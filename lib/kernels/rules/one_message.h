/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Makes `compute_one` for a rule that defines what tree.h needs. One message takes a third of the
 * steps that all of them do. */
#ifndef TANNER_KERNELS_RULES_ONE_MESSAGE_H
#define TANNER_KERNELS_RULES_ONE_MESSAGE_H

#include "kernels/rules/edges.h"

static void compute_one(int8_t *out, const void *const *inputs, size_t count, size_t lanes,
                        const tanner_rule_setup *setup)
{
    const rule_constants constants = rule_prepare(setup), *const c = &constants;
    for (size_t lane = 0; lane < lanes; lane += VEC_LANES) {
        vec signs = vec_load((const int8_t *)inputs[0] + lane), others = vec_magnitude(signs);
        /* In pairs, so that fewer steps wait for each other. */
        size_t e = 1;
        for (; e + 1 < count; e += 2) {
            const vec a = vec_load((const int8_t *)inputs[e] + lane),
                      b = vec_load((const int8_t *)inputs[e + 1] + lane);
            signs = vec_xor(signs, vec_xor(a, b));
            others = combine(others, combine(vec_magnitude(a), vec_magnitude(b), c), c);
        }
        if (e < count) {
            const vec last = vec_load((const int8_t *)inputs[e] + lane);
            signs = vec_xor(signs, last);
            others = combine(others, vec_magnitude(last), c);
        }
        vec_store(out + lane, vec_negate_where_negative(at_leaf(at_root(others, c), c), signs));
    }
}

#endif
