/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Constants, decibels, common divisors, and numbers as text. Text has a decimal point, whatever
 * locale the host program has set (Qt sets one). */
#ifndef TANNER_BASE_NUMBER_H
#define TANNER_BASE_NUMBER_H

#include <tanner/base.h>

#include <math.h>

#define TANNER_PI 3.14159265358979323846
#define TANNER_ROOT_TWO_PI 2.5066282746310002

static inline double tanner_to_db(double ratio)
{
    return 10 * log10(ratio);
}

static inline double tanner_from_db(double db)
{
    return pow(10, db / 10);
}

size_t tanner_gcd(size_t a, size_t b);

/* Whether all of `text` is one finite number. */
bool tanner_number_parse(const char *text, double *number);

/* Reads the number that ends at one of the characters `ends`, and moves `*text` to that end. */
bool tanner_number_take(const char **text, const char *ends, double *number);

/* Whether `text` is a rate above 0 and up to 1, as a number or a fraction such as 3/4. */
bool tanner_rate_parse(const char *text, double *rate);

/* Rounds to so many decimals, and then formats as below. */
void tanner_number_round(double number, int decimals, char text[32]);

/* Writes up to nine significant digits. */
void tanner_number_format(double number, char text[32]);

#endif
