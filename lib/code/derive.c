/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Codes from lists of ones, and from other codes. */
#include "code/code.h"

#include "base/memory.h"
#include "code/files/generator.h"

#include <string.h>

/* `delay` may be NULL. */
static bool fill_from_lists(tanner_draft *draft, size_t rows, size_t columns, const uint32_t *row,
                            const uint32_t *column, const uint32_t *delay, size_t ones,
                            tanner_error *err)
{
    if (!tanner_check_size(rows, columns, ones, draft->label, 0, err))
        return false;
    for (size_t i = 0; i < ones; i++) {
        if (row[i] >= rows || column[i] >= columns)
            return tanner_fail_at(
                err, draft->label, 0,
                "row %u, column %u is outside; use rows 0 to %zu and columns 0 to %zu", row[i],
                column[i], rows - 1, columns - 1);
        if (delay && delay[i] > TANNER_MAX_DELAY)
            return tanner_fail_at(err, draft->label, 0, "the delay %u is too long; use at most %d",
                                  delay[i], TANNER_MAX_DELAY);
    }
    tanner_entries entries = {1, rows, columns, .err = err};
    tanner_list_reserve(&entries.list, ones, sizeof(tanner_entry), err);
    for (size_t i = 0; i < ones; i++)
        tanner_entries_add(&entries, row[i], column[i], delay ? delay[i] : 0);
    return tanner_graph_build(&draft->graph, &entries, draft->label);
}

tanner_code *tanner_code_from_ones(size_t rows, size_t columns, const uint32_t *row,
                                   const uint32_t *column, size_t ones, tanner_error *err)
{
    tanner_draft draft = {.label = "matrix"};
    const bool ok = fill_from_lists(&draft, rows, columns, row, column, NULL, ones, err);
    if (ok)
        tanner_draft_warn_if_not_h(&draft);
    return tanner_draft_finish(&draft, ok, err);
}

tanner_code *tanner_code_from_terms(size_t rows, size_t columns, size_t period, const uint32_t *row,
                                    const uint32_t *column, const uint32_t *delay, size_t terms,
                                    tanner_error *err)
{
    tanner_draft draft = {.label = "H(D)", .convolutional = true};
    const bool fits = period >= 1 && period <= TANNER_MAX_PERIOD && rows % period == 0 &&
                      tanner_max(rows / period, columns) <= TANNER_MAX_STREAM_COLUMNS;
    const bool ok =
        (fits ||
         tanner_fail_at(err, draft.label, 0,
                        "%zu rows and %zu columns do not suit the period %zu; use a period "
                        "of 1 to %d, and the same number of rows for each instant, with at "
                        "most %d of either",
                        rows, columns, period, TANNER_MAX_PERIOD, TANNER_MAX_STREAM_COLUMNS)) &&
        fill_from_lists(&draft, rows, columns, row, column, delay, terms, err);
    draft.graph.period = (uint32_t)period;
    return tanner_draft_finish(&draft, ok, err);
}

/* Copies everything but the list of punctured columns. */
static bool copy_code(tanner_draft *draft, const tanner_code *code, const uint32_t *info,
                      size_t count, tanner_error *err)
{
    *draft = (tanner_draft){.label = code->name,
                            .convolutional = code->memory,
                            .dummies = code->dummies,
                            .window = code->window,
                            .info.given = true,
                            .info_in_order = true};
    const bool same = count == code->k && memcmp(info, code->info, count * sizeof *info) == 0;
    draft->info_is_proven = same && code->k + code->rank == tanner_code_columns(code);
    if (code->generator && same) {
        draft->generator = code->generator;
        draft->known_rank = code->rank;
    }
    for (size_t i = 0; i < count; i++)
        tanner_column_set_add(&draft->info, info[i], 1, err);
    return tanner_graph_copy(&draft->graph, &code->graph, err);
}

static tanner_code *move_message(const tanner_code *code, const uint32_t *columns, size_t count,
                                 bool in_order, tanner_error *err)
{
    tanner_draft draft;
    const bool ok = copy_code(&draft, code, columns, count, err);
    draft.info_in_order = in_order;
    for (size_t column = 0; ok && column < tanner_code_columns(code); column++)
        if (!tanner_code_sends(code, column))
            tanner_column_set_add(&draft.punctured, column, 1, err);
    return tanner_draft_finish(&draft, ok, err);
}

tanner_code *tanner_code_with_info(const tanner_code *code, const uint32_t *columns, size_t count,
                                   tanner_error *err)
{
    return move_message(code, columns, count, false, err);
}

tanner_code *tanner_code_with_message_order(const tanner_code *code, const uint32_t *columns,
                                            size_t count, tanner_error *err)
{
    return move_message(code, columns, count, true, err);
}

tanner_code *tanner_code_with_punctured(const tanner_code *code, const uint32_t *columns,
                                        size_t count, tanner_error *err)
{
    tanner_draft draft;
    const bool ok = copy_code(&draft, code, code->info, code->k, err);
    for (size_t i = 0; i < count; i++)
        tanner_column_set_add(&draft.punctured, columns[i], 1, err);
    return tanner_draft_finish(&draft, ok, err);
}

/* Counts the entries of a pattern such as 1,1,0, and gives 0 for anything else. */
static size_t count_parts(const char *parts)
{
    for (size_t count = 1; *parts == '0' || *parts == '1'; count++) {
        const size_t gap = strspn(parts + 1, ", ");
        parts += 1 + gap;
        if (!*parts)
            return count;
    }
    return 0;
}

tanner_code *tanner_code_with_sent_parts(const tanner_code *code, const char *parts,
                                         tanner_error *err)
{
    const size_t count = count_parts(parts), columns = tanner_code_columns(code);
    if (code->memory || code->mother) {
        (void)tanner_fail_at(err, code->name, 0,
                             "only a plain block code is sent in parts; use a puncture mask");
        return NULL;
    }
    if (count == 0 || columns % count) {
        (void)tanner_fail_at(err, code->name, 0,
                             "'%.60s' does not cut the %zu columns into equal parts; give 1 for "
                             "each part that is sent and 0 for each other, as in 1,1,1,1,0",
                             parts, columns);
        return NULL;
    }
    tanner_draft draft;
    const bool ok = copy_code(&draft, code, code->info, code->k, err);
    for (size_t part = 0; part < count; part++, parts += 1 + strspn(parts + 1, ", "))
        if (*parts == '0')
            tanner_column_set_add(&draft.punctured, part * (columns / count), columns / count, err);
    return tanner_draft_finish(&draft, ok, err);
}
