/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Runs a plan on several frames at once, each in one bit of every byte. */
#include "code/encode/engines.h"

#include "code/code.h"
#include "code/encode/plan.h"

#include <string.h>

#define SLICES 8     /* Frames in a byte. */
#define WORD_BYTES 8 /* Bytes in a plane, where z is 1. */

/* Very long frames go fewer at a time, to keep the buffers within about this many bytes. */
#define BATCH_BYTES ((size_t)1 << 24)

struct tanner_block_engine {
    const tanner_code *code;
    const tanner_byte_kernels *bytes;
    const tanner_slice_kernels *slices;
    tanner_plan plan;
    uint8_t *planes;
    uint8_t *sliced; /* Rows of `row_size` bytes, each for eight frames. */
    size_t row_size;
    uint64_t *words; /* The same rows interleaved, where z is 1. */
    uint8_t *whole;  /* For a shortened code: the mother's messages, then its codewords. */
    const tanner_code *shortened; /* `code` is then the mother. */
};

tanner_block_engine *tanner_block_engine_create(const tanner_code *code,
                                                const tanner_kernels *kernels, tanner_pool *pool,
                                                tanner_error *err)
{
    tanner_block_engine *engine = tanner_pool_alloc(pool, 1, sizeof *engine, err);
    if (!engine)
        return NULL;
    if (code->mother) {
        engine->shortened = code;
        code = code->mother;
    }
    engine->code = code;
    engine->bytes = tanner_bytes(kernels);
    engine->slices = tanner_slices(kernels);
    engine->row_size = tanner_round_up(tanner_code_columns(code) + TANNER_SLACK, 64);
    if (!tanner_plan_init(&engine->plan, code, pool, err))
        return NULL;
    const bool plain = engine->plan.z == 1;
    engine->planes = tanner_pool_alloc(pool, engine->plan.planes, engine->plan.stride, err);
    engine->sliced = tanner_pool_alloc(pool, plain ? WORD_BYTES : 1, engine->row_size, err);
    engine->words = tanner_pool_alloc(pool, plain ? engine->row_size : 0, WORD_BYTES, err);
    engine->whole = tanner_pool_alloc(
        pool, engine->shortened ? tanner_block_engine_batch(engine) : 0, code->k + code->n, err);
    return pool->failed ? NULL : engine;
}

size_t tanner_block_engine_batch(const tanner_block_engine *engine)
{
    return tanner_min(engine->plan.z == 1 ? SLICES * WORD_BYTES : SLICES,
                      BATCH_BYTES / engine->code->n);
}

static void run_circulants(tanner_block_engine *engine, const uint8_t *message, size_t frames,
                           uint8_t *sent)
{
    const tanner_code *code = engine->code;
    const tanner_graph *graph = &code->graph;
    const tanner_slice_kernels *slices = engine->slices;
    const tanner_plan *plan = &engine->plan;
    const size_t z = plan->z, stride = plan->stride;
    uint8_t *planes = engine->planes, *sliced = engine->sliced;

    slices->slice(sliced, message, code->k, frames, code->k);
    for (size_t i = 0; i < code->k; i += z) {
        uint8_t *plane = planes + code->info[i] / graph->z * stride;
        memcpy(plane, sliced + i, z);
        memcpy(plane + z, sliced + i, z);
    }
    slices->run_sums(planes, plan->sums.items, plan->sums.count, plan->offsets.items, z);

    const size_t interleaved = graph->interleaved_from;
    for (size_t column = 0; column < interleaved; column++)
        memcpy(sliced + column * z, planes + column * stride, z);
    if (tanner_graph_is_parity_interleaved(graph))
        engine->bytes->interleave(sliced + interleaved * z, planes + interleaved * stride, stride,
                                  graph->rows, z);
    for (size_t f = 0; f < frames; f++) {
        for (size_t i = 0; i < code->sent_runs.count; i++) {
            const tanner_run run = code->sent_runs.runs[i];
            slices->unslice(sent, sliced + run.start, f, run.length);
            sent += run.length;
        }
    }
}

static void sum_words(const tanner_plan *plan, uint64_t *planes)
{
    const tanner_sum *sums = plan->sums.items;
    const uint32_t *offset = plan->offsets.items;
    for (size_t s = 0; s < plan->sums.count; s++) {
        uint64_t sum = 0;
        for (const uint32_t *end = offset + sums[s].terms; offset < end; offset++)
            sum ^= planes[*offset / WORD_BYTES];
        planes[sums[s].out / WORD_BYTES] = sum;
    }
}

static void run_words(tanner_block_engine *engine, const uint8_t *message, size_t frames,
                      uint8_t *sent)
{
    const tanner_code *code = engine->code;
    const tanner_slice_kernels *slices = engine->slices;
    const tanner_byte_kernels *bytes = engine->bytes;
    const size_t k = code->k, n = code->n, row_size = engine->row_size;
    uint64_t *planes = (uint64_t *)engine->planes, *words = engine->words;

    for (size_t f = 0; f < frames; f += SLICES)
        slices->slice(engine->sliced + f / SLICES * row_size, message + f * k, k,
                      tanner_min(SLICES, frames - f), k);
    bytes->interleave((uint8_t *)words, engine->sliced, row_size, WORD_BYTES, k);
    for (size_t i = 0; i < k; i++)
        planes[code->info[i]] = words[i];
    sum_words(&engine->plan, planes);

    for (size_t i = 0; i < n; i++)
        words[i] = planes[code->sent[i]];
    bytes->split(engine->sliced, row_size, (const uint8_t *)words, WORD_BYTES, n);
    for (size_t f = 0; f < frames; f++)
        slices->unslice(sent + f * n, engine->sliced + f / SLICES * row_size, f % SLICES, n);
}

static void run_shortened(tanner_block_engine *engine, const uint8_t *message, size_t frames,
                          uint8_t *sent)
{
    const tanner_code *code = engine->shortened, *mother = engine->code;
    const size_t missing = mother->k - code->k, kept = mother->n - missing;
    uint8_t *words = engine->whole + tanner_block_engine_batch(engine) * mother->k;
    for (size_t f = 0; f < frames; f++)
        memcpy(engine->whole + f * mother->k + missing, message + f * code->k, code->k);
    run_circulants(engine, engine->whole, frames, words);
    for (size_t f = 0; f < frames; f++, sent += code->n) {
        memcpy(sent, words + f * mother->n + missing, kept);
        memset(sent + kept, 0, code->n - kept);
    }
}

void tanner_block_engine_run(tanner_block_engine *engine, const uint8_t *message, size_t frames,
                             uint8_t *sent)
{
    if (engine->shortened)
        run_shortened(engine, message, frames, sent);
    else if (engine->plan.z == 1)
        run_words(engine, message, frames, sent);
    else
        run_circulants(engine, message, frames, sent);
}
