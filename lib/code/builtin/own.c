/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Our own convolutional codes, whose protographs and delays come from `tanner design
 * convolutional`. The message comes first, and a few neighbouring columns are not sent. */
#include "code/builtin/builtin.h"

#include "code/builtin/own.inc"

typedef struct {
    const uint16_t *terms;
    size_t first_unsent, unsent, window;
} own_code;

/* `size` is the number of columns. */
static bool fill(tanner_draft *draft, const tanner_builtin *builtin, tanner_error *err)
{
    const own_code *const own = builtin->table;
    tanner_entries entries = {.z = 1, .columns = builtin->size, .err = err};
    for (const uint16_t *next = own->terms; *next; entries.rows++)
        for (size_t terms = *next++; terms > 0; terms--, next += 2)
            tanner_entries_add(&entries, entries.rows, next[0], next[1]);
    draft->convolutional = true;
    draft->window = own->window;
    tanner_column_set_add(&draft->info, 0, entries.columns - entries.rows, err);
    tanner_column_set_add(&draft->punctured, own->first_unsent, own->unsent, err);
    return tanner_graph_build(&draft->graph, &entries, draft->label);
}

static const tanner_builtin codes[] = {
    {"cc-tanner-1/3", fill, &(const own_code){rate_1_3, 0, 4, 0}, 40},
    {"cc-tanner-1/2", fill, &(const own_code){rate_1_2, 0, 4, 0}, 36},
    {"cc-tanner-2/3", fill, &(const own_code){rate_2_3, 0, 4, 0}, 52},
    {"cc-tanner-4/5", fill, &(const own_code){rate_4_5, 0, 4, 0}, 84},
    {"cc-tanner-short-1/3", fill, &(const own_code){short_1_3, 0, 3, 6}, 30},
    {"cc-tanner-short-1/2", fill, &(const own_code){short_1_2, 0, 3, 6}, 21},
    {"cc-tanner-short-2/3", fill, &(const own_code){short_2_3, 0, 2, 6}, 14},
    {"cc-tanner-short-4/5", fill, &(const own_code){short_4_5, 15, 3, 6}, 18},
};

TANNER_BUILTIN_SET(tanner_own_codes, codes);
