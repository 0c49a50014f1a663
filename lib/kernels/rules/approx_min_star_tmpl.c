/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Approximate min*: the least reliable input gets all the others combined, and they get all the
 * inputs combined. */
#include "kernels/rules/box_plus.h"

#define combine box_plus
#define to_least(rest, c) vec_min(rest, (c)->cap)
#define to_others(least, rest, c) vec_min(box_plus(rest, least, c), (c)->cap)
#include "kernels/rules/two_minima.h"

#define RULE tanner_approx_min_star
#define rule_check check_by_two_minima
#include "kernels/rules/rule.h"
