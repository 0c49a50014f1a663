/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* Only the end of a longer path is shown, which leaves room for the reason. */
#define LONGEST_LABEL 400

void tanner_error_set(tanner_error *err, tanner_error_kind kind, const char *format, ...)
{
    if (!err)
        return;
    va_list arguments;
    va_start(arguments, format);
    err->kind = kind;
    vsnprintf(err->message, sizeof err->message, format, arguments);
    va_end(arguments);
}

void tanner_error_append(tanner_error *err, const char *format, ...)
{
    if (!err)
        return;
    const size_t used = strlen(err->message);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(err->message + used, sizeof err->message - used, format, arguments);
    va_end(arguments);
}

bool tanner_error_locate(tanner_error *err, const char *label, size_t line)
{
    if (!err)
        return false;
    const tanner_error reason = *err;
    const size_t length = strlen(label), cut = length > LONGEST_LABEL ? length - LONGEST_LABEL : 0;
    tanner_error_set(err, reason.kind, "%s%s", cut ? "..." : "", label + cut);
    if (line)
        tanner_error_append(err, ":%zu", line);
    tanner_error_append(err, ": %s", reason.message);
    return false;
}
