/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Errors that begin with where the fault is. */
#ifndef TANNER_CODE_FILES_LOCATION_H
#define TANNER_CODE_FILES_LOCATION_H

#include "base/error.h"

/* Puts "label:line: ", or for line 0 "label: ", before the message in `err`. */
void tanner_error_locate(tanner_error *err, const char *label, size_t line);

#define tanner_fail_at(err, label, line, ...)                                                      \
    (tanner_error_set(err, TANNER_ERROR_VALUE, __VA_ARGS__),                                       \
     tanner_error_locate(err, label, line), false)

#endif
