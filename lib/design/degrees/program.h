/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The one form of linear program that degree design needs. */
#ifndef TANNER_DESIGN_PROGRAM_H
#define TANNER_DESIGN_PROGRAM_H

#include <tanner/base.h>

/* Finds `count` shares, not negative and with the sum 1, that allow the largest margin. A row has
 * count + 2 numbers and asks for
 *     sum of row[i] * shares[i] + row[count] * margin <= row[count + 1].
 * The margin is minus infinity if no shares meet the rows. */
bool tanner_widest_margin(const double *rows, size_t row_count, size_t count, double *shares,
                          double *margin, tanner_error *err);

#endif
