/* SPDX-License-Identifier: GPL-3.0-or-later */
/* From a draft to a code: which columns hold the message, and which are sent. */
#include "code/code.h"

#include "base/memory.h"
#include "code/encode/parity.h"

#include <string.h>

void tanner_column_set_add(tanner_column_set *set, size_t start, size_t length, tanner_error *err)
{
    const tanner_run run = {(uint32_t)start, (uint32_t)length};
    set->given = true;
    tanner_list_add(&set->runs, &run, sizeof run, err);
}

static bool flag_set(const tanner_code *code, const tanner_column_set *set, const char *what,
                     uint8_t *flags, tanner_error *err)
{
    const size_t columns = tanner_code_columns(code);
    const tanner_run *runs = set->runs.items;
    for (size_t i = 0; i < set->runs.count; i++) {
        for (size_t column = runs[i].start; column - runs[i].start < runs[i].length; column++) {
            if (column >= columns)
                return tanner_fail_at(err, code->name, set->line,
                                      "%s column %zu does not exist; use 0 to %zu", what, column,
                                      columns - 1);
            if (flags[column]++)
                return tanner_fail_at(err, code->name, set->line,
                                      "%s column %zu is named twice; name each once", what, column);
        }
    }
    return true;
}

/* Lists the columns that have no flag, one by one and as runs. */
static bool list_unflagged(tanner_code *code, const uint8_t *flags, uint32_t **list, size_t *count,
                           tanner_runs *runs, tanner_error *err)
{
    const size_t columns = tanner_code_columns(code);
    size_t starts = 0;
    for (size_t column = 0; column < columns; column++)
        starts += !flags[column] && (column == 0 || flags[column - 1]);
    *list = tanner_pool_alloc(&code->pool, columns, sizeof **list, err);
    runs->runs = tanner_pool_alloc(&code->pool, starts, sizeof *runs->runs, err);
    if (code->pool.failed)
        return false;
    for (uint32_t column = 0; column < columns; column++) {
        if (flags[column])
            continue;
        (*list)[(*count)++] = column;
        if (column == 0 || flags[column - 1])
            runs->runs[runs->count++].start = column;
        runs->runs[runs->count - 1].length++;
    }
    return true;
}

static bool check_weights(const tanner_code *code, tanner_error *err)
{
    if (tanner_code_ones(code) == 0)
        return tanner_fail_at(err, code->name, 0, "the matrix is all zeros; a code needs a check");
    const size_t weight = tanner_graph_largest_weight(&code->graph);
    return weight <= TANNER_MAX_ROW_WEIGHT ||
           tanner_fail_at(err, code->name, 0, "a row has %zu ones; the limit is %d", weight,
                          TANNER_MAX_ROW_WEIGHT);
}

/* Checks the information columns that were named against the parity columns that were found. */
static bool check_named(const tanner_code *code, const uint8_t *named, const uint8_t *parity,
                        size_t line, tanner_error *err)
{
    const size_t columns = tanner_code_columns(code);
    size_t count = 0;
    for (size_t column = 0; column < columns; column++)
        count += named[column];
    if (count != code->k)
        return tanner_fail_at(err, code->name, line,
                              "%zu information columns are named, but %zu columns of rank %zu "
                              "need %zu",
                              count, columns, code->rank, code->k);
    for (size_t column = 0; column < columns; column++) {
        if (!named[column] || !parity[column])
            continue;
        (void)tanner_fail_at(err, code->name, line,
                             "column %zu cannot hold the message, as the other information "
                             "columns%s fix it; the nearest choice that works is",
                             column, code->memory ? " and earlier bits" : "");
        for (size_t i = 0; i < code->info_runs.count; i++) {
            const tanner_run run = code->info_runs.runs[i];
            tanner_error_append(err, run.length > 1 ? " %u-%u" : " %u", run.start,
                                run.start + run.length - 1);
        }
        return false;
    }
    return true;
}

static bool find_parity(tanner_code *code, const tanner_draft *draft, const uint8_t *named,
                        uint8_t *parity, tanner_error *err)
{
    for (size_t column = 0; draft->info.given && column < tanner_code_columns(code); column++)
        parity[column] = !named[column];
    if (draft->known_rank) {
        const size_t checks = tanner_code_checks(code);
        memset(parity + tanner_code_columns(code) - checks, 1, checks);
        return true;
    }
    const bool ok = code->memory
                        ? tanner_recursion_init(&code->recursion, &code->graph, parity, err)
                    : draft->info.given ? tanner_complete_parity(&code->graph, parity, err)
                                        : tanner_choose_parity(&code->graph, parity, err);
    return ok || tanner_error_locate(err, code->name, 0);
}

/* `flags` has room for three sets of columns. */
static bool settle_columns(tanner_code *code, const tanner_draft *draft, uint8_t *flags,
                           tanner_error *err)
{
    const size_t columns = tanner_code_columns(code);
    uint8_t *punctured = flags, *named = flags + columns, *parity = flags + 2 * columns;
    if (!flag_set(code, &draft->punctured, "punctured", punctured, err) ||
        !flag_set(code, &draft->info, "information", named, err) ||
        !find_parity(code, draft, named, parity, err) ||
        !list_unflagged(code, punctured, &code->sent, &code->n, &code->sent_runs, err) ||
        !list_unflagged(code, parity, &code->info, &code->k, &code->info_runs, err))
        return false;
    code->rank = draft->known_rank ? draft->known_rank : columns - code->k;
    if (code->k == 0)
        return tanner_fail_at(err, code->name, 0,
                              "%zu rows of rank %zu leave none of the %zu columns for a message; "
                              "a row must be a check, so the matrix may need transposing",
                              tanner_code_checks(code), code->rank, columns);
    if (code->n < code->k)
        return tanner_fail_at(
            err, code->name, draft->punctured.line,
            "only %zu columns are sent for %zu message bits; puncture at most %zu", code->n,
            code->k, columns - code->k);
    return !draft->info.given || check_named(code, named, parity, draft->info.line, err);
}

static bool fill(tanner_code *code, const tanner_draft *draft, tanner_error *err)
{
    code->generator = draft->generator;
    code->dummies = draft->dummies;
    code->memory = draft->convolutional ? tanner_graph_largest_shift(&code->graph) : 0;
    code->name = tanner_copy_text(draft->label, err);
    if (!code->name || !check_weights(code, err))
        return false;
    if (!code->memory && code->graph.period > 1)
        return tanner_fail_at(err, code->name, 0, "a periodic code needs a term with a delay");
    if (draft->warning[0]) {
        tanner_error warning;
        (void)tanner_fail_at(&warning, code->name, 0, "%s", draft->warning);
        code->warning = tanner_copy_text(warning.message, err);
        if (!code->warning)
            return false;
    }
    if (!code->memory && code->graph.z == 1 && !tanner_graph_find_structure(&code->graph, err))
        return false;

    uint8_t *flags = tanner_alloc(3, tanner_code_columns(code), err);
    const bool ok = flags && settle_columns(code, draft, flags, err);
    tanner_free(flags);
    if (!ok || !code->memory)
        return ok;
    if (code->graph.period > 1 || tanner_state_size(&code->recursion) > TANNER_MAX_TAIL_STATE)
        return tanner_long_tail_create(&code->long_tail, &code->graph, &code->recursion, code->info,
                                       code->k, err);
    code->tail = tanner_tail_create(&code->recursion, code->info, code->k, &code->pool, err);
    return code->tail;
}

tanner_code *tanner_draft_finish(tanner_draft *draft, bool filled, tanner_error *err)
{
    filled = filled && !draft->info.runs.failed && !draft->punctured.runs.failed;
    tanner_code *code = filled ? tanner_alloc(1, sizeof *code, err) : NULL;
    if (code) {
        code->graph = draft->graph;
        code->mother = draft->mother;
        if (!fill(code, draft, err)) {
            tanner_code_destroy(code);
            code = NULL;
        }
    } else {
        tanner_graph_free(&draft->graph);
        tanner_code_destroy(draft->mother);
    }
    tanner_free(draft->info.runs.items);
    tanner_free(draft->punctured.runs.items);
    return code;
}

void tanner_code_destroy(tanner_code *code)
{
    if (!code)
        return;
    tanner_code_destroy(code->mother);
    tanner_long_tail_destroy(code->long_tail);
    tanner_recursion_free(&code->recursion);
    tanner_graph_free(&code->graph);
    tanner_free(code->name);
    tanner_free(code->warning);
    tanner_pool_free(&code->pool);
    tanner_free(code);
}
