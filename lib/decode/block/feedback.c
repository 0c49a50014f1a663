/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A front end's LLR is one more message to its variable node, from a check of degree 1. So the
 * kernel that replaces a check's messages also replaces these, and where a posterior saturates it
 * keeps only as much of the new value as the posterior took (see kernels/decode/checks.h).
 *
 * Word w of a batch is user w % users of frame w / users. The words fill one bank after another,
 * and all keep in step. */
#include "decode/feedback.h"

#include "base/memory.h"
#include "decode/block/frame_plan.h"
#include "decode/block/lanes.h"

#include <string.h>

struct tanner_feedback {
    tanner_frame_driver *driver;
    size_t n, frames, round_iterations;

    tanner_layer layer;            /* An edge for every posterior at home. */
    void *taken;                   /* For each bank, the front end's share in each posterior. */
    void *offered, *zeros, *fresh; /* On that layer. */

    float *priors, *llrs; /* Of a frame. */
    float *columns;       /* Of a word. */
};

static void export_priors(tanner_feedback *f, tanner_frame_bank *bank, size_t slot, float *priors)
{
    const tanner_runs *const sent = tanner_code_sent_runs(bank->io.code);
    const bool sends_all = f->n == bank->io.length;
    uint64_t one = UINT64_C(1) << slot;
    const void *const posteriors =
        tanner_frame_io_fetch(&bank->io, bank->posteriors, &one).values[0];
    tanner_frame_io_export(&bank->io, posteriors, slot, true, sends_all ? priors : f->columns);
    for (const tanner_run *run = sent->runs; !sends_all && run < sent->runs + sent->count; run++) {
        memcpy(priors, f->columns + run->start, run->length * sizeof *priors);
        priors += run->length;
    }
}

/* `frame` counts within the batch, which begins with the source's frame `first`. */
static void ask(tanner_feedback *f, size_t first, size_t frame, bool is_new,
                tanner_feedback_source *source, void *front)
{
    tanner_frame_driver *const d = f->driver;
    const size_t slots = d->schedule->slots, start = frame * d->users;
    if (!is_new && !(d->banks[start / slots].busy >> start % slots & 1))
        return;
    for (size_t user = 0, w = start; !is_new && user < d->users; user++, w++)
        export_priors(f, &d->banks[w / slots], w % slots, f->priors + user * f->n);
    source(front, first + frame, is_new ? NULL : f->priors, f->llrs);
    for (size_t user = 0, w = start; user < d->users; user++, w++) {
        if (is_new)
            tanner_frame_driver_admit(d, &d->banks[w / slots], w % slots, f->llrs + user * f->n);
        else
            tanner_frame_io_receive(&d->banks[w / slots].io, w % slots, f->llrs + user * f->n);
    }
}

static void replace_channel(tanner_feedback *f, size_t index)
{
    tanner_frame_bank *const bank = &f->driver->banks[index];
    const tanner_check_processor *const processor = bank->io.processor;
    void *const taken = tanner_value_at(processor, f->taken, index * f->layer.lanes);
    /* In the first round the driver makes the same values the posteriors. */
    tanner_frame_io_place(&bank->io, bank->fresh ? taken : f->offered, bank->busy);
    if (bank->fresh || !bank->busy)
        return;
    /* Gathering against no message turns stored values into the form that a rule gives. */
    processor->arithmetic->gather(f->fresh, f->offered, f->zeros, &f->layer);
    processor->arithmetic->apply(bank->posteriors, taken, f->fresh, &f->layer, 0);
}

static bool is_busy(const tanner_frame_driver *d)
{
    uint64_t busy = 0;
    for (size_t b = 0; b < d->bank_count; b++)
        busy |= d->banks[b].busy;
    return busy;
}

void tanner_feedback_run(tanner_feedback *f, size_t frames, tanner_feedback_source *source,
                         void *front, tanner_report_sink *sink, void *user)
{
    tanner_frame_driver *const d = f->driver;
    for (size_t first = 0; first < frames; first += f->frames) {
        for (bool is_new = true; is_new || is_busy(d); is_new = false) {
            for (size_t frame = 0; frame < tanner_min(frames - first, f->frames); frame++)
                ask(f, first, frame, is_new, source, front);
            for (size_t b = 0; b < d->bank_count; b++)
                replace_channel(f, b);
            for (size_t i = 0; i < f->round_iterations && is_busy(d); i++)
                tanner_frame_driver_iterate(d);
        }
        tanner_frame_driver_report(d, (tanner_outlet){sink, user});
    }
}

static bool allocate(tanner_feedback *f, const tanner_code *code, tanner_error *err)
{
    tanner_frame_driver *const d = f->driver;
    const size_t values = d->schedule->lanes->columns * d->schedule->lanes->stride;
    const size_t size = d->schedule->processor->arithmetic->size, chunks = values / TANNER_LANES;
    uint32_t *const table = tanner_pool_alloc(&d->pool, chunks, sizeof *table, err);
    for (size_t chunk = 0; table && chunk < chunks; chunk++)
        table[chunk] = chunk * TANNER_LANES;
    f->layer =
        (tanner_layer){.degree = 1, .lanes = values, .look = table, .from = table, .to = table};
    f->taken = tanner_pool_alloc(&d->pool, d->bank_count * values, size, err);
    f->offered = tanner_pool_alloc(&d->pool, values, size, err);
    f->zeros = tanner_pool_alloc(&d->pool, values, size, err);
    f->fresh = tanner_pool_alloc(&d->pool, values, size, err);
    f->priors = tanner_pool_alloc(&d->pool, d->users * f->n, sizeof(float), err);
    f->llrs = tanner_pool_alloc(&d->pool, d->users * f->n, sizeof(float), err);
    f->columns = tanner_pool_alloc(&d->pool, tanner_code_columns(code), sizeof(float), err);
    return !d->pool.failed;
}

tanner_feedback *tanner_feedback_create(const tanner_code *code, const tanner_settings *settings,
                                        size_t users, size_t rounds, tanner_error *err)
{
    const tanner_kernels *const kernels = tanner_kernels_select(err);
    tanner_feedback *const f = kernels ? tanner_alloc(1, sizeof *f, err) : NULL;
    if (!f)
        return NULL;
    const size_t slots = tanner_frames_in_lanes(tanner_code_graph(code), TANNER_LANES);
    tanner_settings in_all = *settings;
    in_all.shortcuts = false; /* The front end gets soft output. */
    in_all.iterations *= (uint32_t)rounds;
    f->n = tanner_code_n(code);
    f->frames = tanner_max(slots / users, 1);
    f->round_iterations = settings->iterations;
    f->driver = tanner_lanes_create(code, &in_all, kernels, slots, users, err);
    if (f->driver && allocate(f, code, err))
        return f;
    tanner_feedback_destroy(f);
    return NULL;
}

void tanner_feedback_destroy(tanner_feedback *f)
{
    if (!f)
        return;
    tanner_engine_destroy(tanner_frame_engine(f->driver));
    tanner_free(f);
}

size_t tanner_feedback_frames(const tanner_feedback *f)
{
    return f->frames;
}
