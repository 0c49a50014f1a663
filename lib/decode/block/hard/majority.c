/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Floods a batch of frames with hard-decision messages. A frame's decisions are kept from the
 * iteration in which its checks first hold, so it does not matter what is decoded beside it. */
#include "base/memory.h"
#include "decode/block/hard/batch.h"
#include "decode/block/hard/hard.h"
#include "decode/block/hard/thresholds.h"

#include <string.h>

typedef struct {
    tanner_engine engine;
    const tanner_code *code;
    uint32_t most_iterations;
    bool early_stop;
    const tanner_hard_node_kernels *kernels;
    const tanner_hard_io_kernels *io;
    tanner_check_processor *converter;
    tanner_frame_stage *stage;
    int8_t *steps;
    tanner_thresholds thresholds;
    tanner_hard_layout layout;
    tanner_hard_batch batch;
    uint32_t iterations[TANNER_MOST_FRAMES];
} majority_engine;

#define PARTS (TANNER_MOST_FRAMES / 64)

static tanner_frames both(tanner_frames a, tanner_frames b)
{
    for (size_t p = 0; p < PARTS; p++)
        a.parts[p] &= b.parts[p];
    return a;
}

static bool any(tanner_frames set)
{
    uint64_t all = 0;
    for (size_t p = 0; p < PARTS; p++)
        all |= set.parts[p];
    return all;
}

static void copy_with_repeats(const tanner_hard_layout *layout, uint8_t *to, const uint8_t *from)
{
    const tanner_hard_graph *const v = &layout->state;
    const size_t bytes = layout->graph->columns * v->stride,
                 repeated = tanner_min(v->repeat, v->stride - v->length);
    memcpy(to, from, bytes);
    for (size_t at = 0; repeated > 0 && at < bytes; at += v->stride)
        memcpy(to + at + v->length, to + at, repeated);
}

/* One bit cannot say "I do not know", so each erased bit first takes the value that a check
 * implies. Returns the `frames` in which some are left. No rule could decide those in so many
 * iterations. */
static tanner_frames fill_erasures(majority_engine *d, tanner_frames frames)
{
    const tanner_hard_layout *const layout = &d->layout;
    const tanner_hard_graph *const v = &layout->state;
    copy_with_repeats(layout, v->decided, v->received);
    copy_with_repeats(layout, v->unknown, v->erased);
    tanner_frames left = frames, found = frames;
    for (uint32_t round = 0; round < d->most_iterations && any(both(both(found, left), frames));
         round++) {
        tanner_gap_hide_variable(layout, v->decided);
        tanner_gap_hide_variable(layout, v->unknown);
        d->kernels->find_single(v);
        tanner_gap_hide_check(layout);
        found = d->kernels->solve(v, &left);
    }
    memcpy(v->received, v->decided, layout->graph->columns * v->stride);
    return both(left, frames);
}

static void iterate(majority_engine *d, const tanner_frames *live, bool first)
{
    const tanner_hard_layout *const layout = &d->layout;
    const tanner_hard_graph *const v = &layout->state;
    tanner_gap_hide_message(layout);
    d->kernels->check(v);
    if (!d->thresholds.fixed) {
        uint32_t unsatisfied[TANNER_MOST_FRAMES];
        d->io->count(v, v->parity, v->rows, unsatisfied);
        tanner_thresholds_adapt(&d->thresholds, v, unsatisfied, first);
    }
    tanner_gap_repeat_check(layout);
    d->kernels->update_variables(v, live);
}

/* Decodes the first `count` frames, and returns those that fail. */
static tanner_frames decode(majority_engine *d, size_t count)
{
    const tanner_hard_layout *const layout = &d->layout;
    const tanner_hard_graph *const v = &layout->state;
    tanner_frames live = {0};
    for (size_t f = 0; f < count; f += 64)
        live.parts[f / 64] = tanner_first_lanes(count - f);
    tanner_frames_repeat(&live, v->frames);
    const tanner_frames undecided = d->batch.erasures ? fill_erasures(d, live) : (tanner_frames){0};
    for (size_t f = 0; f < count; f++)
        d->iterations[f] = d->most_iterations;

    d->kernels->begin(v);
    for (uint32_t done = 1; done <= d->most_iterations && any(live); done++) {
        iterate(d, &live, done == 1);
        if (done < d->most_iterations && !d->early_stop)
            continue;
        tanner_gap_hide_variable(layout, v->decided);
        const tanner_frames violated = d->kernels->violated(v, &live);
        for (size_t p = 0; p < PARTS; p++) {
            const uint64_t failing = violated.parts[p] | undecided.parts[p];
            for (uint64_t ended = live.parts[p] & ~failing; ended; ended &= ended - 1)
                d->iterations[64 * p + __builtin_ctzll(ended)] = done;
            live.parts[p] = failing;
        }
    }
    return live;
}

/* Uses up what was received. */
static void count_corrected(const majority_engine *d, uint32_t *counts)
{
    const tanner_hard_layout *const layout = &d->layout;
    const tanner_hard_graph *const v = &layout->state;
    uint8_t *restrict const changed = v->received;
    const uint8_t *const decided = v->decided, *const erased = v->erased;
    for (size_t i = 0, bytes = layout->graph->columns * v->stride; i < bytes; i++)
        changed[i] = (changed[i] ^ decided[i]) & ~erased[i];
    d->io->count(v, changed, layout->graph->columns, counts);
}

static void flush(tanner_engine *engine, tanner_outlet out)
{
    majority_engine *const d = (majority_engine *)engine;
    const size_t frames = engine->waiting;
    if (frames == 0)
        return;
    tanner_hard_batch_place(&d->batch);
    const tanner_frames failed = decode(d, frames);
    uint32_t corrected[TANNER_MOST_FRAMES];
    count_corrected(d, corrected);
    tanner_hard_batch_fetch(&d->batch);
    engine->waiting = 0;
    for (size_t f = 0; f < frames; f++) {
        const uint8_t *const message = tanner_hard_batch_message(&d->batch, f);
        const tanner_report report = {
            .bits = message,
            .count = tanner_code_k(d->code),
            .ok = tanner_frame_is_good(d->stage, message, !(failed.parts[f / 64] >> f % 64 & 1)),
            .iterations = d->iterations[f],
            .corrected = corrected[f],
            .word = d->batch.word,
            .edge_updates = (uint64_t)d->iterations[f] * tanner_code_ones(d->code),
        };
        out.sink(out.user, &report);
    }
}

static void push(tanner_engine *engine, const void *llrs, size_t units, tanner_outlet out)
{
    majority_engine *const d = (majority_engine *)engine;
    while (units-- > 0) {
        llrs = tanner_hard_receive(d->converter, d->code, d->steps, llrs);
        tanner_thresholds_receive(&d->thresholds, engine->waiting, d->steps, d->batch.length);
        tanner_hard_batch_add(&d->batch, engine->waiting, d->steps, &d->thresholds.quantizer);
        if (++engine->waiting == d->layout.state.frames)
            flush(engine, out);
    }
}

static void destroy(tanner_engine *engine)
{
    majority_engine *const d = (majority_engine *)engine;
    tanner_pool_free(&d->layout.pool);
    tanner_check_processor_destroy(d->converter);
    tanner_frame_stage_destroy(d->stage);
    tanner_free(d->steps);
    tanner_free(d);
}

static tanner_engine *create(const tanner_code *code, const tanner_settings *settings,
                             const tanner_kernels *kernels, tanner_error *err)
{
    majority_engine *const d = tanner_alloc(1, sizeof *d, err);
    if (!d)
        return NULL;
    d->kernels = tanner_hard_nodes(kernels);
    d->io = tanner_hard_io(kernels);
    d->code = code;
    d->most_iterations = settings->iterations;
    d->early_stop = settings->early_stop;
    d->converter = tanner_check_processor_create(settings, kernels, (tanner_layer_room){0}, err);
    d->steps = tanner_alloc(tanner_code_columns(code), 1, err);
    if (!d->converter || !d->steps || !tanner_hard_stage_create(&d->stage, code, settings, err) ||
        !tanner_thresholds_init(&d->thresholds, code, settings, d->io, d->converter->unit,
                                d->converter->limit, err) ||
        !tanner_hard_layout_build(&d->layout, code, d->io->width, d->thresholds.quantizer.planes,
                                  err) ||
        !tanner_hard_batch_init(&d->batch, code, &d->layout, kernels, err) ||
        (settings->word &&
         !(d->batch.word = tanner_pool_alloc(&d->layout.pool, d->batch.length, 1, err)))) {
        destroy(&d->engine);
        return NULL;
    }
    tanner_thresholds_fix(&d->thresholds, &d->layout.state);
    d->engine = (tanner_engine){
        .push = push,
        .flush = flush,
        .destroy = destroy,
        .job_units = tanner_hard_job_units(code, d->layout.state.frames),
        .latency = tanner_code_k(code),
        .longest_report = tanner_code_k(code),
    };
    return &d->engine;
}

const tanner_engine_type tanner_majority_engine = {.settle = tanner_hard_settle, .create = create};
