/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Frames that standards make of their codes by shortening and puncturing: the C2 frame of CCSDS,
 * and the very-low-SNR modes of DVB-S2X. */
#include "code/builtin/builtin.h"

#include "base/memory.h"

typedef struct {
    const char *code;
    uint32_t shortened;       /* The first message bits. */
    uint32_t step, punctured; /* So many parity bits, that far apart from the first on. */
    uint32_t zeros;           /* Sent at the end. */
} frame;

static bool puncture(tanner_draft *draft, const frame *f, tanner_error *err)
{
    const tanner_graph *const graph = &draft->graph;
    const size_t parity = (size_t)(graph->columns - graph->rows) * graph->z;
    bool ok = true;
    for (size_t i = 0; ok && i < f->punctured; i++)
        ok = tanner_column_set_add(&draft->punctured, parity + i * f->step, 1, err);
    return ok;
}

static bool fill_whole(tanner_draft *draft, const frame *f, tanner_error *err)
{
    const tanner_builtin *const whole = tanner_builtin_find(f->code);
    return whole->fill(draft, whole, err) && puncture(draft, f, err);
}

typedef struct {
    tanner_entries entries;
    uint32_t shortened;
} kept_part;

static void keep_one(void *user, uint32_t row, uint32_t column, uint32_t delay)
{
    kept_part *const rest = user;
    /* The room is reserved, so this cannot fail. */
    if (column >= rest->shortened)
        tanner_entries_add(&rest->entries, (tanner_entry){row, column - rest->shortened, delay, 0},
                           NULL);
}

/* The matrix loses the shortened columns, and each zero at the end gains a check of its own. */
static bool fill(tanner_draft *draft, const tanner_builtin *builtin, tanner_error *err)
{
    const frame *const f = builtin->table;
    if (f->shortened == 0)
        return fill_whole(draft, f, err);

    tanner_draft whole = {.label = f->code};
    const tanner_code *const mother = draft->mother =
        tanner_draft_finish(&whole, fill_whole(&whole, f, err), err);
    if (!mother)
        return false;
    const uint32_t rows = tanner_code_checks(mother);
    const uint32_t columns = tanner_code_columns(mother) - f->shortened;
    kept_part rest = {{1, rows + f->zeros, columns + f->zeros, {0}}, f->shortened};
    bool ok = tanner_list_reserve(&rest.entries.list, tanner_code_ones(mother) + f->zeros,
                                  sizeof(tanner_entry), err);
    if (ok)
        tanner_graph_visit(&mother->graph, keep_one, &rest);
    for (uint32_t i = 0; ok && i < f->zeros; i++)
        ok = tanner_entries_add(&rest.entries, (tanner_entry){rows + i, columns + i, 0, 0}, err);
    ok = tanner_fill_from_entries(draft, &rest.entries, ok, err) && puncture(draft, f, err);
    draft->known_rank = mother->rank + f->zeros;
    return ok;
}

static const frame frames[] = {
    {"ccsds-c2", 18, 0, 0, 2},
    {"dvbs2x-normal-2/9", 0, 15, 3240, 0},
    {"dvbs2x-medium-1/5", 640, 25, 980, 0},
    {"dvbs2x-medium-11/45", 0, 15, 1620, 0},
    {"dvbs2x-medium-1/3", 0, 13, 1620, 0},
    {"dvbs2-short-1/4", 560, 30, 250, 0},
    {"dvbs2x-short-11/45", 0, 15, 810, 0},
    {"dvbs2-short-1/4", 0, 10, 1224, 0},
    {"dvbs2x-short-4/15", 0, 8, 1224, 0},
    {"dvbs2-short-1/3", 0, 8, 1224, 0},
};

static const tanner_builtin codes[] = {
    {"ccsds-c2-8160", fill, &frames[0], 0},         {"vlsnr-normal-2/9", fill, &frames[1], 0},
    {"vlsnr-medium-1/5", fill, &frames[2], 0},      {"vlsnr-medium-11/45", fill, &frames[3], 0},
    {"vlsnr-medium-1/3", fill, &frames[4], 0},      {"vlsnr-short-1/5-sf2", fill, &frames[5], 0},
    {"vlsnr-short-11/45-sf2", fill, &frames[6], 0}, {"vlsnr-short-1/5", fill, &frames[7], 0},
    {"vlsnr-short-4/15", fill, &frames[8], 0},      {"vlsnr-short-1/3", fill, &frames[9], 0},
};

TANNER_FAMILY(tanner_frame_codes, codes);
