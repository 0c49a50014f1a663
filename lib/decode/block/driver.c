/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Where frames share the lanes, each leaves when it is good and the next takes its slot; a queue
 * puts the reports back in order. */
#include "decode/block/driver.h"

#include "base/bits.h"
#include "base/memory.h"

#include <math.h>
#include <string.h>

static void occupy(tanner_frame_driver *d, tanner_frame_bank *bank, size_t slot)
{
    bank->numbers[slot] = d->next_in++;
    bank->iterations[slot] = 0;
    bank->busy |= UINT64_C(1) << slot;
    bank->fresh |= UINT64_C(1) << slot;
    d->engine.waiting++;
}

const void *tanner_frame_driver_admit(tanner_frame_driver *d, tanner_frame_bank *bank, size_t slot,
                                      const void *llrs)
{
    occupy(d, bank, slot);
    return tanner_frame_io_receive(&bank->io, slot, llrs);
}

static void iterate_bank(tanner_frame_driver *d, tanner_frame_bank *bank)
{
    const size_t iteration = bank->iterations[tanner_lowest_bit(bank->busy)];
    tanner_check_processor_set_iteration(d->schedule->processor, iteration);
    d->schedule->iterate(d->schedule, bank, iteration);
    bank->fresh = bank->spent = 0;
    for (uint64_t left = bank->busy; left; left &= left - 1)
        if (++bank->iterations[tanner_lowest_bit(left)] == d->most_iterations)
            bank->spent |= left & -left;
    const uint64_t tested = d->early_stop ? bank->busy : bank->spent;
    bank->holding = tested ? d->schedule->satisfied(d->schedule, bank, tested) : 0;
    if (d->schedule->hopeless)
        bank->spent |=
            d->schedule->hopeless(d->schedule, bank, tested & ~bank->holding & ~bank->spent);
    bank->ending = d->stage && d->stage->every_iteration ? tested : bank->holding | bank->spent;
}

/* No user's frame ends unless those of all the others do. They fill one bank after another. */
static void keep_users_together(tanner_frame_driver *d)
{
    const size_t slots = d->schedule->slots;
    for (size_t first = 0; d->users > 1 && first + d->users <= d->bank_count * slots;
         first += d->users) {
        bool all = true;
        for (size_t i = first; all && i < first + d->users; i++)
            all = d->banks[i / slots].ending >> i % slots & 1;
        for (size_t i = first; !all && i < first + d->users; i++)
            d->banks[i / slots].ending &= ~(UINT64_C(1) << i % slots);
    }
}

/* The word and the soft output follow the stage's codeword. A bit that it has overruled keeps the
 * magnitude of its posterior. */
static void repair(tanner_frame_driver *d, tanner_frame_io *io, size_t slot, const void *posteriors,
                   tanner_report *report)
{
    tanner_frame_stage *const stage = d->stage;
    const size_t entry = (size_t)(report - d->queue);
    uint8_t *const message = d->queue_bits + entry * (d->k + TANNER_SLACK);
    const void *const received = tanner_frame_io_received(io, slot);
    tanner_frame_io_export(io, received, slot, false, stage->received);
    if (stage->posteriors)
        tanner_frame_io_export(io, posteriors, slot, false, stage->posteriors);
    report->ok = stage->repair(stage, message, &report->corrected) &&
                 tanner_frame_is_good(stage, message, true);
    if (stage->word && d->queue_words)
        memcpy(d->queue_words + entry * (io->length + TANNER_SLACK), stage->word, io->length);
    if (!stage->word || !d->queue_soft)
        return;
    float *const soft = d->queue_soft + entry * io->length;
    tanner_frame_io_export(io, posteriors, slot, false, soft);
    tanner_frame_io_export(io, received, slot, false, stage->received);
    const float least = 1 / d->schedule->processor->unit;
    for (size_t i = 0; i < io->length; i++) {
        const float magnitude = soft[i] == 0 ? least : fabsf(soft[i]);
        soft[i] = (stage->word[i] ? magnitude : -magnitude) -
                  (d->output == TANNER_OUTPUT_EXTRINSIC ? stage->received[i] : 0);
    }
}

/* Fills in the report of a frame, all but its count, unless the frame is to go on. */
static bool conclude(tanner_frame_driver *d, tanner_frame_bank *bank, size_t slot,
                     const void *posteriors)
{
    tanner_frame_io *const io = &bank->io;
    tanner_frame_stage *const stage = d->stage;
    const size_t entry = bank->numbers[slot] % d->queue_length;
    uint8_t *const message = d->queue_bits + entry * (d->k + TANNER_SLACK);
    const bool holds = (bank->holding >> slot & 1) && !tanner_frame_io_undecided(io, posteriors);
    tanner_frame_io_decide(io, posteriors, message);
    bool good = tanner_frame_is_good(stage, message, holds);
    const bool spent = bank->spent >> slot & 1,
               doubtful = good && !holds && stage && stage->confirms;
    uint8_t *const word =
        d->queue_words ? d->queue_words + entry * (io->length + TANNER_SLACK) : io->bits;
    if (doubtful || (d->queue_words && (good || spent)))
        tanner_frame_io_decide_all(io, posteriors, word);
    if (doubtful)
        good = stage->confirms(stage, message, word, spent);
    if (!good && !spent)
        return false;

    tanner_report *const report = &d->queue[entry];
    const uint64_t *const counted = d->schedule->edge_updates;
    *report = (tanner_report){
        .bits = message,
        .ok = good,
        .word = d->queue_words ? word : NULL,
        .iterations = bank->iterations[slot],
        .corrected = (uint32_t)tanner_frame_io_corrected(io, posteriors, slot),
        .edge_updates = counted ? counted[slot] : (uint64_t)bank->iterations[slot] * d->ones,
    };
    if (d->queue_soft) {
        float *const soft = d->queue_soft + entry * io->length;
        tanner_frame_io_export(io, posteriors, slot, d->output == TANNER_OUTPUT_EXTRINSIC, soft);
        report->soft = soft;
        report->soft_count = io->length;
    }
    if (!good && stage && stage->repair)
        repair(d, io, slot, posteriors, report);
    return true;
}

void tanner_frame_driver_iterate(tanner_frame_driver *d)
{
    const tanner_frame_bank *const end = d->banks + d->bank_count;
    for (tanner_frame_bank *bank = d->banks; bank < end; bank++)
        if (bank->busy)
            iterate_bank(d, bank);
    keep_users_together(d);
    for (tanner_frame_bank *bank = d->banks; bank < end; bank++) {
        for (uint64_t left = bank->ending; left;) {
            const tanner_frame_group group =
                tanner_frame_io_fetch(&bank->io, bank->posteriors, &left);
            for (size_t i = 0; i < group.count; i++)
                if (!conclude(d, bank, group.frame[i], group.values[i]))
                    bank->ending &= ~(UINT64_C(1) << group.frame[i]);
        }
    }
    keep_users_together(d);
    for (tanner_frame_bank *bank = d->banks; bank < end; bank++) {
        bank->busy &= ~bank->ending;
        for (; bank->ending; bank->ending &= bank->ending - 1)
            d->queue[bank->numbers[tanner_lowest_bit(bank->ending)] % d->queue_length].count = d->k;
    }
}

void tanner_frame_driver_report(tanner_frame_driver *d, tanner_outlet out)
{
    for (; d->engine.waiting > 0; d->engine.waiting--) {
        tanner_report *const next = &d->queue[(d->next_in - d->engine.waiting) % d->queue_length];
        if (next->count == 0)
            break;
        out.sink(out.user, next);
        next->count = 0;
    }
}

static void step(tanner_frame_driver *d, tanner_outlet out)
{
    tanner_frame_driver_iterate(d);
    tanner_frame_driver_report(d, out);
}

static void flush(tanner_engine *engine, tanner_outlet out)
{
    while (engine->waiting > 0)
        step((tanner_frame_driver *)engine, out);
}

static void push(tanner_engine *engine, const void *llrs, size_t units, tanner_outlet out)
{
    tanner_frame_driver *const d = (tanner_frame_driver *)engine;
    tanner_frame_bank *const bank = d->banks;
    tanner_check_processor *const processor = d->schedule->processor;
    const size_t n = tanner_code_n(bank->io.code), slots = d->schedule->slots;
    processor->given_int8 = engine->given_int8;
    while (units-- > 0) {
        const size_t slot = tanner_lowest_bit(~bank->busy);
        llrs = tanner_frame_io_receive(&bank->io, slot, llrs);
        if (d->schedule->suits &&
            !d->schedule->suits(d->schedule, tanner_frame_io_received(&bank->io, slot))) {
            flush(engine, out);
            d->schedule->adapt(d->schedule);
        }
        occupy(d, bank, slot);
        tanner_check_processor_read_ahead(processor, llrs,
                                          tanner_min(units, slots > 2 ? 2 : slots) * n);
        /* With a correction for each iteration, the frames in the lanes must keep in step. */
        if (processor->last_step > 0 && bank->busy == tanner_first_lanes(slots))
            flush(engine, out);
        while (bank->busy == tanner_first_lanes(slots) || engine->waiting == d->queue_length)
            step(d, out);
    }
    tanner_check_processor_read_ahead(processor, llrs, 0);
}

static void destroy(tanner_engine *engine)
{
    tanner_frame_driver *const d = (tanner_frame_driver *)engine;
    d->schedule->destroy(d->schedule);
    tanner_frame_stage_destroy(d->stage);
    tanner_pool_free(&d->pool);
    tanner_free(d);
}

static bool allocate(tanner_frame_driver *d, const tanner_code *code, bool words,
                     const tanner_kernels *kernels, tanner_error *err)
{
    const tanner_frame_schedule *const s = d->schedule;
    const size_t banks = tanner_divide_up(d->users, s->slots),
                 size = s->processor->arithmetic->size;
    d->banks = tanner_pool_alloc(&d->pool, banks, sizeof *d->banks, err);
    while (d->banks && d->bank_count < banks) {
        tanner_frame_bank *const bank = &d->banks[d->bank_count++];
        bank->posteriors = tanner_pool_alloc(&d->pool, s->posteriors, size, err);
        bank->messages = tanner_pool_alloc(&d->pool, s->messages, size, err);
        tanner_frame_io_init(&bank->io, code, s->lanes, s->processor, kernels, &d->pool, err);
        bank->io.used = s->used;
    }
    d->queue_length = tanner_max(d->users, s->slots == 1 ? 1 : TANNER_QUEUE_DEPTH * s->slots);
    d->queue = tanner_pool_alloc(&d->pool, d->queue_length, sizeof *d->queue, err);
    d->queue_bits = tanner_pool_alloc(&d->pool, d->queue_length, d->k + TANNER_SLACK, err);
    if (words)
        d->queue_words = tanner_pool_alloc(&d->pool, d->queue_length,
                                           tanner_code_columns(code) + TANNER_SLACK, err);
    if (d->output != TANNER_OUTPUT_BITS)
        d->queue_soft = tanner_pool_alloc(&d->pool, d->queue_length,
                                          tanner_code_columns(code) * sizeof(float), err);
    return !d->pool.failed;
}

tanner_frame_driver *tanner_frame_driver_create(tanner_frame_schedule *schedule,
                                                const tanner_code *code,
                                                const tanner_settings *settings,
                                                const tanner_kernels *kernels, size_t users,
                                                tanner_error *err)
{
    tanner_frame_driver *const d = tanner_alloc(1, sizeof *d, err);
    if (!d) {
        schedule->destroy(schedule);
        return NULL;
    }
    const size_t k = tanner_code_k(code);
    const tanner_check_processor *const processor = schedule->processor;
    const bool takes_int8 = !processor->in_float && processor->scale == -TANNER_INT8_INPUT_STEPS;
    *d = (tanner_frame_driver){.engine = {.push = push,
                                          .takes_int8 = takes_int8,
                                          .flush = flush,
                                          .destroy = destroy,
                                          .job_units = schedule->job_units,
                                          .latency = k,
                                          .longest_report = k},
                               .schedule = schedule,
                               .output = settings->output,
                               .early_stop = settings->early_stop,
                               .most_iterations = settings->iterations,
                               .k = k,
                               .ones = tanner_code_ones(code),
                               .users = users};
    if (tanner_frame_stage_create(&d->stage, code, settings, err) &&
        allocate(d, code, settings->word, kernels, err))
        return d;
    destroy(&d->engine);
    return NULL;
}
