/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Block codes from a convolutional code: terminated in the zero state, or tail-biting. */
#include "code/code.h"

#include "base/memory.h"
#include "code/encode/parity.h"

#include <stdio.h>

#define LEFT_OUT UINT32_MAX

static bool check_request(const tanner_code *code, size_t instants, size_t extra, tanner_error *err)
{
    if (!code->memory)
        return tanner_fail_at(err, code->name, 0,
                              "this is a block code already; only a convolutional code can be "
                              "terminated or made tail-biting");
    const tanner_graph *const graph = &code->graph;
    const size_t widest = tanner_max(graph->columns, tanner_instant_rows(graph));
    const size_t fitting =
        tanner_min(TANNER_MAX_COLUMNS / widest,
                   TANNER_MAX_ONES / tanner_divide_up(tanner_graph_ones(graph), graph->period));
    const size_t most = fitting - tanner_min(fitting, extra);
    return (instants >= 1 && instants <= most) ||
           tanner_fail_at(err, code->name, 0, "a block cannot have %zu instants; use 1 to %zu",
                          instants, most);
}

/* Only a basis of the ending's columns is kept, since the other columns can always be zero. `index`
 * receives the new index of each column. */
static bool keep_needed(const tanner_code *code, size_t instants, size_t ending, uint32_t *index,
                        tanner_error *err)
{
    const size_t width = code->graph.columns, first = instants * width;
    tanner_graph piece = {0};
    uint8_t *const needed = tanner_alloc(ending, width, err);
    const bool ok = needed && tanner_graph_unroll(&piece, &code->graph, instants, ending, 0, err) &&
                    tanner_choose_parity(&piece, needed, err);
    for (uint32_t column = 0, kept = 0; ok && column < first + ending * width; column++)
        index[column] = column < first || needed[column - first] ? kept++ : LEFT_OUT;
    tanner_graph_free(&piece);
    tanner_free(needed);
    return ok;
}

/* Renumbers the columns, and drops the rows that are left empty. */
static void close_up(tanner_graph *plain, const uint32_t *index)
{
    uint32_t rows = 0, terms = 0, columns = 0;
    for (size_t row = 0, t = 0; row < plain->rows; row++) {
        for (; t < plain->row_start[row + 1]; t++)
            if (index[plain->terms[t].column] != LEFT_OUT)
                plain->terms[terms++].column = index[plain->terms[t].column];
        if (terms > plain->row_start[rows])
            plain->row_start[++rows] = terms;
    }
    for (size_t column = 0; column < plain->columns; column++)
        columns += index[column] != LEFT_OUT;
    plain->rows = rows;
    plain->interleaved_from = plain->columns = columns;
    tanner_graph_sort(plain);
}

static bool fill_terminated(tanner_draft *draft, const tanner_code *code, size_t instants,
                            tanner_error *err)
{
    const size_t width = code->graph.columns, ending = tanner_code_ending(code, instants);
    uint32_t *const index = tanner_alloc((instants + ending) * width, sizeof *index, err);
    const bool ok = index && keep_needed(code, instants, ending, index, err) &&
                    tanner_graph_unroll(&draft->graph, &code->graph, 0, instants + ending, 0, err);
    for (size_t column = 0; ok && column < draft->graph.columns; column++)
        if (index[column] != LEFT_OUT && !tanner_code_sends(code, column % width))
            tanner_column_set_add(&draft->punctured, index[column], 1, err);
    for (size_t i = 0; ok && i < instants * code->k; i++)
        tanner_column_set_add(&draft->info, i / code->k * width + code->info[i % code->k], 1, err);
    if (ok)
        close_up(&draft->graph, index);
    tanner_free(index);
    return ok;
}

tanner_code *tanner_code_terminated(const tanner_code *code, size_t instants, tanner_error *err)
{
    char label[220];
    snprintf(label, sizeof label, "%.160s terminated after %zu", code->name, instants);
    tanner_draft draft = {.label = label};
    const bool ok = check_request(code, instants, tanner_code_tail(code) + code->memory, err) &&
                    tanner_code_check_tail(code, "make it tail-biting", err) &&
                    fill_terminated(&draft, code, instants, err);
    return tanner_draft_finish(&draft, ok, err);
}

/* The message keeps the stream's information columns, as far as tail-biting allows. */
static bool name_message(tanner_draft *draft, const tanner_code *code, tanner_error *err)
{
    const size_t z = draft->graph.z, columns = draft->graph.columns * z;
    uint8_t *const parity = tanner_alloc(columns, 1, err);
    bool is_message[TANNER_MAX_STREAM_COLUMNS] = {false};
    for (size_t i = 0; i < code->k; i++)
        is_message[code->info[i]] = true;
    for (size_t column = 0; parity && column < columns; column++)
        parity[column] = !is_message[column / z % code->graph.columns];
    const bool ok = parity && tanner_complete_parity(&draft->graph, parity, err);
    for (size_t column = 0; ok && column < columns; column++)
        if (!parity[column])
            tanner_column_set_add(&draft->info, column, 1, err);
    tanner_free(parity);
    return ok;
}

tanner_code *tanner_code_tail_biting(const tanner_code *code, size_t instants, tanner_error *err)
{
    char label[220];
    snprintf(label, sizeof label, "%.160s tail-biting over %zu", code->name, instants);
    tanner_draft draft = {.label = label};
    const size_t period = code->graph.period, z = instants / period;
    const bool ok =
        check_request(code, instants, 0, err) &&
        (instants % period == 0 ||
         tanner_fail_at(err, code->name, 0,
                        "a ring of %zu instants is not a whole number of periods; use a multiple "
                        "of %zu",
                        instants, period)) &&
        tanner_graph_tail_bite(&draft.graph, &code->graph, z, err) &&
        name_message(&draft, code, err);
    for (size_t column = 0; ok && column < draft.graph.columns; column++)
        if (!tanner_code_sends(code, column % code->graph.columns))
            tanner_column_set_add(&draft.punctured, column * z, z, err);
    return tanner_draft_finish(&draft, ok, err);
}
