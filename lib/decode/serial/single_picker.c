/* SPDX-License-Identifier: GPL-3.0-or-later */
/* One pick at a time on a window. The ranking's slots follow time around a ring, so each chunk has
 * subtrees of its own and the levels above rank their winners: a block comes and goes without any
 * other being sorted again. */
#include "decode/serial/picker.h"

typedef struct {
    tanner_picker base;
    tanner_edge_graph graph;
    tanner_ranking usual, aside, *ranking;
    /* A periodic code's window is bare. Its messages are here, cleared up to this chunk. */
    float *own_messages;
    uint64_t cleared;
} single_picker;

/* Makes the oldest instant the edge graph's instant 0. */
static void follow_window(single_picker *p)
{
    const tanner_window *const w = &p->base.stream->window;
    tanner_edge_graph *const graph = &p->graph;
    graph->processor = w->processor;
    graph->posteriors = tanner_window_at(w, w->posteriors, 0, w->oldest * TANNER_LANES);
    graph->origin = (uint32_t)(w->oldest % w->capacity * TANNER_LANES);
    graph->phase = (uint32_t)(w->oldest * TANNER_LANES % graph->period +
                              tanner_round_up(w->span * TANNER_LANES, graph->period));
}

static bool periodic_holds(tanner_picker *base, uint64_t chunk, size_t instants)
{
    single_picker *const p = (single_picker *)base;
    const uint32_t first = (uint32_t)(chunk - base->stream->window.oldest) * TANNER_LANES;
    follow_window(p);
    return tanner_edge_graph_holds(&p->graph, first, first + (uint32_t)instants);
}

static void clear_own_messages(single_picker *p)
{
    const tanner_window *const w = &p->base.stream->window;
    const tanner_row_layout *const rows = p->graph.rows;
    for (; p->cleared < w->end / TANNER_LANES; p->cleared++)
        for (const tanner_row_layout *row = rows; row < rows + p->graph.row_count; row++)
            memset(p->own_messages + row->messages +
                       p->cleared % w->capacity * TANNER_LANES * row->pitch,
                   0, sizeof(float) * TANNER_LANES * row->pitch);
}

static void select_checks(tanner_picker *base, size_t first, size_t end, bool aside)
{
    single_picker *const p = (single_picker *)base;
    tanner_edge_graph *const graph = &p->graph;
    if (p->own_messages)
        clear_own_messages(p);
    follow_window(p);
    graph->first_check = graph->first_pick = (uint32_t)(first * TANNER_LANES);
    graph->end_check = graph->end_pick = (uint32_t)(end * TANNER_LANES);
    p->ranking = aside ? &p->aside : &p->usual;
}

static void rest(tanner_picker *base, size_t chunk)
{
    single_picker *const p = (single_picker *)base;
    const tanner_window *const w = &base->stream->window;
    const size_t slots = (size_t)TANNER_LANES << p->graph.shift;
    tanner_ranking_clear(p->ranking, (w->oldest + chunk) % w->capacity * slots, slots);
}

static void seed(tanner_picker *base, size_t first, size_t end)
{
    single_picker *const p = (single_picker *)base;
    for (size_t chunk = first; chunk < end; chunk++)
        rest(base, chunk);
    tanner_dynamic_seed(&p->graph, p->ranking, first * TANNER_LANES, end * TANNER_LANES);
}

static bool pick(tanner_picker *base, size_t first, size_t end, tanner_budget *budget)
{
    single_picker *const p = (single_picker *)base;
    p->graph.first_pick = (uint32_t)(first * TANNER_LANES);
    p->graph.end_pick = (uint32_t)(end * TANNER_LANES);
    return tanner_dynamic_run(&p->graph, p->ranking, budget);
}

static void forget(tanner_picker *base, bool restart)
{
    single_picker *const p = (single_picker *)base;
    tanner_ranking_clear(&p->usual, 0, tanner_edge_graph_slots(&p->graph));
    p->cleared = restart ? 0 : p->cleared;
}

static void release(tanner_picker *base)
{
    single_picker *const p = (single_picker *)base;
    tanner_edge_graph_release(&p->graph);
    tanner_ranking_release(&p->usual);
    tanner_ranking_release(&p->aside);
}

static bool init(single_picker *p, tanner_stream *s, tanner_error *err)
{
    const tanner_window *const w = &s->window;
    if (!tanner_edge_graph_init(&p->graph, tanner_code_graph(w->code), w->plane_of, w->stride,
                                w->capacity * TANNER_LANES, &s->settings, w->kernels, err))
        return false;
    if (s->schedule->holds)
        p->own_messages = tanner_stream_alloc(s, p->graph.message_count, sizeof(float), err);
    p->graph.messages = s->schedule->holds ? p->own_messages : w->messages;
    p->graph.work = s->work;
    return !w->memory.failed &&
           tanner_ranking_init(&p->usual, tanner_edge_graph_slots(&p->graph), err) &&
           tanner_ranking_init(&p->aside, tanner_edge_graph_slots(&p->graph), err);
}

tanner_picker *tanner_single_picker_create(tanner_stream *s, tanner_error *err)
{
    single_picker *const p = tanner_stream_alloc(s, 1, sizeof *p, err);
    if (!p)
        return NULL;
    p->base = (tanner_picker){.stream = s,
                              .counts_picks = true,
                              .select = select_checks,
                              .seed = seed,
                              .rest = rest,
                              .pick = pick,
                              .forget = forget,
                              .release = release,
                              .holds = periodic_holds};
    if (init(p, s, err))
        return &p->base;
    release(&p->base);
    return NULL;
}
