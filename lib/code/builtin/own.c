/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Our own convolutional codes, each made by `tanner design convolutional --rate`. The message comes
 * first, and its first few columns are not sent. */
#include "code/builtin/builtin.h"

#include "code/builtin/own.inc"

#define UNSENT 4

/* `size` is the number of columns. */
static bool fill(tanner_draft *draft, const tanner_builtin *builtin, tanner_error *err)
{
    tanner_entries entries = {.z = 1, .columns = builtin->size, .err = err};
    for (const uint16_t *next = builtin->table; *next; entries.rows++)
        for (size_t terms = *next++; terms > 0; terms--, next += 2)
            tanner_entries_add(&entries, entries.rows, next[0], next[1]);
    draft->convolutional = true;
    tanner_column_set_add(&draft->info, 0, entries.columns - entries.rows, err);
    tanner_column_set_add(&draft->punctured, 0, UNSENT, err);
    return tanner_graph_build(&draft->graph, &entries, draft->label);
}

static const tanner_builtin codes[] = {
    {"cc-tanner-1/3", fill, rate_1_3, 40},
    {"cc-tanner-1/2", fill, rate_1_2, 36},
    {"cc-tanner-2/3", fill, rate_2_3, 52},
    {"cc-tanner-4/5", fill, rate_4_5, 84},
};

TANNER_BUILTIN_SET(tanner_own_codes, codes);
