/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "code/encode/solver.h"

#include "code/matrix/gf2.h"
#include "code/matrix/matrix.h"

#include <string.h>

/* Word operations that an inverse of circulants may take; some seconds. */
#define MOST_WORK 4e9

/* Fills in the remainder beside an identity matrix. */
static bool fill(tanner_solver *solver, const tanner_graph *graph, tanner_error *err)
{
    const tanner_triangle *triangle = &solver->triangle;
    const size_t z = solver->z, width = tanner_words(triangle->inactives);
    uint64_t *values = tanner_alloc((graph->columns + 1) * z, sizeof *values, err);
    if (!values)
        return false;
    uint64_t *sum = values + graph->columns * z;
    for (size_t w = 0; w < width; w++) {
        for (size_t j = 0; j < triangle->inactives; j++)
            values[triangle->inactive[j] * z] = (uint64_t)(j / 64 == w) << j % 64;
        tanner_triangle_propagate(triangle, graph, values);
        for (size_t i = 0; i < triangle->leftovers; i++) {
            tanner_row_sum(graph, triangle->leftover[i], values, sum);
            for (size_t power = 0; power < z; power++)
                solver->row[i][power * solver->words + w] = sum[power];
        }
    }
    for (size_t i = 0; i < triangle->leftovers; i++)
        tanner_flip(solver->row[i] + width, i);
    tanner_free(values);
    return true;
}

/* One more than the degree of entry j, which is below `bound`; 0 for an entry that is zero. */
static size_t length_of(const tanner_solver *solver, const uint64_t *row, size_t j, size_t bound)
{
    while (bound && !tanner_bit(row + (bound - 1) * solver->words, j))
        bound--;
    return bound;
}

/* sum += x^power * row, where the entries of `row` before j are zero. */
static void add_shifted(const tanner_solver *solver, uint64_t *sum, const uint64_t *row,
                        size_t power, size_t j)
{
    const size_t all = solver->z * solver->words, moved = power * solver->words, skipped = j / 64;
    tanner_add_words(sum + moved + skipped, row + skipped, all - moved - skipped);
    tanner_add_words(sum, row + all - moved, moved);
}

/* Leaves in entry j of `row` its remainder by that of `divisor`, and returns its length. */
static size_t divide(const tanner_solver *solver, uint64_t *row, size_t length,
                     const uint64_t *divisor, size_t divisor_length, size_t j)
{
    while ((length = length_of(solver, row, j, length)) >= divisor_length)
        add_shifted(solver, row, divisor, length - divisor_length, j);
    return length;
}

/* Euclid's algorithm on entry j, by operations on whole rows: leaves the greatest common divisor
 * in row j and zero in the other. Takes and returns the length of the entry of row j. */
static size_t euclid(tanner_solver *solver, size_t j, size_t length, size_t other)
{
    uint64_t **row = solver->row;
    size_t rest = length_of(solver, row[other], j, solver->z);
    while (rest && (!length || (rest = divide(solver, row[other], rest, row[j], length, j)))) {
        uint64_t *const lower = row[other];
        row[other] = row[j];
        row[j] = lower;
        const size_t shorter = rest;
        rest = length;
        length = shorter;
    }
    return length;
}

/* Gauss-Jordan elimination. Tells whether the columns were independent. */
static bool eliminate(tanner_solver *solver)
{
    const size_t z = solver->z, spare = solver->triangle.leftovers;
    uint64_t **row = solver->row;
    for (size_t j = 0; j < solver->triangle.inactives; j++) {
        size_t length = length_of(solver, row[j], j, z);
        for (size_t i = j + 1; i < spare; i++)
            length = euclid(solver, j, length, i);
        if (length > 1) {
            /* The entry is inverted by going on with x^z + 1, of which this is the first step.
             * The spare row ends as (x^z + 1) times a row, so zero again. */
            add_shifted(solver, row[spare], row[j], z + 1 - length, j);
            length = euclid(solver, j, length, spare);
        }
        if (length != 1)
            return false;
        for (size_t i = 0; i < j; i++)
            divide(solver, row[i], z, row[j], 1, j);
    }
    return true;
}

static bool invert(tanner_solver *solver, const tanner_graph *graph, tanner_error *err)
{
    const tanner_triangle *triangle = &solver->triangle;
    const size_t z = solver->z, rows = triangle->leftovers;
    solver->words = tanner_words(triangle->inactives) + tanner_words(rows);
    if (z == 1 && !tanner_triangle_check_size(triangle, err))
        return false;
    const double side = (double)(rows * z);
    if (triangle->inactives > rows || (z > 1 && side * side * (double)solver->words > MOST_WORK))
        return true;

    uint64_t *storage =
        tanner_pool_alloc(&solver->pool, (rows + 1) * z, solver->words * sizeof *storage, err);
    solver->row = tanner_pool_alloc(&solver->pool, rows + 1, sizeof *solver->row, err);
    if (solver->pool.failed)
        return false;
    for (size_t i = 0; i <= rows; i++)
        solver->row[i] = storage + i * z * solver->words;
    if (!fill(solver, graph, err))
        return false;
    solver->solved = eliminate(solver);
    return true;
}

/* Gives each column of the graph its flag, and tells whether these suit the solver. */
static bool flag_circulants(const tanner_graph *graph, const uint8_t *parity, uint8_t *unknown)
{
    const size_t z = graph->z;
    size_t count = 0;
    for (size_t column = 0; column < graph->columns; column++) {
        unknown[column] = parity[column * z];
        count += unknown[column];
        if (memchr(parity + column * z, !unknown[column], z) ||
            (column >= graph->interleaved_from && !unknown[column]))
            return false;
    }
    return z == 1 || count == graph->rows;
}

bool tanner_solver_init(tanner_solver *solver, const tanner_graph *graph, const uint8_t *parity,
                        tanner_error *err)
{
    *solver = (tanner_solver){.z = graph->z};
    uint8_t *unknown = tanner_alloc(graph->columns, 1, err);
    bool ok = unknown;
    if (ok && flag_circulants(graph, parity, unknown)) {
        solver->solved = tanner_graph_is_parity_interleaved(graph);
        ok = solver->solved ||
             (tanner_triangulate(&solver->triangle, graph, unknown, &solver->pool, err) &&
              invert(solver, graph, err));
    }
    tanner_free(unknown);
    return ok;
}

bool tanner_solver_takes(const tanner_solver *solver, size_t inactive, size_t leftover,
                         size_t shift)
{
    const uint64_t *coefficient = solver->row[inactive] + shift * solver->words;
    return tanner_bit(coefficient + tanner_words(solver->triangle.inactives), leftover);
}
