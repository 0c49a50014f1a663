/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Sum-product. */
#include "kernels/box_plus.h"

#define enter(size, c) ((void)(c), size)
#define combine box_plus
#define leave(size, c) vec_min(size, (c)->cap)

#define RULE tanner_sum_product
#include "kernels/both_ways.h"
