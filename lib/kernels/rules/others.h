/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Gives each edge of a check the combination of all the others. */
#ifndef TANNER_KERNELS_RULES_OTHERS_H
#define TANNER_KERNELS_RULES_OTHERS_H

#include "kernels/rules/edges.h"

/* Combines in pairs up a binary tree, and hands down to each branch what the others come to. That
 * takes as many steps as going along the edges and back, but few of them wait for each other. Node
 * i has the branches 2 i and 2 i + 1, and edge e is node degree + e, before and after. `root` gives
 * what is handed down in place of half of the tree. */
#define COMBINE_OTHERS(node, degree, pair, root, c)                                                \
    do {                                                                                           \
        VEC_UNROLL_EDGES                                                                           \
        for (size_t i = (degree)-1; i > 1; i--)                                                    \
            (node)[i] = pair((node)[2 * i], (node)[2 * i + 1], c);                                 \
        const vec half = (node)[2];                                                                \
        (node)[2] = root((node)[3], c);                                                            \
        (node)[3] = root(half, c);                                                                 \
        VEC_UNROLL_EDGES                                                                           \
        for (size_t i = 2; i < (degree); i++) {                                                    \
            const vec others = (node)[i], left = (node)[2 * i];                                    \
            (node)[2 * i] = pair(others, (node)[2 * i + 1], c);                                    \
            (node)[2 * i + 1] = pair(others, left, c);                                             \
        }                                                                                          \
    } while (0)

#endif
