/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Numbers as text, with a decimal point whatever locale the host program has set (Qt sets one). */
#ifndef TANNER_BASE_NUMBER_H
#define TANNER_BASE_NUMBER_H

#include <tanner/base.h>

/* Whether all of `text` is one finite number. */
bool tanner_number_parse(const char *text, double *number);

/* Whether `text` is a rate above 0 and up to 1, as a number or a fraction such as 3/4. */
bool tanner_rate_parse(const char *text, double *rate);

/* Writes up to nine significant digits. */
void tanner_number_format(double number, char text[32]);

#endif
