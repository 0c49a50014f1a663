/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "code/encode/parity.h"

#include "base/error.h"
#include "code/encode/circulant_rank.h"
#include "code/encode/triangle.h"
#include "code/matrix/gf2.h"
#include "code/matrix/matrix.h"

#include <string.h>

/* Words of a table with a vector for each column: 512 MB. */
#define LARGEST_TABLE ((size_t)1 << 26)

/* Operations on words that take about a tenth of a second, and about a minute. */
#define QUICK_WORK 2e8
#define LONG_WORK 1e11

/* A dense remainder of this many bits is solved in about half a second. */
#define QUICK_REMAINDER 4096

typedef struct {
    const tanner_graph *plain;
    uint8_t *parity;
    tanner_pool pool;
    tanner_triangle triangle;
    tanner_basis basis;  /* Spans the remainder's columns, and records the inactive columns. */
    uint64_t *values;    /* A word for each column. */
    uint64_t *weights;   /* A word for each leftover row. */
    uint64_t *vector;    /* Room for one vector of the basis. */
    uint64_t *relations; /* Sets of inactive columns whose sum is zero in the remainder. */
    size_t relation_count;
    uint32_t *listed; /* Room for a list of columns. */
} parity_search;

static uint64_t *alloc_table(size_t columns, size_t words, tanner_error *err)
{
    if (words && columns > LARGEST_TABLE / words) {
        tanner_error_set(err, TANNER_ERROR_VALUE,
                         "finding the rank would take more than 512 MB; use a shorter code, or one "
                         "whose last columns are independent");
        return NULL;
    }
    return tanner_alloc(columns * words, sizeof(uint64_t), err);
}

static void add_row(const tanner_graph *plain, size_t row, uint64_t cases, uint64_t *values)
{
    for (size_t t = plain->row_start[row]; t < plain->row_start[row + 1]; t++)
        values[plain->terms[t].column] ^= cases;
}

/* The dimensions of the leftover rows that the basis does not span. */
static size_t missing(const parity_search *m)
{
    return m->triangle.leftovers - m->basis.rank;
}

/* Makes a table of what each given column holds in the leftover rows, once the pivot columns have
 * been eliminated from those rows. The table keeps only the missing dimensions. */
static uint64_t *remainder_columns(const parity_search *m, const uint32_t *columns, size_t count,
                                   tanner_error *err)
{
    const tanner_triangle *triangle = &m->triangle;
    const size_t width = tanner_words(missing(m));
    uint64_t *table = alloc_table(count, width, err);
    for (size_t w = 0; table && w < width; w++) {
        memset(m->values, 0, m->plain->columns * sizeof *m->values);
        tanner_basis_orthogonals(&m->basis, triangle->leftovers, w, m->weights);
        for (size_t i = 0; i < triangle->leftovers; i++)
            add_row(m->plain, triangle->leftover[i], m->weights[i], m->values);
        for (size_t i = triangle->pivots; i-- > 0;) {
            const tanner_pivot pivot = triangle->pivot[i];
            add_row(m->plain, pivot.row, m->values[m->plain->terms[pivot.term].column], m->values);
        }
        for (size_t i = 0; i < count; i++)
            table[i * width + w] = m->values[columns[i]];
    }
    return table;
}

static bool find_relations(parity_search *m, tanner_error *err)
{
    const size_t count = m->triangle.inactives, width = m->basis.width;
    const size_t record = tanner_words(count);
    uint64_t *table = remainder_columns(m, m->triangle.inactive, count, err);
    if (!table)
        return false;
    for (size_t j = 0; j < count; j++) {
        memcpy(m->vector, table + j * width, width * sizeof *table);
        memset(m->vector + width, 0, record * sizeof *table);
        tanner_flip(m->vector + width, j);
        if (!tanner_basis_extend(&m->basis, m->vector))
            memcpy(m->relations + m->relation_count++ * record, m->vector + width,
                   record * sizeof *table);
    }
    tanner_free(table);
    return true;
}

/* Toggles the flag of each listed column whose vector is independent of those before it. */
static bool toggle_independent(parity_search *m, size_t count, uint64_t *table, size_t bits,
                               tanner_error *err)
{
    tanner_basis basis;
    const bool ok = tanner_basis_init(&basis, bits, 0, &m->pool, err);
    for (size_t i = 0; ok && i < count && basis.rank < bits; i++)
        m->parity[m->listed[i]] ^= tanner_basis_extend(&basis, table + i * basis.width);
    return ok;
}

/* The relations stand for the codewords within the flagged columns. A column depends on those to
 * its right exactly if such a codeword begins there. */
static bool drop_dependent(parity_search *m, const uint8_t *flagged, tanner_error *err)
{
    const tanner_triangle *triangle = &m->triangle;
    const size_t record = tanner_words(triangle->inactives);
    size_t count = 0;
    for (uint32_t column = 0; column < m->plain->columns; column++)
        if (flagged[column])
            m->listed[count++] = column;

    const size_t width = tanner_words(m->relation_count);
    uint64_t *table = alloc_table(count, width, err);
    for (size_t w = 0; table && w < width; w++) {
        memset(m->values, 0, m->plain->columns * sizeof *m->values);
        for (size_t r = 64 * w; r < tanner_min(64 * w + 64, m->relation_count); r++)
            for (size_t j = 0; j < triangle->inactives; j++)
                m->values[triangle->inactive[j]] |=
                    (uint64_t)tanner_bit(m->relations + r * record, j) << r % 64;
        tanner_triangle_propagate(triangle, m->plain, m->values);
        for (size_t i = 0; i < count; i++)
            table[i * width + w] = m->values[m->listed[i]];
    }
    const bool ok = table && toggle_independent(m, count, table, m->relation_count, err);
    tanner_free(table);
    return ok;
}

static bool add_needed(parity_search *m, const uint8_t *flagged, tanner_error *err)
{
    size_t count = 0;
    for (uint32_t column = m->plain->columns; column-- > 0;)
        if (!flagged[column])
            m->listed[count++] = column;
    uint64_t *table = remainder_columns(m, m->listed, count, err);
    const bool ok = table && toggle_independent(m, count, table, missing(m), err);
    tanner_free(table);
    return ok;
}

static bool make_basis(const tanner_graph *plain, uint8_t *parity, tanner_error *err)
{
    parity_search m = {.plain = plain, .parity = parity};
    const tanner_triangle *triangle = &m.triangle;
    tanner_pool *const pool = &m.pool;
    uint8_t *const flagged = tanner_pool_alloc(pool, plain->columns, 1, err);
    bool ok = tanner_triangulate(&m.triangle, plain, parity, pool, err) &&
              tanner_triangle_check_size(triangle, err) &&
              tanner_basis_init(&m.basis, triangle->leftovers, triangle->inactives, pool, err);
    if (ok) {
        memcpy(flagged, parity, plain->columns);
        m.values = tanner_pool_alloc(pool, plain->columns, sizeof *m.values, err);
        m.weights = tanner_pool_alloc(pool, triangle->leftovers, sizeof *m.weights, err);
        m.listed = tanner_pool_alloc(pool, plain->columns, sizeof *m.listed, err);
        m.vector = tanner_pool_alloc(pool, m.basis.words, sizeof *m.vector, err);
        m.relations = alloc_table(triangle->inactives, tanner_words(triangle->inactives), err);
        ok = tanner_pool_adopt(pool, m.relations, err) && find_relations(&m, err) &&
             (m.relation_count == 0 || drop_dependent(&m, flagged, err)) &&
             (missing(&m) == 0 || add_needed(&m, flagged, err));
    }
    tanner_pool_free(pool);
    return ok;
}

/* DVB's staircase is a basis as it stands. */
static bool is_staircase(const tanner_graph *graph, const uint8_t *parity)
{
    const size_t first = (size_t)graph->interleaved_from * graph->z;
    return !memchr(parity, 1, first) && !memchr(parity + first, 0, (size_t)graph->rows * graph->z);
}

/* Very large circulants are slow as polynomials, and their plain matrix may be nearly triangular.
 */
static bool complete_expanded(const tanner_graph *graph, const tanner_graph *plain, uint8_t *parity,
                              tanner_error *err)
{
    tanner_pool pool = {0};
    tanner_triangle triangle;
    const bool ok = tanner_triangulate(&triangle, plain, parity, &pool, err);
    tanner_pool_free(&pool);
    bool done = false;
    return ok &&
           (triangle.inactives <= QUICK_REMAINDER || tanner_graph_is_parity_interleaved(graph) ||
            tanner_complete_circulants(graph, parity, LONG_WORK, &done, err)) &&
           (done || make_basis(plain, parity, err));
}

bool tanner_complete_parity(const tanner_graph *graph, uint8_t *parity, tanner_error *err)
{
    if (graph->z == 1)
        return make_basis(graph, parity, err);
    bool done = false;
    if (tanner_graph_is_parity_interleaved(graph))
        done = is_staircase(graph, parity);
    else if (!tanner_complete_circulants(graph, parity, QUICK_WORK, &done, err))
        return false;
    tanner_graph plain = {0};
    const bool ok = done || (tanner_graph_expand(&plain, graph, err) &&
                             complete_expanded(graph, &plain, parity, err));
    tanner_graph_free(&plain);
    return ok;
}

bool tanner_choose_parity(const tanner_graph *graph, uint8_t *parity, tanner_error *err)
{
    /* The guess is the last non-empty columns, as many as there are non-empty rows. */
    const size_t z = graph->z;
    size_t wanted = 0;
    for (size_t row = 0; row < graph->rows; row++)
        wanted += tanner_graph_weight(graph, row) > 0;
    for (size_t t = 0; t < graph->row_start[graph->rows]; t++)
        parity[graph->terms[t].column * z] = 1;
    for (size_t column = graph->columns; column-- > 0;) {
        const bool taken = wanted && parity[column * z];
        memset(parity + column * z, taken, z);
        wanted -= taken;
    }
    return tanner_complete_parity(graph, parity, err);
}
