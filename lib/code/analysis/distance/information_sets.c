/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "code/analysis/distance/information_sets.h"

#include "code/code.h"
#include "code/matrix/gf2.h"

#include <string.h>

/* Up to this dimension all codewords are weighed. */
#define ENUMERATED 20
/* Pairs of rows are made within two groups of at most this many. */
#define LARGEST_GROUP 256
#define WIDEST_WINDOW 16
/* A sum is tried with this many earlier ones that agree with it in the window. */
#define TRIES 3
#define NO_ROW UINT16_MAX
#define DEGREES 16

/* The sum of one or two rows. `earlier` is 1 + the last sum with the same window, or 0. */
typedef struct {
    uint16_t a, b;
    uint32_t earlier;
} row_sum;

/* A systematic generator matrix, without its identity. A last row of zeros stands for NO_ROW. */
typedef struct {
    tanner_word_search *search;
    tanner_pool pool;
    size_t rows, width, words;
    uint64_t *matrix, *sent;
    uint32_t *pivots, *others; /* The columns of H for the rows, and for the bits of a row. */
    tanner_lifted_node *nodes, *ones; /* The node of each column of H, and room for a word. */
    uint8_t *degrees;                 /* Of each column, up to a limit. */

    uint16_t *order, *windows;
    uint32_t *latest;
    row_sum *sums;
    size_t sum_count;
} generator;

static uint64_t *row_at(const generator *g, size_t row)
{
    return g->matrix + tanner_min(row, g->rows) * g->words;
}

static bool is_sent(const generator *g, size_t column)
{
    return g->search->graph->sent[g->nodes[column].block];
}

/* Turns a random word into a number below `count`. */
static size_t scale_draw(uint32_t draw, size_t count)
{
    return (size_t)((uint64_t)draw * count >> 32);
}

static size_t count_ones(uint64_t word)
{
    word -= word >> 1 & UINT64_C(0x5555555555555555);
    word = (word & UINT64_C(0x3333333333333333)) + (word >> 2 & UINT64_C(0x3333333333333333));
    return ((word + (word >> 4)) & UINT64_C(0x0F0F0F0F0F0F0F0F)) * UINT64_C(0x0101010101010101) >>
           56;
}

static size_t list_others(const generator *g, size_t w, uint64_t set, size_t count)
{
    for (; set; set &= set - 1)
        g->ones[count++] = g->nodes[g->others[64 * w + (size_t)__builtin_ctzll(set)]];
    return count;
}

/* Offers the sum of four rows, if its weight is low. */
static void weigh(generator *g, const uint16_t rows[4])
{
    const uint64_t *const a = row_at(g, rows[0]), *const b = row_at(g, rows[1]);
    const uint64_t *const c = row_at(g, rows[2]), *const d = row_at(g, rows[3]);
    size_t weight = 0, w = 0, count = 0;
    for (const size_t ceiling = g->search->ceiling; w < g->words && weight <= ceiling; w++)
        weight += count_ones((a[w] ^ b[w] ^ c[w] ^ d[w]) & g->sent[w]);
    g->search->spent += 12 + 2 * w;
    if (weight > g->search->ceiling)
        return;
    for (size_t i = 0; i < 4; i++) {
        if (rows[i] != NO_ROW) {
            g->ones[count++] = g->nodes[g->pivots[rows[i]]];
            weight += g->degrees[g->pivots[rows[i]]] > 0;
        }
    }
    if (weight > g->search->ceiling)
        return;
    for (w = 0; w < g->words; w++)
        count = list_others(g, w, a[w] ^ b[w] ^ c[w] ^ d[w], count);
    tanner_search_offer(g->search, g->ones, count);
}

/* Goes through all messages in the order of a Gray code. */
static bool enumerate(generator *g)
{
    uint64_t *const sum = row_at(g, NO_ROW);
    size_t pivot_weight = 0;
    g->search->until = UINT64_MAX;
    for (uint32_t step = 1; step >> g->rows == 0 && tanner_search_goes_on(g->search); step++) {
        const uint32_t message = step ^ step >> 1, row = (uint32_t)__builtin_ctz(step);
        if (is_sent(g, g->pivots[row]))
            pivot_weight = message >> row & 1 ? pivot_weight + 1 : pivot_weight - 1;
        tanner_add_words(sum, row_at(g, row), g->words);
        size_t weight = pivot_weight, count = 0;
        for (size_t w = 0; w < g->words && weight <= g->search->ceiling; w++)
            weight += count_ones(sum[w] & g->sent[w]);
        g->search->spent += 8 + g->words;
        if (weight > g->search->ceiling)
            continue;
        for (uint32_t set = message; set; set &= set - 1)
            g->ones[count++] = g->nodes[g->pivots[__builtin_ctz(set)]];
        for (size_t w = 0; w < g->words; w++)
            count = list_others(g, w, sum[w], count);
        tanner_search_offer(g->search, g->ones, count);
    }
    return !g->search->ended;
}

/* Makes a bit of the rows a pivot, in place of that of `row`. */
static void exchange(generator *g, size_t row, size_t bit)
{
    uint64_t *const chosen = row_at(g, row);
    tanner_flip(chosen, bit);
    size_t added = 0;
    for (uint64_t *other = g->matrix; other < row_at(g, NO_ROW); other += g->words) {
        if (tanner_bit(other, bit)) {
            tanner_add_words(other, chosen, g->words);
            added++;
        }
    }
    tanner_flip(chosen, bit);
    const uint32_t leaving = g->pivots[row];
    g->pivots[row] = g->others[bit];
    g->others[bit] = leaving;
    if (tanner_bit(g->sent, bit) != is_sent(g, leaving))
        tanner_flip(g->sent, bit);
    g->search->spent += 2 * g->rows + added * (6 + g->words / 3);
}

/* A word is found when few of its ones are pivots. Its ones lie mostly in columns of low degree, so
 * `bias` makes those less likely to become pivots. */
static void move_pivots(generator *g, size_t bias)
{
    const size_t wanted = 4 + tanner_min(g->rows, g->width) / 16;
    for (size_t tries = 0, done = 0; done < wanted && tries < 16 * wanted; tries++) {
        uint32_t draw[4];
        tanner_random_next(&g->search->random, 1, draw, 1);
        const size_t row = scale_draw(draw[0], g->rows);
        const uint64_t *const entries = row_at(g, row);
        size_t bit = scale_draw(draw[1], g->width), left = g->width;
        for (; left > 0 && !tanner_bit(entries, bit); left--)
            bit = bit + 1 < g->width ? bit + 1 : 0;
        g->search->spent += 40 + g->width - left;
        const size_t old = g->degrees[g->pivots[row]], fresh = g->degrees[g->others[bit]];
        const size_t halvings = old > fresh ? tanner_min(bias * (old - fresh), 8) : 0;
        if (left > 0 && draw[2] % (1U << halvings) == 0) {
            exchange(g, row, bit);
            done++;
        }
    }
}

static void add_sum(generator *g, uint16_t a, uint16_t b, size_t window)
{
    uint32_t other = g->latest[window];
    g->sums[g->sum_count++] = (row_sum){a, b, other};
    g->latest[window] = (uint32_t)g->sum_count;
    for (size_t i = 0; i < TRIES && other; i++) {
        const row_sum sum = g->sums[other - 1];
        if (sum.a != a && sum.a != b && sum.b != a && (sum.b != b || b == NO_ROW))
            weigh(g, (uint16_t[]){a, b, sum.a, sum.b});
        other = sum.earlier;
    }
}

/* Puts `count` random rows first. With a bias each is the one of lowest degree among a few. */
static void draw_rows(generator *g, size_t count, size_t bias)
{
    for (size_t i = 0; i < count; i++) {
        uint32_t draw[4];
        tanner_random_next(&g->search->random, 1, draw, 1);
        size_t best = i + scale_draw(draw[0], g->rows - i);
        for (size_t d = 1; d <= bias && count < g->rows; d++) {
            const size_t other = i + scale_draw(draw[d], g->rows - i);
            if (g->degrees[g->pivots[g->order[other]]] < g->degrees[g->pivots[g->order[best]]])
                best = other;
        }
        const uint16_t row = g->order[best];
        g->order[best] = g->order[i];
        g->order[i] = row;
    }
}

/* Weighs each row, and the sums of up to four rows that have no ones in a random window. */
static void collide(generator *g, size_t bias)
{
    const size_t group = tanner_min(g->rows / 2, LARGEST_GROUP);
    size_t bits = 1, window[WIDEST_WINDOW];
    while (bits < tanner_min(WIDEST_WINDOW, g->width / 2) &&
           (size_t)1 << bits < (uint64_t)group * group)
        bits++;
    for (size_t i = 0; i < bits; i++)
        window[i] = tanner_random_below(&g->search->random, g->width);
    memset(g->latest, 0, sizeof *g->latest << bits);
    g->sum_count = 0;
    for (size_t row = 0; row < g->rows; row++) {
        g->windows[row] = 0;
        for (size_t i = 0; i < bits; i++)
            g->windows[row] |= (uint16_t)(tanner_bit(row_at(g, row), window[i]) << i);
        weigh(g, (uint16_t[]){(uint16_t)row, NO_ROW, NO_ROW, NO_ROW});
        add_sum(g, (uint16_t)row, NO_ROW, g->windows[row]);
    }
    draw_rows(g, 2 * group, bias);
    for (size_t i = 0; i < 2 * group && tanner_search_goes_on(g->search); i++) {
        for (size_t j = i % 2; j < i; j += 2) {
            const uint16_t a = g->order[i], b = g->order[j];
            add_sum(g, a, b, g->windows[a] ^ g->windows[b]);
        }
    }
    g->search->spent += 50 * g->rows + 8 * g->sum_count;
}

/* Ranks the columns for elimination: parity before message, which keeps the generator as sparse as
 * the encoder, and else by rising degree. Returns the rows without a column of degree 1, which
 * alone need work. */
static size_t rank_columns(generator *g, const tanner_graph *plain, uint32_t *rank_of,
                           uint32_t *ranked)
{
    const tanner_lifted *const graph = g->search->graph;
    const tanner_code *const code = graph->code;
    size_t start[2 * DEGREES + 1] = {0}, single = 0;
    for (size_t i = 0; !code->memory && i < code->k; i++)
        rank_of[code->info[i]] = DEGREES;
    for (size_t column = 0; column < plain->columns; column++) {
        const tanner_lifted_node node = g->nodes[column] = tanner_lifted_node_of(graph, column);
        const size_t degree = tanner_graph_weight(&graph->columns, node.block);
        g->degrees[column] = (uint8_t)tanner_min(degree, DEGREES - 1);
        single += degree == 1;
        rank_of[column] += g->degrees[column];
        start[rank_of[column] + 1]++;
    }
    for (size_t level = 1; level < 2 * DEGREES; level++)
        start[level] += start[level - 1];
    for (uint32_t column = 0; column < plain->columns; column++) {
        rank_of[column] = (uint32_t)start[rank_of[column]]++;
        ranked[rank_of[column]] = column;
    }
    return plain->rows - tanner_min(single, plain->rows);
}

static bool allocate_rows(generator *g)
{
    tanner_error *const err = g->search->err;
    g->words = tanner_words(g->width);
    g->matrix = tanner_pool_alloc(&g->pool, g->rows + 1, g->words * sizeof *g->matrix, err);
    g->sent = tanner_pool_alloc(&g->pool, g->words, sizeof *g->sent, err);
    g->pivots = tanner_pool_alloc(&g->pool, g->rows, sizeof *g->pivots, err);
    g->others = tanner_pool_alloc(&g->pool, g->width, sizeof *g->others, err);
    g->order = tanner_pool_alloc(&g->pool, g->rows, sizeof *g->order, err);
    g->windows = tanner_pool_alloc(&g->pool, g->rows, sizeof *g->windows, err);
    g->latest = tanner_pool_alloc(&g->pool, (size_t)1 << WIDEST_WINDOW, sizeof *g->latest, err);
    g->sums = tanner_pool_alloc(&g->pool, g->rows + (size_t)LARGEST_GROUP * LARGEST_GROUP,
                                sizeof *g->sums, err);
    return !g->pool.failed;
}

/* The null space of H has a pivot in each column that leads no vector of the basis. */
static void fill_rows(generator *g, const tanner_basis *basis, const uint32_t *ranked,
                      uint64_t *weights)
{
    const size_t columns = g->rows + g->width;
    for (size_t rank = 0, row = 0, bit = 0; rank < columns; rank++) {
        if (!basis->owner[rank]) {
            g->order[row] = (uint16_t)row;
            g->pivots[row++] = ranked[rank];
            continue;
        }
        if (is_sent(g, ranked[rank]))
            tanner_flip(g->sent, bit);
        g->others[bit++] = ranked[rank];
    }
    for (size_t first = 0; first < g->rows; first += 64) {
        tanner_basis_orthogonals(basis, columns, first / 64, weights);
        for (size_t rank = 0, bit = 0; rank < columns; bit += basis->owner[rank++] != 0)
            for (uint64_t set = basis->owner[rank] ? weights[rank] : 0; set; set &= set - 1)
                tanner_flip(row_at(g, first + (size_t)__builtin_ctzll(set)), bit);
    }
}

static bool find_generator(generator *g, const tanner_graph *plain, tanner_pool *passing)
{
    tanner_error *const err = g->search->err;
    const size_t columns = plain->columns, words = tanner_words(columns);
    uint32_t *const rank_of = tanner_pool_alloc(passing, columns, sizeof *rank_of, err);
    uint32_t *const ranked = tanner_pool_alloc(passing, columns, sizeof *ranked, err);
    uint64_t *const vector = tanner_pool_alloc(passing, columns, sizeof *vector, err);
    g->nodes = tanner_pool_alloc(&g->pool, columns, sizeof *g->nodes, err);
    g->ones = tanner_pool_alloc(&g->pool, columns + 4, sizeof *g->ones, err);
    g->degrees = tanner_pool_alloc(&g->pool, columns, 1, err);
    if (passing->failed || g->pool.failed)
        return false;
    const uint64_t core = rank_columns(g, plain, rank_of, ranked);
    const uint64_t steps = core * core * words / 8 + (uint64_t)columns * columns / 3;
    tanner_basis basis;
    if (steps > tanner_search_steps_left(g->search) * 3 / 4 ||
        !tanner_basis_init(&basis, columns, 0, passing, err))
        return false;
    g->search->spent += steps;
    for (size_t row = 0; row < plain->rows; row++) {
        memset(vector, 0, words * sizeof *vector);
        for (size_t t = plain->row_start[row]; t < plain->row_start[row + 1]; t++)
            tanner_flip(vector, rank_of[plain->terms[t].column]);
        tanner_basis_extend(&basis, vector);
    }
    g->width = basis.rank;
    g->rows = columns - basis.rank;
    if (!allocate_rows(g))
        return false;
    fill_rows(g, &basis, ranked, vector);
    return true;
}

bool tanner_search_information_sets(tanner_word_search *search, const tanner_graph *plain)
{
    static const uint8_t biases[] = {3, 2, 1, 1, 0, 1, 2, 2};
    generator g = {.search = search};
    tanner_pool passing = {0};
    const bool found = find_generator(&g, plain, &passing);
    search->failed |= passing.failed || g.pool.failed;
    tanner_pool_free(&passing);
    const bool exact = found && g.rows <= ENUMERATED && enumerate(&g);
    for (size_t round = 0; found && g.rows > ENUMERATED && g.width > 0; round++) {
        const size_t bias = biases[round / 32 % sizeof biases];
        if (!tanner_search_goes_on(search))
            break;
        collide(&g, bias);
        move_pivots(&g, bias);
    }
    tanner_pool_free(&g.pool);
    return exact;
}
