/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A circulant is a polynomial modulo x^z + 1. What a column of circulants adds to the span of other
 * columns is a cyclic code, and any d consecutive bits of a cyclic code of dimension d are
 * independent. So one number for each column of circulants settles all its flags, and the Howell
 * form of a matrix of polynomials gives these numbers. Only the remainder that triangulation leaves
 * is brought into that form. */
#include "code/encode/circulant_rank.h"

#include "code/encode/triangle.h"
#include "code/matrix/gf2.h"

#include <string.h>

/* Words of one matrix: 256 MB. */
#define MOST_WORDS ((size_t)1 << 25)

/* Bit power * width + j of a row is that coefficient of entry j, so to rotate a row's bits by
 * `width` multiplies it by x. Rows that have become zero are dropped. */
typedef struct {
    size_t z, width, words, rows;
    uint64_t **row;  /* With one spare row behind the last. */
    uint64_t *twice; /* Room for a row's bits twice in succession. */
} ring_matrix;

typedef struct {
    const tanner_graph *graph;
    tanner_triangle triangle;
    tanner_pool pool;
    tanner_error *err;
    double most_work;
    bool too_large;
    uint64_t *values; /* z words for each column and one more, as in triangle.h. */
    uint32_t *listed; /* The flagged columns from the left, then the others from the right. */
    size_t flagged;
    uint32_t *moved; /* For each listed column, how many of its bits change sides. */
} rank_search;

/* `pivots` is about the number of entries of a row that will be eliminated. */
static bool init_matrix(rank_search *s, ring_matrix *m, size_t rows, size_t width, size_t pivots)
{
    const size_t z = s->graph->z, words = tanner_words(z * width);
    *m = (ring_matrix){.z = z, .width = width, .words = words, .rows = rows};
    s->too_large = (double)rows * (double)pivots * (double)z * (double)words > 4 * s->most_work ||
                   (uint64_t)(rows + 3) * words > MOST_WORDS;
    if (s->too_large)
        return false;
    uint64_t *const storage =
        tanner_pool_alloc(&s->pool, (rows + 3) * words + 2, sizeof *storage, s->err);
    m->row = tanner_pool_alloc(&s->pool, rows + 1, sizeof *m->row, s->err);
    if (s->pool.failed)
        return false;
    for (size_t i = 0; i <= rows; i++)
        m->row[i] = storage + i * words;
    m->twice = storage + (rows + 1) * words;
    return true;
}

/* One more than the degree of entry j, which is below `bound`; 0 for an entry that is zero. */
static size_t entry_length(const ring_matrix *m, const uint64_t *row, size_t j, size_t bound)
{
    while (bound && !tanner_bit(row, (bound - 1) * m->width + j))
        bound--;
    return bound;
}

/* Prepares add_multiple(). In a row that stands twice, each rotation is a run of bits. */
static void hold_twice(ring_matrix *m, const uint64_t *row)
{
    const size_t bits = m->z * m->width, shift = bits % 64;
    memcpy(m->twice, row, m->words * sizeof *row);
    memset(m->twice + m->words, 0, (m->words + 2) * sizeof *row);
    uint64_t *const second = m->twice + bits / 64;
    for (size_t w = 0; w < m->words; w++) {
        second[w] |= row[w] << shift;
        second[w + 1] = row[w] >> 1 >> (63 - shift);
    }
}

/* Adds x^power times the row that is held. */
static void add_multiple(const ring_matrix *m, uint64_t *restrict sum, size_t power)
{
    const size_t bits = m->z * m->width, first = bits - power * m->width, words = m->words;
    const uint64_t *restrict const from = m->twice + first / 64;
    const unsigned shift = first % 64;
    if (shift == 0)
        tanner_add_words(sum, from, words);
    else
        for (size_t w = 0; w < words; w++)
            sum[w] ^= from[w] >> shift | from[w + 1] << (64 - shift);
    sum[words - 1] &= UINT64_MAX >> (64 * words - bits);
}

/* Euclid's algorithm on entry j, by operations on whole rows. It leaves the greatest common divisor
 * in row 0 and zero in the other, and takes and returns the length of the entry of row 0. */
static size_t gather_divisor(ring_matrix *m, size_t j, size_t length, size_t other)
{
    uint64_t **const row = m->row;
    for (size_t rest = entry_length(m, row[other], j, m->z); rest;) {
        if (length && rest >= length) {
            hold_twice(m, row[0]);
            for (; rest >= length; rest = entry_length(m, row[other], j, rest))
                add_multiple(m, row[other], rest - length);
            continue;
        }
        uint64_t *const shorter_row = row[other];
        row[other] = row[0];
        row[0] = shorter_row;
        const size_t shorter = rest;
        rest = length;
        length = shorter;
    }
    return length;
}

static void drop_row(ring_matrix *m, size_t i)
{
    uint64_t *const dropped = m->row[i];
    m->row[i] = m->row[--m->rows];
    m->row[m->rows] = dropped;
}

static void drop_zero_rows(ring_matrix *m)
{
    for (size_t i = m->rows; i-- > 0;) {
        size_t w = 0;
        while (w < m->words && !m->row[i][w])
            w++;
        if (w == m->words)
            drop_row(m, i);
    }
}

/* Keeps of the rows' span the part in which entry j is zero, and returns the dimensions lost. */
static size_t eliminate_entry(ring_matrix *m, size_t j)
{
    size_t length = m->rows ? entry_length(m, m->row[0], j, m->z) : 0;
    for (size_t i = 1; i < m->rows; i++)
        length = gather_divisor(m, j, length, i);
    if (length == 0)
        return 0;

    /* Going on with x^z + 1 leaves in the spare row the multiples of row 0 that lack this entry.
     * The first step of that division is a plain multiple, since x^z + 1 is zero. */
    uint64_t *const spare = memset(m->row[m->rows], 0, m->words * sizeof **m->row);
    if (length > 1) {
        hold_twice(m, m->row[0]);
        add_multiple(m, spare, m->z + 1 - length);
        length = gather_divisor(m, j, length, m->rows);
    }
    m->rows++;
    drop_row(m, 0);
    drop_zero_rows(m);
    return m->z + 1 - length;
}

/* Moves up to 64 rows from `first` on between entry j of a matrix and z words of values. */
static void load_entry(const ring_matrix *m, size_t first, size_t j, uint64_t *value)
{
    memset(value, 0, m->z * sizeof *value);
    for (size_t i = first; i < tanner_min(first + 64, m->rows); i++)
        for (size_t power = 0; power < m->z; power++)
            value[power] |= (uint64_t)tanner_bit(m->row[i], power * m->width + j) << (i - first);
}

static void store_entry(ring_matrix *m, size_t first, size_t j, const uint64_t *value)
{
    for (size_t power = 0; power < m->z; power++)
        for (uint64_t set = value[power]; set; set &= set - 1)
            tanner_flip(m->row[first + __builtin_ctzll(set)], power * m->width + j);
}

/* Sets the inactive columns to entries of 64 rows, and the pivots' columns to what follows. */
static void propagate(rank_search *s, const ring_matrix *m, size_t first, size_t from)
{
    memset(s->values, 0, s->graph->columns * m->z * sizeof *s->values);
    for (size_t j = 0; j < s->triangle.inactives; j++)
        load_entry(m, first, from + j, s->values + s->triangle.inactive[j] * m->z);
    tanner_triangle_propagate(&s->triangle, s->graph, s->values);
}

/* Adds a row of H, times x^extra and the polynomials in the spare column, to the values. */
static void add_weighted_row(rank_search *s, size_t row, size_t extra)
{
    const tanner_graph *graph = s->graph;
    const size_t z = graph->z;
    const uint64_t *const weight = s->values + graph->columns * z;
    for (size_t t = graph->row_start[row]; t < graph->row_start[row + 1]; t++) {
        uint64_t *const value = s->values + graph->terms[t].column * z;
        const size_t shift = (graph->terms[t].shift + extra) % z;
        tanner_add_words(value + shift, weight, z - shift);
        tanner_add_words(value, weight + z - shift, shift);
    }
}

/* Sums the leftover rows, with entries of 64 rows as weights, and clears the pivots' columns. */
static void combine_rows(rank_search *s, const ring_matrix *m, size_t first, size_t from)
{
    const size_t z = m->z;
    uint64_t *const weight = s->values + s->graph->columns * z;
    memset(s->values, 0, s->graph->columns * z * sizeof *s->values);
    for (size_t i = 0; i < s->triangle.leftovers; i++) {
        load_entry(m, first, from + i, weight);
        add_weighted_row(s, s->triangle.leftover[i], 0);
    }
    for (size_t i = s->triangle.pivots; i-- > 0;) {
        const tanner_term term = s->graph->terms[s->triangle.pivot[i].term];
        memcpy(weight, s->values + term.column * z, z * sizeof *weight);
        add_weighted_row(s, s->triangle.pivot[i].row, z - term.shift);
    }
}

/* The remainder has a row for each leftover row, and its transpose one for each inactive column.
 * This eliminates either, beside an identity matrix, which ends as the sums that give zero. */
static bool find_null_space(rank_search *s, ring_matrix *m, bool transposed, size_t *rank)
{
    const tanner_triangle *triangle = &s->triangle;
    const size_t rows = transposed ? triangle->inactives : triangle->leftovers;
    const size_t entries = transposed ? triangle->leftovers : triangle->inactives;
    if (!init_matrix(s, m, rows, entries + rows, entries))
        return false;
    for (size_t i = 0; i < rows; i++)
        tanner_flip(m->row[i], entries + i);
    uint64_t *const sum = s->values + s->graph->columns * m->z;
    for (size_t first = 0; first < rows; first += 64) {
        (transposed ? propagate : combine_rows)(s, m, first, entries);
        for (size_t j = 0; j < entries; j++) {
            if (transposed)
                tanner_row_sum(s->graph, triangle->leftover[j], s->values, sum);
            store_entry(m, first, j, transposed ? sum : s->values + triangle->inactive[j] * m->z);
        }
    }
    *rank = 0;
    for (size_t j = 0; j < entries; j++)
        *rank += eliminate_entry(m, j);
    return true;
}

/* The null space of the transpose stands for the codewords within the flagged columns, and a column
 * is dependent where one of them begins. The other null space stands for the checks without flagged
 * columns, and a column is needed where one of them ends. */
static bool count_moved(rank_search *s, const ring_matrix *null_space, bool transposed)
{
    const size_t from = transposed ? 0 : s->flagged;
    const size_t count = transposed ? s->flagged : s->graph->columns - s->flagged;
    const size_t record = transposed ? s->triangle.leftovers : s->triangle.inactives;
    if (null_space->rows == 0 || count == 0)
        return true;
    ring_matrix m;
    if (!init_matrix(s, &m, null_space->rows, count, null_space->rows))
        return false;
    for (size_t first = 0; first < m.rows; first += 64) {
        (transposed ? propagate : combine_rows)(s, null_space, first, record);
        for (size_t j = 0; j < count; j++)
            store_entry(&m, first, j, s->values + s->listed[from + j] * m.z);
    }
    drop_zero_rows(&m);
    for (size_t j = 0; j < count && m.rows; j++)
        s->moved[from + j] = (uint32_t)eliminate_entry(&m, j);
    return true;
}

static bool search(rank_search *s, const uint8_t *flags)
{
    const size_t columns = s->graph->columns, z = s->graph->z;
    if (!tanner_triangulate(&s->triangle, s->graph, flags, &s->pool, s->err))
        return false;
    s->too_large = !tanner_triangle_check_size(&s->triangle, NULL);
    if (s->too_large || s->triangle.inactives + s->triangle.leftovers == 0)
        return !s->too_large;
    s->values = tanner_pool_alloc(&s->pool, (columns + 1) * z, sizeof *s->values, s->err);
    ring_matrix m;
    size_t rank = 0;
    return s->values && find_null_space(s, &m, false, &rank) && count_moved(s, &m, false) &&
           (rank == s->triangle.inactives * z ||
            (find_null_space(s, &m, true, &rank) && count_moved(s, &m, true)));
}

bool tanner_complete_circulants(const tanner_graph *graph, uint8_t *parity, double most_work,
                                bool *done, tanner_error *err)
{
    const size_t columns = graph->columns, z = graph->z;
    *done = false;
    for (size_t column = 0; column < columns; column++)
        if (memchr(parity + column * z, !parity[column * z], z))
            return true;

    rank_search s = {.graph = graph, .err = err, .most_work = most_work};
    uint8_t *const flags = tanner_pool_alloc(&s.pool, columns, 1, err);
    s.listed = tanner_pool_alloc(&s.pool, columns, sizeof *s.listed, err);
    s.moved = tanner_pool_alloc(&s.pool, columns, sizeof *s.moved, err);
    if (!s.pool.failed) {
        size_t last = columns;
        for (uint32_t column = 0; column < columns; column++) {
            flags[column] = parity[column * z];
            s.listed[flags[column] ? s.flagged++ : --last] = column;
        }
        *done = search(&s, flags);
    }
    for (size_t i = 0; *done && i < columns; i++) {
        uint8_t *const bits = parity + s.listed[i] * z;
        memset(i < s.flagged ? bits : bits + z - s.moved[i], i >= s.flagged, s.moved[i]);
    }
    tanner_pool_free(&s.pool);
    return *done || s.too_large;
}
