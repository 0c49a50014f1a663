/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The layered and flooding schedules for a block code. Where frames share the lanes, each leaves
 * when its own checks hold and the next takes its place; a queue puts the reports back in order. */
#include "base/memory.h"
#include "decode/block/frame_checks.h"
#include "decode/block/frame_io.h"
#include "decode/engine.h"
#include "kernels/bytes/bytes.h"

/* Reports that can queue behind a slow frame, for each frame in the lanes. */
#define QUEUE_DEPTH 8
/* A thread's job has so many values, or else enough frames to fill the lanes QUEUE_DEPTH times. */
#define JOB_VALUES 400000

typedef struct {
    uint64_t number;
    uint32_t iterations;
} slot;

typedef struct {
    tanner_engine engine;
    tanner_settings settings;
    size_t k, ones;
    tanner_frame_plan plan;
    tanner_cnp *cnp;
    tanner_frame_io io;
    void *posteriors, *messages;

    slot slots[TANNER_LANES];
    /* Sets of slots: those that hold a frame, and those whose frame is not yet in the lanes. */
    uint64_t busy, fresh;

    /* Frame number f has place f % queue_length; a count of 0 means not yet decoded. */
    tanner_report *queue;
    uint8_t *queue_bits;
    float *queue_soft; /* With room for one more frame; NULL without soft output. */
    size_t queue_length;
    uint64_t next_in;
} frame_engine;

static size_t lowest(uint64_t set)
{
    return (size_t)__builtin_ctzll(set);
}

/* Ends the frame in slot `s`, unless it is undecided and may go on. */
static void retire(frame_engine *f, size_t s, const void *fetched, bool checks_hold,
                   bool out_of_iterations)
{
    const slot *const frame = &f->slots[s];
    const size_t place = frame->number % f->queue_length;
    uint8_t *const bits = f->queue_bits + place * (f->k + TANNER_SLACK);
    const bool ok = checks_hold && !tanner_frame_io_undecided(&f->io, fetched);
    if (!ok && !out_of_iterations)
        return;
    tanner_frame_io_decide(&f->io, fetched, bits);
    f->queue[place] = (tanner_report){
        .bits = bits,
        .count = f->k,
        .ok = ok,
        .iterations = frame->iterations,
        .corrected = (uint32_t)tanner_frame_io_corrected(&f->io, fetched, s),
        .edge_updates = (uint64_t)frame->iterations * f->ones,
    };
    if (f->queue_soft) {
        float *const soft = f->queue_soft + place * f->io.length;
        tanner_frame_io_export(&f->io, fetched, s, f->settings.output == TANNER_OUTPUT_EXTRINSIC,
                               soft, f->queue_soft + f->queue_length * f->io.length);
        f->queue[place].soft = soft;
        f->queue[place].soft_count = f->io.length;
    }
    f->busy &= ~(UINT64_C(1) << s);
}

static void report_in_order(frame_engine *f, tanner_outlet out)
{
    for (; f->engine.waiting > 0; f->engine.waiting--) {
        tanner_report *const next = &f->queue[(f->next_in - f->engine.waiting) % f->queue_length];
        if (next->count == 0)
            break;
        out.sink(out.user, next);
        next->count = 0;
    }
}

static void iterate(frame_engine *f, tanner_outlet out)
{
    tanner_cnp_set_iteration(f->cnp, f->slots[lowest(f->busy)].iterations);
    tanner_frame_io_place(&f->io, f->posteriors, f->fresh);
    tanner_frames_iterate(&f->plan, f->cnp, f->posteriors, f->messages, f->fresh);
    f->fresh = 0;

    uint64_t spent = 0;
    for (uint64_t left = f->busy; left; left &= left - 1)
        if (++f->slots[lowest(left)].iterations == f->settings.iterations)
            spent |= left & -left;
    const uint64_t good = tanner_frames_satisfied(&f->plan, f->cnp, f->posteriors,
                                                  f->settings.early_stop ? f->busy : spent);
    for (uint64_t left = good | spent; left;) {
        const tanner_frame_group group = tanner_frame_io_fetch(&f->io, f->posteriors, &left);
        for (size_t i = 0; i < group.count; i++) {
            const size_t s = group.frame[i];
            retire(f, s, group.values[i], good >> s & 1, spent >> s & 1);
        }
    }
    report_in_order(f, out);
}

static void flush(tanner_engine *engine, tanner_outlet out)
{
    while (engine->waiting > 0)
        iterate((frame_engine *)engine, out);
}

static void push(tanner_engine *engine, const void *soft, size_t units, tanner_outlet out)
{
    frame_engine *const f = (frame_engine *)engine;
    const size_t n = tanner_code_n(f->io.code), slots = f->plan.lanes.frames;
    while (units-- > 0) {
        const size_t s = lowest(~f->busy);
        soft = tanner_frame_io_receive(&f->io, s, soft);
        f->slots[s].number = f->next_in++;
        f->slots[s].iterations = 0;
        f->busy |= UINT64_C(1) << s;
        f->fresh |= UINT64_C(1) << s;
        engine->waiting++;
        tanner_cnp_read_ahead(f->cnp, soft, tanner_min(units, slots > 2 ? 2 : slots) * n);
        /* With a correction for each iteration, the frames in the lanes must keep in step. */
        if (f->cnp->last_step > 0 && f->busy == tanner_first_lanes(slots))
            flush(engine, out);
        while (f->busy == tanner_first_lanes(slots) || engine->waiting == f->queue_length)
            iterate(f, out);
    }
    tanner_cnp_read_ahead(f->cnp, soft, 0);
}

static void destroy(tanner_engine *engine)
{
    frame_engine *const f = (frame_engine *)engine;
    tanner_frame_io_release(&f->io);
    tanner_cnp_destroy(f->cnp);
    tanner_frame_plan_release(&f->plan);
    tanner_free(f->posteriors);
    tanner_free(f->messages);
    tanner_free(f->queue);
    tanner_free(f->queue_bits);
    tanner_free(f->queue_soft);
    tanner_free(f);
}

static bool allocate(frame_engine *f, const tanner_code *code, const tanner_kernels *kernels,
                     size_t slots, tanner_error *err)
{
    tanner_frame_plan *const plan = &f->plan;
    if (!tanner_frame_plan_build(plan, tanner_code_graph(code), slots,
                                 f->settings.schedule == TANNER_FLOODING, err))
        return false;
    f->cnp = tanner_cnp_create(&f->settings, kernels, plan->room, err);
    if (!f->cnp || !tanner_frame_io_init(&f->io, code, plan, f->cnp, tanner_bytes(kernels), err))
        return false;
    f->queue_length = slots == 1 ? 1 : QUEUE_DEPTH * slots;
    f->posteriors = tanner_alloc(plan->posteriors, f->cnp->arithmetic->size, err);
    f->messages = tanner_alloc(plan->messages, f->cnp->arithmetic->size, err);
    f->queue = tanner_alloc(f->queue_length, sizeof *f->queue, err);
    f->queue_bits = tanner_alloc(f->queue_length, f->k + TANNER_SLACK, err);
    if (f->settings.output != TANNER_OUTPUT_BITS) {
        f->queue_soft = tanner_alloc(f->queue_length + 1, f->io.length * sizeof(float), err);
        if (!f->queue_soft)
            return false;
    }
    return f->posteriors && f->messages && f->queue && f->queue_bits;
}

tanner_engine *tanner_frame_lanes_create(const tanner_code *code, const tanner_settings *settings,
                                         const tanner_kernels *kernels, size_t frames,
                                         tanner_error *err)
{
    frame_engine *const f = tanner_alloc(1, sizeof *f, err);
    if (!f)
        return NULL;
    f->settings = *settings;
    f->k = tanner_code_k(code);
    f->ones = tanner_code_ones(code);
    f->engine = (tanner_engine){
        .push = push,
        .flush = flush,
        .destroy = destroy,
        .job_units =
            tanner_max(JOB_VALUES / tanner_code_n(code), frames == 1 ? 1 : QUEUE_DEPTH * frames),
        .latency = f->k,
        .longest_report = f->k,
    };
    if (!allocate(f, code, kernels, frames, err)) {
        destroy(&f->engine);
        return NULL;
    }
    return &f->engine;
}
