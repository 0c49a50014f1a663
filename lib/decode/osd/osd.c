/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The generator matrix is always systematic: each row has a *pivot*, a column in which it alone has
 * a 1. A pass therefore only exchanges the pivots that it does not want. */
#include "decode/osd/osd.h"

#include "code/matrix/gf2.h"

#include <math.h>
#include <string.h>

#define NO_ROW UINT32_MAX

/* The work is bounded by making w flips only among the reach[w] least reliable pivots. */
#define MOST_REACH 256
static const size_t reach[TANNER_OSD_LARGEST_ORDER + 1] = {0, SIZE_MAX, MOST_REACH, 128, 72};

typedef float byte_costs[256];

struct tanner_osd {
    size_t columns, words, dimension, order;
    double log_enough;
    uint64_t *rows;
    uint32_t *pivot_of_row, *row_of_column;

    /* Of a frame. A *pattern* marks the columns in which a codeword overrules what was received. */
    float *magnitudes;
    byte_costs *costs; /* The distance of each value of each byte of a pattern. */
    uint64_t *received, *best;
    float best_distance;
    size_t known_pivots;
    bool ambiguous, tested;
    tanner_chances chances;

    /* Of a pass. */
    uint16_t *keys;
    uint32_t *ranking, *rank_of_column, *scratch;
    uint32_t *flips; /* The rows, with the least reliable pivot first. */
    float *flip_costs;
    uint64_t *others; /* The columns that are not pivots. */

    uint64_t *patterns; /* After each number of flips. */
    /* A *head* has the 64 most reliable of those columns in one word. Nearly every candidate loses
     * by its head alone. */
    uint64_t *head_columns, heads[MOST_REACH];
    byte_costs head_costs[8];
};

static uint64_t *row_at(const tanner_osd *o, size_t row)
{
    return o->rows + row * o->words;
}

/* Fills the rows from the null space. The columns that lead no vector of the basis are pivots. */
static void find_generator(tanner_osd *o, const tanner_basis *basis, uint64_t *weights)
{
    for (size_t first = 0; first < o->dimension; first += 64) {
        tanner_basis_orthogonals(basis, o->columns, first / 64, weights);
        for (size_t column = 0; column < o->columns; column++)
            for (uint64_t set = weights[column]; set; set &= set - 1)
                tanner_flip(row_at(o, first + (size_t)__builtin_ctzll(set)), column);
    }
    for (uint32_t column = 0, row = 0; column < o->columns; column++) {
        o->row_of_column[column] = basis->owner[column] ? NO_ROW : row;
        if (!basis->owner[column])
            o->pivot_of_row[row++] = column;
    }
}

static void allocate(tanner_osd *o, tanner_pool *pool, tanner_error *err)
{
    const size_t row_bytes = o->words * sizeof(uint64_t), padded = 64 * o->words;
    o->rows = tanner_pool_alloc(pool, o->dimension, row_bytes, err);
    o->received = tanner_pool_alloc(pool, 1, row_bytes, err);
    o->best = tanner_pool_alloc(pool, 1, row_bytes, err);
    o->others = tanner_pool_alloc(pool, 1, row_bytes, err);
    o->head_columns = tanner_pool_alloc(pool, 1, row_bytes, err);
    o->patterns = tanner_pool_alloc(pool, o->order + 1, row_bytes, err);

    o->costs = tanner_pool_alloc(pool, row_bytes, sizeof *o->costs, err);
    o->magnitudes = tanner_pool_alloc(pool, padded, sizeof(float), err);
    o->flip_costs = tanner_pool_alloc(pool, padded, sizeof(float), err);
    o->keys = tanner_pool_alloc(pool, padded, sizeof *o->keys, err);
    uint32_t **const lists[] = {&o->pivot_of_row,   &o->row_of_column, &o->ranking,
                                &o->rank_of_column, &o->scratch,       &o->flips};
    for (size_t i = 0; i < sizeof lists / sizeof *lists; i++)
        *lists[i] = tanner_pool_alloc(pool, padded, sizeof(uint32_t), err);
}

tanner_osd *tanner_osd_create(const uint64_t *checks, size_t rows, size_t columns, size_t order,
                              double log_enough, tanner_pool *pool, tanner_error *err)
{
    tanner_pool passing = {0};
    tanner_basis basis;
    const size_t words = tanner_words(columns);
    tanner_osd *const o = tanner_pool_alloc(pool, 1, sizeof *o, err);
    uint64_t *const vector = tanner_pool_alloc(&passing, columns, sizeof *vector, err);
    bool made = o && tanner_basis_init(&basis, columns, 0, &passing, err);
    if (made) {
        for (size_t row = 0; row < rows; row++)
            tanner_basis_extend(&basis, memcpy(vector, checks + row * words, words * 8));
        o->columns = columns;
        o->words = words;
        o->dimension = columns - basis.rank;
        o->order = order;
        o->log_enough = log_enough;
        allocate(o, pool, err);
        made = !pool->failed;
    }
    if (made)
        find_generator(o, &basis, vector);
    tanner_pool_free(&passing);
    return made ? o : NULL;
}

/* Ranks the columns by falling magnitude, with a radix sort on a float's exponent and the first
 * bits of its mantissa. */
static void rank_columns(tanner_osd *o, const float *llrs)
{
    enum { DIGIT = 7, DIGITS = 1 << DIGIT };
    uint32_t low[DIGITS + 1] = {0}, high[DIGITS + 1] = {0};
    for (size_t column = 0; column < o->columns; column++) {
        uint32_t bits;
        memcpy(&bits, isinf(o->magnitudes[column]) ? &o->magnitudes[column] : &llrs[column], 4);
        const uint16_t key = o->keys[column] = (uint16_t)(~bits << 1 >> (32 - 2 * DIGIT));
        low[key % DIGITS + 1]++;
        high[key / DIGITS + 1]++;
    }
    for (size_t digit = 1; digit < DIGITS; digit++) {
        low[digit] += low[digit - 1];
        high[digit] += high[digit - 1];
    }
    for (uint32_t column = 0; column < o->columns; column++)
        o->scratch[low[o->keys[column] % DIGITS]++] = column;
    for (size_t i = 0; i < o->columns; i++) {
        const uint32_t column = o->scratch[i], rank = high[o->keys[column] / DIGITS]++;
        o->ranking[rank] = column;
        o->rank_of_column[column] = rank;
    }
}

/* Makes a column a pivot in place of the least reliable one that it can replace, unless it depends
 * on more reliable pivots alone. */
static void exchange(tanner_osd *o, uint32_t column)
{
    const size_t words = o->words;
    const uint64_t *const entries = o->rows + column / 64;
    uint32_t *const meeting = o->scratch;
    size_t count = 0;
    for (size_t row = 0, rows = o->dimension; row < rows; row++) {
        meeting[count] = (uint32_t)row;
        count += entries[row * words] >> column % 64 & 1;
    }
    uint32_t last = 0;
    for (size_t i = 0; i < count; i++) {
        const uint32_t rank = o->rank_of_column[o->pivot_of_row[meeting[i]]];
        last = rank > last ? rank : last;
    }
    if (last <= o->rank_of_column[column])
        return;
    const uint32_t old = o->ranking[last], chosen = o->row_of_column[old];
    for (size_t i = 0; i < count; i++)
        if (meeting[i] != chosen)
            tanner_add_words(row_at(o, meeting[i]), row_at(o, chosen), words);
    o->row_of_column[old] = NO_ROW;
    o->row_of_column[column] = chosen;
    o->pivot_of_row[chosen] = column;
}

static void choose_pivots(tanner_osd *o)
{
    memset(o->others, 0xFF, o->words * sizeof *o->others);
    for (size_t rank = 0, left = o->dimension; left > 0; rank++) {
        const uint32_t column = o->ranking[rank];
        if (o->row_of_column[column] == NO_ROW)
            exchange(o, column);
        if (o->row_of_column[column] != NO_ROW) {
            o->flips[--left] = o->row_of_column[column];
            tanner_flip(o->others, column);
        }
    }
}

static inline float word_cost(byte_costs *costs, uint64_t word)
{
    return ((costs[0][word & 255] + costs[1][word >> 8 & 255]) +
            (costs[2][word >> 16 & 255] + costs[3][word >> 24 & 255])) +
           ((costs[4][word >> 32 & 255] + costs[5][word >> 40 & 255]) +
            (costs[6][word >> 48 & 255] + costs[7][word >> 56]));
}

/* Weighs the sum of two patterns, whose pivots cost `distance`.  */
static void consider(tanner_osd *o, const uint64_t *a, const uint64_t *b, float distance)
{
    for (size_t w = 0; w < o->words && distance < o->best_distance; w++)
        distance += word_cost(o->costs + 8 * w, (a[w] ^ b[w]) & o->others[w]);
    if (!(distance < o->best_distance))
        return;
    for (size_t w = 0; w < o->words; w++)
        o->best[w] = a[w] ^ b[w];
    o->best_distance = distance;
    o->tested = false;
}

static void tabulate_costs(float *restrict costs, const float *restrict magnitudes)
{
    float low[16] = {0}, high[16] = {0};
    for (size_t bit = 0, done = 1; bit < 4; bit++, done *= 2) {
        for (size_t i = 0; i < done; i++) {
            low[done + i] = low[i] + magnitudes[bit];
            high[done + i] = high[i] + magnitudes[bit + 4];
        }
    }
    for (size_t upper = 0; upper < 16; upper++)
        for (size_t lower = 0; lower < 16; lower++)
            costs[16 * upper + lower] = high[upper] + low[lower];
}

/* Gathers the heads of the first pattern, which it returns, and of the first `count` flips. */
static uint64_t gather_heads(tanner_osd *o, size_t count)
{
    memset(o->head_columns, 0, o->words * sizeof *o->head_columns);
    for (size_t rank = 0, found = 0; rank < o->columns && found < 64; rank++) {
        const size_t column = o->ranking[rank];
        const uint64_t wanted = tanner_bit(o->others, column);
        o->head_columns[column / 64] |= wanted << column % 64;
        found += wanted;
    }
    float magnitudes[64] = {0};
    uint64_t first = 0, entries[MOST_REACH];
    uint64_t *restrict const heads = memset(o->heads, 0, count * sizeof *o->heads);
    for (size_t w = 0, bit = 0; w < o->words; w++) {
        for (size_t i = 0; i < count; i++)
            entries[i] = row_at(o, o->flips[i])[w];
        for (uint64_t set = o->head_columns[w]; set; set &= set - 1, bit++) {
            const size_t shift = (size_t)__builtin_ctzll(set);
            for (size_t i = 0; i < count; i++)
                heads[i] |= (entries[i] >> shift & 1) << bit;
            first |= (o->patterns[w] >> shift & 1) << bit;
            magnitudes[bit] = o->magnitudes[64 * w + shift];
        }
    }
    for (size_t byte = 0; byte < 8; byte++)
        tabulate_costs(o->head_costs[byte], magnitudes + 8 * byte);
    return first;
}

/* Tries every way to add `left` of the first `end` flips to a pattern. */
static void try_flips(tanner_osd *o, uint64_t *pattern, uint64_t head, float distance, size_t left,
                      size_t end)
{
    const uint64_t *const heads = o->heads;
    const float *const costs = o->flip_costs;
    if (left == 1) {
        for (size_t i = 0; i < end; i++)
            if (distance + costs[i] + word_cost(o->head_costs, head ^ heads[i]) < o->best_distance)
                consider(o, pattern, row_at(o, o->flips[i]), distance + costs[i]);
        return;
    }
    uint64_t *const next = pattern + o->words;
    for (size_t i = left - 1; i < end; i++) {
        const uint64_t *const row = row_at(o, o->flips[i]);
        for (size_t w = 0; w < o->words; w++)
            next[w] = pattern[w] ^ row[w];
        try_flips(o, next, head ^ heads[i], distance + costs[i], left - 1, i);
    }
}

static void search(tanner_osd *o, const float *llrs)
{
    rank_columns(o, llrs);
    choose_pivots(o);
    uint64_t *const codeword = memset(o->patterns, 0, o->words * sizeof *o->patterns);
    float distance = 0;
    o->known_pivots = 0;
    for (size_t i = 0; i < o->dimension; i++) {
        const size_t column = o->pivot_of_row[o->flips[i]];
        const float magnitude = o->magnitudes[column];
        const bool received = tanner_bit(o->received, column);
        const bool one = isinf(magnitude) ? received : llrs[column] > 0;
        if (one)
            tanner_add_words(codeword, row_at(o, o->flips[i]), o->words);
        distance += one == received ? 0 : magnitude;
        o->flip_costs[i] = one == received ? magnitude : -magnitude;
        o->known_pivots += isinf(magnitude) != 0;
    }
    consider(o, codeword, o->received, distance);
    tanner_add_words(o->patterns, o->received, o->words);
    const size_t unknown = o->dimension - o->known_pivots;
    for (size_t i = 0; o->order > 0 && i < unknown; i++)
        consider(o, o->patterns, row_at(o, o->flips[i]), distance + o->flip_costs[i]);
    const size_t order = tanner_min(o->order, TANNER_OSD_LARGEST_ORDER);
    uint64_t head = 0;
    for (size_t flips = 2; flips <= order && tanner_osd_chances(o).any >= o->log_enough; flips++) {
        head = flips == 2 ? gather_heads(o, tanner_min(MOST_REACH, unknown)) : head;
        try_flips(o, o->patterns, head, distance, flips, tanner_min(reach[flips], unknown));
    }
}

void tanner_osd_begin(tanner_osd *o, const float *llrs)
{
    memset(o->received, 0, o->words * sizeof *o->received);
    for (size_t column = 0; column < o->columns; column++) {
        o->magnitudes[column] = fabsf(llrs[column]);
        o->received[column / 64] |= (uint64_t)(llrs[column] > 0) << column % 64;
    }
    for (size_t byte = 0; 8 * byte < o->columns; byte++)
        tabulate_costs(o->costs[byte], o->magnitudes + 8 * byte);
    memcpy(o->best, o->received, o->words * sizeof *o->best);
    o->best_distance = INFINITY;
    o->ambiguous = false;
    search(o, llrs);
    o->ambiguous = o->dimension > 0 && o->flip_costs[0] == 0;
}

void tanner_osd_retry(tanner_osd *o, const float *posteriors)
{
    search(o, posteriors);
}

tanner_chances tanner_osd_chances(tanner_osd *o)
{
    if (o->ambiguous || isinf(o->best_distance))
        return (tanner_chances){INFINITY, INFINITY};
    if (!o->tested) {
        const double codewords = (double)(o->dimension - o->known_pivots) * log(2);
        const tanner_chances each =
            tanner_chances_within(o->magnitudes, o->columns, o->best_distance);
        o->chances = (tanner_chances){codewords + each.any, codewords + each.gaussian};
    }
    o->tested = true;
    return o->chances;
}

void tanner_osd_word(const tanner_osd *o, uint8_t *word)
{
    for (size_t column = 0; column < o->columns; column++)
        word[column] = tanner_bit(o->best, column) != tanner_bit(o->received, column);
}
