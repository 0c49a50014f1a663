/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Many picks at once on a window. Each run of chunks that are not at rest is swept by itself, with
 * a threshold of its own. The keys stand in planes as the posteriors do: one for each column under
 * EDS, and else one for each row. */
#include "decode/serial/many/sweep.h"
#include "decode/serial/picker.h"

/* One row is swept over so many chunks before the next row takes them. */
#define TILE 8
/* A run with settled chunks after it is trapped, and has nothing to gain by waiting. It is swept so
 * many times for each sweep of the youngest run. */
#define TRAPPED_SWEEPS 4

typedef struct {
    tanner_picker base;
    uint8_t *both, *keys; /* The usual planes and those for work aside, and which are in use. */
    size_t planes;
    uint64_t origin; /* As the window's, when the keys last followed it. */
    size_t end_check;
    uint8_t *resting; /* For each chunk, until the next picks. */
    void *before;     /* For EDS, the posteriors before a sweep. */
    uint32_t sent[TILE][TANNER_LANES];
} sweeping_picker;

static bool ranks_variables(const sweeping_picker *p)
{
    return p->base.stream->settings.schedule->picks == TANNER_PICKS_VARIABLES;
}

static size_t offset_of(const sweeping_picker *p, size_t chunk)
{
    const tanner_window *const w = &p->base.stream->window;
    return tanner_window_offset(w, (w->oldest + chunk) * TANNER_LANES);
}

static tanner_keys keys_of(const sweeping_picker *p, size_t first, size_t end)
{
    const tanner_window *const w = &p->base.stream->window;
    return (tanner_keys){p->keys + offset_of(p, first),
                         ranks_variables(p) ? tanner_code_columns(w->code) : w->row_count,
                         w->stride, (end - first) * TANNER_LANES};
}

static void fill_keys(tanner_keys keys, uint8_t key)
{
    for (size_t row = 0; row < keys.rows; row++)
        memset(keys.first + row * keys.stride, key, keys.length);
}

static tanner_sweep sweep_of(sweeping_picker *p)
{
    const tanner_stream *const s = p->base.stream;
    tanner_sweep sweep =
        tanner_sweep_for(s->window.processor, s->settings.schedule->picks, s->window.kernels);
    sweep.sent = p->sent[0];
    sweep.sent_stride = TANNER_LANES;
    return sweep;
}

/* The first chunk of a range is never before the first that may be updated. */
static void select_checks(tanner_picker *base, size_t first, size_t end, bool aside)
{
    (void)first;
    sweeping_picker *const p = (sweeping_picker *)base;
    const tanner_window *const w = &base->stream->window;
    const size_t moved = tanner_min((w->origin - p->origin) * TANNER_LANES, w->stride);
    for (size_t plane = 0; moved > 0 && plane < 2 * p->planes; plane++) {
        uint8_t *const keys = p->both + plane * w->stride;
        memmove(keys, keys + moved, w->stride - moved);
        memset(keys + w->stride - moved, 0, moved);
    }
    p->origin = w->origin;
    p->keys = p->both + aside * p->planes * w->stride;
    p->end_check = end;
    memset(p->resting, 0, w->capacity);
}

/* No residual reaches the first key of a check, so that its next sweep only measures it. */
static void seed(tanner_picker *base, size_t first, size_t end)
{
    sweeping_picker *const p = (sweeping_picker *)base;
    const tanner_window *const w = &base->stream->window;
    if (first >= end)
        return;
    const tanner_keys keys = keys_of(p, first, end);
    const tanner_sweep sweep = sweep_of(p);
    if (!ranks_variables(p))
        fill_keys(keys, TANNER_LARGEST_KEY);
    for (size_t row = 0; ranks_variables(p) && row < keys.rows; row++)
        sweep.arithmetic->seed_variables(
            keys.first + row * keys.stride,
            tanner_window_at(w, w->posteriors, row, (w->oldest + first) * TANNER_LANES),
            keys.length, UINT64_MAX, w->processor->unit);
}

static void rest(tanner_picker *base, size_t chunk)
{
    ((sweeping_picker *)base)->resting[chunk] = true;
}

static void sweep_tile(sweeping_picker *p, tanner_sweep *sweep, size_t first, size_t chunks)
{
    const tanner_window *const w = &p->base.stream->window;
    const size_t index = (w->oldest + first) % w->capacity;
    memset(p->sent, 0, chunks * sizeof *p->sent);
    for (size_t r = 0; r < w->row_count; r++) {
        const tanner_window_row *const row = &w->rows[r];
        tanner_checks checks = row->checks;
        for (size_t done = 0; done < chunks; done += row->apart) {
            const size_t offset = offset_of(p, first + done);
            const size_t base = offset - w->span * TANNER_LANES; /* Of the row's tables. */
            checks.layer.lanes = (uint32_t)tanner_min(row->apart, chunks - done) * TANNER_LANES;
            sweep->sent = p->sent[done];
            tanner_sweep_layer(sweep, tanner_value_at(w->processor, w->posteriors, base),
                               tanner_window_messages(w, row, index + done), &checks,
                               p->keys + (ranks_variables(p) ? base : r * w->stride + offset),
                               checks.layer.look);
        }
    }
}

/* Returns the edges that it updated. */
static uint64_t sweep_checks(sweeping_picker *p, tanner_sweep *sweep, size_t first, size_t end)
{
    tanner_stream *const s = p->base.stream;
    uint64_t total = 0;
    while (first < end) {
        const size_t ring_left =
            s->window.capacity - (s->window.oldest + first) % s->window.capacity;
        const size_t chunks = tanner_min(tanner_min(TILE, end - first), ring_left);
        sweep_tile(p, sweep, first, chunks);
        for (size_t i = 0; i < chunks; i++, first++) {
            uint32_t sent = 0;
            for (size_t lane = 0; lane < TANNER_LANES; lane++)
                sent += p->sent[i][lane];
            s->work[first] += sent;
            total += sent;
        }
    }
    return total;
}

/* The checks of these variable nodes see others on both sides, which must not be picked. */
static uint64_t sweep_variables(sweeping_picker *p, tanner_sweep *sweep, size_t first, size_t end)
{
    const tanner_window *const w = &p->base.stream->window;
    const size_t end_check = tanner_min(end + w->span, p->end_check);
    const tanner_keys keys = keys_of(p, first, end);
    const uint64_t start = (w->oldest + first) * TANNER_LANES;
    fill_keys(keys_of(p, first - w->span, first), 0);
    fill_keys(keys_of(p, end, end_check), 0);
    for (size_t row = 0; row < keys.rows; row++)
        memcpy(tanner_value_at(w->processor, p->before, row * keys.length),
               tanner_window_at(w, w->posteriors, row, start),
               keys.length * w->processor->arithmetic->size);
    const uint64_t sent = sweep_checks(p, sweep, first, end_check);
    for (size_t row = 0; row < keys.rows; row++)
        sweep->arithmetic->rank_variables(
            keys.first + row * keys.stride,
            tanner_value_at(w->processor, p->before, row * keys.length),
            tanner_window_at(w, w->posteriors, row, start), keys.length, &sweep->range,
            p->base.stream->settings.schedule->weighted, w->processor->unit);
    return sent;
}

/* Returns whether anything is left to pick. */
static bool sweep_run(sweeping_picker *p, size_t first, size_t end, tanner_budget *budget)
{
    const tanner_stream *const s = p->base.stream;
    const size_t sweeps = s->settings.schedule->stream_sweeps;
    const tanner_keys keys = keys_of(p, first, end);
    tanner_sweep sweep = sweep_of(p);
    const double share = tanner_sweep_share(s->window.code, sweep.picks, sweeps);
    tanner_sweep_aim(&sweep, keys, 1, (size_t)(share * (double)(keys.rows * keys.length)));
    const uint64_t sent = ranks_variables(p) ? sweep_variables(p, &sweep, first, end)
                                             : sweep_checks(p, &sweep, first, end);
    const size_t usual = (uint64_t)keys.length * tanner_code_ones(s->window.code) / sweeps;
    budget->edges -= (int64_t)tanner_max(sent, 1 + usual / TANNER_PATIENCE);
    return sent > 0 || sweep.range.least[0] > 1;
}

/* Runs that would share keys at their edges are joined. */
static bool pick(tanner_picker *base, size_t first, size_t end, tanner_budget *budget)
{
    sweeping_picker *const p = (sweeping_picker *)base;
    const size_t gap = base->stream->window.span;
    bool more = true;
    while (more && budget->edges > 0) {
        more = false;
        for (size_t chunk = first; chunk < end; chunk++) {
            if (p->resting[chunk])
                continue;
            size_t last = chunk;
            for (size_t next = chunk + 1; next < end && next <= last + gap; next++)
                last = p->resting[next] ? last : next;
            for (int left = last + 1 < end ? TRAPPED_SWEEPS : 1; left > 0; left--)
                more |= sweep_run(p, chunk, last + 1, budget);
            chunk = last;
        }
    }
    memset(p->resting, 0, base->stream->window.capacity);
    return more;
}

static void forget(tanner_picker *base, bool restart)
{
    (void)restart;
    sweeping_picker *const p = (sweeping_picker *)base;
    memset(p->both, 0, p->planes * base->stream->window.stride);
    p->origin = base->stream->window.origin;
}

tanner_picker *tanner_sweeping_picker_create(tanner_stream *s, tanner_error *err)
{
    sweeping_picker *const p = tanner_stream_alloc(s, 1, sizeof *p, err);
    if (!p)
        return NULL;
    p->base = (tanner_picker){.stream = s,
                              .select = select_checks,
                              .seed = seed,
                              .rest = rest,
                              .pick = pick,
                              .forget = forget};
    const tanner_window *const w = &s->window;
    const size_t columns = tanner_code_columns(w->code);
    p->planes = tanner_max(columns, w->row_count);
    p->both = tanner_stream_alloc(s, 2 * p->planes, w->stride, err);
    p->resting = tanner_stream_alloc(s, w->capacity, 1, err);
    p->before =
        tanner_stream_alloc(s, columns * w->capacity * TANNER_LANES, w->processor->kept_size, err);
    return w->memory.failed ? NULL : &p->base;
}
