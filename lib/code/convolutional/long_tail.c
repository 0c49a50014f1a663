/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The bits of `length` instants from the *anchor* on are unknown, those before it are given and
 * those after are zero. The anchor has phase 0, so one system serves a periodic code.
 *
 * Triangulation leaves more inactive columns than leftover rows. Random linear combinations of the
 * columns, 64 to a word, span their whole effect after hardly more tries than there are such rows.
 */
#include "code/convolutional/long_tail.h"

#include "base/random.h"
#include "code/encode/triangle.h"
#include "code/matrix/gf2.h"
#include "code/matrix/matrix.h"

#include <string.h>

/* Limits on the leftover rows, whose cost is cubic, and on the ones of the system. The largest
 * number of rows takes seconds, which a fuzzer's instrumentation would turn into minutes. */
#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
#define MOST_LEFTOVERS 1024
#else
#define MOST_LEFTOVERS 8192
#endif
#define MOST_ONES 4000000

struct tanner_long_tail {
    const tanner_graph *graph; /* Sparser than the recursion. */
    const tanner_recursion *recursion;
    const uint32_t *info;
    size_t k, memory, anchor, length;

    tanner_pool pool; /* It is emptied for each length that is tried. */
    tanner_graph system;
    tanner_triangle triangle;
    tanner_list combinations; /* Groups of a word for each inactive column. */
    size_t groups;
    tanner_basis
        effects; /* On the leftover rows. Bit i of a record stands for combination_of[i]. */
    uint32_t *combination_of;

    uint8_t *closing; /* The closing word, as in tail.c; NULL in a periodic code. */
};

/* The most instants from the end of a message to the anchor: the mark, zeros, and phase 0. */
static size_t longest_lead_in(const tanner_long_tail *tail)
{
    return tail->graph->period > 1 ? tanner_guard_instants(tail->k) + tail->graph->period : 0;
}

static size_t lead_in(const tanner_long_tail *tail, size_t phase)
{
    return longest_lead_in(tail) - (phase + longest_lead_in(tail)) % tail->graph->period;
}

/* Works out the parity from `first` up to the anchor, in 64 streams at once. */
static void encode(const tanner_long_tail *tail, uint64_t *values, size_t first)
{
    const tanner_graph *const graph = &tail->recursion->graph;
    for (size_t instant = first; instant < tail->anchor; instant++) {
        const size_t start = tanner_first_row(graph, instant);
        for (size_t row = start; row < start + tanner_instant_rows(graph); row++) {
            uint64_t sum = 0;
            for (size_t t = graph->row_start[row]; t < graph->row_start[row + 1]; t++)
                if (graph->terms[t].shift <= instant)
                    sum ^= values[(instant - graph->terms[t].shift) * graph->columns +
                                  graph->terms[t].column];
            values[instant * graph->columns + tail->recursion->solved[row]] ^= sum;
        }
    }
}

static uint64_t random_word(tanner_random *random)
{
    uint32_t words[4];
    tanner_random_next(random, 1, words, 1);
    return (uint64_t)words[0] << 32 | words[1];
}

/* Sets the inactive columns to `combination`, or to zero. Writes the syndrome of the leftover rows
 * for each of the first `cases`, as a vector of the basis with an empty record. */
static void find_leftovers(const tanner_long_tail *tail, uint64_t *values,
                           const uint64_t *combination, uint64_t *vectors, size_t cases)
{
    const tanner_triangle *const triangle = &tail->triangle;
    for (size_t i = 0; i < triangle->inactives; i++)
        values[triangle->inactive[i]] = combination ? combination[i] : 0;
    tanner_triangle_propagate(triangle, &tail->system, values);
    memset(vectors, 0, cases * tail->effects.words * sizeof *vectors);
    for (size_t i = 0; i < triangle->leftovers; i++) {
        uint64_t sum = 0;
        tanner_row_sum(&tail->system, triangle->leftover[i], values, &sum);
        for (size_t c = 0; c < cases; c++)
            vectors[c * tail->effects.words + i / 64] |= (sum >> c & 1) << i % 64;
    }
}

/* Adds groups of combinations until one brings nothing new. `values` starts zeroed. */
static bool find_effects(tanner_long_tail *tail, uint64_t *values, uint64_t *vectors,
                         tanner_random *random, tanner_error *err)
{
    tanner_basis *const effects = &tail->effects;
    const size_t inactives = tail->triangle.inactives;
    for (size_t rank = SIZE_MAX; rank != effects->rank; tail->groups++) {
        rank = effects->rank;
        if (!tanner_list_reserve(&tail->combinations, inactives, sizeof(uint64_t), err))
            return false;
        uint64_t *const combination =
            (uint64_t *)tail->combinations.items + tail->combinations.count;
        tail->combinations.count += inactives;
        for (size_t i = 0; i < inactives; i++)
            combination[i] = random_word(random);
        find_leftovers(tail, values, combination, vectors, 64);
        for (size_t c = 0; c < 64 && effects->rank < tail->triangle.leftovers; c++) {
            uint64_t *const vector = vectors + c * effects->words;
            tanner_flip(vector + effects->width, effects->rank);
            tail->combination_of[effects->rank] = (uint32_t)(64 * tail->groups + c);
            tanner_basis_extend(effects, vector);
        }
    }
    return true;
}

/* The messages that can be terminated are a subspace, so 64 random messages tell whether it is the
 * whole space. If all messages of one period can be terminated, then by linearity any can. */
static bool ends_every_message(const tanner_long_tail *tail, uint64_t *values, uint64_t *vectors,
                               tanner_random *random)
{
    for (size_t instant = 0; instant < tail->anchor; instant++)
        for (size_t j = 0; j < tail->k; j++)
            values[instant * tail->graph->columns + tail->info[j]] = random_word(random);
    encode(tail, values, 0);
    find_leftovers(tail, values, NULL, vectors, 64);
    for (size_t c = 0; c < 64; c++)
        if (!tanner_basis_reduce(&tail->effects, vectors + c * tail->effects.words))
            return false;
    return true;
}

static void forget_system(tanner_long_tail *tail)
{
    tanner_graph_free(&tail->system);
    tanner_pool_free(&tail->pool);
    tail->combinations.count = tail->groups = 0;
}

typedef enum { ENDS, TOO_SHORT, TOO_COSTLY, FAILED } attempt;

static bool triangulate(tanner_long_tail *tail, tanner_error *err)
{
    const size_t instants = tail->anchor + tail->length, width = tail->graph->columns;
    uint8_t *const unknown = tanner_alloc(instants, width, err);
    if (unknown)
        memset(unknown + tail->anchor * width, 1, tail->length * width);
    const bool ok =
        unknown &&
        tanner_graph_unroll(&tail->system, tail->graph, 0, instants, tail->anchor, err) &&
        tanner_triangulate(&tail->triangle, &tail->system, unknown, &tail->pool, err);
    tanner_free(unknown);
    return ok;
}

static attempt try_length(tanner_long_tail *tail, tanner_error *err)
{
    const tanner_graph *const graph = tail->graph;
    const size_t per_instant =
        tanner_max(graph->columns, tanner_divide_up(tanner_graph_ones(graph), graph->period));
    if (tail->anchor + tail->length > MOST_ONES / per_instant)
        return TOO_COSTLY;
    forget_system(tail);
    if (!triangulate(tail, err))
        return FAILED;
    const size_t leftovers = tail->triangle.leftovers;
    if (leftovers > MOST_LEFTOVERS)
        return TOO_COSTLY;

    tanner_random random = {0};
    uint64_t *const values = tanner_alloc(tail->system.columns, sizeof *values, err);
    uint64_t *const vectors = tanner_alloc(64 * tanner_words(leftovers), 2 * sizeof *vectors, err);
    tail->combination_of =
        tanner_pool_alloc(&tail->pool, leftovers, sizeof *tail->combination_of, err);
    attempt outcome = FAILED;
    if (values && vectors &&
        tanner_basis_init(&tail->effects, leftovers, leftovers, &tail->pool, err) &&
        find_effects(tail, values, vectors, &random, err))
        outcome = ends_every_message(tail, values, vectors, &random) ? ENDS : TOO_SHORT;
    tanner_free(values);
    tanner_free(vectors);
    return outcome;
}

/* Fills in the unknown instants of `work` from those before the anchor. */
static void terminate(const tanner_long_tail *tail, uint64_t *work)
{
    const tanner_triangle *const triangle = &tail->triangle;
    uint64_t *const vector = work + tail->system.columns;
    uint64_t *const chosen = vector + tail->effects.words;
    find_leftovers(tail, work, NULL, vector, 1);
    tanner_basis_reduce(&tail->effects, vector);
    memset(chosen, 0, tail->groups * sizeof *chosen);
    for (size_t i = 0; i < tail->effects.rank; i++)
        if (tanner_bit(vector + tail->effects.width, i))
            tanner_flip(chosen, tail->combination_of[i]);

    const uint64_t *const combinations = tail->combinations.items;
    for (size_t i = 0; i < triangle->inactives; i++) {
        uint64_t sum = 0;
        for (size_t g = 0; g < tail->groups; g++)
            sum ^= combinations[g * triangle->inactives + i] & chosen[g];
        work[triangle->inactive[i]] = (uint64_t)__builtin_parityll(sum);
    }
    tanner_triangle_propagate(triangle, &tail->system, work);
}

static void copy_message(const tanner_long_tail *tail, const uint64_t *work, size_t first,
                         size_t end, uint8_t *bits)
{
    for (size_t instant = first; instant < end; instant++)
        for (size_t j = 0; j < tail->k; j++)
            *bits++ = (uint8_t)work[instant * tail->graph->columns + tail->info[j]];
}

/* A message 1 at `first`, zeros up to the anchor, and the ending. */
static void add_mark(const tanner_long_tail *tail, uint64_t *work, size_t first)
{
    const size_t width = tail->graph->columns;
    memset(work + first * width, 0, (tail->anchor - first) * width * sizeof *work);
    work[first * width + tail->info[0]] = 1;
    encode(tail, work, first);
    terminate(tail, work);
}

static bool find_closing_word(tanner_long_tail *tail, tanner_error *err)
{
    uint64_t *const work = tanner_alloc(tanner_long_tail_work_words(tail), sizeof *work, err);
    tail->closing = tanner_pool_alloc(&tail->pool, tail->length + 1, tail->k, err);
    const bool ok = work && tail->closing;
    if (ok) {
        add_mark(tail, work, tail->anchor - 1);
        size_t last = tail->system.columns - 1;
        while (!work[last])
            last--;
        const size_t end = last / tail->graph->columns + 1;
        copy_message(tail, work, tail->anchor - 1, end,
                     tail->closing + (tail->anchor + tail->length - end) * tail->k);
    }
    tanner_free(work);
    return ok;
}

bool tanner_long_tail_create(tanner_long_tail **made, const tanner_graph *graph,
                             const tanner_recursion *recursion, const uint32_t *info, size_t k,
                             tanner_error *err)
{
    tanner_long_tail *const tail = tanner_alloc(1, sizeof *tail, err);
    if (!tail)
        return false;
    *tail =
        (tanner_long_tail){graph, recursion, info, k, .memory = tanner_graph_largest_shift(graph)};
    tail->anchor = tanner_round_up(tail->memory + longest_lead_in(tail), graph->period);

    /* Clearing a bit of state takes a message bit. An eighth more is nearly always enough. */
    tail->length = tanner_max(1, tanner_divide_up(9 * tanner_state_size(recursion), 8 * k));
    attempt outcome;
    while ((outcome = try_length(tail, err)) == TOO_SHORT)
        tail->length += tanner_divide_up(tail->length, 4);
    if (outcome == ENDS && graph->period == 1 && !find_closing_word(tail, err))
        outcome = FAILED;
    if (outcome == ENDS)
        *made = tail;
    else
        tanner_long_tail_destroy(tail);
    return outcome != FAILED;
}

void tanner_long_tail_destroy(tanner_long_tail *tail)
{
    if (!tail)
        return;
    forget_system(tail);
    tanner_free(tail->combinations.items);
    tanner_free(tail);
}

size_t tanner_long_tail_length(const tanner_long_tail *tail)
{
    return (tail->closing ? 1 : longest_lead_in(tail)) + tail->length +
           tanner_guard_instants(tail->graph->columns);
}

size_t tanner_long_tail_ending(const tanner_long_tail *tail, uint64_t instants)
{
    const size_t period = tail->graph->period;
    return (period - instants % period) % period + tail->length;
}

size_t tanner_long_tail_work_words(const tanner_long_tail *tail)
{
    return tail->system.columns + tail->effects.words + tail->groups;
}

uint64_t *tanner_long_tail_history(const tanner_long_tail *tail, uint64_t *work, size_t phase)
{
    return work + (tail->anchor - lead_in(tail, phase) - tail->memory) * tail->graph->columns;
}

void tanner_long_tail_solve(const tanner_long_tail *tail, uint64_t *work, size_t phase,
                            uint8_t *bits)
{
    const size_t first = tail->anchor - lead_in(tail, phase);
    if (tail->closing)
        terminate(tail, work);
    else
        add_mark(tail, work, first);
    memset(bits, 0, tanner_long_tail_length(tail) * tail->k);
    copy_message(tail, work, first, tail->anchor + tail->length, bits);
    for (size_t i = 0; tail->closing && i < (tail->length + 1) * tail->k; i++)
        bits[i] ^= tail->closing[i];
}
