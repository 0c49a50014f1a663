/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "decode/block/lanes.h"

#include "base/memory.h"

#include <string.h>

/* A thread's job has so many values, or else enough frames to fill the queue of reports. */
#define JOB_VALUES 400000

void tanner_lanes_sweep(const tanner_frame_plan *plan, tanner_check_processor *processor,
                        void *posteriors, void *messages, uint64_t fresh_lanes)
{
    for (const tanner_frame_layer *l = plan->layers; l < plan->layers + plan->layer_count; l++) {
        void *const own = tanner_value_at(processor, messages, l->messages);
        const tanner_layer *const layer = &l->checks.layer;
        /* Layer by layer, so that messages come into the cache only once. */
        if (fresh_lanes)
            processor->arithmetic->forget(
                own, layer->degree * tanner_divide_up(layer->lanes, TANNER_LANES), fresh_lanes);
        tanner_check_processor_update(processor, posteriors, own, &l->checks);
    }
}

static void iterate(tanner_frame_schedule *schedule, tanner_frame_bank *bank, size_t iteration)
{
    (void)iteration;
    const tanner_frame_plan *const plan = &((tanner_lanes_schedule *)schedule)->plan;
    tanner_check_processor *const processor = schedule->processor;
    void *const posteriors = bank->posteriors;
    tanner_frame_io_place(&bank->io, posteriors, bank->fresh);
    if (plan->snapshot)
        memcpy(tanner_value_at(processor, posteriors, plan->snapshot), posteriors,
               plan->lanes.columns * plan->lanes.stride * processor->arithmetic->size);
    tanner_lanes_sweep(plan, processor, posteriors, bank->messages,
                       tanner_lanes_of(plan, bank->fresh));
}

static uint64_t violated_lanes(const tanner_check_processor *processor, void *posteriors,
                               const tanner_frame_layer *planned)
{
    const tanner_checks *const checks = &planned->checks;
    const tanner_arithmetic *const arithmetic = processor->arithmetic;
    const size_t degree = checks->layer.degree, bytes = checks->gap_lanes * arithmetic->size;
    if (bytes == 0)
        return arithmetic->violated(posteriors, planned->home, degree, checks->layer.lanes);

    /* Hide the bits that stand where the gap is. */
    const size_t entry = checks->gap_lane / TANNER_LANES * degree + checks->gap_edge;
    void *const hidden = tanner_value_at(processor, posteriors,
                                         planned->home[entry] + checks->gap_lane % TANNER_LANES);
    float kept[TANNER_LANES];
    memcpy(kept, hidden, bytes);
    memset(hidden, 0, bytes);
    const uint64_t lanes =
        arithmetic->violated(posteriors, planned->home, degree, checks->layer.lanes);
    memcpy(hidden, kept, bytes);
    return lanes;
}

static uint64_t satisfied(tanner_frame_schedule *schedule, tanner_frame_bank *bank, uint64_t frames)
{
    const tanner_frame_plan *const plan = &((tanner_lanes_schedule *)schedule)->plan;
    for (size_t l = 0; l < plan->layer_count && frames; l++) {
        uint64_t failing = violated_lanes(schedule->processor, bank->posteriors, &plan->layers[l]);
        for (size_t half = TANNER_LANES / 2; half >= plan->lanes.frames; half /= 2)
            failing |= failing >> half;
        frames &= ~failing;
    }
    return frames;
}

void tanner_lanes_schedule_destroy(tanner_frame_schedule *schedule)
{
    tanner_check_processor_destroy(schedule->processor);
    tanner_pool_free(&((tanner_lanes_schedule *)schedule)->plan.pool);
    tanner_free(schedule);
}

tanner_lanes_schedule *tanner_lanes_schedule_create(size_t size, const tanner_code *code,
                                                    const tanner_settings *settings,
                                                    const tanner_kernels *kernels, size_t frames,
                                                    tanner_error *err)
{
    tanner_lanes_schedule *const s = tanner_alloc(1, size, err);
    if (!s)
        return NULL;
    const bool planned = tanner_frame_plan_build(&s->plan, tanner_code_graph(code), frames,
                                                 settings->schedule->floods, err);
    s->schedule = (tanner_frame_schedule){
        .iterate = iterate,
        .satisfied = satisfied,
        .destroy = tanner_lanes_schedule_destroy,
        .processor =
            planned ? tanner_check_processor_create(settings, kernels, s->plan.room, err) : NULL,
        .lanes = &s->plan.lanes,
        .slots = frames,
        .posteriors = s->plan.posteriors,
        .messages = s->plan.messages,
        .job_units = tanner_max(JOB_VALUES / tanner_code_n(code),
                                frames == 1 ? 1 : TANNER_QUEUE_DEPTH * frames)};
    if (s->schedule.processor)
        return s;
    tanner_lanes_schedule_destroy(&s->schedule);
    return NULL;
}

tanner_frame_driver *tanner_lanes_create(const tanner_code *code, const tanner_settings *settings,
                                         const tanner_kernels *kernels, size_t frames, size_t users,
                                         tanner_error *err)
{
    tanner_lanes_schedule *const s =
        tanner_lanes_schedule_create(sizeof *s, code, settings, kernels, frames, err);
    return s ? tanner_frame_driver_create(&s->schedule, code, settings, kernels, users, err) : NULL;
}
