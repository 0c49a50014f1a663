/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A check that combines the magnitudes of its inputs in pairs up a binary tree, and hands down to
 * each branch the combination of all the others. That takes as many steps as going along the edges
 * and back, but few of them wait for each other. A rule's file defines, for magnitudes,
 *
 *     combine(a, b, c)
 *     at_root(magnitude, c)   what is handed down in place of half of the tree
 *     at_leaf(magnitude, c)     the message, no larger than the cap
 */
#ifndef TANNER_KERNELS_RULES_TREE_H
#define TANNER_KERNELS_RULES_TREE_H

#include "kernels/rules/edges.h"

/* Node i has the branches 2 i and 2 i + 1, and edge e is node degree + e. */
VEC_INLINE void check_by_tree(const edges *at, size_t degree, const rule_constants *c)
{
    vec *const node = at->work, signs = vec_splat(0);
    VEC_UNROLL_EDGES
    for (size_t e = 0; e < degree; e++) {
        const vec in = take(at, e);
        signs = vec_xor(signs, in);
        node[degree + e] = vec_magnitude(in);
    }
    VEC_UNROLL_EDGES
    for (size_t i = degree - 1; i > 1; i--)
        node[i] = combine(node[2 * i], node[2 * i + 1], c);

    const vec half = node[2];
    node[2] = at_root(node[3], c);
    node[3] = at_root(half, c);
    VEC_UNROLL_EDGES
    for (size_t i = 2; i < degree; i++) {
        const vec others = node[i], left = node[2 * i];
        node[2 * i] = combine(others, node[2 * i + 1], c);
        node[2 * i + 1] = combine(others, left, c);
    }
    GIVE_EACH(at, degree,
              vec_negate_where_negative(at_leaf(node[degree + e], c), vec_xor(signs, in)));
}

#endif
