/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Filling in a tanner_error. */
#ifndef TANNER_BASE_ERROR_H
#define TANNER_BASE_ERROR_H

#include <tanner/base.h>

#define TANNER_PRINTF(string, first) __attribute__((format(printf, string, first)))

void tanner_error_set(tanner_error *err, tanner_error_kind kind, const char *format, ...)
    TANNER_PRINTF(3, 4);

/* Adds to the message, cutting it short where it does not fit. */
void tanner_error_append(tanner_error *err, const char *format, ...) TANNER_PRINTF(2, 3);

/* Reports a bad value and is false: `return tanner_fail(err, ...)`. A macro, so that static
 * analysis sees the result. */
#define tanner_fail(err, ...) (tanner_error_set(err, TANNER_ERROR_VALUE, __VA_ARGS__), false)

/* Puts "label:line: ", or for line 0 "label: ", before the message. Returns false. */
bool tanner_error_locate(tanner_error *err, const char *label, size_t line);

#define tanner_fail_at(err, label, line, ...)                                                      \
    (tanner_error_set(err, TANNER_ERROR_VALUE, __VA_ARGS__),                                       \
     tanner_error_locate(err, label, line), false)

#endif
