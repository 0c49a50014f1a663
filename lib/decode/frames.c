/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The layered and flooding schedules for a block code. Where frames share the lanes, each leaves
 * when its own checks hold and the next takes its place; a queue puts the reports back in order. */
#include "base/memory.h"
#include "decode/engine.h"
#include "decode/frame_io.h"

#include <string.h>

/* Reports that can queue behind a slow frame, for each frame in the lanes. */
#define QUEUE_DEPTH 8

typedef struct {
    uint64_t number;
    uint32_t iterations;
    uint64_t lanes;
} slot;

typedef struct {
    tanner_engine engine;
    tanner_settings settings;
    size_t k, ones;
    tanner_frame_plan plan;
    tanner_checker *checker;
    tanner_frame_io io;
    void *posteriors, *messages;

    slot slots[TANNER_LANES];
    uint64_t busy;        /* A bit for each slot. */
    uint64_t stale_lanes; /* Their messages are those of an earlier frame. */

    /* Frame number f has place f % queue_length; a count of 0 means not yet decoded. */
    tanner_report *queue;
    uint8_t *queue_bits;
    size_t queue_length;
    uint64_t next_in;
} frames;

static size_t lowest(uint64_t set)
{
    return (size_t)__builtin_ctzll(set);
}

static uint64_t violated_lanes(frames *f, const tanner_frame_layer *planned)
{
    const tanner_checks *const checks = &planned->checks;
    const tanner_arithmetic *const arithmetic = f->checker->arithmetic;
    const size_t degree = checks->layer.degree, bytes = checks->gap_lanes * arithmetic->size;
    if (bytes == 0)
        return arithmetic->violated(f->posteriors, planned->home, degree, checks->layer.lanes);

    /* Hide the bit that stands where the gap is. Only DVB has one, with a frame to itself. */
    const size_t entry = checks->gap_lane / TANNER_LANES * degree + checks->gap_edge;
    void *const hidden = tanner_value_at(f->checker, f->posteriors,
                                         planned->home[entry] + checks->gap_lane % TANNER_LANES);
    float kept[TANNER_LANES];
    memcpy(kept, hidden, bytes);
    memset(hidden, 0, bytes);
    const uint64_t lanes =
        arithmetic->violated(f->posteriors, planned->home, degree, checks->layer.lanes);
    memcpy(hidden, kept, bytes);
    return lanes;
}

/* Those of the `slots` whose checks all hold. */
static uint64_t satisfied(frames *f, uint64_t slots)
{
    uint64_t seen = 0;
    for (size_t l = 0; l < f->plan.layer_count && slots; l++) {
        uint64_t lanes = violated_lanes(f, &f->plan.layers[l]) & ~seen;
        while (lanes) {
            const size_t s = lowest(lanes) % f->plan.frames;
            slots &= ~(UINT64_C(1) << s);
            seen |= f->slots[s].lanes;
            lanes &= ~seen;
        }
    }
    return slots;
}

static void update_all_checks(frames *f)
{
    const tanner_frame_plan *const plan = &f->plan;
    tanner_checker *const checker = f->checker;
    const size_t size = checker->arithmetic->size;

    if (f->stale_lanes && plan->frames == 1)
        memset(f->messages, 0, plan->messages * size);
    else if (f->stale_lanes)
        checker->arithmetic->forget(f->messages, plan->messages / TANNER_LANES, f->stale_lanes);
    f->stale_lanes = 0;

    if (plan->snapshot)
        memcpy(tanner_value_at(checker, f->posteriors, plan->snapshot), f->posteriors,
               plan->graph->columns * plan->stride * size);
    for (const tanner_frame_layer *l = plan->layers; l < plan->layers + plan->layer_count; l++)
        tanner_checker_update(checker, f->posteriors,
                              tanner_value_at(checker, f->messages, l->messages), &l->checks);
}

/* Ends the frame in slot `s`, unless it is undecided and may go on. */
static void retire(frames *f, size_t s, bool checks_hold, bool out_of_iterations)
{
    const slot *const frame = &f->slots[s];
    const size_t place = frame->number % f->queue_length;
    uint8_t *const bits = f->queue_bits + place * (f->k + TANNER_SLACK);
    const bool decided = tanner_frame_io_fetch(&f->io, f->posteriors, s);
    if (!decided && !out_of_iterations)
        return;
    tanner_frame_io_decide(&f->io, bits);
    f->queue[place] = (tanner_report){
        .bits = bits,
        .count = f->k,
        .ok = checks_hold && decided,
        .iterations = frame->iterations,
        .corrected = (uint32_t)tanner_frame_io_corrected(&f->io, s),
        .edge_updates = (uint64_t)frame->iterations * f->ones,
    };
    f->busy &= ~(UINT64_C(1) << s);
}

static void report_in_order(frames *f, tanner_outlet out)
{
    for (; f->engine.waiting > 0; f->engine.waiting--) {
        tanner_report *const next = &f->queue[(f->next_in - f->engine.waiting) % f->queue_length];
        if (next->count == 0)
            break;
        out.sink(out.user, next);
        next->count = 0;
    }
}

static void iterate(frames *f, tanner_outlet out)
{
    update_all_checks(f);

    uint64_t spent = 0;
    for (uint64_t left = f->busy; left; left &= left - 1)
        if (++f->slots[lowest(left)].iterations == f->settings.iterations)
            spent |= left & -left;
    const uint64_t good = satisfied(f, f->settings.early_stop ? f->busy : spent);
    for (uint64_t left = good | spent; left; left &= left - 1) {
        const size_t s = lowest(left);
        retire(f, s, good >> s & 1, spent >> s & 1);
    }
    report_in_order(f, out);
}

static void push(tanner_engine *engine, const float *soft, size_t units, tanner_outlet out)
{
    frames *const f = (frames *)engine;
    const uint64_t all = tanner_first_lanes(f->plan.frames);
    for (; units > 0; units--, soft += tanner_code_n(f->io.code)) {
        const size_t s = lowest(~f->busy);
        tanner_frame_io_load(&f->io, f->posteriors, s, soft);
        f->slots[s].number = f->next_in++;
        f->slots[s].iterations = 0;
        f->busy |= UINT64_C(1) << s;
        f->stale_lanes |= f->slots[s].lanes;
        engine->waiting++;
        while (f->busy == all || engine->waiting == f->queue_length)
            iterate(f, out);
    }
}

static void flush(tanner_engine *engine, tanner_outlet out)
{
    while (engine->waiting > 0)
        iterate((frames *)engine, out);
}

static void destroy(tanner_engine *engine)
{
    frames *const f = (frames *)engine;
    tanner_frame_io_release(&f->io);
    tanner_checker_destroy(f->checker);
    tanner_frame_plan_release(&f->plan);
    tanner_free(f->posteriors);
    tanner_free(f->messages);
    tanner_free(f->queue);
    tanner_free(f->queue_bits);
    tanner_free(f);
}

static bool allocate(frames *f, const tanner_code *code, const tanner_kernels *kernels,
                     tanner_error *err)
{
    tanner_frame_plan *const plan = &f->plan;
    if (!tanner_frame_plan_build(plan, tanner_code_graph(code),
                                 f->settings.schedule == TANNER_FLOODING, err))
        return false;
    f->checker = tanner_checker_create(&f->settings, kernels, plan->room, err);
    if (!f->checker || !tanner_frame_io_init(&f->io, code, plan, f->checker, kernels->bytes, err))
        return false;
    f->queue_length = plan->frames == 1 ? 1 : QUEUE_DEPTH * plan->frames;
    f->posteriors = tanner_alloc(plan->posteriors, f->checker->arithmetic->size, err);
    f->messages = tanner_alloc(plan->messages, f->checker->arithmetic->size, err);
    f->queue = tanner_alloc(f->queue_length, sizeof *f->queue, err);
    f->queue_bits = tanner_alloc(f->queue_length, f->k + TANNER_SLACK, err);
    return f->posteriors && f->messages && f->queue && f->queue_bits;
}

tanner_engine *tanner_frames_create(const tanner_code *code, const tanner_settings *settings,
                                    const tanner_kernels *kernels, tanner_error *err)
{
    frames *const f = tanner_alloc(1, sizeof *f, err);
    if (!f)
        return NULL;
    f->settings = *settings;
    f->k = tanner_code_k(code);
    f->ones = tanner_code_ones(code);
    f->engine =
        (tanner_engine){push, flush, flush, NULL, destroy, .latency = f->k, .longest_report = f->k};
    if (!allocate(f, code, kernels, err)) {
        destroy(&f->engine);
        return NULL;
    }
    for (size_t lane = 0; lane < TANNER_LANES; lane++)
        f->slots[lane % f->plan.frames].lanes |= UINT64_C(1) << lane;
    return &f->engine;
}
