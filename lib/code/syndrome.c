/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Whole words of a block code: their syndromes and their messages. */
#include "code/code.h"

#include <string.h>

/* Adds a row of circulants to its z checks, which stand `step` apart. */
static inline void add_row(const tanner_graph *graph, size_t row, const uint8_t *restrict word,
                           uint8_t *restrict checks, size_t step)
{
    const size_t z = graph->z;
    for (size_t t = graph->row_start[row]; t < graph->row_start[row + 1]; t++) {
        const size_t column = graph->terms[t].column, shift = graph->terms[t].shift;
        if (column >= graph->interleaved_from)
            continue;
        const uint8_t *const bits = word + column * z;
        for (size_t r = 0; r < z - shift; r++)
            checks[r * step] ^= bits[r + shift];
        for (size_t r = 0; r < shift; r++)
            checks[(z - shift + r) * step] ^= bits[r];
    }
}

void tanner_code_syndrome(const tanner_code *code, const uint8_t *word, uint8_t *syndrome)
{
    const tanner_graph *const graph = &code->graph;
    const size_t z = graph->z, checks = tanner_code_checks(code);
    const bool interleaved = tanner_graph_is_parity_interleaved(graph);
    memset(syndrome, 0, checks);
    for (size_t row = 0; row < graph->rows && !code->memory; row++) {
        if (z == 1)
            for (size_t t = graph->row_start[row]; t < graph->row_start[row + 1]; t++)
                syndrome[row] ^= word[graph->terms[t].column];
        else if (interleaved)
            add_row(graph, row, word, syndrome + row, graph->rows);
        else
            add_row(graph, row, word, syndrome + row * z, 1);
    }
    const uint8_t *const staircase = word + graph->interleaved_from * z;
    for (size_t i = 0; interleaved && i < checks; i++)
        syndrome[i] ^= staircase[i] ^ (i ? staircase[i - 1] : 0);
    for (size_t i = 0; i < checks; i++)
        syndrome[i] &= 1;
}

void tanner_code_pick_message(const tanner_code *code, const uint8_t *word, uint8_t *message)
{
    const tanner_runs *const info = &code->info_runs;
    for (const tanner_run *run = info->runs; run < info->runs + info->count; run++) {
        memcpy(message, word + run->start, run->length);
        message += run->length;
    }
}

tanner_code *tanner_code_with_identity(const tanner_code *code, tanner_error *err)
{
    const tanner_graph *const graph = &code->graph;
    const size_t checks = tanner_code_checks(code), columns = tanner_code_columns(code);
    if (!tanner_check_size(checks, checks + columns, checks + tanner_code_ones(code), code->name, 0,
                           err))
        return NULL;
    tanner_draft draft = {.label = code->name};
    tanner_entries entries = {graph->z, graph->rows, graph->rows + graph->columns, .err = err};
    for (size_t row = 0; row < graph->rows; row++) {
        tanner_entries_add(&entries, row, row, 0);
        for (size_t t = graph->row_start[row]; t < graph->row_start[row + 1]; t++)
            tanner_entries_add(&entries, row, graph->rows + graph->terms[t].column,
                               graph->terms[t].shift);
    }
    tanner_column_set_add(&draft.info, checks, columns, err);
    for (size_t column = 0, sent = 0; column < columns; column++) {
        if (sent < code->n && code->sent[sent] == column)
            sent++;
        else
            tanner_column_set_add(&draft.punctured, checks + column, 1, err);
    }
    const bool built = tanner_graph_build(&draft.graph, &entries, draft.label);
    if (built && tanner_graph_is_parity_interleaved(graph))
        tanner_graph_interleave_parity(&draft.graph);
    return tanner_draft_finish(&draft, built, err);
}
