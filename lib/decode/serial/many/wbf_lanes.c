/* SPDX-License-Identifier: GPL-3.0-or-later */
/* wbf-layered with many picks at once. The paper's order is cut into classes of equal size, and
 * each sweep updates one class.
 *
 * The paper's flipping function of a bit, negated and with the bit's sign, is alpha times its LLR
 * plus what min-sum would send it from the posteriors. So a second processor works that out. */
#include "decode/serial/many/swept_frames.h"

#include <string.h>

/* The weight of a check that has no other bit. */
#define CERTAIN 1e6F

typedef struct {
    tanner_swept_frames swept;
    void (*destroy_lanes)(tanner_frame_schedule *schedule);
    float alpha;
    bool sorts_always;
    size_t classes;
    tanner_check_processor *min_sum;
    float *llrs, *sums, *zeros; /* The last are the messages of one layer. */
} wbf_lanes;

static tanner_checks at_home(const tanner_frame_layer *layer)
{
    tanner_checks checks = layer->checks;
    checks.layer.look = layer->home;
    return checks;
}

static void sort(wbf_lanes *w, const void *posteriors, uint64_t lanes)
{
    const tanner_swept_frames *const s = &w->swept;
    const tanner_frame_plan *const plan = &s->lanes.plan;
    const tanner_frame_layer *const end = plan->layers + plan->layer_count;
    const size_t count = plan->lanes.columns * plan->lanes.stride;
    const tanner_arithmetic *const floats = w->min_sum->arithmetic;
    s->sweep.processor->arithmetic->to_llrs(w->llrs, posteriors, NULL, count, 1);
    floats->to_llrs(w->sums, w->llrs, NULL, count, w->alpha);
    for (const tanner_frame_layer *l = plan->layers; l < end; l++) {
        const tanner_checks checks = at_home(l);
        const size_t values =
            checks.layer.degree * tanner_round_up(checks.layer.lanes, TANNER_LANES);
        tanner_check_processor_propose(w->min_sum, w->llrs, w->zeros, &checks);
        floats->apply(w->sums, w->zeros, w->min_sum->fresh, &checks.layer, 0);
        memset(w->zeros, 0, values * sizeof *w->zeros);
    }
    uint8_t *keys = s->keys.first;
    for (const tanner_frame_layer *l = plan->layers; l < end; l++) {
        const tanner_checks checks = at_home(l);
        tanner_pick_ops(s->sweep.kernels)
            ->rank_checks(keys, w->llrs, w->sums, &checks.layer, lanes);
        keys += tanner_round_up(checks.layer.lanes, TANNER_LANES);
    }
}

static void iterate(tanner_frame_schedule *schedule, tanner_frame_bank *bank, size_t iteration)
{
    (void)iteration;
    wbf_lanes *const w = (wbf_lanes *)schedule;
    tanner_swept_frames *const s = &w->swept;
    tanner_key_range *const range = &s->sweep.range;
    const uint64_t fresh = tanner_lanes_begin(&s->lanes, bank);
    if (fresh || w->sorts_always)
        sort(w, bank->posteriors, w->sorts_always ? UINT64_MAX : fresh);
    memset(range->least, TANNER_NO_PICKS, sizeof range->least);
    for (size_t done = 1; done <= w->classes; done++) {
        for (size_t i = 0; i < TANNER_LANES; i++)
            range->most[i] = (uint8_t)(range->least[i] - 1);
        tanner_sweep_aim(&s->sweep, s->keys, schedule->slots,
                         (uint64_t)done * s->nodes / w->classes);
        tanner_swept_frames_sweep(s, bank, bank->busy);
    }
}

static void destroy(tanner_frame_schedule *schedule)
{
    wbf_lanes *const w = (wbf_lanes *)schedule;
    tanner_check_processor_destroy(w->min_sum);
    w->destroy_lanes(schedule);
}

tanner_frame_driver *tanner_wbf_lanes_create(const tanner_code *code,
                                             const tanner_settings *settings,
                                             const tanner_kernels *kernels, size_t frames,
                                             size_t users, tanner_error *err)
{
    wbf_lanes *const w =
        (wbf_lanes *)tanner_swept_frames_create(sizeof *w, code, settings, kernels, frames, err);
    if (!w)
        return NULL;
    tanner_lanes_schedule *const s = &w->swept.lanes;
    tanner_frame_plan *const plan = &s->plan;
    w->destroy_lanes = s->schedule.destroy;
    s->schedule.iterate = iterate;
    s->schedule.destroy = destroy;
    w->alpha = (float)tanner_options_number(settings->options, TANNER_OPT_ALPHA);
    w->sorts_always =
        tanner_options_choice(settings->options, TANNER_OPT_SORT) == TANNER_SORT_ALWAYS;
    w->classes = settings->schedule->frame_sweeps;
    const tanner_settings plain = {.schedule = settings->schedule,
                                   .rule = tanner_rule_named("min-sum"),
                                   .in_float = true,
                                   .scale = 1,
                                   .clamp = CERTAIN};
    w->min_sum = tanner_check_processor_create(&plain, kernels, plan->room, err);
    plan->pool.failed |= !w->min_sum;
    w->llrs = tanner_pool_alloc(&plan->pool, plan->posteriors, sizeof(float), err);
    w->sums = tanner_pool_alloc(&plan->pool, plan->posteriors, sizeof(float), err);
    w->zeros = tanner_pool_alloc(&plan->pool, plan->room.values, sizeof(float), err);
    return tanner_lanes_drive(s, code, settings, kernels, users, err);
}
