/* SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef TANNER_LINK_ITERATIVE_LIMITS_H
#define TANNER_LINK_ITERATIVE_LIMITS_H

#include "base/error.h"

#include <tanner/iterative.h>

static inline bool tanner_check_count(const char *name, size_t count, size_t most,
                                      tanner_error *err)
{
    return (count >= 1 && count <= most) ||
           tanner_fail(err, "%s: found %zu; use 1 to %zu", name, count, most);
}

#endif
