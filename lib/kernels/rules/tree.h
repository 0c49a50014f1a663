/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A check that gives each edge the combination of the others' magnitudes. A rule's file defines
 *
 *     combine(a, b, c)
 *     at_root(magnitude, c)   what is handed down in place of half of the tree
 *     at_leaf(magnitude, c)     the message, no larger than the cap
 */
#ifndef TANNER_KERNELS_RULES_TREE_H
#define TANNER_KERNELS_RULES_TREE_H

#include "kernels/rules/others.h"

VEC_INLINE void check_by_tree(const edges *at, size_t degree, const rule_constants *c)
{
    vec *const node = at->work, signs = vec_splat(0);
    VEC_UNROLL_EDGES
    for (size_t e = 0; e < degree; e++) {
        const vec in = take(at, e);
        signs = vec_xor(signs, in);
        node[degree + e] = vec_magnitude(in);
    }
    COMBINE_OTHERS(node, degree, combine, at_root, c);
    GIVE_EACH(at, degree,
              vec_negate_where_negative(at_leaf(node[degree + e], c), vec_xor(signs, in)));
}

#endif
