/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Choosing the best, with ties broken at random. */
#ifndef TANNER_DESIGN_CHOICE_H
#define TANNER_DESIGN_CHOICE_H

#include "base/random.h"

/* Picks fairly among the best of things that come one by one. `comparison` is positive where the
 * newcomer beats the holder, and 0 for a tie; `ties` starts at 0. Tells whether it takes over. */
static inline bool tanner_takes_over(tanner_random *random, int comparison, size_t *ties)
{
    if (*ties == 0 || comparison > 0) {
        *ties = 1;
        return true;
    }
    return comparison == 0 && tanner_random_below(random, ++*ties) == 0;
}

/* Compares by the first element in which two keys differ. */
static inline int tanner_compare_keys(const double *a, const double *b, size_t length)
{
    for (size_t i = 0; i < length; i++)
        if (a[i] != b[i])
            return a[i] > b[i] ? 1 : -1;
    return 0;
}

#endif
