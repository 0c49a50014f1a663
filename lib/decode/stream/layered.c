/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The layered schedule on a sliding window.
 *
 * A young segment gets one sweep at each step, since the check nodes after it are still to come. An
 * old segment that has not converged gets more, and `iterations` in all while it is in the window.
 * With early stop a sweep passes over the chunks that lie far from any failing check.
 *
 * With shortcuts, noise gets only its first few sweeps, and young segments are swept from only half
 * as far behind the first failing check, since what the decoding wave has passed is sure already.
 * From nearer still, more errors would end in codewords of low weight. */
#include "decode/stream/noise.h"
#include "decode/stream/rescue/rescue.h"

/* In memories. A shorter window has no time to mend what a narrow margin leaves behind. */
#define LONG_WINDOW 24

typedef struct {
    tanner_stream stream;
    uint32_t allowed[TANNER_MOST_SEGMENTS]; /* Sweeps in a step, from the youngest segment on. */
    uint64_t sweep_work;                    /* Edge updates in a sweep of one chunk. */
    size_t try_sweep;                       /* Counts a retry's sweeps from 1; else 0. */
    bool is_thrifty;                        /* It takes shortcuts. */
    bool follows_wave;                      /* It halves the margin behind the wave too. */
    tanner_noise_map noise;
} layered_window;

/* With a list of factors or offsets, each chunk takes the entry for the number of sweeps that it
 * has had. */
static void update_by_list(layered_window *p, size_t first, size_t end)
{
    tanner_stream *const s = &p->stream;
    for (size_t next = first + 1; first < end; next++) {
        if (next < end && s->work[next] == s->work[first])
            continue;
        tanner_check_processor_set_iteration(
            s->window.processor, p->try_sweep ? p->try_sweep - 1 : s->work[first] / p->sweep_work);
        tanner_window_update(&s->window, s->window.oldest + first, s->window.oldest + next);
        first = next;
    }
}

static void update(layered_window *p, size_t first, size_t end)
{
    tanner_stream *const s = &p->stream;
    if (s->window.processor->last_step > 0)
        update_by_list(p, first, end);
    else
        tanner_window_update(&s->window, s->window.oldest + first, s->window.oldest + end);
    const uint64_t work = p->sweep_work;
    for (size_t chunk = first; chunk < end; chunk++)
        s->work[chunk] += work;
    tanner_stream_touch(s, first, end);
}

/* Most of a window is known to have converged, so this skips eight chunks at a time. */
static size_t past_converged(const tanner_stream *s, size_t chunk, size_t end)
{
    static const uint8_t converged[8] = {TANNER_CONVERGED, TANNER_CONVERGED, TANNER_CONVERGED,
                                         TANNER_CONVERGED, TANNER_CONVERGED, TANNER_CONVERGED,
                                         TANNER_CONVERGED, TANNER_CONVERGED};
    while (!s->soft && chunk + sizeof converged <= end &&
           memcmp(s->states + chunk, converged, sizeof converged) == 0)
        chunk += sizeof converged;
    return chunk;
}

/* Sweeps once over the chunks from `*resume` up to `end`, and returns whether any needed it. With
 * shortcuts it moves `*resume` past those that the step's other sweeps may leave alone. */
static bool sweep(layered_window *p, size_t *resume, size_t end)
{
    tanner_stream *const s = &p->stream;
    size_t start = *resume;
    if (start >= end)
        return false;
    if (!s->settings.early_stop) {
        update(p, start, end);
        return true;
    }
    tanner_stream_leave_out_overlap(s, &start, &end);
    /* Check nodes that share a variable node with a failing one can help it. */
    const size_t margin = s->window.span;
    const size_t young =
        p->follows_wave && !p->try_sweep && !tanner_stream_is_draining(s)
            ? tanner_back(s->front - s->window.oldest, s->segments * s->step * 2 / 3)
            : end;
    size_t done = start;
    for (size_t chunk = start; chunk < end;) {
        if (tanner_stream_is_done(s, chunk)) {
            chunk = past_converged(s, chunk + 1, end);
            continue;
        }
        const bool leads_wave = done == start && chunk >= young;
        const size_t first = tanner_max(done, tanner_back(chunk, leads_wave ? margin / 2 : margin));
        const size_t last = tanner_stream_run_end(s, chunk, 2 * margin + 1, end);
        *resume = leads_wave ? first : *resume;
        chunk = done = tanner_min(last + 1 + margin, end);
        update(p, first, done);
    }
    return done > start;
}

/* Gives the chunks from `start` up to `limit` the sweeps of their ages. */
static void sweep_by_age(layered_window *p, size_t start, size_t limit)
{
    tanner_stream *const s = &p->stream;
    const size_t front = s->front - s->window.oldest;
    size_t youngest = 0;
    for (uint32_t done = 0; done < p->allowed[s->segments - 1]; done++) {
        while (p->allowed[youngest] <= done)
            youngest++;
        if (!sweep(p, &start, tanner_min(tanner_back(front, youngest * s->step), limit)))
            break;
    }
}

static void advance(tanner_stream *s, size_t start)
{
    layered_window *const p = (layered_window *)s;
    const size_t held = tanner_stream_held(s);
    if (!p->is_thrifty) {
        sweep_by_age(p, start, held);
        return;
    }
    tanner_noise_map_step(&p->noise, s, p->allowed);
    const size_t front = s->front - s->window.oldest;
    for (size_t age = s->segments; age-- > 0;) {
        if (!tanner_noise_map_rests(&p->noise, age))
            continue;
        sweep_by_age(p, start, tanner_min(tanner_back(front, (age + 1) * s->step), held));
        start = tanner_max(start, tanner_back(front, age * s->step));
    }
    sweep_by_age(p, start, held);
}

static void restart(tanner_stream *s)
{
    ((layered_window *)s)->noise = (tanner_noise_map){0};
}

static void retry(tanner_stream *s, size_t first, size_t end)
{
    layered_window *const p = (layered_window *)s;
    for (p->try_sweep = 1; p->try_sweep <= s->settings.iterations; p->try_sweep++)
        if (tanner_stream_all_converged(s, first, end) || !sweep(p, &first, end))
            break;
    p->try_sweep = 0;
}

/* Shares `iterations` out over the ages of a segment: one for each, and the rest in proportion to
 * age. */
static bool tune(tanner_stream *s, const tanner_settings *settings, tanner_error *err)
{
    (void)err;
    layered_window *const p = (layered_window *)s;
    const size_t ages = s->segments, iterations = settings->iterations;
    const size_t each = iterations >= ages, extra = iterations - each * ages;
    size_t given = 0;
    for (size_t age = 0; age < ages; age++) {
        p->allowed[age] = each + each * extra * (2 * age + 1) / (ages * ages);
        given += p->allowed[age];
    }
    for (size_t age = ages; given < iterations; given++)
        p->allowed[--age]++;
    p->is_thrifty = settings->shortcuts && settings->early_stop;
    p->follows_wave =
        p->is_thrifty && s->window.span > 1 && ages * s->step >= LONG_WINDOW * s->window.span;
    restart(s);
    p->sweep_work = TANNER_LANES * tanner_code_ones(s->window.code);
    return true;
}

static tanner_engine *create(const tanner_code *code, const tanner_settings *settings,
                             const tanner_kernels *kernels, tanner_error *err)
{
    static const tanner_stream_schedule layered = {.size = sizeof(layered_window),
                                                   .tune = tune,
                                                   .advance = advance,
                                                   .restart = restart,
                                                   .rescue = {TANNER_RESCUE_STAGES},
                                                   .retry = retry};
    return tanner_stream_create(&layered, code, settings, kernels, err);
}

const tanner_engine_type tanner_layered_stream_engine = {.settle = tanner_rescue_settle,
                                                         .create = create};
