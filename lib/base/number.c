/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/number.h"

#include <locale.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef __APPLE__
#include <xlocale.h>
#endif

size_t tanner_gcd(size_t a, size_t b)
{
    return b == 0 ? a : tanner_gcd(b, a % b);
}

/* Switches this thread alone to the C locale, and returns what to go back to. */
static locale_t enter_c_locale(void)
{
    const locale_t c = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    return c ? uselocale(c) : (locale_t)0;
}

static void leave_c_locale(locale_t before)
{
    if (before)
        freelocale(uselocale(before));
}

bool tanner_number_parse(const char *text, double *number)
{
    char *end = NULL;
    const locale_t before = enter_c_locale();
    *number = strtod(text, &end);
    leave_c_locale(before);
    return end != text && *end == '\0' && isfinite(*number);
}

bool tanner_number_take(const char **text, const char *ends, double *number)
{
    char token[64] = "";
    const size_t length = strcspn(*text, ends);
    memcpy(token, *text, length < sizeof token ? length : 0);
    *text += length;
    return tanner_number_parse(token, number);
}

bool tanner_rate_parse(const char *text, double *rate)
{
    double denominator = 1;
    if (!tanner_number_take(&text, "/", rate) ||
        (*text && !tanner_number_parse(text + 1, &denominator)) || denominator <= 0)
        return false;
    *rate /= denominator;
    return *rate > 0 && *rate <= 1;
}

void tanner_number_round(double number, int decimals, char text[32])
{
    /* Adding 0 turns -0 into 0. */
    tanner_number_format(round(number * pow(10, decimals)) / pow(10, decimals) + 0.0, text);
}

void tanner_number_format(double number, char text[32])
{
    const locale_t before = enter_c_locale();
    snprintf(text, 32, "%.9g", number);
    leave_c_locale(before);
}
