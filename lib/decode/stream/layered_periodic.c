/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The layered window for a periodic code.
 *
 * Instants a whole period apart have the same checks, so here the lanes are consecutive periods, or
 * *laps*. Each bit of each phase has a row of posteriors along the laps, and a delay is a load from
 * another row, some laps back. When a quarter of the window has come in anew, the lanes move on,
 * and the window is swept until the oldest quarter is settled. That is then written back along
 * time. */
#include "base/error.h"
#include "code/matrix/matrix.h"
#include "decode/stream/edge_map.h"
#include "decode/stream/rescue/rescue.h"

#include <stdlib.h>
#include <string.h>

/* A lap stays for 4 steps, or in a short window for up to 7. */
#define FEWEST_STAYS 4
#define MOST_STAYS 7
/* Of the default window, before it is rounded up to whole chunks of laps. */
#define USUAL_BLOCKS 48
#define FEWEST_INSTANTS 4096
#define MOST_BLOCKS 1024
/* Checks in one call. */
#define BATCH 8
/* Phases that follow each other share bits, and a load must wait for such a store. So the period is
 * swept in this many places by turns. */
#define STRANDS 8

typedef struct {
    tanner_wired wired;
    size_t laps, step, reach; /* In the window, in a step, and in the code's memory. */
    size_t chunks, stride;    /* A row has `reach` laps that have left, and then whole chunks. */
    size_t row_count, ones;
    void *posteriors, *messages; /* The messages of one chunk of laps, then those of the next. */

    tanner_checks *batches;
    size_t batch_count;
    uint32_t *places;
    tanner_layer_room room;

    uint64_t fed; /* Laps so far. The last of them is in lane `laps` - 1. */
    size_t stays;
    uint32_t sweeps[MOST_STAYS]; /* Of the last steps, in a ring. */
} lapper;

static size_t size_of(const lapper *l)
{
    return l->wired.processor->arithmetic->size;
}

static void *posterior_at(const lapper *l, size_t index)
{
    return tanner_value_at(l->wired.processor, l->posteriors, index);
}

static void *messages_at(const lapper *l, size_t chunk, size_t entry)
{
    return tanner_value_at(l->wired.processor, l->messages,
                           (chunk * l->ones + entry) * TANNER_LANES);
}

/* Moves all messages down by a step. Those that come in are zero. */
static void move_messages(lapper *l)
{
    const size_t whole = l->step / TANNER_LANES, part = l->step % TANNER_LANES, size = size_of(l);
    const size_t chunk_bytes = l->ones * TANNER_LANES * size, kept = l->chunks - whole;
    if (whole) {
        memmove(l->messages, messages_at(l, whole, 0), kept * chunk_bytes);
        memset(messages_at(l, kept, 0), 0, whole * chunk_bytes);
    }
    for (size_t chunk = 0; part && chunk < kept; chunk++) {
        char *const first = messages_at(l, chunk, 0);
        memmove(first, first + part * size, chunk_bytes - part * size);
        for (size_t entry = 0; chunk + 1 < kept && entry < l->ones; entry++)
            memcpy(first + ((entry + 1) * TANNER_LANES - part) * size,
                   messages_at(l, chunk + 1, entry), part * size);
    }
    const size_t fresh = l->laps - l->step;
    for (size_t chunk = fresh / TANNER_LANES; chunk < l->chunks; chunk++)
        l->wired.processor->arithmetic->forget(
            messages_at(l, chunk, 0), l->ones,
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

/* Copies the instants from `first`, which begins a lap, up to `end` between the window's planes and
 * the lanes. A few phases at a time stay in the first cache on both sides. */
static void exchange(const lapper *l, uint64_t first, uint64_t end, bool inward)
{
    const tanner_window *const window = &l->wired.stream.window;
    const size_t period = l->wired.period, width = l->row_count / period, size = size_of(l);
    const size_t first_place = l->reach + (size_t)(first / period + l->laps - l->fed);
    for (size_t phase = 0; phase < period; phase += TANNER_LANES) {
        size_t place = first_place;
        for (uint64_t instant = first + phase; instant < end; instant += period, place++) {
            const size_t count =
                tanner_min(tanner_min(TANNER_LANES, period - phase), end - instant);
            for (size_t column = 0; column < width; column++) {
                char *const lanes = posterior_at(l, (phase * width + column) * l->stride + place);
                char *const plane =
                    tanner_window_at(window, window->posteriors, window->plane_of[column], instant);
                if (inward)
                    copy_spaced(lanes, width * l->stride, plane, 1, count, size);
                else
                    copy_spaced(plane, 1, lanes, width * l->stride, count, size);
            }
        }
    }
}

/* Gives the lanes from `first` up to `end` of every row known zeros or erasures. */
static void fill_lanes(const lapper *l, size_t first, size_t end, bool known)
{
    for (size_t row = 0; first < end && row < l->row_count; row++)
        tanner_check_processor_fill(l->wired.processor,
                                    posterior_at(l, row * l->stride + l->reach + first),
                                    end - first, known);
}

static void take_in(lapper *l)
{
    const tanner_stream *const s = &l->wired.stream;
    const uint64_t first = l->fed * l->wired.period, end = first + l->step * l->wired.period;
    const uint64_t received = tanner_received_end(s);
    move_messages(l);
    memmove(l->posteriors, posterior_at(l, l->step),
            (l->row_count * l->stride - l->step) * size_of(l));
    l->fed += l->step;
    fill_lanes(l, l->laps, l->chunks * TANNER_LANES, false);
    if (received < end)
        fill_lanes(l, l->laps - l->step, l->laps, tanner_ends_at_rest(s));
    exchange(l, first, received < end ? received : end, true);
}

static void sweep(lapper *l)
{
    for (size_t chunk = 0; chunk < l->chunks; chunk++)
        for (const tanner_checks *b = l->batches; b < l->batches + l->batch_count; b++)
            tanner_check_processor_update(
                l->wired.processor, posterior_at(l, chunk * TANNER_LANES),
                messages_at(l, chunk, (size_t)(b->layer.look - l->places)), b);
}

/* The lane of the first lap that begins at `instant` or later, held within the first `most`. */
static size_t lane_at(const lapper *l, uint64_t instant, size_t most)
{
    const uint64_t lap = instant / l->wired.period + (instant % l->wired.period > 0);
    if (lap >= l->fed)
        return most;
    return l->fed - lap > l->laps ? 0 : tanner_min(most, l->laps - (size_t)(l->fed - lap));
}

/* Whether the laps that are about to leave are decided, and the checks on their bits hold. The
 * edges of a segment never settle, and do not count; but the last of its lead stays until the body
 * beside it is ready, as it can help no more once it has left. */
static bool is_ready(const lapper *l)
{
    const tanner_stream *const s = &l->wired.stream;
    const tanner_arithmetic *const arithmetic = l->wired.processor->arithmetic;
    const size_t first = lane_at(l, s->body_start * TANNER_LANES, l->laps);
    const size_t judged = l->step + (s->body_start > 0 && first < 2 * l->step ? first : 0);
    const size_t most = tanner_min(judged + l->reach, l->laps);
    const size_t end =
        s->body_end == UINT64_MAX
            ? lane_at(l, s->checked_end, most)
            : lane_at(l, s->body_end * TANNER_LANES + l->reach * l->wired.period, most);
    if (first >= tanner_min(end, judged))
        return true;
    for (size_t lane = first - first % TANNER_LANES; lane < end; lane += TANNER_LANES) {
        const uint64_t wanted =
            tanner_first_lanes(end - lane) & ~tanner_first_lanes(first - tanner_min(first, lane));
        for (const tanner_checks *b = l->batches; b < l->batches + l->batch_count; b++)
            if (arithmetic->violated(posterior_at(l, lane), b->layer.look, b->layer.degree,
                                     b->layer.lanes) &
                wanted)
                return false;
    }
    return !arithmetic->undecided(posterior_at(l, l->reach + first), l->stride, l->row_count,
                                  end - first);
}

/* All lanes are swept together, so the sweeps of any run of `stays` steps add up to at most
 * `iterations`. No step takes more than half, which leaves some for the laps that are young.
 * Returns how many the oldest laps have had. */
static size_t work(lapper *l)
{
    const tanner_settings *const settings = &l->wired.stream.settings;
    const size_t turn = l->fed / l->step % l->stays, iterations = settings->iterations;
    size_t had = 0;
    l->sweeps[turn] = 0;
    for (size_t i = 0; i < l->stays; i++)
        had += l->sweeps[i];
    const size_t allowed =
        settings->early_stop
            ? tanner_min(iterations - tanner_min(iterations, had), tanner_divide_up(iterations, 2))
            : (iterations + turn) / l->stays;
    while (l->sweeps[turn] < allowed) {
        sweep(l);
        l->sweeps[turn]++;
        if (settings->early_stop && is_ready(l))
            break;
    }
    return had + l->sweeps[turn];
}

/* The laps after those that leave go along, so that their checks can be judged. */
static void give_out(lapper *l, size_t sweeps)
{
    tanner_wired *const w = &l->wired;
    if (l->fed + l->step <= l->laps)
        return;
    const uint64_t first = (l->fed > l->laps ? l->fed - l->laps : 0) * w->period;
    const uint64_t leaving = (l->fed + l->step - l->laps) * w->period;
    const uint64_t received = tanner_received_end(&w->stream), held = w->stream.window.end;
    const uint64_t end =
        leaving + l->reach * w->period < received ? leaving + l->reach * w->period : received;
    if (first < end) {
        exchange(l, first, end, false);
        tanner_wired_touch(w, first, end);
    }
    if (first < w->stream.checked_end)
        tanner_wired_count(w, first, leaving < held ? leaving : held, sweeps);
}

static void advance(tanner_stream *s, size_t start)
{
    (void)start;
    lapper *const l = (lapper *)s;
    if (tanner_wired_begins(&l->wired)) {
        l->fed = 0;
        memset(l->sweeps, 0, sizeof l->sweeps);
        memset(l->messages, 0, l->chunks * l->ones * TANNER_LANES * size_of(l));
        tanner_check_processor_fill(l->wired.processor, l->posteriors, l->row_count * l->stride,
                                    l->wired.at_rest);
    }
    while ((l->fed + l->step) * l->wired.period <= s->front * TANNER_LANES) {
        take_in(l);
        give_out(l, work(l));
    }
}

static bool cut(tanner_stream *s, const tanner_code *code, tanner_error *err)
{
    lapper *const l = (lapper *)s;
    const size_t period = tanner_code_period(code), memory = tanner_code_memory(code);
    l->reach = tanner_divide_up(memory, period);
    l->laps = tanner_max((size_t)s->settings.window * (memory + 1) / period, 2 * l->reach + 1);
    if (l->laps > TANNER_LANES && l->laps % TANNER_LANES <= l->reach)
        l->laps -= l->laps % TANNER_LANES; /* Less than a block is not worth another chunk. */
    l->step = tanner_max(1, l->laps / FEWEST_STAYS);
    l->stays = tanner_divide_up(l->laps, l->step);
    l->chunks = tanner_divide_up(l->laps, TANNER_LANES);
    l->stride = l->reach + l->chunks * TANNER_LANES;
    l->row_count = period * tanner_code_columns(code);
    l->ones = tanner_code_ones(code);
    return tanner_wired_cut(&l->wired, code, (uint64_t)l->laps * period, TANNER_OPT_WINDOW, err);
}

static uint32_t place_of(const lapper *l, size_t phase, tanner_term term)
{
    const size_t period = l->wired.period, instant = l->reach * period + phase - term.shift;
    return (uint32_t)((instant % period * (l->row_count / period) + term.column) * l->stride +
                      instant / period);
}

/* A check, with what it is sorted by. */
typedef struct {
    uint32_t degree, staged, turn, row;
} ranked;

static int compare(const void *first, const void *second)
{
    const uint32_t *const a = first, *const b = second;
    size_t i = 0;
    while (i + 1 < sizeof(ranked) / sizeof *a && a[i] == b[i])
        i++;
    return (a[i] > b[i]) - (a[i] < b[i]);
}

/* Whether two terms meet the same row of posteriors. A check too heavy to look at may. */
static bool is_tangled(const tanner_graph *graph, size_t row)
{
    const tanner_term *const terms = graph->terms + graph->row_start[row];
    const size_t degree = tanner_graph_weight(graph, row);
    for (size_t a = 0; a < degree && degree <= TANNER_FUSED_DEGREE; a++)
        for (size_t b = a + 1; b < degree && terms[b].column == terms[a].column; b++)
            if ((terms[b].shift - terms[a].shift) % graph->period == 0)
                return true;
    return degree > TANNER_FUSED_DEGREE;
}

static void plan(lapper *l, const tanner_graph *graph, ranked *order)
{
    const size_t each = tanner_instant_rows(graph),
                 strand = tanner_divide_up(graph->period, STRANDS);
    for (uint32_t row = 0; row < graph->rows; row++)
        order[row] = (ranked){(uint32_t)tanner_graph_weight(graph, row), is_tangled(graph, row),
                              (uint32_t)(row / each % strand), row};
    qsort(order, graph->rows, sizeof *order, compare);

    uint32_t *place = l->places;
    tanner_checks *batch = NULL;
    for (const ranked *check = order; check < order + graph->rows; check++) {
        if (!batch || batch->layer.degree != check->degree || batch->staged != check->staged ||
            batch->layer.lanes == BATCH * TANNER_LANES) {
            batch = &l->batches[l->batch_count++];
            batch->layer =
                (tanner_layer){.degree = check->degree, .look = place, .from = place, .to = place};
            batch->staged = check->staged;
        }
        for (size_t t = graph->row_start[check->row]; t < graph->row_start[check->row + 1]; t++)
            *place++ = place_of(l, check->row / each, graph->terms[t]);
        batch->layer.lanes += TANNER_LANES;
        tanner_make_room(&l->room, &batch->layer);
    }
}

static bool allocate(lapper *l, tanner_error *err)
{
    const tanner_window *const window = &l->wired.stream.window;
    const tanner_graph *const graph = tanner_code_graph(window->code);
    const size_t size = window->processor->arithmetic->size;
    ranked *const order = tanner_alloc(graph->rows, sizeof *order, err);
    l->posteriors =
        tanner_alloc(tanner_round_up(l->row_count * l->stride, TANNER_LANES), size, err);
    l->messages = tanner_alloc(l->chunks * l->ones * TANNER_LANES, size, err);
    l->batches = tanner_alloc(graph->rows, sizeof *l->batches, err);
    l->places = tanner_alloc(l->ones, sizeof *l->places, err);
    const bool ok = order && l->posteriors && l->messages && l->batches && l->places &&
                    tanner_wired_init(&l->wired, err);
    if (ok)
        plan(l, graph, order);
    tanner_free(order);
    return ok;
}

static bool tune(tanner_stream *s, const tanner_settings *settings, tanner_error *err)
{
    lapper *const l = (lapper *)s;
    const tanner_check_processor *const old = l->wired.processor;
    if (settings->correction.length > 1)
        return tanner_fail(err, "schedule=layered sweeps old and young parts of a periodic code "
                                "together, so it takes one factor or offset; give a number, or use "
                                "schedule=flooding");
    if (!old && !allocate(l, err))
        return false;
    tanner_check_processor *const processor =
        tanner_check_processor_create(settings, s->window.kernels, l->room, err);
    if (!processor)
        return false;
    if (old) {
        tanner_translate(old, processor, l->messages, l->chunks * l->ones * TANNER_LANES);
        tanner_translate(old, processor, l->posteriors,
                         tanner_round_up(l->row_count * l->stride, TANNER_LANES));
    }
    tanner_wired_use(&l->wired, processor);
    return true;
}

static void release(tanner_stream *s)
{
    lapper *const l = (lapper *)s;
    tanner_wired_release(&l->wired);
    tanner_free(l->posteriors);
    tanner_free(l->messages);
    tanner_free(l->batches);
    tanner_free(l->places);
}

static tanner_engine *create(const tanner_code *code, const tanner_settings *settings,
                             const tanner_kernels *kernels, tanner_error *err)
{
    static const tanner_stream_schedule layered = {.size = sizeof(lapper),
                                                   .tune = tune,
                                                   .advance = advance,
                                                   .release = release,
                                                   .cut = cut,
                                                   .holds = tanner_wired_holds};
    return tanner_stream_create(&layered, code, settings, kernels, err);
}

/* A shorter window would leave lanes empty. The rescue options come here to be refused for the
 * right reason. */
static bool settle(tanner_options *options, const tanner_code *code, tanner_error *err)
{
    const size_t period = tanner_code_period(code), block = tanner_code_memory(code) + 1;
    const size_t instants = tanner_max(USUAL_BLOCKS * block, FEWEST_INSTANTS);
    const size_t laps = tanner_round_up(tanner_divide_up(instants, period), TANNER_LANES);
    const size_t window = tanner_min(tanner_divide_up(laps * period, block), MOST_BLOCKS);
    return tanner_rescue_settle(options, code, err) &&
           tanner_options_settle(options, TANNER_OPT_WINDOW, (double)window, err);
}

const tanner_engine_type tanner_layered_periodic_engine = {.settle = settle,

                                                           .create = create};
