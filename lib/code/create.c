/* SPDX-License-Identifier: GPL-3.0-or-later */
/* From a draft to a code: which columns hold the message, and which are sent. */
#include "code/code.h"

#include "base/memory.h"
#include "code/encode/parity.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void tanner_column_set_add(tanner_column_set *set, size_t start, size_t length, tanner_error *err)
{
    const tanner_run run = {(uint32_t)start, (uint32_t)length};
    set->given = true;
    tanner_list_add(&set->runs, &run, sizeof run, err);
}

void tanner_draft_warn(tanner_draft *draft, const char *format, ...)
{
    size_t used = strlen(draft->warning);
    if (used)
        snprintf(draft->warning + used, sizeof draft->warning - used, ". Also, ");
    used = strlen(draft->warning);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(draft->warning + used, sizeof draft->warning - used, format, arguments);
    va_end(arguments);
}

static bool rises(const tanner_column_set *set)
{
    const tanner_run *runs = set->runs.items;
    for (size_t i = 1; i < set->runs.count; i++)
        if (runs[i].start < runs[i - 1].start)
            return false;
    return true;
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

/* Puts the information columns into the order in which they were named. */
static bool order_message(tanner_code *code, const tanner_column_set *set, tanner_error *err)
{
    if (code->memory)
        return tanner_fail_at(err, code->name, set->line,
                              "the message of a convolutional code fills its columns in rising "
                              "order; reorder the columns of H(D) instead");
    code->info = tanner_pool_alloc(&code->pool, code->k, sizeof *code->info, err);
    tanner_run *const runs = tanner_pool_alloc(&code->pool, set->runs.count, sizeof *runs, err);
    if (code->pool.failed)
        return false;
    const tanner_run *named = set->runs.items;
    size_t count = 0, bit = 0;
    for (size_t i = 0; i < set->runs.count; i++) {
        if (bit == 0 || code->info[bit - 1] + 1 != named[i].start)
            runs[count++].start = named[i].start;
        runs[count - 1].length += named[i].length;
        for (uint32_t offset = 0; offset < named[i].length; offset++)
            code->info[bit++] = named[i].start + offset;
    }
    code->info_runs = (tanner_runs){runs, count};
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
    if (draft->info_is_proven && !code->memory)
        return true;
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
        !list_unflagged(code, punctured, &code->sent, &code->n, &code->sent_runs, err))
        return false;
    code->info_is_default = !draft->info.given && !draft->known_rank;
    /* With fewer checks than columns there is a message, whatever the rank. */
    if (draft->matrix_only && code->info_is_default && !code->memory && code->n > 0 &&
        tanner_code_checks(code) < columns)
        return true;
    if (!find_parity(code, draft, named, parity, err) ||
        !list_unflagged(code, parity, &code->info, &code->k, &code->info_runs, err))
        return false;
    code->rising_info = code->info;
    code->rank = draft->known_rank ? draft->known_rank : columns - code->k;
    if (code->k == 0)
        return tanner_fail_at(err, code->name, 0,
                              "%zu rows of rank %zu leave none of the %zu columns for a message; "
                              "a row must be a check, so the matrix may need transposing, "
                              "as by --transpose",
                              tanner_code_checks(code), code->rank, columns);
    if (code->n < code->k)
        return tanner_fail_at(
            err, code->name, draft->punctured.line,
            "only %zu columns are sent for %zu message bits; puncture at most %zu", code->n,
            code->k, columns - code->k);
    if (draft->info.given && !check_named(code, named, parity, draft->info.line, err))
        return false;
    return !draft->info_in_order || rises(&draft->info) || order_message(code, &draft->info, err);
}

static bool fill(tanner_code *code, const tanner_draft *draft, tanner_error *err)
{
    code->generator = draft->generator;
    code->dummies = draft->dummies;
    code->window = draft->window;
    code->memory = draft->convolutional ? tanner_graph_largest_shift(&code->graph) : 0;
    code->name = tanner_copy_text(draft->label, err);
    if (!code->name || !check_weights(code, err))
        return false;
    if (!code->memory && code->graph.period > 1)
        return tanner_fail_at(err, code->name, 0, "a periodic code needs a term with a delay");
    if (!code->memory && code->window)
        return tanner_fail_at(err, code->name, 0,
                              "a block code is decoded without a window; leave out 'window:'");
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
    if (filled && !draft->info_in_order && !rises(&draft->info))
        tanner_draft_warn(draft,
                          "the information columns are not listed in rising order, but the message "
                          "fills them in rising order; sort the list, or to keep its order in a "
                          "block code give it as --message-order, message_order= or "
                          "'message-order:'");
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
