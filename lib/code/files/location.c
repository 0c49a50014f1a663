/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "code/files/location.h"

#include <string.h>

/* Of a longer path the end is shown, which leaves room for the reason. */
#define LONGEST_LABEL 400

void tanner_error_locate(tanner_error *err, const char *label, size_t line)
{
    if (!err)
        return;
    const tanner_error reason = *err;
    const size_t length = strlen(label);
    if (length > LONGEST_LABEL)
        tanner_error_set(err, reason.kind, "...%s", label + length - LONGEST_LABEL);
    else
        tanner_error_set(err, reason.kind, "%s", label);
    if (line)
        tanner_error_append(err, ":%zu", line);
    tanner_error_append(err, ": %s", reason.message);
}
