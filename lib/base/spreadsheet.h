/* SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef TANNER_BASE_SPREADSHEET_H
#define TANNER_BASE_SPREADSHEET_H

#include <stdbool.h>
#include <string.h>

/* Whether the text begins with what a spreadsheet writes for a broken formula. A reader that took
 * it for a comment would lose that row. */
static inline bool tanner_is_spreadsheet_error(const char *text)
{
    static const char *const errors[] = {"#DIV/0!", "#N/A",  "#NAME?", "#NULL!",
                                         "#NUM!",   "#REF!", "#VALUE!"};
    bool found = false;
    for (size_t i = 0; i < sizeof errors / sizeof errors[0]; i++)
        found |= strncmp(text, errors[i], strlen(errors[i])) == 0;
    return found;
}

#endif
