/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The layered schedule on a sliding window.
 *
 * A young segment gets one sweep at each step, since the checks behind it are still to come; an old
 * one that has not settled gets more, and over its stay `iterations` in all. With early stop a
 * sweep passes over whatever lies far from any failing check. */
#include "decode/stream/rescue/rescue.h"

typedef struct {
    tanner_stream stream;
    uint32_t allowed[TANNER_MOST_SEGMENTS]; /* Sweeps at each step, from the youngest segment on. */
    uint64_t sweep_work;                    /* Of one chunk. */
    size_t try_sweep;                       /* Within a retry, from 1; else 0. */
} sweeper;

/* With a list of factors or offsets, each chunk goes by the number of its own sweeps. */
static void update_by_list(sweeper *l, size_t first, size_t end)
{
    tanner_stream *const s = &l->stream;
    for (size_t next = first + 1; first < end; next++) {
        if (next < end && s->work[next] == s->work[first])
            continue;
        tanner_check_processor_set_iteration(
            s->window.processor, l->try_sweep ? l->try_sweep - 1 : s->work[first] / l->sweep_work);
        tanner_window_update(&s->window, s->window.oldest + first, s->window.oldest + next);
        first = next;
    }
}

static void update(sweeper *l, size_t first, size_t end)
{
    tanner_stream *const s = &l->stream;
    if (s->window.processor->last_step > 0)
        update_by_list(l, first, end);
    else
        tanner_window_update(&s->window, s->window.oldest + first, s->window.oldest + end);
    const uint64_t work = l->sweep_work;
    for (size_t chunk = first; chunk < end; chunk++)
        s->work[chunk] += work;
    tanner_stream_touch(s, first, end);
}

/* Most of a window is known to be settled, so this goes eight chunks at a time. */
static size_t past_settled(const tanner_stream *s, size_t chunk, size_t end)
{
    static const uint8_t settled[8] = {TANNER_SETTLED, TANNER_SETTLED, TANNER_SETTLED,
                                       TANNER_SETTLED, TANNER_SETTLED, TANNER_SETTLED,
                                       TANNER_SETTLED, TANNER_SETTLED};
    while (!s->soft && chunk + sizeof settled <= end &&
           memcmp(s->states + chunk, settled, sizeof settled) == 0)
        chunk += sizeof settled;
    return chunk;
}

/* One sweep over the chunks from `start` up to `end`. Returns whether there was anything to do. */
static bool sweep(sweeper *l, size_t start, size_t end)
{
    tanner_stream *const s = &l->stream;
    if (start >= end)
        return false;
    if (!s->settings.early_stop) {
        update(l, start, end);
        return true;
    }
    tanner_stream_leave_out_overlap(s, &start, &end);
    /* Checks that share a bit with a failing one can help it. */
    const size_t margin = s->window.span;
    size_t done = start;
    for (size_t chunk = start; chunk < end;) {
        if (tanner_stream_is_done(s, chunk)) {
            chunk = past_settled(s, chunk + 1, end);
            continue;
        }
        const size_t first = tanner_max(done, tanner_back(chunk, margin));
        const size_t last = tanner_stream_run_end(s, chunk, 2 * margin + 1, end);
        chunk = done = tanner_min(last + 1 + margin, end);
        update(l, first, done);
    }
    return done > start;
}

static void advance(tanner_stream *s, size_t start)
{
    sweeper *const l = (sweeper *)s;
    const size_t front = s->front - s->window.oldest;
    size_t youngest = 0;
    for (uint32_t done = 0; done < l->allowed[s->segments - 1]; done++) {
        while (l->allowed[youngest] <= done)
            youngest++;
        const size_t end = tanner_back(front, youngest * s->step);
        if (!sweep(l, start, tanner_min(end, tanner_stream_held(s))))
            break;
    }
}

static void retry(tanner_stream *s, size_t first, size_t end)
{
    sweeper *const l = (sweeper *)s;
    for (l->try_sweep = 1; l->try_sweep <= s->settings.iterations; l->try_sweep++)
        if (tanner_stream_all_settled(s, first, end) || !sweep(l, first, end))
            break;
    l->try_sweep = 0;
}

/* Shares `iterations` out over the ages of a segment: one each, and the rest in step with age. */
static bool tune(tanner_stream *s, const tanner_settings *settings, tanner_error *err)
{
    (void)err;
    sweeper *const l = (sweeper *)s;
    const size_t ages = s->segments, iterations = settings->iterations;
    const size_t each = iterations >= ages, extra = iterations - each * ages;
    size_t given = 0;
    for (size_t age = 0; age < ages; age++) {
        l->allowed[age] = each + each * extra * (2 * age + 1) / (ages * ages);
        given += l->allowed[age];
    }
    for (size_t age = ages; given < iterations; given++)
        l->allowed[--age]++;
    l->sweep_work = TANNER_LANES * tanner_code_ones(s->window.code);
    return true;
}

static tanner_engine *create(const tanner_code *code, const tanner_settings *settings,
                             const tanner_kernels *kernels, tanner_error *err)
{
    static const tanner_stream_schedule layered = {.size = sizeof(sweeper),
                                                   .tune = tune,
                                                   .advance = advance,
                                                   .rescue = {TANNER_RESCUE_STAGES},
                                                   .retry = retry};
    return tanner_stream_create(&layered, code, settings, kernels, err);
}

const tanner_engine_type tanner_layered_stream_engine = {.settle = tanner_rescue_settle,
                                                         .create = create};
