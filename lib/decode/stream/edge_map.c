/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "decode/stream/edge_map.h"

#include "base/error.h"
#include "code/matrix/matrix.h"

#include <string.h>

#define MISSING UINT32_MAX
/* Messages and posteriors in a window, and entries in the tables of one side. */
#define MOST_VALUES 400000000
#define MOST_PLACES 64000000
/* A stretch adds its length to the latency, and is about this share of the window. */
#define STRETCH_SHARE 64

static size_t slots_of(const tanner_graph *graph, size_t row)
{
    size_t most = 0;
    for (; row < graph->rows; row += tanner_instant_rows(graph))
        most = tanner_max(most, tanner_graph_weight(graph, row));
    return most;
}

static bool check_tables(const tanner_code *code, size_t feeds, tanner_error *err)
{
    return feeds * tanner_code_period(code) <= MOST_PLACES ||
           tanner_fail(err,
                       "%s: the heaviest checks or bits of an instant have %zu edges, and that "
                       "times the period may be at most %d",
                       tanner_code_name(code), feeds, MOST_PLACES);
}

bool tanner_wired_cut(tanner_wired *w, const tanner_code *code, uint64_t instants,
                      tanner_option_id option, tanner_error *err)
{
    const tanner_graph *const graph = tanner_code_graph(code);
    tanner_stream *const s = &w->stream;
    w->period = graph->period;
    w->rows = tanner_instant_rows(graph);
    w->chunk_work = TANNER_LANES * tanner_code_ones(code) / w->period;
    for (size_t row = 0; row < w->rows; row++)
        w->slots += slots_of(graph, row);
    const uint64_t most = MOST_VALUES / (2 * w->slots + 4 * (size_t)graph->columns);
    if (instants > most)
        return tanner_fail(
            err, "%s=%s would hold more than %d values; use at most %zu for this code",
            tanner_option_at(option)->name, tanner_options_text(s->settings.options, option),
            MOST_VALUES, (size_t)(most / (tanner_code_memory(code) + 1)));

    /* A power of two soon comes out even with the period, as a thread's segments must. */
    for (s->step = 1; 2 * s->step * TANNER_LANES * STRETCH_SHARE <= instants;)
        s->step *= 2;
    s->stretches = 1 + tanner_divide_up(instants, s->step * TANNER_LANES);
    return check_tables(code, w->slots, err);
}

static bool feeds_init(tanner_feeds *feeds, size_t groups, tanner_error *err)
{
    feeds->count = feeds->start[groups];
    for (size_t g = 0; g < groups; g++)
        feeds->widest = tanner_max(feeds->widest, feeds->start[g + 1] - feeds->start[g]);
    feeds->feeds = tanner_alloc(feeds->count, sizeof *feeds->feeds, err);
    feeds->offsets = tanner_alloc(feeds->count, sizeof *feeds->offsets, err);
    return feeds->feeds && feeds->offsets;
}

void tanner_feeds_free(tanner_feeds *feeds)
{
    for (size_t f = 0; feeds->feeds && f < feeds->count; f++) {
        tanner_free(feeds->feeds[f].places);
        tanner_free(feeds->feeds[f].present);
    }
    tanner_free(feeds->start);
    tanner_free(feeds->feeds);
    tanner_free(feeds->offsets);
}

/* Gives a feed that varies its source in one phase. */
static bool set_place(tanner_feed *feed, size_t period, size_t phase, size_t offset,
                      tanner_error *err)
{
    if (!feed->places) {
        feed->places = tanner_alloc(period + TANNER_WIRING_TILE, sizeof *feed->places, err);
        feed->present = tanner_alloc(period + TANNER_WIRING_TILE, 1, err);
        if (!feed->places || !feed->present)
            return false;
    }
    for (; phase < period + TANNER_WIRING_TILE; phase += period) {
        feed->places[phase] = (uint32_t)offset;
        feed->present[phase] = 1;
    }
    return true;
}

static void forget_full_masks(tanner_feeds *feeds, size_t period)
{
    for (tanner_feed *feed = feeds->feeds; feed < feeds->feeds + feeds->count; feed++) {
        if (feed->present && !memchr(feed->present, 0, period)) {
            tanner_free(feed->present);
            feed->present = NULL;
        }
    }
}

static bool is_steady(const tanner_graph *graph, size_t row, tanner_term term)
{
    for (; row < graph->rows; row += tanner_instant_rows(graph))
        if (!tanner_graph_find(graph, row, term))
            return false;
    return true;
}

static size_t posterior_place(const tanner_window *window, tanner_term term)
{
    return window->plane_of[term.column] * window->stride + window->span * TANNER_LANES -
           term.shift;
}

static bool wire_check(tanner_wired *w, size_t row, tanner_error *err)
{
    const tanner_window *const window = &w->stream.window;
    const tanner_graph *const graph = tanner_code_graph(window->code);
    const size_t first = w->checks.start[row], end = w->checks.start[row + 1];
    size_t steady_end = first;
    for (size_t t = graph->row_start[row]; t < graph->row_start[row + 1]; t++) {
        if (is_steady(graph, row, graph->terms[t])) {
            w->slot_terms[steady_end * w->period] = graph->terms[t];
            w->checks.offsets[steady_end++] = (uint32_t)posterior_place(window, graph->terms[t]);
        }
    }
    for (size_t phase = 0; phase < w->period; phase++, row += w->rows) {
        size_t steady = first, slot = steady_end;
        for (size_t t = graph->row_start[row]; t < graph->row_start[row + 1]; t++) {
            const tanner_term term = graph->terms[t];
            if (steady < steady_end &&
                memcmp(&term, &w->slot_terms[steady * w->period], sizeof term) == 0) {
                steady++;
                continue;
            }
            w->slot_terms[slot * w->period + phase] = term;
            if (!set_place(&w->checks.feeds[slot++], w->period, phase,
                           posterior_place(window, term), err))
                return false;
        }
        for (; slot < end; slot++)
            w->slot_terms[slot * w->period + phase].column = MISSING;
    }
    return true;
}

bool tanner_wired_init(tanner_wired *w, tanner_error *err)
{
    const tanner_window *const window = &w->stream.window;
    w->slot_terms = tanner_alloc(w->slots * w->period, sizeof *w->slot_terms, err);
    w->checks.start = tanner_alloc(w->rows + 1, sizeof *w->checks.start, err);
    if (!w->slot_terms || !w->checks.start)
        return false;
    for (size_t row = 0; row < w->rows; row++)
        w->checks.start[row + 1] =
            w->checks.start[row] + (uint32_t)slots_of(tanner_code_graph(window->code), row);
    bool ok = feeds_init(&w->checks, w->rows, err);
    for (size_t row = 0; ok && row < w->rows; row++)
        ok = wire_check(w, row, err);
    if (!ok)
        return false;
    forget_full_masks(&w->checks, w->period);

    w->scratch =
        tanner_alloc(w->checks.widest * TANNER_LANES, window->processor->arithmetic->size, err);
    w->chunks = tanner_alloc(w->checks.widest, sizeof *w->chunks, err);
    for (uint32_t e = 0; w->chunks && e < w->checks.widest; e++)
        w->chunks[e] = e * TANNER_LANES;
    return w->scratch && w->chunks;
}

void tanner_wired_release(tanner_wired *w)
{
    tanner_feeds_free(&w->checks);
    tanner_check_processor_destroy(w->processor);
    tanner_free(w->slot_terms);
    tanner_free(w->scratch);
    tanner_free(w->chunks);
}

void tanner_wired_use(tanner_wired *w, tanner_check_processor *processor)
{
    tanner_check_processor_destroy(w->processor);
    w->processor = processor;
    w->flood = processor->flood;
}

/* Goes through the edges, the steady ones first, and counts them for each column and phase in
 * `used`. Once the feeds are there, it fills them in. */
static bool list_edges(const tanner_wired *w, tanner_feeds *columns, size_t stride, uint32_t *used,
                       tanner_error *err)
{
    const size_t period = w->period;
    for (size_t slot = 0; slot < w->slots; slot++) {
        const tanner_term term = w->slot_terms[slot * period];
        if (w->checks.feeds[slot].places)
            continue;
        uint32_t *const counts = used + term.column * period;
        if (columns->feeds)
            columns->offsets[columns->start[term.column] + counts[0]] =
                (uint32_t)(slot * stride + term.shift);
        for (size_t phase = 0; phase < period; phase++)
            counts[phase]++;
    }
    for (size_t i = 0; i < w->slots * period; i++) {
        const tanner_term term = w->slot_terms[i];
        if (!w->checks.feeds[i / period].places || term.column == MISSING)
            continue;
        const size_t phase = (i + period - term.shift % period) % period;
        const size_t feed = columns->start[term.column] + used[term.column * period + phase]++;
        if (columns->feeds &&
            !set_place(&columns->feeds[feed], period, phase, i / period * stride + term.shift, err))
            return false;
    }
    return true;
}

bool tanner_wire_columns(const tanner_wired *w, tanner_feeds *columns, size_t stride,
                         tanner_error *err)
{
    const tanner_code *const code = w->stream.window.code;
    const size_t width = tanner_code_columns(code);
    uint32_t *const used = tanner_alloc(width * w->period, sizeof *used, err);
    columns->start = tanner_alloc(width + 1, sizeof *columns->start, err);
    bool ok = used && columns->start && list_edges(w, columns, stride, used, err);
    for (size_t column = 0; ok && column < width; column++) {
        size_t most = 0;
        for (size_t i = column * w->period; i < (column + 1) * w->period; used[i++] = 0)
            most = tanner_max(most, used[i]);
        columns->start[column + 1] = columns->start[column] + (uint32_t)most;
    }
    ok = ok && check_tables(code, columns->start[width], err) && feeds_init(columns, width, err) &&
         list_edges(w, columns, stride, used, err);
    if (ok)
        forget_full_masks(columns, w->period);
    tanner_free(used);
    return ok;
}

const void *tanner_wired_fetch(const tanner_wired *w, const tanner_feeds *feeds, size_t feed,
                               void *base, uint64_t instant, size_t count, void *room)
{
    const tanner_feed source = feeds->feeds[feed];
    if (!source.places)
        return tanner_value_at(w->processor, base, feeds->offsets[feed]);
    const size_t phase = instant % w->period;
    w->flood->pick(room, base, source.places + phase, count);
    if (source.present) {
        float filler = 0;
        tanner_check_processor_fill(w->processor, &filler, 1, feeds == &w->checks);
        w->flood->fill_gaps(room, source.present + phase, &filler, count);
    }
    return room;
}

bool tanner_wired_holds(tanner_stream *s, uint64_t chunk, size_t instants)
{
    const tanner_wired *const w = (const tanner_wired *)s;
    const tanner_arithmetic *const arithmetic = w->processor->arithmetic;
    void *const base = tanner_wired_base(w, chunk * TANNER_LANES);
    for (size_t row = 0; row < w->rows; row++) {
        const size_t first = w->checks.start[row], degree = w->checks.start[row + 1] - first;
        const bool varies = degree && w->checks.feeds[first + degree - 1].places;
        for (size_t e = 0; varies && e < degree; e++) {
            void *const room = tanner_value_at(w->processor, w->scratch, e * TANNER_LANES);
            const void *const values = tanner_wired_fetch(w, &w->checks, first + e, base,
                                                          chunk * TANNER_LANES, instants, room);
            if (values != room)
                memcpy(room, values, instants * arithmetic->size);
        }
        if (varies ? arithmetic->violated(w->scratch, w->chunks, degree, instants)
                   : arithmetic->violated(base, w->checks.offsets + first, degree, instants))
            return false;
    }
    return true;
}

bool tanner_wired_begins(tanner_wired *w)
{
    const tanner_stream *const s = &w->stream;
    if (s->front != s->step)
        return false;
    w->at_rest = !w->processor->arithmetic->undecided(s->window.posteriors, 0, 1, 1);
    return true;
}

void tanner_wired_touch(tanner_wired *w, uint64_t first, uint64_t end)
{
    const tanner_window *const window = &w->stream.window;
    tanner_stream_touch(&w->stream, first / TANNER_LANES - window->oldest + window->span,
                        (end + TANNER_LANES - 1) / TANNER_LANES - window->oldest);
}

/* A chunk counts with the range that holds its last instant. */
void tanner_wired_count(tanner_wired *w, uint64_t first, uint64_t end, size_t times)
{
    tanner_stream *const s = &w->stream;
    const uint64_t last = end >= s->checked_end ? s->window.end : end;
    for (uint64_t chunk = first / TANNER_LANES; chunk < last / TANNER_LANES; chunk++)
        s->work[chunk - s->window.oldest] += times * w->chunk_work;
}
