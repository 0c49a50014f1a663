/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/number.h"

#include <locale.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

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

bool tanner_rate_parse(const char *text, double *rate)
{
    const size_t length = strcspn(text, "/");
    char top[64] = "";
    double bottom = 1;
    if (length >= sizeof top)
        return false;
    memcpy(top, text, length);
    if (!tanner_number_parse(top, rate) ||
        (text[length] && !tanner_number_parse(text + length + 1, &bottom)) || bottom <= 0)
        return false;
    *rate /= bottom;
    return *rate > 0 && *rate <= 1;
}

void tanner_number_format(double number, char text[32])
{
    const locale_t before = enter_c_locale();
    snprintf(text, 32, "%.9g", number);
    leave_c_locale(before);
}
