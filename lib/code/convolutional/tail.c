/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The state is the partial syndrome: for each row, what the bits so far add to its present check
 * and to each later one, the rows end to end. It is linear in the information bits. */
#include "code/convolutional/tail.h"

#include "code/matrix/gf2.h"
#include "code/matrix/matrix.h"

#include <string.h>

struct tanner_tail {
    const tanner_recursion *recursion;
    size_t k, length, guard, bits;
    uint32_t present[TANNER_MAX_STREAM_COLUMNS]; /* Where each row's present check stands. */
    uint64_t *taps;                              /* What each column adds to the state. */

    /* The final states that single information bits of the tail lead to. Bit i of a record stands
     * for the information bit that has from_end[i] others after it. */
    tanner_basis effects;
    uint32_t *from_end;

    uint8_t *closing; /* The information bits of the closing word, in length + 1 instants. */
};

void tanner_tail_add(const tanner_tail *tail, uint64_t *state, size_t column)
{
    tanner_add_words(state, tail->taps + column * tail->effects.width, tail->effects.width);
}

void tanner_tail_advance(const tanner_tail *tail, uint64_t *state)
{
    /* A present check must not move on into the row before. */
    for (size_t row = 0; row < tail->recursion->graph.rows; row++)
        if (tanner_bit(state, tail->present[row]))
            tanner_flip(state, tail->present[row]);
    const size_t words = tail->effects.width;
    for (size_t w = 0; w < words; w++)
        state[w] = state[w] >> 1 | (w + 1 < words ? state[w + 1] << 63 : 0);
}

/* Ends an instant whose information bits have been added. Returns whether any parity bit is 1. */
static bool encode_instant(const tanner_tail *tail, uint64_t *state)
{
    bool any = false;
    for (size_t row = 0; row < tail->recursion->graph.rows; row++) {
        if (tanner_bit(state, tail->present[row])) {
            tanner_tail_add(tail, state, tail->recursion->solved[row]);
            any = true;
        }
    }
    tanner_tail_advance(tail, state);
    return any;
}

static void fill_taps(tanner_tail *tail)
{
    const tanner_graph *graph = &tail->recursion->graph;
    for (size_t row = 0; row < graph->rows; row++)
        for (size_t t = graph->row_start[row]; t < graph->row_start[row + 1]; t++)
            tanner_flip(tail->taps + graph->terms[t].column * tail->effects.width,
                        tail->present[row] + graph->terms[t].shift);
}

/* Goes back from the last bit of the tail, and keeps each bit whose effect on the state later bits
 * cannot have. The other bits stay zero, which gives the smallest tail. Once a column adds no new
 * effect, it adds none at any earlier instant. When no column does, every reachable state is
 * covered. */
static void find_effects(tanner_tail *tail, const uint32_t *info, uint64_t *states)
{
    tanner_basis *effects = &tail->effects;
    const size_t k = tail->k, width = effects->width;
    uint64_t *vector = states + k * width;
    bool spent[TANNER_MAX_STREAM_COLUMNS] = {false};
    for (size_t j = 0; j < k; j++)
        tanner_tail_add(tail, states + j * width, info[j]);
    for (;; tail->length++) {
        const size_t rank = effects->rank;
        for (size_t j = k; j-- > 0;) {
            if (spent[j])
                continue;
            encode_instant(tail, states + j * width);
            memcpy(vector, states + j * width, width * sizeof *vector);
            memset(vector + width, 0, (effects->words - width) * sizeof *vector);
            tanner_flip(vector + width, effects->rank);
            tail->from_end[effects->rank] = (uint32_t)(tail->length * k + k - 1 - j);
            spent[j] = !tanner_basis_extend(effects, vector);
        }
        if (effects->rank == rank)
            return;
    }
}

/* Writes the information bits of `length` instants, and leaves `state` zero. */
static void terminate(const tanner_tail *tail, uint64_t *state, uint8_t *bits)
{
    /* The bits must cancel the state that zeros would leave. */
    for (size_t t = 0; t < tail->length; t++)
        encode_instant(tail, state);
    tanner_basis_reduce(&tail->effects, state);

    const size_t count = tail->length * tail->k;
    memset(bits, 0, count);
    for (size_t i = 0; i < tail->effects.rank; i++)
        bits[count - 1 - tail->from_end[i]] = tanner_bit(state + tail->effects.width, i);
    memset(state, 0, tail->effects.words * sizeof *state);
}

/* Encodes an instant from its k information bits, and returns whether it holds any 1. */
static bool encode_bits(const tanner_tail *tail, const uint32_t *info, const uint8_t *bits,
                        uint64_t *state)
{
    bool any = false;
    for (size_t j = 0; j < tail->k; j++) {
        if (bits[j])
            tanner_tail_add(tail, state, info[j]);
        any |= bits[j];
    }
    return encode_instant(tail, state) || any;
}

/* The codeword of a lone 1, delayed until its last 1 stands just before the guard. */
static void find_closing_word(tanner_tail *tail, const uint32_t *info, uint64_t *state,
                              uint8_t *word)
{
    const size_t k = tail->k, instants = tail->length + 1;
    memset(state, 0, tail->effects.words * sizeof *state);
    word[0] = 1;
    encode_bits(tail, info, word, state);
    terminate(tail, state, word + k);

    size_t delay = 0;
    for (size_t t = 0; t < instants; t++)
        delay = encode_bits(tail, info, word + t * k, state) ? 0 : delay + 1;
    memmove(word + delay * k, word, (instants - delay) * k);
    memset(word, 0, delay * k);
}

tanner_tail *tanner_tail_create(const tanner_recursion *recursion, const uint32_t *info, size_t k,
                                tanner_pool *pool, tanner_error *err)
{
    const tanner_graph *graph = &recursion->graph;
    tanner_tail *tail = tanner_pool_alloc(pool, 1, sizeof *tail, err);
    if (!tail)
        return NULL;
    tail->recursion = recursion;
    tail->k = k;
    tail->guard = tanner_guard_instants(graph->columns);
    for (size_t row = 0; row < graph->rows; row++) {
        tail->present[row] = (uint32_t)tail->bits;
        tail->bits += tanner_graph_row_length(graph, row);
    }
    const size_t width = tanner_words(tail->bits);
    tail->taps = tanner_pool_alloc(pool, graph->columns * width, sizeof *tail->taps, err);
    tail->from_end = tanner_pool_alloc(pool, tail->bits, sizeof *tail->from_end, err);
    uint64_t *states = tanner_pool_alloc(pool, (k + 2) * width, sizeof *states, err);
    if (!tanner_basis_init(&tail->effects, tail->bits, tail->bits, pool, err))
        return NULL;
    fill_taps(tail);
    find_effects(tail, info, states);
    tail->closing = tanner_pool_alloc(pool, tail->length + 1, k, err);
    if (!tail->closing)
        return NULL;
    find_closing_word(tail, info, states, tail->closing);
    return tail;
}

size_t tanner_tail_length(const tanner_tail *tail)
{
    return tail->length + 1 + tail->guard;
}

size_t tanner_tail_state_words(const tanner_tail *tail)
{
    return tail->effects.words;
}

void tanner_tail_solve(const tanner_tail *tail, uint64_t *state, uint8_t *bits)
{
    terminate(tail, state, bits);
    memset(bits + tail->length * tail->k, 0, (1 + tail->guard) * tail->k);
    for (size_t i = 0; i < (tail->length + 1) * tail->k; i++)
        bits[i] ^= tail->closing[i];
}
