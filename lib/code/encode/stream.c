/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The shift-register encoder. Each column is a plane of bytes along time, and each row gives its
 * parity column for as many instants at once as the shortest feedback delay allows. */
#include "code/encode/engines.h"

#include "code/code.h"

#include <string.h>

/* With their slack, the planes do not fall on the same lines of the cache. */
#define SPLIT_STRIDE (TANNER_STREAM_BATCH + TANNER_SLACK)

typedef struct {
    const uint32_t *taps;
    size_t target;
} periodic_row;

struct tanner_stream_engine {
    const tanner_code *code;
    const tanner_byte_kernels *bytes;
    size_t memory, span, phase;

    /* The planes of the sent columns come first, ready for interleaving. `now` is the offset of the
     * next instant in a plane, and `memory` earlier instants stand before it. */
    uint8_t *planes;
    size_t stride, now;
    uint32_t plane_of[TANNER_MAX_STREAM_COLUMNS];

    uint32_t *taps;     /* Row after row, as offsets from the oldest instant. */
    periodic_row *rows; /* One more than `row_count`, to mark the end of the taps. */
    size_t row_count;
    uint8_t *split, *tail_bits;
    uint64_t *state;
};

static void assign_planes(tanner_stream_engine *engine)
{
    const tanner_code *code = engine->code;
    size_t sent = 0, unsent = code->n;
    for (size_t column = 0; column < code->graph.columns; column++) {
        const size_t plane = tanner_code_sends(code, column) ? sent++ : unsent++;
        engine->plane_of[column] = (uint32_t)(plane * engine->stride);
    }
}

static void list_taps(tanner_stream_engine *engine)
{
    const tanner_recursion *recursion = &engine->code->recursion;
    const tanner_graph *graph = &recursion->graph;
    uint32_t *tap = engine->taps;

    /* A tap feeds back if its column is still to be found for the instants at hand. */
    bool pending[TANNER_MAX_STREAM_COLUMNS] = {false};
    for (size_t row = 0; row < graph->rows; row++)
        pending[recursion->solved[row]] = true;
    engine->span = TANNER_STREAM_BATCH;
    for (size_t row = 0; row < graph->rows; row++) {
        engine->rows[row] =
            (periodic_row){tap, engine->plane_of[recursion->solved[row]] + engine->memory};
        for (size_t t = graph->row_start[row]; t < graph->row_start[row + 1]; t++) {
            const tanner_term term = graph->terms[t];
            if (term.column == recursion->solved[row] && term.shift == 0)
                continue;
            *tap++ = (uint32_t)(engine->plane_of[term.column] + engine->memory - term.shift);
            if (pending[term.column])
                engine->span = tanner_min(engine->span, term.shift);
        }
        pending[recursion->solved[row]] = false;
        while (graph->period > 1 && (tap - engine->taps) % 4)
            *tap++ = (uint32_t)(graph->columns * engine->stride);
    }
    engine->rows[graph->rows].taps = tap;
}

tanner_stream_engine *tanner_stream_engine_create(const tanner_code *code,
                                                  const tanner_kernels *kernels, tanner_pool *pool,
                                                  tanner_error *err)
{
    const tanner_graph *graph = &code->recursion.graph;
    tanner_stream_engine *engine = tanner_pool_alloc(pool, 1, sizeof *engine, err);
    if (!engine)
        return NULL;
    engine->code = code;
    engine->bytes = tanner_bytes(kernels);
    engine->now = engine->memory = code->memory;
    engine->stride = tanner_round_up(2 * engine->memory, 128) + SPLIT_STRIDE;
    engine->planes = tanner_pool_alloc(pool, graph->columns + 1, engine->stride, err);
    engine->taps = tanner_pool_alloc(pool, tanner_graph_ones(graph) + 2 * (size_t)graph->rows,
                                     sizeof *engine->taps, err);
    engine->row_count = graph->rows;
    engine->rows = tanner_pool_alloc(pool, graph->rows + 1, sizeof *engine->rows, err);
    engine->split = tanner_pool_alloc(pool, code->k, SPLIT_STRIDE, err);
    engine->tail_bits = tanner_pool_alloc(pool, code->k, tanner_code_tail(code), err);
    const size_t words = code->tail        ? tanner_tail_state_words(code->tail)
                         : code->long_tail ? tanner_long_tail_work_words(code->long_tail)
                                           : 0;
    engine->state = tanner_pool_alloc(pool, words, sizeof *engine->state, err);
    if (pool->failed)
        return NULL;
    assign_planes(engine);
    list_taps(engine);
    return engine;
}

static void make_room(tanner_stream_engine *engine, size_t instants)
{
    if (engine->now + instants + TANNER_SLACK <= engine->stride)
        return;
    for (size_t p = 0; p < engine->code->graph.columns; p++) {
        uint8_t *plane = engine->planes + p * engine->stride;
        memmove(plane, plane + engine->now - engine->memory, engine->memory);
    }
    engine->now = engine->memory;
}

static void find_parity(tanner_stream_engine *engine, uint8_t *first, size_t instants)
{
    const tanner_recursion *recursion = &engine->code->recursion;
    for (size_t t = 0; t < instants; t += engine->span) {
        const size_t count = tanner_min(engine->span, instants - t);
        const uint32_t *taps = engine->taps;
        for (size_t row = 0; row < recursion->graph.rows; row++) {
            const size_t terms = tanner_graph_weight(&recursion->graph, row) - 1;
            engine->bytes->xor_terms(first + t + engine->plane_of[recursion->solved[row]],
                                     first + t - engine->memory, taps, terms, count);
            taps += terms;
        }
    }
}

/* Taps that change from instant to instant give one bit at a time. Each row's taps come in fours,
 * padded with taps on a plane of zeros. */
static void find_periodic_parity(tanner_stream_engine *engine, uint8_t *first, size_t instants)
{
    const periodic_row *const start = engine->rows, *const end = start + engine->row_count;
    const size_t each = engine->row_count / engine->code->graph.period;
    const periodic_row *row = start + engine->phase * each;
    engine->phase = (engine->phase + instants) % engine->code->graph.period;
    for (uint8_t *oldest = first - engine->memory; instants > 0; instants--, oldest++) {
        for (size_t left = each; left > 0; left--, row++) {
            uint8_t sum = 0;
            for (const uint32_t *tap = row->taps; tap < row[1].taps; tap += 4)
                sum ^= oldest[tap[0]] ^ oldest[tap[1]] ^ oldest[tap[2]] ^ oldest[tap[3]];
            oldest[row->target] = sum;
        }
        row = row < end ? row : start;
    }
}

void tanner_stream_engine_run(tanner_stream_engine *engine, const uint8_t *message, size_t instants,
                              uint8_t *sent)
{
    const tanner_code *code = engine->code;
    make_room(engine, instants);
    uint8_t *first = engine->planes + engine->now;

    engine->bytes->split(engine->split, SPLIT_STRIDE, message, code->k, instants);
    for (size_t j = 0; j < code->k; j++)
        memcpy(first + engine->plane_of[code->info[j]], engine->split + j * SPLIT_STRIDE, instants);
    if (code->graph.period > 1)
        find_periodic_parity(engine, first, instants);
    else
        find_parity(engine, first, instants);
    engine->bytes->interleave(sent, first, engine->stride, code->n, instants);
    engine->now += instants;
}

static const uint8_t *find_long_tail(tanner_stream_engine *engine)
{
    const tanner_code *code = engine->code;
    uint64_t *history = tanner_long_tail_history(code->long_tail, engine->state, engine->phase);
    for (size_t t = engine->now - engine->memory; t < engine->now; t++)
        for (size_t column = 0; column < code->graph.columns; column++)
            *history++ = engine->planes[engine->plane_of[column] + t];
    tanner_long_tail_solve(code->long_tail, engine->state, engine->phase, engine->tail_bits);
    return engine->tail_bits;
}

const uint8_t *tanner_stream_engine_tail(tanner_stream_engine *engine)
{
    const tanner_code *code = engine->code;
    if (code->long_tail)
        return find_long_tail(engine);
    for (size_t t = engine->now - engine->memory; t < engine->now; t++) {
        for (size_t column = 0; column < code->graph.columns; column++)
            if (engine->planes[engine->plane_of[column] + t])
                tanner_tail_add(code->tail, engine->state, column);
        tanner_tail_advance(code->tail, engine->state);
    }
    tanner_tail_solve(code->tail, engine->state, engine->tail_bits);
    return engine->tail_bits;
}

void tanner_stream_engine_reset(tanner_stream_engine *engine)
{
    for (size_t p = 0; p < engine->code->graph.columns; p++)
        memset(engine->planes + p * engine->stride, 0, engine->memory);
    engine->now = engine->memory;
    engine->phase = 0;
}
