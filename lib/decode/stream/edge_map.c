/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "decode/stream/edge_map.h"

#include "base/error.h"
#include "code/matrix/matrix.h"

#include <string.h>

#define MISSING UINT32_MAX
/* Entries in the tables of the check nodes, or of the variable nodes. */
#define MOST_ENTRIES 64000000
/* A segment adds its length to the latency, so it is only about this fraction of the window. */
#define SEGMENT_SHARE 64

static size_t slots_of(const tanner_graph *graph, size_t row)
{
    size_t most = 0;
    for (; row < graph->rows; row += tanner_instant_rows(graph))
        most = tanner_max(most, tanner_graph_weight(graph, row));
    return most;
}

static bool check_tables(const tanner_code *code, size_t edges, tanner_error *err)
{
    return (uint64_t)edges * tanner_code_period(code) <= MOST_ENTRIES ||
           tanner_fail(
               err,
               "%s: the check nodes or variable nodes of an instant have up to %zu edges, and that "
               "times the period may be at most %d",
               tanner_code_name(code), edges, MOST_ENTRIES);
}

bool tanner_edge_map_cut(tanner_edge_map *m, const tanner_code *code, uint64_t instants,
                         tanner_option_id option, tanner_error *err)
{
    const tanner_graph *const graph = tanner_code_graph(code);
    tanner_stream *const s = &m->stream;
    m->period = graph->period;
    m->rows = tanner_instant_rows(graph);
    m->chunk_work = TANNER_LANES * tanner_code_ones(code) / m->period;
    for (size_t row = 0; row < m->rows; row++)
        m->slots += slots_of(graph, row);
    if (!tanner_stream_check_size(s, code, instants, 2 * m->slots + 4 * (size_t)graph->columns,
                                  option, err))
        return false;

    /* A thread's job is a multiple of both the step and the period, and a power of two keeps that
     * short. */
    for (s->step = 1; 2 * s->step * TANNER_LANES * SEGMENT_SHARE <= instants;)
        s->step *= 2;
    s->segments = 1 + tanner_divide_up(instants, s->step * TANNER_LANES);
    return check_tables(code, m->slots, err);
}

static bool sources_init(tanner_edge_map *m, tanner_edge_sources *sources, size_t groups,
                         tanner_error *err)
{
    sources->count = sources->start[groups];
    for (size_t g = 0; g < groups; g++)
        sources->widest = tanner_max(sources->widest, sources->start[g + 1] - sources->start[g]);
    sources->each = tanner_stream_alloc(&m->stream, sources->count, sizeof *sources->each, err);
    sources->offsets =
        tanner_stream_alloc(&m->stream, sources->count, sizeof *sources->offsets, err);
    return sources->each && sources->offsets;
}

/* Sets the offset of a time-varying source in one phase. */
static bool set_offset(tanner_edge_map *m, tanner_edge_source *source, size_t phase, size_t offset,
                       tanner_error *err)
{
    const size_t length = m->period + TANNER_EDGE_MAP_TILE;
    if (!source->by_phase) {
        source->by_phase = tanner_stream_alloc(&m->stream, length, sizeof *source->by_phase, err);
        source->present = tanner_stream_alloc(&m->stream, length, 1, err);
    }
    for (; source->present && phase < length; phase += m->period) {
        source->by_phase[phase] = (uint32_t)offset;
        source->present[phase] = 1;
    }
    return source->present;
}

static void forget_full_masks(tanner_edge_sources *sources, size_t period)
{
    for (tanner_edge_source *source = sources->each; source < sources->each + sources->count;
         source++)
        if (source->present && !memchr(source->present, 0, period))
            source->present = NULL;
}

static bool is_invariant(const tanner_graph *graph, size_t row, tanner_term term)
{
    for (; row < graph->rows; row += tanner_instant_rows(graph))
        if (!tanner_graph_find(graph, row, term))
            return false;
    return true;
}

static size_t posterior_offset(const tanner_window *window, tanner_term term)
{
    return window->plane_of[term.column] * window->stride + window->span * TANNER_LANES -
           term.shift;
}

static bool map_check(tanner_edge_map *m, size_t row, tanner_error *err)
{
    const tanner_window *const window = &m->stream.window;
    const tanner_graph *const graph = tanner_code_graph(window->code);
    const size_t first = m->checks.start[row], end = m->checks.start[row + 1];
    size_t invariant_end = first;
    for (size_t t = graph->row_start[row]; t < graph->row_start[row + 1]; t++) {
        if (is_invariant(graph, row, graph->terms[t])) {
            m->slot_terms[invariant_end * m->period] = graph->terms[t];
            m->checks.offsets[invariant_end++] =
                (uint32_t)posterior_offset(window, graph->terms[t]);
        }
    }
    for (size_t phase = 0; phase < m->period; phase++, row += m->rows) {
        size_t invariant = first, slot = invariant_end;
        for (size_t t = graph->row_start[row]; t < graph->row_start[row + 1]; t++) {
            const tanner_term term = graph->terms[t];
            if (invariant < invariant_end &&
                memcmp(&term, &m->slot_terms[invariant * m->period], sizeof term) == 0) {
                invariant++;
                continue;
            }
            m->slot_terms[slot * m->period + phase] = term;
            if (!set_offset(m, &m->checks.each[slot++], phase, posterior_offset(window, term), err))
                return false;
        }
        for (; slot < end; slot++)
            m->slot_terms[slot * m->period + phase].column = MISSING;
    }
    return true;
}

bool tanner_edge_map_init(tanner_edge_map *m, tanner_error *err)
{
    const tanner_window *const window = &m->stream.window;
    m->slot_terms =
        tanner_stream_alloc(&m->stream, m->slots * m->period, sizeof *m->slot_terms, err);
    m->checks.start = tanner_stream_alloc(&m->stream, m->rows + 1, sizeof *m->checks.start, err);
    if (!m->slot_terms || !m->checks.start)
        return false;
    for (size_t row = 0; row < m->rows; row++)
        m->checks.start[row + 1] =
            m->checks.start[row] + (uint32_t)slots_of(tanner_code_graph(window->code), row);
    bool ok = sources_init(m, &m->checks, m->rows, err);
    for (size_t row = 0; ok && row < m->rows; row++)
        ok = map_check(m, row, err);
    if (!ok)
        return false;
    forget_full_masks(&m->checks, m->period);

    m->scratch = tanner_stream_alloc(&m->stream, m->checks.widest * TANNER_LANES,
                                     window->processor->arithmetic->size, err);
    m->chunks = tanner_stream_alloc(&m->stream, m->checks.widest, sizeof *m->chunks, err);
    for (uint32_t e = 0; m->chunks && e < m->checks.widest; e++)
        m->chunks[e] = e * TANNER_LANES;
    return m->scratch && m->chunks;
}

/* Goes through the edges, the time-invariant ones first, and counts them for each column and phase
 * in `used`. If the columns' sources are allocated, it also fills them in. */
static bool list_edges(tanner_edge_map *m, tanner_edge_sources *columns, size_t stride,
                       uint32_t *used, tanner_error *err)
{
    const size_t period = m->period;
    for (size_t slot = 0; slot < m->slots; slot++) {
        const tanner_term term = m->slot_terms[slot * period];
        if (m->checks.each[slot].by_phase)
            continue;
        uint32_t *const counts = used + term.column * period;
        if (columns->each)
            columns->offsets[columns->start[term.column] + counts[0]] =
                (uint32_t)(slot * stride + term.shift);
        for (size_t phase = 0; phase < period; phase++)
            counts[phase]++;
    }
    for (size_t i = 0; i < m->slots * period; i++) {
        const tanner_term term = m->slot_terms[i];
        if (!m->checks.each[i / period].by_phase || term.column == MISSING)
            continue;
        const size_t phase = (i + period - term.shift % period) % period;
        const size_t source = columns->start[term.column] + used[term.column * period + phase]++;
        if (columns->each &&
            !set_offset(m, &columns->each[source], phase, i / period * stride + term.shift, err))
            return false;
    }
    return true;
}

bool tanner_edge_map_columns(tanner_edge_map *m, tanner_edge_sources *columns, size_t stride,
                             tanner_error *err)
{
    const tanner_code *const code = m->stream.window.code;
    const size_t width = tanner_code_columns(code);
    uint32_t *const used = tanner_alloc(width * m->period, sizeof *used, err);
    columns->start = tanner_stream_alloc(&m->stream, width + 1, sizeof *columns->start, err);
    bool ok = used && columns->start && list_edges(m, columns, stride, used, err);
    for (size_t column = 0; ok && column < width; column++) {
        size_t most = 0;
        for (size_t i = column * m->period; i < (column + 1) * m->period; used[i++] = 0)
            most = tanner_max(most, used[i]);
        columns->start[column + 1] = columns->start[column] + (uint32_t)most;
    }
    ok = ok && check_tables(code, columns->start[width], err) &&
         sources_init(m, columns, width, err) && list_edges(m, columns, stride, used, err);
    if (ok)
        forget_full_masks(columns, m->period);
    tanner_free(used);
    return ok;
}

const void *tanner_edge_map_fetch(const tanner_edge_map *m, const tanner_edge_sources *sources,
                                  size_t index, void *base, uint64_t instant, size_t count,
                                  void *room)
{
    const tanner_check_processor *const processor = m->stream.window.processor;
    const tanner_edge_source source = sources->each[index];
    if (!source.by_phase)
        return tanner_value_at(processor, base, sources->offsets[index]);
    const size_t phase = instant % m->period;
    processor->flood->gather(room, base, source.by_phase + phase, count);
    if (source.present) {
        float filler = 0;
        tanner_check_processor_fill(processor, &filler, 1, sources == &m->checks);
        processor->flood->fill_gaps(room, source.present + phase, &filler, count);
    }
    return room;
}

bool tanner_edge_map_holds(tanner_stream *s, uint64_t chunk, size_t instants)
{
    const tanner_edge_map *const m = (const tanner_edge_map *)s;
    const tanner_arithmetic *const arithmetic = s->window.processor->arithmetic;
    void *const base = tanner_edge_map_base(m, chunk * TANNER_LANES);
    for (size_t row = 0; row < m->rows; row++) {
        const size_t first = m->checks.start[row], degree = m->checks.start[row + 1] - first;
        const bool varies = degree && m->checks.each[first + degree - 1].by_phase;
        for (size_t e = 0; varies && e < degree; e++) {
            void *const room = tanner_value_at(s->window.processor, m->scratch, e * TANNER_LANES);
            const void *const values = tanner_edge_map_fetch(m, &m->checks, first + e, base,
                                                             chunk * TANNER_LANES, instants, room);
            if (values != room)
                memcpy(room, values, instants * arithmetic->size);
        }
        if (varies ? arithmetic->violated(m->scratch, m->chunks, degree, instants)
                   : arithmetic->violated(base, m->checks.offsets + first, degree, instants))
            return false;
    }
    return true;
}

bool tanner_edge_map_begins(tanner_edge_map *m)
{
    const tanner_stream *const s = &m->stream;
    if (s->front != s->step)
        return false;
    m->starts_in_zeros = !s->window.processor->arithmetic->undecided(s->window.posteriors, 0, 1, 1);
    return true;
}

void tanner_edge_map_touch(tanner_edge_map *m, uint64_t first, uint64_t end)
{
    const tanner_window *const window = &m->stream.window;
    tanner_stream_touch(&m->stream, first / TANNER_LANES - window->oldest + window->span,
                        (end + TANNER_LANES - 1) / TANNER_LANES - window->oldest);
}

/* A chunk counts with the range that holds its last instant. */
void tanner_edge_map_count(tanner_edge_map *m, uint64_t first, uint64_t end, size_t times)
{
    tanner_stream *const s = &m->stream;
    const uint64_t last = end >= s->checked_end ? s->window.end : end;
    for (uint64_t chunk = first / TANNER_LANES; chunk < last / TANNER_LANES; chunk++)
        s->work[chunk - s->window.oldest] += times * m->chunk_work;
}
