/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "code/files/generator.h"

#include "base/memory.h"

/* Textbook codes are dense and systematic in either role, so smaller matrices are not judged by
 * their density. */
#define FEWEST_ROWS 4
#define FEWEST_DENSE_ROWS 32

/* Whether the columns from `first` on are an identity matrix as high as the graph. */
static bool has_identity(const tanner_graph *graph, size_t first)
{
    for (size_t row = 0; row < graph->rows; row++) {
        size_t found = 0;
        for (size_t t = graph->row_start[row]; t < graph->row_start[row + 1]; t++) {
            const tanner_term term = graph->terms[t];
            if (term.column < first || term.column >= first + graph->rows)
                continue;
            if (term.column != first + row || term.shift)
                return false;
            found++;
        }
        if (!found)
            return false;
    }
    return true;
}

void tanner_draft_warn_if_not_h(tanner_draft *draft)
{
    const tanner_graph *graph = &draft->graph;
    const size_t rows = (size_t)graph->rows * graph->z, columns = (size_t)graph->columns * graph->z;
    if (rows > columns)
        tanner_draft_warn(draft,
                          "the matrix has more rows than columns, and was read as %zu checks on "
                          "%zu bits; use --transpose if each row is a bit, or --format "
                          "parity-check if that is right",
                          rows, columns);
    if (rows >= columns || rows < FEWEST_ROWS)
        return;
    const bool leads = has_identity(graph, 0);
    const bool ends = has_identity(graph, graph->columns - graph->rows);
    const size_t identity = leads || ends ? rows : 0;
    const bool dense = rows >= FEWEST_DENSE_ROWS && 4 * (tanner_graph_ones(graph) - identity) >
                                                        (uint64_t)rows * (columns - identity);
    if ((leads && !ends) || dense)
        tanner_draft_warn(draft,
                          "the matrix %s, as a generator matrix %s, but was read as a parity-check "
                          "matrix; use --format generator or --format parity-check to say which it "
                          "is",
                          leads ? "begins with an identity matrix" : "is dense",
                          leads ? "does" : "is");
}

/* `message` gets for each row the column that only that row has a one in. The identity of [P I] is
 * taken whole, and elsewhere a row's first such column. */
static bool find_message(tanner_draft *draft, const tanner_graph *by_column, uint32_t *message,
                         tanner_error *err)
{
    const tanner_graph *graph = &draft->graph;
    size_t first = 0;
    if (graph->columns > graph->rows && !has_identity(graph, 0) &&
        has_identity(graph, graph->columns - graph->rows))
        first = graph->columns - graph->rows;
    for (size_t row = 0; row < graph->rows; row++) {
        const tanner_term *term = graph->terms + graph->row_start[row];
        const tanner_term *const end = graph->terms + graph->row_start[row + 1];
        while (term < end &&
               (term->column < first || tanner_graph_weight(by_column, term->column) != 1))
            term++;
        if (term == end)
            return tanner_fail_at(err, draft->label, 0,
                                  "no column holds message bit %zu alone, so this generator matrix "
                                  "is not systematic; give the code's parity-check matrix, or use "
                                  "--transpose if each column is a codeword",
                                  row);
        message[row] = term->column;
    }
    return graph->columns > graph->rows ||
           tanner_fail_at(err, draft->label, 0, "this generator matrix has no parity columns");
}

/* Each other column is the sum of some message bits, which makes one check. */
static bool build_checks(tanner_draft *draft, const tanner_graph *by_column,
                         const uint32_t *message, tanner_error *err)
{
    tanner_entries entries = {1, 0, by_column->rows, .err = err};
    for (size_t column = 0; column < by_column->rows; column++) {
        const tanner_term *terms = by_column->terms + by_column->row_start[column];
        const size_t weight = tanner_graph_weight(by_column, column);
        if (weight == 1 && message[terms->column] == column)
            continue;
        for (size_t t = 0; t < weight; t++)
            tanner_entries_add(&entries, entries.rows, message[terms[t].column], 0);
        tanner_entries_add(&entries, entries.rows++, column, 0);
    }
    if (!draft->info.given) {
        draft->info_in_order = true;
        for (size_t bit = 0; bit < by_column->columns; bit++)
            tanner_column_set_add(&draft->info, message[bit], 1, err);
    }
    tanner_graph_free(&draft->graph);
    return tanner_graph_build(&draft->graph, &entries, draft->label) &&
           tanner_check_size(draft->graph.rows, draft->graph.columns,
                             tanner_graph_ones(&draft->graph), draft->label, 0, err);
}

bool tanner_draft_from_generator(tanner_draft *draft, tanner_error *err)
{
    tanner_graph by_column = {0};
    uint32_t *const message = tanner_alloc(draft->graph.rows, sizeof *message, err);
    const bool ok = message && tanner_graph_transpose(&by_column, &draft->graph, err) &&
                    find_message(draft, &by_column, message, err) &&
                    build_checks(draft, &by_column, message, err);
    tanner_graph_free(&by_column);
    tanner_free(message);
    return ok;
}
