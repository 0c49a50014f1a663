/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The int8 kernels that the rules of corrected_minimum.h share: the message for each minimum comes
 * from a table. */
#include "kernels/rules/edges.h"

#define PAGES ((TANNER_MESSAGE_LIMIT + 1) * 2 / 16)

typedef struct {
    vec cap, pages[PAGES];
} rule_constants;

VEC_INLINE rule_constants rule_prepare(const tanner_rule_setup *setup)
{
    rule_constants c;
    c.cap = vec_splat(setup->cap);
    VEC_UNROLL
    for (int page = 0; page < PAGES; page++)
        c.pages[page] = vec_table(setup->table + 16 * page);
    return c;
}

VEC_INLINE vec correct(vec magnitude, const rule_constants *c)
{
    const vec index = vec_min(magnitude, vec_splat(16 * PAGES - 1));
    const vec entry = vec_and(index, vec_splat(15)), page_start = vec_sub(index, entry);
    vec found = vec_lookup(c->pages[0], entry);
    VEC_UNROLL
    for (int page = 1; page < PAGES; page++)
        found = vec_select_eq(page_start, vec_splat(16 * page), vec_lookup(c->pages[page], entry),
                              found);
    return found;
}

#define combine(a, b, c) vec_min(a, b)
#define to_least correct
#define to_others(least, rest, c) correct(least, c)
#include "kernels/rules/two_minima.h"

#define rule_check check_by_two_minima
#include "kernels/rules/int8_rule.h"

const tanner_int8_rule VEC_NAME(tanner_table_min_sum) = {compute, update};
