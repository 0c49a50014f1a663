/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The dynamic schedules on a sliding window (Mu-Chen Wu, "Improved residual-based dynamic
 * scheduling for decoding of low-density parity-check convolutional codes", section 4.1).
 *
 * A pick updates the edge or node with the largest residual. A segment is a block rounded up to
 * whole chunks, and gets picks in proportion. The youngest segment gets no picks, since most check
 * nodes of its variable nodes are still to come. */
#include "base/error.h"
#include "code/matrix/matrix.h"
#include "decode/serial/picker.h"
#include "decode/stream/rescue/rescue.h"

#define DEFAULT_ITERATIONS 100
/* Early stop looks at the window after the work of so many iterations on one segment. */
#define ROUND_ITERATIONS 3

typedef struct {
    tanner_stream stream;
    tanner_picker *picker;
    uint64_t seeded;     /* The nodes before this chunk of the stream have had a residual. */
    double picks, edges; /* The budget of each chunk. */
    double picks_left, edges_left; /* Fractions of it, carried from step to step. */
    uint64_t *work_before;
} dynamic_stream;

static double instant_edges(const tanner_code *code)
{
    return (double)tanner_code_ones(code) / (double)tanner_code_period(code);
}

static bool periodic_holds(tanner_stream *s, uint64_t chunk, size_t instants)
{
    tanner_picker *const picker = ((dynamic_stream *)s)->picker;
    return picker->holds(picker, chunk, instants);
}

/* Takes out of the ranking the chunks before `end` that lie far from any failing check. Returns the
 * first chunk from `first` on that is not done, or `end`. */
static size_t skip_converged(dynamic_stream *p, size_t first, size_t end)
{
    tanner_stream *const s = &p->stream;
    const size_t margin = s->window.span;
    size_t first_open = end, run = margin;
    for (size_t chunk = first; chunk < end; chunk++) {
        run = tanner_stream_is_done(s, chunk) ? run + 1 : 0;
        if (run == 0)
            first_open = tanner_min(first_open, chunk);
        if (run > 2 * margin)
            p->picker->rest(p->picker, chunk - margin);
    }
    return first_open;
}

/* Picks from the chunks from `first` up to `end`. Early stop ends the run once all chunks before
 * `wanted` are done. */
static void run(dynamic_stream *p, size_t first, size_t wanted, size_t end, tanner_budget *budget)
{
    tanner_stream *const s = &p->stream;
    const size_t held = tanner_stream_held(s);
    const int64_t round = 1 + (int64_t)(ROUND_ITERATIONS * (double)(s->step * TANNER_LANES) *
                                        instant_edges(s->window.code));
    bool may_seed = s->settings.schedule->picks == TANNER_PICKS_VARIABLES;
    while (budget->picks > 0 && budget->edges > 0) {
        if (s->settings.early_stop && skip_converged(p, first, end) >= wanted)
            return;
        const int64_t later =
            s->settings.early_stop && budget->edges > round ? budget->edges - round : 0;
        memcpy(p->work_before, s->work, held * sizeof *s->work);
        budget->edges -= later;
        const bool more = p->picker->pick(p->picker, first, end, budget);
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
                p->picker->seed(p->picker, chunk, chunk + 1);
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
    p->picker->select(p->picker, 0, tanner_stream_held(s), true);
    p->picker->seed(p->picker, start, end);
    run(p, start, wanted, end, budget);
    *budget = (tanner_budget){budget->picks + kept.picks, budget->edges + kept.edges};
    p->picker->select(p->picker, 0, tanner_stream_held(s), false);
}

static void advance(tanner_stream *s, size_t start)
{
    dynamic_stream *const p = (dynamic_stream *)s;
    const size_t held = tanner_stream_held(s), whole = s->segments * s->step;
    const bool draining = tanner_stream_is_draining(s);
    size_t first = 0, end = draining ? held : held - s->step;
    p->picker->select(p->picker, 0, held, false);
    p->picker->seed(p->picker, tanner_back(p->seeded, s->window.oldest), end);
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
        run(p, first, wanted, end, &budget);
    if (budget.edges < 0)
        p->edges_left += (double)budget.edges;
}

static void retry(tanner_stream *s, size_t first, size_t end)
{
    dynamic_stream *const p = (dynamic_stream *)s;
    const double chunks = (double)(end - first);
    tanner_budget budget = {(int64_t)(chunks * p->picks), (int64_t)(chunks * p->edges)};
    /* The last sweep goes past the budget, and a try has no later step to make up for that. */
    if (!p->picker->counts_picks)
        budget.edges -= (int64_t)(chunks * TANNER_LANES * instant_edges(s->window.code) /
                                  s->settings.schedule->stream_sweeps);
    p->picker->select(p->picker, first, end, true);
    p->picker->seed(p->picker, first, end);
    run(p, first, end, end, &budget);
}

static void forget_residuals(dynamic_stream *p, bool restart)
{
    p->seeded = 0;
    p->picks_left = p->edges_left = 0;
    p->picker->forget(p->picker, restart);
}

static void restart(tanner_stream *s)
{
    forget_residuals((dynamic_stream *)s, true);
}

static void release(tanner_stream *s)
{
    tanner_picker *const picker = ((dynamic_stream *)s)->picker;
    if (picker && picker->release)
        picker->release(picker);
}

static bool init(tanner_stream *s, tanner_error *err)
{
    dynamic_stream *const p = (dynamic_stream *)s;
    p->work_before = tanner_stream_alloc(s, s->window.capacity, sizeof *p->work_before, err);
    p->picker = s->settings.one_pick ? tanner_single_picker_create(s, err)
                                     : tanner_sweeping_picker_create(s, err);
    return p->picker;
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

static bool tune(tanner_stream *s, const tanner_settings *settings, tanner_error *err)
{
    dynamic_stream *const p = (dynamic_stream *)s;
    const tanner_code *const code = s->window.code;
    (void)err;
    /* The residuals of one schedule mean nothing to another. */
    if (settings->schedule != s->settings.schedule)
        forget_residuals(p, false);
    p->picks = tanner_options_number(settings->options, TANNER_OPT_UPDATES) * TANNER_LANES /
               (double)(tanner_code_memory(code) + 1);
    p->edges = (double)settings->iterations * TANNER_LANES * instant_edges(code);
    if (p->picker->counts_picks)
        return true;
    double mean, most;
    measure_picks(tanner_code_graph(code), settings->schedule->picks, &mean, &most);
    p->edges = fmin(p->edges, p->picks * mean);
    p->picks = p->edges;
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
