/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "decode/block/shortcuts/shortcuts.h"

#include "base/bits.h"
#include "code/matrix/matrix.h"
#include "decode/block/shortcuts/rows.h"
#include "kernels/decode/progress.h"

#include <string.h>

/* Heavy rows wait while more than this share of their checks fail, and for at most one in so many
 * of the iterations. */
#define HEAVY_FAILING 0.44
#define HEAVY_WAIT 8

/* A frame's progress is looked at so many times in its iterations, and no more often than after
 * every LEAST_PERIOD. The measure is the share of the checks whose inputs have odd parity. In noise
 * that is a half, however sure of themselves the LLRs are, while posteriors adapt to the checks. */
#define LOOKS 12
#define LEAST_PERIOD 4
#define NOISE_SHARE 0.48
/* The share is too unsteady in fewer checks than the first, and needs twice the looks in fewer than
 * the second. */
#define LEAST_CHECKS 512
#define MANY_CHECKS 4096
/* With unsent columns, a frame that will decode can look like noise for long, unless it has so
 * many. */
#define LEAST_CHECKS_IF_UNSENT 8192
/* Among many checks, a frame is also hopeless if it has stayed above this share, and has not been
 * better for so many looks. */
#define STALLED_SHARE 0.3
#define STALLED_LOOKS 4

typedef struct {
    uint32_t least;             /* The fewest checks with odd inputs so far, ... */
    uint32_t stalled, as_noise; /* ... the looks since, and those in a row that found noise. */
} frame_progress;

typedef struct {
    tanner_lanes_schedule base;
    const tanner_progress_kernels *kernels;
    tanner_rows rows;
    size_t edges, light_edges;

    tanner_frame_plan light; /* Without the heavy rows; unused unless `longest_wait`. */
    size_t longest_wait;
    bool is_waiting;

    size_t period, least_checks;
    frame_progress progress[TANNER_LANES];
    uint64_t edge_updates[TANNER_LANES];
} shortcuts;

static void arrange(shortcuts *s)
{
    tanner_rows *const rows = &s->rows;
    tanner_frame_plan *const plan = &s->base.plan;
    const size_t z = plan->graph->z;
    tanner_rows_choose(rows, s->longest_wait > 0);
    if (z > 1)
        tanner_frame_plan_arrange(plan, rows->live, rows->live_count);
    /* The light rows come last, so they alone leave the columns as a whole sweep does. */
    if (rows->heavy > 0)
        tanner_frame_plan_arrange(&s->light, rows->live + rows->heavy,
                                  rows->live_count - rows->heavy);
    const tanner_run last = rows->used.runs[rows->used.count - 1];
    plan->lanes.columns = (last.start + last.length) / z;
    s->edges = s->light_edges = 0;
    for (size_t i = 0; i < rows->live_count; i++) {
        s->edges += z * tanner_graph_weight(plan->graph, rows->live[i]);
        s->light_edges += i < rows->heavy ? 0 : z * tanner_graph_weight(plan->graph, rows->live[i]);
    }
    s->edges -= plan->graph->gap_term != TANNER_NO_GAP;
}

static bool suits(tanner_frame_schedule *schedule, const void *received)
{
    return tanner_rows_suit(&((shortcuts *)schedule)->rows, received);
}

static void adapt(tanner_frame_schedule *schedule)
{
    arrange((shortcuts *)schedule);
}

/* Adds to the count of each of the `frames` the checks that fail in the first layers. */
static void count_failing(const shortcuts *s, const tanner_frame_bank *bank, size_t layers,
                          bool on_inputs, uint64_t frames, uint32_t *counts)
{
    const tanner_frame_plan *const plan = &s->base.plan;
    const tanner_tally tally = {counts, frames, tanner_lanes_of(plan, 1)};
    for (const tanner_frame_layer *l = plan->layers; l < plan->layers + layers; l++)
        s->kernels->count_failing(&tally, bank->posteriors,
                                  on_inputs ? (int8_t *)bank->messages + l->messages : NULL,
                                  l->home, &l->checks.layer);
}

static bool heavy_rows_wait(shortcuts *s, const tanner_frame_bank *bank, size_t iteration)
{
    if (s->rows.heavy == 0 || iteration >= s->longest_wait || (iteration > 0 && !s->is_waiting))
        return false;
    uint32_t failing = 0;
    count_failing(s, bank, s->rows.heavy, false, 1, &failing);
    return failing > HEAVY_FAILING * (double)(s->rows.heavy * s->rows.graph->z);
}

static void iterate(tanner_frame_schedule *schedule, tanner_frame_bank *bank, size_t iteration)
{
    shortcuts *const s = (shortcuts *)schedule;
    const tanner_frame_plan *const plan = &s->base.plan;
    for (uint64_t left = bank->fresh; left; left &= left - 1) {
        s->edge_updates[tanner_lowest_bit(left)] = 0;
        s->progress[tanner_lowest_bit(left)] = (frame_progress){.least = UINT32_MAX};
    }
    tanner_frame_io_place(&bank->io, bank->posteriors, bank->fresh);

    s->is_waiting = heavy_rows_wait(s, bank, iteration);
    const size_t passed = s->is_waiting ? plan->layers[s->rows.heavy].messages : 0;
    if (bank->fresh)
        memset(bank->messages, 0, passed);
    tanner_lanes_sweep(s->is_waiting ? &s->light : plan, schedule->processor, bank->posteriors,
                       (int8_t *)bank->messages + passed, tanner_lanes_of(plan, bank->fresh));
    for (uint64_t left = bank->busy; left; left &= left - 1)
        s->edge_updates[tanner_lowest_bit(left)] += s->is_waiting ? s->light_edges : s->edges;
}

static bool is_hopeless(frame_progress *p, uint32_t odd, size_t checks)
{
    p->as_noise = odd >= NOISE_SHARE * (double)checks ? p->as_noise + 1 : 0;
    p->stalled = odd >= p->least ? p->stalled + 1 : 0;
    p->least = odd < p->least ? odd : p->least;
    if (checks < MANY_CHECKS)
        return p->as_noise >= 2;
    return p->as_noise >= 1 ||
           (p->stalled >= STALLED_LOOKS && p->least >= STALLED_SHARE * (double)checks);
}

static uint64_t hopeless(tanner_frame_schedule *schedule, tanner_frame_bank *bank, uint64_t frames)
{
    shortcuts *const s = (shortcuts *)schedule;
    const size_t checks = s->rows.live_count * s->rows.graph->z;
    const size_t first_look = (checks < MANY_CHECKS ? 3 : 2) * s->period;
    uint64_t due = 0, found = 0;
    for (uint64_t left = checks < s->least_checks ? 0 : frames; left; left &= left - 1) {
        const uint32_t done = bank->iterations[tanner_lowest_bit(left)];
        due |= done >= first_look && done % s->period == 0 ? left & -left : 0;
    }
    if (!due)
        return 0;
    uint32_t odd[TANNER_LANES] = {0};
    count_failing(s, bank, s->base.plan.layer_count, true, due, odd);
    for (; due; due &= due - 1)
        found |=
            is_hopeless(&s->progress[tanner_lowest_bit(due)], odd[tanner_lowest_bit(due)], checks)
                ? due & -due
                : 0;
    return found;
}

static void destroy(tanner_frame_schedule *schedule)
{
    tanner_pool_free(&((shortcuts *)schedule)->light.pool);
    tanner_lanes_schedule_destroy(schedule);
}

static bool build(shortcuts *s, const tanner_code *code, const tanner_settings *settings,
                  tanner_error *err)
{
    tanner_frame_plan *const plan = &s->base.plan;
    tanner_frame_schedule *const schedule = &s->base.schedule;
    const bool needs_leaves =
        settings->word || tanner_options_has(settings->options, TANNER_OPT_OSD);
    tanner_rows_init(&s->rows, code, needs_leaves, &plan->pool, err);
    if (plan->pool.failed ||
        (s->longest_wait > 0 && !tanner_frame_plan_build(&s->light, plan->graph, 1, false, err)))
        return false;
    arrange(s);
    schedule->iterate = iterate;
    schedule->hopeless = settings->early_stop ? hopeless : NULL;
    schedule->suits = s->rows.may_drop ? suits : NULL;
    schedule->adapt = adapt;
    schedule->used = &s->rows.used;
    schedule->edge_updates = s->edge_updates;
    schedule->posteriors = tanner_frame_plan_most_posteriors(plan);
    return true;
}

tanner_frame_driver *tanner_shortcuts_create(const tanner_code *code,
                                             const tanner_settings *settings,
                                             const tanner_kernels *kernels, size_t frames,
                                             size_t users, tanner_error *err)
{
    const bool waits = settings->early_stop && tanner_has_heavy_rows(tanner_code_graph(code));
    shortcuts *const s = (shortcuts *)tanner_lanes_schedule_create(
        sizeof *s, code, settings, kernels, waits ? 1 : frames, err);
    if (!s)
        return NULL;
    s->base.schedule.destroy = destroy;
    s->kernels = tanner_progress(kernels);
    s->longest_wait = waits ? settings->iterations / HEAVY_WAIT : 0;
    s->period = tanner_max(settings->iterations / LOOKS, LEAST_PERIOD);
    s->least_checks =
        tanner_code_n(code) < tanner_code_columns(code) ? LEAST_CHECKS_IF_UNSENT : LEAST_CHECKS;
    if (build(s, code, settings, err))
        return tanner_frame_driver_create(&s->base.schedule, code, settings, kernels, users, err);
    destroy(&s->base.schedule);
    return NULL;
}
