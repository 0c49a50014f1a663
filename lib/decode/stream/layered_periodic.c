/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The layered schedule on a sliding window, for a periodic code.
 *
 * Instants a whole period apart have the same check nodes, so here the lanes are consecutive
 * periods. Each variable node of each phase has a row of posteriors along the periods, and a delay
 * is a load from another row, some periods back. When a quarter of the window has come in anew, the
 * lanes move on, and the window is swept until its oldest quarter has converged. That quarter is
 * then written back to the window's planes. */
#include "base/error.h"
#include "code/matrix/matrix.h"
#include "decode/stream/edge_map.h"
#include "decode/stream/rescue/rescue.h"

#include <stdlib.h>
#include <string.h>

/* A period stays for 4 steps, or in a short window for up to 7. */
#define FEWEST_STAYS 4
#define MOST_STAYS 7
/* The length of the default window, before it is rounded up to whole chunks of periods. */
#define USUAL_BLOCKS 48
#define FEWEST_INSTANTS 4096
#define MOST_BLOCKS 1024
/* Check nodes in one call of the processor. */
#define BATCH 8
/* Consecutive phases share variable nodes, and a load must wait for the store before it. So a sweep
 * takes turns among this many parts of the period. */
#define PARTS 8

typedef struct {
    tanner_edge_map map;
    size_t periods, step, reach; /* Periods in the window, in a step and in the memory. */
    size_t chunks, stride; /* A row has `reach` periods that have left, and then whole chunks. */
    size_t row_count, ones;
    void *posteriors, *messages; /* The messages of one chunk of periods, then those of the next. */

    tanner_checks *batches;
    size_t batch_count;
    uint32_t *offsets;

    uint64_t fed; /* Periods so far. The last of them is in lane `periods` - 1. */
    size_t stays;
    uint32_t sweeps[MOST_STAYS]; /* The sweeps of the last steps, in a ring. */
} periodic_window;

static tanner_check_processor *processor_of(const periodic_window *p)
{
    return p->map.stream.window.processor;
}

static size_t value_size(const periodic_window *p)
{
    return processor_of(p)->arithmetic->size;
}

static void *posterior_at(const periodic_window *p, size_t index)
{
    return tanner_value_at(processor_of(p), p->posteriors, index);
}

static void *messages_at(const periodic_window *p, size_t chunk, size_t entry)
{
    return tanner_value_at(processor_of(p), p->messages, (chunk * p->ones + entry) * TANNER_LANES);
}

/* Moves all messages down by a step. The messages that come in are zero. */
static void move_messages(periodic_window *p)
{
    const size_t whole = p->step / TANNER_LANES, part = p->step % TANNER_LANES,
                 size = value_size(p);
    const size_t chunk_bytes = p->ones * TANNER_LANES * size, kept = p->chunks - whole;
    if (whole) {
        memmove(p->messages, messages_at(p, whole, 0), kept * chunk_bytes);
        memset(messages_at(p, kept, 0), 0, whole * chunk_bytes);
    }
    for (size_t chunk = 0; part && chunk < kept; chunk++) {
        char *const first = messages_at(p, chunk, 0);
        memmove(first, first + part * size, chunk_bytes - part * size);
        for (size_t entry = 0; chunk + 1 < kept && entry < p->ones; entry++)
            memcpy(first + ((entry + 1) * TANNER_LANES - part) * size,
                   messages_at(p, chunk + 1, entry), part * size);
    }
    const size_t fresh = p->periods - p->step;
    for (size_t chunk = fresh / TANNER_LANES; chunk < p->chunks; chunk++)
        processor_of(p)->arithmetic->forget(
            messages_at(p, chunk, 0), p->ones,
            ~tanner_first_lanes(fresh - tanner_min(fresh, chunk * TANNER_LANES)));
}

static inline void copy_spaced(char *to, size_t to_step, const char *from, size_t from_step,
                               size_t count, size_t size)
{
    if (size == 1)
        for (size_t i = 0; i < count; i++)
            to[i * to_step] = from[i * from_step];
    else
        for (size_t i = 0; i < count; i++)
            memcpy(to + i * to_step * sizeof(float), from + i * from_step * sizeof(float),
                   sizeof(float));
}

/* Copies the instants from `first`, which begins a period, up to `end` between the window's planes
 * and the lanes. A few phases at a time stay in the L1 cache on both sides. */
static void exchange(const periodic_window *p, uint64_t first, uint64_t end, bool inward)
{
    const tanner_window *const window = &p->map.stream.window;
    const size_t period = p->map.period, width = p->row_count / period, size = value_size(p);
    const size_t first_lane = p->reach + (size_t)(first / period + p->periods - p->fed);
    for (size_t phase = 0; phase < period; phase += TANNER_LANES) {
        size_t lane = first_lane;
        for (uint64_t instant = first + phase; instant < end; instant += period, lane++) {
            const size_t count =
                tanner_min(tanner_min(TANNER_LANES, period - phase), end - instant);
            for (size_t column = 0; column < width; column++) {
                char *const lanes = posterior_at(p, (phase * width + column) * p->stride + lane);
                char *const plane =
                    tanner_window_at(window, window->posteriors, window->plane_of[column], instant);
                if (inward)
                    copy_spaced(lanes, width * p->stride, plane, 1, count, size);
                else
                    copy_spaced(plane, 1, lanes, width * p->stride, count, size);
            }
        }
    }
}

/* Gives the lanes from `first` up to `end` of every row known zeros or erasures. */
static void fill_lanes(const periodic_window *p, size_t first, size_t end, bool known)
{
    for (size_t row = 0; first < end && row < p->row_count; row++)
        tanner_check_processor_fill(processor_of(p),
                                    posterior_at(p, row * p->stride + p->reach + first),
                                    end - first, known);
}

static void load_step(periodic_window *p)
{
    const tanner_stream *const s = &p->map.stream;
    const uint64_t first = p->fed * p->map.period, end = first + p->step * p->map.period;
    const uint64_t received = tanner_received_end(s);
    move_messages(p);
    memmove(p->posteriors, posterior_at(p, p->step),
            (p->row_count * p->stride - p->step) * value_size(p));
    p->fed += p->step;
    fill_lanes(p, p->periods, p->chunks * TANNER_LANES, false);
    if (received < end)
        fill_lanes(p, p->periods - p->step, p->periods, tanner_ends_in_zeros(s));
    exchange(p, first, received < end ? received : end, true);
}

static void sweep(periodic_window *p)
{
    for (size_t chunk = 0; chunk < p->chunks; chunk++)
        for (const tanner_checks *b = p->batches; b < p->batches + p->batch_count; b++)
            tanner_check_processor_update(
                processor_of(p), posterior_at(p, chunk * TANNER_LANES),
                messages_at(p, chunk, (size_t)(b->layer.look - p->offsets)), b);
}

/* The lane of the first period that begins at `instant` or later, but at most `most`. */
static size_t lane_at(const periodic_window *p, uint64_t instant, size_t most)
{
    const uint64_t index = instant / p->map.period + (instant % p->map.period > 0);
    if (index >= p->fed)
        return most;
    return p->fed - index > p->periods ? 0
                                       : tanner_min(most, p->periods - (size_t)(p->fed - index));
}

/* Whether the periods that are about to leave are decided, and the checks on their bits hold. The
 * overlap of a job never converges, and does not count. But the last of the leading overlap stays
 * until the body beside it is ready, as it can help no more once it has left. */
static bool is_ready(const periodic_window *p)
{
    const tanner_stream *const s = &p->map.stream;
    const tanner_arithmetic *const arithmetic = processor_of(p)->arithmetic;
    const size_t first = lane_at(p, s->body_start * TANNER_LANES, p->periods);
    const size_t judged = p->step + (s->body_start > 0 && first < 2 * p->step ? first : 0);
    const size_t most = tanner_min(judged + p->reach, p->periods);
    const size_t end =
        s->body_end == UINT64_MAX
            ? lane_at(p, s->checked_end, most)
            : lane_at(p, s->body_end * TANNER_LANES + p->reach * p->map.period, most);
    if (first >= tanner_min(end, judged))
        return true;
    for (size_t lane = first - first % TANNER_LANES; lane < end; lane += TANNER_LANES) {
        const uint64_t wanted =
            tanner_first_lanes(end - lane) & ~tanner_first_lanes(first - tanner_min(first, lane));
        for (const tanner_checks *b = p->batches; b < p->batches + p->batch_count; b++)
            if (arithmetic->violated(posterior_at(p, lane), b->layer.look, b->layer.degree,
                                     b->layer.lanes) &
                wanted)
                return false;
    }
    return !arithmetic->undecided(posterior_at(p, p->reach + first), p->stride, p->row_count,
                                  end - first);
}

/* All lanes are swept together, so the sweeps of any run of `stays` steps add up to at most
 * `iterations`. No step takes more than half, which leaves some for the young periods. Returns how
 * many sweeps the oldest periods have had. */
static size_t work(periodic_window *p)
{
    const tanner_settings *const settings = &p->map.stream.settings;
    const size_t turn = p->fed / p->step % p->stays, iterations = settings->iterations;
    size_t had = 0;
    p->sweeps[turn] = 0;
    for (size_t i = 0; i < p->stays; i++)
        had += p->sweeps[i];
    const size_t allowed =
        settings->early_stop
            ? tanner_min(iterations - tanner_min(iterations, had), tanner_divide_up(iterations, 2))
            : (iterations + turn) / p->stays;
    while (p->sweeps[turn] < allowed) {
        sweep(p);
        p->sweeps[turn]++;
        if (settings->early_stop && is_ready(p))
            break;
    }
    return had + p->sweeps[turn];
}

/* Writes back the periods that leave, and also those just after them, which their checks need. */
static void store_step(periodic_window *p, size_t sweeps)
{
    tanner_edge_map *const w = &p->map;
    if (p->fed + p->step <= p->periods)
        return;
    const uint64_t first = (p->fed > p->periods ? p->fed - p->periods : 0) * w->period;
    const uint64_t leaving = (p->fed + p->step - p->periods) * w->period;
    const uint64_t received = tanner_received_end(&w->stream), held = w->stream.window.end;
    const uint64_t end =
        leaving + p->reach * w->period < received ? leaving + p->reach * w->period : received;
    if (first < end) {
        exchange(p, first, end, false);
        tanner_edge_map_touch(w, first, end);
    }
    if (first < w->stream.checked_end)
        tanner_edge_map_count(w, first, leaving < held ? leaving : held, sweeps);
}

static void advance(tanner_stream *s, size_t start)
{
    (void)start;
    periodic_window *const p = (periodic_window *)s;
    if (tanner_edge_map_begins(&p->map)) {
        p->fed = 0;
        memset(p->sweeps, 0, sizeof p->sweeps);
        memset(p->messages, 0, p->chunks * p->ones * TANNER_LANES * value_size(p));
        tanner_check_processor_fill(processor_of(p), p->posteriors, p->row_count * p->stride,
                                    p->map.starts_in_zeros);
    }
    while ((p->fed + p->step) * p->map.period <= s->front * TANNER_LANES) {
        load_step(p);
        store_step(p, work(p));
    }
}

static bool cut(tanner_stream *s, const tanner_code *code, tanner_error *err)
{
    periodic_window *const p = (periodic_window *)s;
    const size_t period = tanner_code_period(code), memory = tanner_code_memory(code);
    p->reach = tanner_divide_up(memory, period);
    p->periods = tanner_max((uint64_t)s->settings.window * (memory + 1) / period, 2 * p->reach + 1);
    if (p->periods > TANNER_LANES && p->periods % TANNER_LANES <= p->reach)
        p->periods -= p->periods % TANNER_LANES; /* Less than a block is not worth another chunk. */
    p->step = tanner_max(1, p->periods / FEWEST_STAYS);
    p->stays = tanner_divide_up(p->periods, p->step);
    p->chunks = tanner_divide_up(p->periods, TANNER_LANES);
    p->stride = p->reach + p->chunks * TANNER_LANES;
    p->row_count = period * tanner_code_columns(code);
    p->ones = tanner_code_ones(code);
    return tanner_edge_map_cut(&p->map, code, (uint64_t)p->periods * period, TANNER_OPT_WINDOW,
                               err);
}

static uint32_t offset_of(const periodic_window *p, size_t phase, tanner_term term)
{
    const size_t period = p->map.period, instant = p->reach * period + phase - term.shift;
    return (uint32_t)((instant % period * (p->row_count / period) + term.column) * p->stride +
                      instant / period);
}

/* A check node's row, after the keys that it is sorted by. */
typedef struct {
    uint32_t degree, staged, turn, row;
} sort_key;

static int compare(const void *first, const void *second)
{
    const uint32_t *const a = first, *const b = second;
    size_t i = 0;
    while (i + 1 < sizeof(sort_key) / sizeof *a && a[i] == b[i])
        i++;
    return (a[i] > b[i]) - (a[i] < b[i]);
}

/* Whether two edges of a check node meet the same row of posteriors. A node of too high a degree
 * for the fused kernel counts as a conflict too. */
static bool has_conflict(const tanner_graph *graph, size_t row)
{
    const tanner_term *const terms = graph->terms + graph->row_start[row];
    const size_t degree = tanner_graph_weight(graph, row);
    for (size_t a = 0; a < degree && degree <= TANNER_FUSED_DEGREE; a++)
        for (size_t b = a + 1; b < degree && terms[b].column == terms[a].column; b++)
            if ((terms[b].shift - terms[a].shift) % graph->period == 0)
                return true;
    return degree > TANNER_FUSED_DEGREE;
}

static bool plan(periodic_window *p, const tanner_graph *graph, tanner_error *err)
{
    sort_key *const order = tanner_alloc(graph->rows, sizeof *order, err);
    if (!order)
        return false;
    const size_t each = tanner_instant_rows(graph), part = tanner_divide_up(graph->period, PARTS);
    for (uint32_t row = 0; row < graph->rows; row++)
        order[row] = (sort_key){(uint32_t)tanner_graph_weight(graph, row), has_conflict(graph, row),
                                (uint32_t)(row / each % part), row};
    qsort(order, graph->rows, sizeof *order, compare);

    uint32_t *offset = p->offsets;
    tanner_checks *batch = NULL;
    for (const sort_key *check = order; check < order + graph->rows; check++) {
        if (!batch || batch->layer.degree != check->degree || batch->staged != check->staged ||
            batch->layer.lanes == BATCH * TANNER_LANES) {
            batch = &p->batches[p->batch_count++];
            batch->layer = (tanner_layer){
                .degree = check->degree, .look = offset, .from = offset, .to = offset};
            batch->staged = check->staged;
        }
        for (size_t t = graph->row_start[check->row]; t < graph->row_start[check->row + 1]; t++)
            *offset++ = offset_of(p, check->row / each, graph->terms[t]);
        batch->layer.lanes += TANNER_LANES;
        tanner_make_room(&p->map.stream.window.room, &batch->layer);
    }
    tanner_free(order);
    return true;
}

static bool init(tanner_stream *s, tanner_error *err)
{
    periodic_window *const p = (periodic_window *)s;
    tanner_window *const w = &s->window;
    const tanner_graph *const graph = tanner_code_graph(w->code);
    p->posteriors =
        tanner_window_store(w, tanner_round_up(p->row_count * p->stride, TANNER_LANES), err);
    p->messages = tanner_window_store(w, p->chunks * p->ones * TANNER_LANES, err);
    p->batches = tanner_stream_alloc(s, graph->rows, sizeof *p->batches, err);
    p->offsets = tanner_stream_alloc(s, p->ones, sizeof *p->offsets, err);
    return tanner_edge_map_init(&p->map, err) && plan(p, graph, err);
}

static bool tune(tanner_stream *s, const tanner_settings *settings, tanner_error *err)
{
    (void)s;
    return settings->correction.length <= 1 ||
           tanner_fail(err, "schedule=layered sweeps old and young parts of a periodic code "
                            "together, so it takes one factor or offset; give a number, or use "
                            "schedule=flooding");
}

static tanner_engine *create(const tanner_code *code, const tanner_settings *settings,
                             const tanner_kernels *kernels, tanner_error *err)
{
    static const tanner_stream_schedule layered = {.size = sizeof(periodic_window),
                                                   .init = init,
                                                   .tune = tune,
                                                   .advance = advance,
                                                   .cut = cut,
                                                   .holds = tanner_edge_map_holds};
    return tanner_stream_create(&layered, code, settings, kernels, err);
}

/* A shorter window would leave lanes empty. The rescue options are passed on so that they are
 * refused for the right reason. */
static bool settle(tanner_options *options, const tanner_code *code, tanner_error *err)
{
    const size_t period = tanner_code_period(code), block = tanner_code_memory(code) + 1;
    const size_t instants = tanner_max(USUAL_BLOCKS * block, FEWEST_INSTANTS);
    const size_t periods = tanner_round_up(tanner_divide_up(instants, period), TANNER_LANES);
    const size_t window = tanner_min(tanner_divide_up(periods * period, block), MOST_BLOCKS);
    return tanner_rescue_settle(options, code, err) &&
           tanner_options_settle(options, TANNER_OPT_WINDOW, (double)window, err);
}

const tanner_engine_type tanner_layered_periodic_engine = {.settle = settle, .create = create};
