/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Frames that standards make of their codes by shortening and puncturing: the C2 frame of CCSDS,
 * and the very-low-SNR modes of DVB-S2X. */
#include "code/builtin/builtin.h"

#include "base/memory.h"

typedef struct {
    const char *code;
    uint32_t shortened;       /* The first message bits. */
    uint32_t step, punctured; /* `punctured` parity bits, `step` apart from the first on. */
    uint32_t zeros;           /* Sent at the end. */
} frame;

static void puncture(tanner_draft *draft, const frame *f, tanner_error *err)
{
    const size_t parity = (size_t)(draft->graph.columns - draft->graph.rows) * draft->graph.z;
    for (size_t i = 0; i < f->punctured; i++)
        tanner_column_set_add(&draft->punctured, parity + i * f->step, 1, err);
}

static bool fill_whole(tanner_draft *draft, const frame *f, tanner_error *err)
{
    const tanner_builtin *const whole = tanner_builtin_find(f->code);
    const bool ok = whole->fill(draft, whole, err);
    puncture(draft, f, err);
    return ok;
}

typedef struct {
    tanner_entries entries;
    uint32_t shortened;
} kept_part;

static void keep_one(void *user, uint32_t row, uint32_t column, uint32_t delay)
{
    kept_part *const rest = user;
    if (column >= rest->shortened)
        tanner_entries_add(&rest->entries, row, column - rest->shortened, delay);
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
    kept_part rest = {{1, rows + f->zeros, columns + f->zeros, .err = err}, f->shortened};
    tanner_graph_visit(&mother->graph, keep_one, &rest);
    for (uint32_t i = 0; i < f->zeros; i++)
        tanner_entries_add(&rest.entries, rows + i, columns + i, 0);
    const bool ok = tanner_fill_from_entries(draft, &rest.entries);
    puncture(draft, f, err);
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

TANNER_BUILTIN_SET(tanner_frame_codes, codes);
