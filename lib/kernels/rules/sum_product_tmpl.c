/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Sum-product. */
#include "kernels/rules/box_plus.h"

#define combine box_plus
#define at_root(size, c) (size)
#define at_leaf(size, c) vec_min(size, (c)->cap)
#include "kernels/rules/tree.h"

#define RULE tanner_sum_product
#define rule_check check_by_tree
#include "kernels/rules/rule.h"
