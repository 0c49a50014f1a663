/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The dynamic schedules on a sliding window (Mu-Chen Wu, "Improved residual-based dynamic
 * scheduling for decoding of low-density parity-check convolutional codes", section 4.1).
 *
 * A pick updates the edge or node with the largest residual. A segment is a block rounded up to
 * whole chunks, and gets picks in proportion. The ranking's slots follow time around a ring, so
 * each chunk has subtrees of its own and the levels above rank their winners: a block comes and
 * goes without any other being sorted again. The youngest segment gets no picks, since most check
 * nodes of its variable nodes are still to come. */
#include "base/error.h"
#include "code/matrix/matrix.h"
#include "decode/serial/dynamic.h"
#include "decode/stream/rescue/rescue.h"

#define DEFAULT_ITERATIONS 100
/* Early stop looks at the window after the work of so many iterations on one segment. */
#define ROUND_ITERATIONS 3

typedef struct {
    tanner_stream stream;
    tanner_edge_graph graph;
    tanner_ranking ranking, retry_ranking;
    uint64_t seeded;     /* The nodes before this chunk of the stream have had a residual. */
    double picks, edges; /* The budget of each chunk. */
    double picks_left, edges_left; /* Fractions of it, carried from step to step. */
    uint64_t *work_before;
    /* A periodic code's window is bare. Its messages are here, cleared up to this chunk. */
    float *own_messages;
    uint64_t cleared;
} dynamic_stream;

static double instant_edges(const tanner_code *code)
{
    return (double)tanner_code_ones(code) / (double)tanner_code_period(code);
}

/* Makes the oldest instant the edge graph's instant 0. */
static void follow_window(dynamic_stream *p)
{
    const tanner_window *const w = &p->stream.window;
    tanner_edge_graph *const graph = &p->graph;
    graph->processor = w->processor;
    graph->posteriors = tanner_window_at(w, w->posteriors, 0, w->oldest * TANNER_LANES);
    graph->origin = (uint32_t)(w->oldest % w->capacity * TANNER_LANES);
    graph->phase = (uint32_t)(w->oldest * TANNER_LANES % graph->period +
                              tanner_round_up(w->span * TANNER_LANES, graph->period));
}

static bool periodic_holds(tanner_stream *s, uint64_t chunk, size_t instants)
{
    dynamic_stream *const p = (dynamic_stream *)s;
    const uint32_t first = (uint32_t)(chunk - s->window.oldest) * TANNER_LANES;
    follow_window(p);
    return tanner_edge_graph_holds(&p->graph, first, first + (uint32_t)instants);
}

static void clear_own_messages(dynamic_stream *p)
{
    const tanner_window *const w = &p->stream.window;
    const tanner_row_layout *const rows = p->graph.rows;
    for (; p->cleared < w->end / TANNER_LANES; p->cleared++)
        for (const tanner_row_layout *row = rows; row < rows + p->graph.row_count; row++)
            memset(p->own_messages + row->messages +
                       p->cleared % w->capacity * TANNER_LANES * row->pitch,
                   0, sizeof(float) * TANNER_LANES * row->pitch);
}

/* Lets the edge graph update the check nodes of the chunks from `first` up to `end`. */
static void select_checks(dynamic_stream *p, size_t first, size_t end)
{
    tanner_edge_graph *const graph = &p->graph;
    follow_window(p);
    graph->first_check = graph->first_pick = (uint32_t)(first * TANNER_LANES);
    graph->end_check = graph->end_pick = (uint32_t)(end * TANNER_LANES);
}

static void clear_chunk(dynamic_stream *p, tanner_ranking *ranking, size_t chunk)
{
    const tanner_window *const w = &p->stream.window;
    const size_t slots = (size_t)TANNER_LANES << p->graph.shift;
    tanner_ranking_clear(ranking, (w->oldest + chunk) % w->capacity * slots, slots);
}

static void seed(dynamic_stream *p, tanner_ranking *ranking, size_t first, size_t end)
{
    for (size_t chunk = first; chunk < end; chunk++)
        clear_chunk(p, ranking, chunk);
    tanner_dynamic_seed(&p->graph, ranking, first * TANNER_LANES, end * TANNER_LANES);
}

/* Takes out of the ranking the chunks before `end` that lie far from any failing check. Returns the
 * first chunk from `first` on that is not done, or `end`. */
static size_t skip_converged(dynamic_stream *p, tanner_ranking *ranking, size_t first, size_t end)
{
    tanner_stream *const s = &p->stream;
    const size_t margin = s->window.span;
    size_t first_open = end, run = margin;
    for (size_t chunk = first; chunk < end; chunk++) {
        run = tanner_stream_is_done(s, chunk) ? run + 1 : 0;
        if (run == 0)
            first_open = tanner_min(first_open, chunk);
        if (run > 2 * margin)
            clear_chunk(p, ranking, chunk - margin);
    }
    return first_open;
}

/* Picks from the chunks from `first` up to `end`. Early stop ends the run once all chunks before
 * `wanted` are done. */
static void run(dynamic_stream *p, tanner_ranking *ranking, size_t first, size_t wanted, size_t end,
                tanner_budget *budget)
{
    tanner_stream *const s = &p->stream;
    const size_t held = tanner_stream_held(s);
    const int64_t round = 1 + (int64_t)(ROUND_ITERATIONS * (double)(s->step * TANNER_LANES) *
                                        instant_edges(s->window.code));
    p->graph.first_pick = (uint32_t)(first * TANNER_LANES);
    p->graph.end_pick = (uint32_t)(end * TANNER_LANES);
    bool may_seed = s->settings.schedule->picks == TANNER_PICKS_VARIABLES;
    while (budget->picks > 0 && budget->edges > 0) {
        if (s->settings.early_stop && skip_converged(p, ranking, first, end) >= wanted)
            return;
        const int64_t later =
            s->settings.early_stop && budget->edges > round ? budget->edges - round : 0;
        memcpy(p->work_before, s->work, held * sizeof *s->work);
        budget->edges -= later;
        const bool more = tanner_dynamic_run(&p->graph, ranking, budget);
        budget->edges += later;
        for (size_t chunk = 0; chunk < held; chunk++)
            if (s->work[chunk] != p->work_before[chunk])
                tanner_stream_touch(s, chunk, chunk + 1);
        if (more)
            continue;
        if (!may_seed)
            return;
        may_seed = false;
        for (size_t chunk = first; chunk < end; chunk++)
            if (!tanner_stream_is_done(s, chunk))
                seed(p, ranking, chunk, chunk + 1);
    }
}

/* Noise always has large residuals, so an outage would take the picks of the good signal beside it.
 * The chunks that are about to leave get up to half the budget to themselves if they have failed
 * for want of work. */
static void serve_oldest(dynamic_stream *p, size_t start, size_t end, tanner_budget *budget)
{
    tanner_stream *const s = &p->stream;
    const size_t wanted = tanner_min(end, start + s->step + s->window.span);
    bool starved = false;
    for (size_t chunk = start; chunk < wanted; chunk++)
        starved |= (double)s->work[chunk] < p->edges / 4 && !tanner_stream_is_converged(s, chunk);
    if (!starved)
        return;
    const tanner_budget kept = {budget->picks / 2, budget->edges / 2};
    *budget = (tanner_budget){budget->picks - kept.picks, budget->edges - kept.edges};
    end = tanner_min(end, wanted + s->window.span);
    select_checks(p, 0, tanner_stream_held(s));
    seed(p, &p->retry_ranking, start, end);
    run(p, &p->retry_ranking, start, wanted, end, budget);
    *budget = (tanner_budget){budget->picks + kept.picks, budget->edges + kept.edges};
}

static void advance(tanner_stream *s, size_t start)
{
    dynamic_stream *const p = (dynamic_stream *)s;
    const size_t held = tanner_stream_held(s), whole = s->segments * s->step;
    const bool draining = tanner_stream_is_draining(s);
    size_t first = 0, end = draining ? held : held - s->step;
    if (p->own_messages)
        clear_own_messages(p);
    select_checks(p, 0, held);
    seed(p, &p->ranking, tanner_back(p->seeded, s->window.oldest), end);
    p->seeded = s->window.oldest + end;

    /* Each chunk earns its budget evenly over its stay. */
    const double share = (double)(held - start) / (double)s->segments;
    p->picks_left += share * p->picks;
    p->edges_left += share * p->edges;
    tanner_budget budget = {(int64_t)p->picks_left, (int64_t)p->edges_left};
    p->picks_left -= (double)budget.picks;
    p->edges_left -= (double)budget.edges;

    if (s->settings.early_stop)
        tanner_stream_leave_out_overlap(s, &first, &end);
    /* Work on the window's younger half is better spent once more input has come after it. */
    const size_t wanted = draining ? end : tanner_min(end, tanner_back(held, whole / 2));
    if (s->front - s->window.oldest >= whole)
        serve_oldest(p, tanner_max(start, first), end, &budget);
    if (first < end)
        run(p, &p->ranking, first, wanted, end, &budget);
    if (budget.edges < 0)
        p->edges_left += (double)budget.edges;
}

static void retry(tanner_stream *s, size_t first, size_t end)
{
    dynamic_stream *const p = (dynamic_stream *)s;
    const double chunks = (double)(end - first);
    tanner_budget budget = {(int64_t)(chunks * p->picks), (int64_t)(chunks * p->edges)};
    select_checks(p, first, end);
    seed(p, &p->retry_ranking, first, end);
    run(p, &p->retry_ranking, first, end, end, &budget);
}

static void forget_residuals(dynamic_stream *p)
{
    p->seeded = 0;
    p->picks_left = p->edges_left = 0;
    tanner_ranking_clear(&p->ranking, 0, tanner_edge_graph_slots(&p->graph));
}

static void restart(tanner_stream *s)
{
    dynamic_stream *const p = (dynamic_stream *)s;
    forget_residuals(p);
    p->cleared = 0;
}

static void release(tanner_stream *s)
{
    dynamic_stream *const p = (dynamic_stream *)s;
    tanner_edge_graph_release(&p->graph);
    tanner_ranking_release(&p->ranking);
    tanner_ranking_release(&p->retry_ranking);
}

static bool init(tanner_stream *s, tanner_error *err)
{
    dynamic_stream *const p = (dynamic_stream *)s;
    const tanner_window *const w = &s->window;
    if (!tanner_edge_graph_init(&p->graph, tanner_code_graph(w->code), w->plane_of, w->stride,
                                w->capacity * TANNER_LANES, &s->settings, w->kernels, err))
        return false;
    if (s->schedule->holds)
        p->own_messages = tanner_stream_alloc(s, p->graph.message_count, sizeof(float), err);
    p->graph.messages = s->schedule->holds ? p->own_messages : w->messages;
    p->graph.work = s->work;
    p->work_before = tanner_stream_alloc(s, w->capacity, sizeof *p->work_before, err);
    return !w->memory.failed &&
           tanner_ranking_init(&p->ranking, tanner_edge_graph_slots(&p->graph), err) &&
           tanner_ranking_init(&p->retry_ranking, tanner_edge_graph_slots(&p->graph), err);
}

static bool tune(tanner_stream *s, const tanner_settings *settings, tanner_error *err)
{
    dynamic_stream *const p = (dynamic_stream *)s;
    const tanner_code *const code = s->window.code;
    (void)err;
    /* The residuals of one schedule mean nothing to another. */
    if (settings->schedule != s->settings.schedule)
        forget_residuals(p);
    p->picks = tanner_options_number(settings->options, TANNER_OPT_UPDATES) * TANNER_LANES /
               (double)(tanner_code_memory(code) + 1);
    p->edges = (double)settings->iterations * TANNER_LANES * instant_edges(code);
    return true;
}

#define EITHER_KIND                                                                                \
    .size = sizeof(dynamic_stream), .by_blocks = true, .init = init, .tune = tune,                 \
    .advance = advance, .restart = restart, .release = release

static tanner_engine *create(const tanner_code *code, const tanner_settings *settings,
                             const tanner_kernels *kernels, tanner_error *err)
{
    static const tanner_stream_schedule invariant = {EITHER_KIND, .rescue = {TANNER_RESCUE_STAGES},
                                                     .retry = retry};
    static const tanner_stream_schedule periodic = {EITHER_KIND, .holds = periodic_holds};
    return tanner_stream_create(tanner_code_period(code) > 1 ? &periodic : &invariant, code,
                                settings, kernels, err);
}

/* Gives the mean number of edge updates in a pick, over all nodes, and an upper bound. */
static void measure_picks(const tanner_graph *matrix, tanner_pick_kind picks, double *mean,
                          double *most)
{
    double by_column[TANNER_MAX_STREAM_COLUMNS] = {0}, squares = 0, widest = 1;
    for (size_t row = 0; row < matrix->rows; row++) {
        const double degree = (double)tanner_graph_weight(matrix, row);
        for (size_t e = matrix->row_start[row]; e < matrix->row_start[row + 1]; e++)
            by_column[matrix->terms[e].column] += degree / matrix->period;
        squares += degree * degree;
        widest = fmax(widest, degree);
    }
    *mean = *most = 1;
    if (picks == TANNER_PICKS_CHECKS) {
        *mean = (double)matrix->row_start[matrix->rows] / matrix->rows;
        *most = widest;
    } else if (picks == TANNER_PICKS_VARIABLES) {
        *mean = squares / matrix->period / matrix->columns;
        for (size_t column = 0; column < matrix->columns; column++)
            *most = fmax(*most, by_column[column]);
    }
}

static bool refuse_list(const tanner_options *options, tanner_option_id id, tanner_error *err)
{
    float first;
    if (!tanner_options_has(options, id) || tanner_options_list(options, id, &first, 1) == 1)
        return true;
    return tanner_fail(err,
                       "%s=%.60s: schedule=%s has no iterations in a stream to give each a value; "
                       "use one number, or schedule=layered",
                       tanner_option_at(id)->name, tanner_options_text(options, id),
                       tanner_options_text(options, TANNER_OPT_SCHEDULE));
}

static bool settle_within_range(tanner_options *options, tanner_option_id id, double value,
                                tanner_error *err)
{
    return tanner_options_settle(options, id, fmin(ceil(value), tanner_option_at(id)->most), err);
}

/* Both `iterations` and `updates` bound the work, and either follows from the other. */
static bool settle(tanner_options *options, const tanner_code *code, tanner_error *err)
{
    if (!refuse_list(options, TANNER_OPT_FACTOR, err) ||
        !refuse_list(options, TANNER_OPT_OFFSET, err) || !tanner_rescue_settle(options, code, err))
        return false;
    const double block_edges = (double)(tanner_code_memory(code) + 1) * instant_edges(code);
    double mean, most;
    measure_picks(tanner_code_graph(code), tanner_schedule_of(options)->picks, &mean, &most);
    if (tanner_options_has(options, TANNER_OPT_UPDATES))
        return settle_within_range(
            options, TANNER_OPT_ITERATIONS,
            tanner_options_number(options, TANNER_OPT_UPDATES) * most / block_edges, err);
    return tanner_options_settle(options, TANNER_OPT_ITERATIONS, DEFAULT_ITERATIONS, err) &&
           settle_within_range(
               options, TANNER_OPT_UPDATES,
               tanner_options_number(options, TANNER_OPT_ITERATIONS) * block_edges / mean, err);
}

const tanner_engine_type tanner_dynamic_stream_engine = {.settle = settle, .create = create};
