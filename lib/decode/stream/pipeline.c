/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The pipeline decoder of Jimenez Felstrom and Zigangirov: flooding on the endless graph.
 *
 * Processor i works i (M + 1) instants behind the input. It updates the check nodes there, and then
 * the variable nodes M instants older, whose check nodes have now all had iteration i. Here the
 * processors take turns in order, and each does a whole segment of instants, which fills the lanes
 * and changes no result.
 *
 * With early stop a processor rests where all checks within the memory's reach hold. */
#include "base/error.h"
#include "decode/stream/edge_map.h"

#include <string.h>

typedef struct {
    tanner_edge_map map;
    size_t memory, most_processors;
    int64_t *worked_until; /* For each processor, the instant after its last updated check. */

    /* Each slot has a plane, indexed by the check node's instant. These slide with the window's. */
    void *messages;
    size_t stride;
    uint64_t origin, cleared; /* In instants. */

    tanner_edge_sources columns;
    const void **sources; /* The messages to one column. */
    void *gathered;       /* A tile for each of those that must be gathered. */
} pipeline;

static void *message_at(const pipeline *p, size_t slot, uint64_t instant)
{
    return tanner_value_at(p->map.stream.window.processor, p->messages,
                           slot * p->stride + instant - p->origin);
}

/* Slides with the window, and clears the messages of the new check nodes that its bits are in. */
static void extend(pipeline *p)
{
    const tanner_window *const window = &p->map.stream.window;
    const size_t size = window->processor->arithmetic->size;
    const uint64_t origin = window->origin * TANNER_LANES, end = window->end + p->memory;
    for (size_t slot = 0; origin != p->origin && slot < p->map.slots; slot++)
        memmove(message_at(p, slot, p->origin), message_at(p, slot, origin),
                (p->cleared - origin) * size);
    p->origin = origin;
    for (size_t slot = 0; end != p->cleared && slot < p->map.slots; slot++)
        memset(message_at(p, slot, p->cleared), 0, (end - p->cleared) * size);
    p->cleared = end;
}

static void update_checks(pipeline *p, uint64_t instant, size_t count)
{
    tanner_edge_map *const m = &p->map;
    tanner_check_processor *const processor = m->stream.window.processor;
    const size_t lanes = tanner_round_up(count, TANNER_LANES);
    void *const base = tanner_edge_map_base(m, instant);
    for (size_t row = 0; row < m->rows; row++) {
        const size_t first = m->checks.start[row], degree = m->checks.start[row + 1] - first;
        if (degree == 0)
            continue;
        for (size_t e = 0; e < degree; e++)
            processor->flood->subtract(
                tanner_value_at(processor, processor->inputs, e * lanes),
                tanner_edge_map_fetch(m, &m->checks, first + e, base, instant, count, p->gathered),
                message_at(p, first + e, instant), count);
        tanner_check_processor_compute(processor, degree, lanes);
        for (size_t e = 0; e < degree; e++)
            processor->flood->store(message_at(p, first + e, instant),
                                    tanner_value_at(processor, processor->fresh, e * lanes), count);
    }
}

static void update_variables(pipeline *p, uint64_t instant, size_t count)
{
    const tanner_edge_map *const m = &p->map;
    const tanner_window *const window = &m->stream.window;
    void *const base = message_at(p, 0, instant);
    for (size_t column = 0; column < tanner_code_columns(window->code); column++) {
        const size_t first = p->columns.start[column], terms = p->columns.start[column + 1] - first;
        for (size_t e = 0; e < terms; e++)
            p->sources[e] = tanner_edge_map_fetch(
                m, &p->columns, first + e, base, instant, count,
                tanner_value_at(window->processor, p->gathered, e * TANNER_EDGE_MAP_TILE));
        const size_t plane = window->plane_of[column];
        window->processor->flood->accumulate(
            tanner_window_at(window, window->posteriors, plane, instant),
            tanner_window_at(window, window->received, plane, instant), p->sources, terms, count);
    }
}

typedef struct {
    int64_t first, end;
} range;

static range clip(range r, uint64_t first, uint64_t end)
{
    return (range){r.first > (int64_t)first ? r.first : (int64_t)first,
                   r.end < (int64_t)end ? r.end : (int64_t)end};
}

static void in_tiles(pipeline *p, range r, void (*update)(pipeline *, uint64_t, size_t))
{
    for (int64_t instant = r.first; instant < r.end; instant += TANNER_EDGE_MAP_TILE)
        update(p, (uint64_t)instant, tanner_min(TANNER_EDGE_MAP_TILE, (size_t)(r.end - instant)));
}

static bool has_work(pipeline *p, range checks)
{
    tanner_stream *const s = &p->map.stream;
    if (!s->settings.early_stop)
        return true;
    const uint64_t oldest = s->window.oldest;
    const range near =
        clip((range){checks.first - (int64_t)p->memory, checks.end + (int64_t)p->memory},
             oldest * TANNER_LANES, s->window.end / TANNER_LANES * TANNER_LANES);
    const size_t first = (uint64_t)near.first / TANNER_LANES - oldest;
    const size_t end = ((uint64_t)near.end + TANNER_LANES - 1) / TANNER_LANES - oldest;
    if (memchr(s->states + first, TANNER_FAILING, end - first))
        return true;
    for (size_t chunk = first; chunk < end; chunk++)
        if (!tanner_stream_is_done(s, chunk))
            return true;
    return false;
}

static void run_processor(pipeline *p, size_t processor)
{
    tanner_edge_map *const m = &p->map;
    const tanner_stream *const s = &m->stream;
    const int64_t memory = (int64_t)p->memory, segment = (int64_t)(s->step * TANNER_LANES);
    const int64_t end = (int64_t)(s->front * TANNER_LANES) - (int64_t)processor * (memory + 1);

    /* Checks that reach into an unknown past are left out. */
    const range checks = clip((range){end - segment, end}, m->starts_in_zeros ? 0 : p->memory,
                              tanner_stream_is_draining(s) ? s->checked_end : s->window.end);
    if (checks.first < checks.end && has_work(p, checks)) {
        tanner_check_processor_set_iteration(s->window.processor, processor);
        in_tiles(p, checks, update_checks);
        tanner_edge_map_count(m, (uint64_t)checks.first, (uint64_t)checks.end, 1);
        p->worked_until[processor] = checks.end;
    }
    const range bits =
        clip((range){end - segment - memory, end - memory}, 0, tanner_received_end(s));
    if (bits.first < bits.end && bits.first < p->worked_until[processor]) {
        in_tiles(p, bits, update_variables);
        tanner_edge_map_touch(m, (uint64_t)bits.first, (uint64_t)bits.end);
    }
}

static void advance(tanner_stream *s, size_t start)
{
    (void)start;
    pipeline *const p = (pipeline *)s;
    if (tanner_edge_map_begins(&p->map)) {
        p->origin = p->cleared = 0;
        memset(p->worked_until, 0, p->most_processors * sizeof *p->worked_until);
    }
    extend(p);

    /* Processors that are still before the stream, or past its end, have nothing to do. */
    const uint64_t front = s->front * TANNER_LANES, spacing = p->memory + 1;
    const uint64_t reach = s->window.end + (s->step * TANNER_LANES) + p->memory;
    for (uint64_t i = front > reach ? (front - reach) / spacing : 0;
         i < s->settings.iterations && i * spacing < front; i++)
        run_processor(p, i);
}

static bool cut(tanner_stream *s, const tanner_code *code, tanner_error *err)
{
    pipeline *const p = (pipeline *)s;
    p->memory = tanner_code_memory(code);
    p->most_processors = s->settings.iterations;
    return tanner_edge_map_cut(&p->map, code, (uint64_t)p->most_processors * (p->memory + 1),
                               TANNER_OPT_ITERATIONS, err);
}

static bool init(tanner_stream *s, tanner_error *err)
{
    pipeline *const p = (pipeline *)s;
    tanner_edge_map *const m = &p->map;
    /* The window's planes reach the code's memory into the past, and these as far into the
     * future. */
    p->stride = s->window.stride;
    if (!tanner_edge_map_init(m, err) || !tanner_edge_map_columns(m, &p->columns, p->stride, err))
        return false;
    tanner_make_room(&s->window.room, &(tanner_layer){.degree = (uint32_t)m->checks.widest,
                                                      .lanes = TANNER_EDGE_MAP_TILE});
    p->worked_until = tanner_stream_alloc(s, p->most_processors, sizeof *p->worked_until, err);
    p->messages = tanner_window_store(&s->window, m->slots * p->stride, err);
    p->sources = (const void **)tanner_stream_alloc(s, p->columns.widest, sizeof *p->sources, err);
    p->gathered = tanner_stream_alloc(s, p->columns.widest * TANNER_EDGE_MAP_TILE,
                                      s->window.processor->arithmetic->size, err);
    return !s->window.memory.failed;
}

static bool tune(tanner_stream *s, const tanner_settings *settings, tanner_error *err)
{
    const pipeline *const p = (pipeline *)s;
    return settings->iterations <= p->most_processors ||
           tanner_fail(err,
                       "iterations=%u would lengthen a running pipeline; use at most the %zu "
                       "that it was made with, or make a new decoder",
                       settings->iterations, p->most_processors);
}

static tanner_engine *create(const tanner_code *code, const tanner_settings *settings,
                             const tanner_kernels *kernels, tanner_error *err)
{
    static const tanner_stream_schedule flooding = {.size = sizeof(pipeline),
                                                    .init = init,
                                                    .tune = tune,
                                                    .advance = advance,
                                                    .cut = cut,
                                                    .holds = tanner_edge_map_holds};
    return tanner_stream_create(&flooding, code, settings, kernels, err);
}

const tanner_engine_type tanner_pipeline_engine = {.create = create};
