/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "decode/serial/many/swept_frames.h"

#include <string.h>

static tanner_keys check_keys(const tanner_frame_plan *plan)
{
    tanner_keys keys = {.stride = TANNER_LANES, .length = TANNER_LANES};
    for (size_t l = 0; l < plan->layer_count; l++)
        keys.rows += tanner_divide_up(plan->layers[l].checks.layer.lanes, TANNER_LANES);
    return keys;
}

tanner_swept_frames *tanner_swept_frames_create(size_t size, const tanner_code *code,
                                                const tanner_settings *settings,
                                                const tanner_kernels *kernels, size_t frames,
                                                tanner_error *err)
{
    tanner_swept_frames *const s = (tanner_swept_frames *)tanner_lanes_schedule_create(
        size, code, settings, kernels, frames, err);
    if (!s)
        return NULL;
    tanner_frame_plan *const plan = &s->lanes.plan;
    s->sweep = tanner_sweep_for(s->lanes.schedule.processor, settings->schedule->picks, kernels);
    s->sweep.sent = s->sent;
    const bool of_variables = s->sweep.picks == TANNER_PICKS_VARIABLES;
    s->keys = of_variables ? (tanner_keys){NULL, plan->lanes.columns, plan->lanes.stride,
                                           plan->lanes.z * frames}
                           : check_keys(plan);
    s->keys.first = tanner_pool_alloc(&plan->pool, s->keys.rows, s->keys.stride, err);
    s->nodes = of_variables ? tanner_code_columns(code) : tanner_code_checks(code);
    return s;
}

void tanner_swept_frames_sweep(tanner_swept_frames *s, tanner_frame_bank *bank, uint64_t frames)
{
    const tanner_frame_plan *const plan = &s->lanes.plan;
    for (uint64_t resting = ~tanner_lanes_of(plan, frames); resting; resting &= resting - 1)
        s->sweep.range.least[__builtin_ctzll(resting)] = TANNER_NO_PICKS;
    memset(s->sent, 0, sizeof s->sent);
    uint8_t *keys = s->keys.first;
    for (const tanner_frame_layer *l = plan->layers; l < plan->layers + plan->layer_count; l++) {
        tanner_sweep_layer(&s->sweep, bank->posteriors,
                           tanner_value_at(s->sweep.processor, bank->messages, l->messages),
                           &l->checks, keys, l->home);
        if (s->sweep.picks != TANNER_PICKS_VARIABLES)
            keys += tanner_round_up(l->checks.layer.lanes, TANNER_LANES);
    }
    for (size_t lane = TANNER_LANES; lane-- > plan->lanes.frames;)
        s->sent[lane & (plan->lanes.frames - 1)] += s->sent[lane];
}

uint64_t tanner_lanes_begin(const tanner_lanes_schedule *s, tanner_frame_bank *bank)
{
    const uint64_t lanes = tanner_lanes_of(&s->plan, bank->fresh);
    tanner_frame_io_place(&bank->io, bank->posteriors, bank->fresh);
    if (lanes)
        s->schedule.processor->arithmetic->forget(bank->messages,
                                                  s->schedule.messages / TANNER_LANES, lanes);
    return lanes;
}

tanner_frame_driver *tanner_lanes_drive(tanner_lanes_schedule *s, const tanner_code *code,
                                        const tanner_settings *settings,
                                        const tanner_kernels *kernels, size_t users,
                                        tanner_error *err)
{
    if (!s->plan.pool.failed)
        return tanner_frame_driver_create(&s->schedule, code, settings, kernels, users, err);
    s->schedule.destroy(&s->schedule);
    return NULL;
}
