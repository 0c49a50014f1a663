/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The dynamic schedules on frames, with many picks at once. As with single picks, an iteration is
 * as many messages as H has ones. Here it ends with the sweep that comes nearest to that. */
#include "decode/serial/many/swept_frames.h"

#include <string.h>

typedef struct {
    tanner_swept_frames swept;
    bool weighted;
    size_t ones, wanted, most_sweeps;
    void *before; /* For EDS, the posteriors before a sweep. */
    int64_t owed[TANNER_LANES];
    uint64_t work[TANNER_LANES];
} dynamic_lanes;

/* No residual reaches these keys, so the first sweep only measures. */
static void seed_checks(const tanner_swept_frames *s, uint64_t lanes)
{
    const tanner_frame_plan *const plan = &s->lanes.plan;
    uint8_t *keys = s->keys.first;
    for (size_t l = 0; l < plan->layer_count; l++) {
        const size_t length = plan->layers[l].checks.layer.lanes;
        for (uint64_t left = lanes; left; left &= left - 1)
            for (size_t i = (size_t)__builtin_ctzll(left); i < length; i += TANNER_LANES)
                keys[i] = TANNER_LARGEST_KEY;
        keys += tanner_round_up(length, TANNER_LANES);
    }
}

static void begin(dynamic_lanes *d, tanner_frame_bank *bank)
{
    const tanner_swept_frames *const s = &d->swept;
    const uint64_t lanes = tanner_lanes_begin(&s->lanes, bank);
    for (uint64_t left = bank->fresh; left; left &= left - 1) {
        d->owed[__builtin_ctzll(left)] = 0;
        d->work[__builtin_ctzll(left)] = 0;
    }
    if (lanes && s->sweep.picks == TANNER_PICKS_VARIABLES)
        s->sweep.arithmetic->seed_variables(s->keys.first, bank->posteriors,
                                            s->keys.rows * s->keys.stride, lanes,
                                            s->sweep.processor->unit);
    else if (lanes)
        seed_checks(s, lanes);
}

static void sweep(dynamic_lanes *d, tanner_frame_bank *bank, uint64_t frames)
{
    tanner_swept_frames *const s = &d->swept;
    const tanner_check_processor *const processor = s->sweep.processor;
    const size_t count = s->keys.rows * s->keys.stride;
    tanner_sweep_aim(&s->sweep, s->keys, s->lanes.schedule.slots, d->wanted);
    if (d->before)
        memcpy(d->before, bank->posteriors, count * processor->arithmetic->size);
    tanner_swept_frames_sweep(s, bank, frames);
    if (d->before)
        s->sweep.arithmetic->rank_variables(s->keys.first, d->before, bank->posteriors, count,
                                            &s->sweep.range, d->weighted, processor->unit);
}

static void iterate(tanner_frame_schedule *schedule, tanner_frame_bank *bank, size_t iteration)
{
    (void)iteration;
    dynamic_lanes *const d = (dynamic_lanes *)schedule;
    const tanner_swept_frames *const s = &d->swept;
    begin(d, bank);
    /* A debt is carried on, but work that was not needed is not saved up. */
    uint64_t going = 0;
    for (uint64_t left = bank->busy; left; left &= left - 1) {
        int64_t *const owed = &d->owed[__builtin_ctzll(left)];
        *owed += (int64_t)d->ones;
        going |= *owed > 0 ? left & -left : 0;
    }
    for (size_t sweeps = 1; going; sweeps++) {
        sweep(d, bank, going);
        for (uint64_t left = going; left; left &= left - 1) {
            const int frame = __builtin_ctzll(left);
            const int64_t sent = s->sent[frame];
            d->work[frame] += (uint64_t)sent;
            d->owed[frame] -= sent;
            const bool is_still = sent == 0 && s->sweep.range.least[frame] <= 1;
            if ((is_still || sweeps == d->most_sweeps) && d->owed[frame] > 0)
                d->owed[frame] = 0;
            if (2 * d->owed[frame] <= sent)
                going &= ~(left & -left);
        }
    }
}

tanner_frame_driver *tanner_dynamic_lanes_create(const tanner_code *code,
                                                 const tanner_settings *settings,
                                                 const tanner_kernels *kernels, size_t frames,
                                                 size_t users, tanner_error *err)
{
    dynamic_lanes *const d = (dynamic_lanes *)tanner_swept_frames_create(sizeof *d, code, settings,
                                                                         kernels, frames, err);
    if (!d)
        return NULL;
    tanner_swept_frames *const s = &d->swept;
    const size_t sweeps = settings->schedule->frame_sweeps;
    s->lanes.schedule.iterate = iterate;
    s->lanes.schedule.edge_updates = d->work;
    d->weighted = settings->schedule->weighted;
    d->ones = tanner_code_ones(code);
    d->wanted = (size_t)(0.5 + (double)s->nodes * tanner_sweep_share(code, s->sweep.picks, sweeps));
    d->most_sweeps = TANNER_PATIENCE * sweeps;
    if (s->sweep.picks == TANNER_PICKS_VARIABLES)
        d->before = tanner_pool_alloc(&s->lanes.plan.pool, s->keys.rows * s->keys.stride,
                                      s->sweep.processor->arithmetic->size, err);
    return tanner_lanes_drive(&s->lanes, code, settings, kernels, users, err);
}
