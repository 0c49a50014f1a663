/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "decode/stream/window.h"

#include "kernels/bytes/bytes.h"
#include "kernels/decode/progress.h"

#include <string.h>

/* One row is swept over so many chunks before the next row takes them, while they are in the L1
 * cache. */
#define TILE 16

typedef struct {
    void *values;
    size_t count;
} store;

static size_t columns_of(const tanner_window *w)
{
    return tanner_code_columns(w->code);
}

/* The rows' tables count from `span` chunks before `chunk`, so that no entry is negative. */
static void *table_base(const tanner_window *w, uint64_t chunk)
{
    return tanner_value_at(w->processor, w->posteriors, (chunk - w->origin) * TANNER_LANES);
}

static void order_planes(tanner_window *w)
{
    const uint32_t *const sent = tanner_code_sent_columns(w->code);
    const size_t n = tanner_code_n(w->code);
    for (size_t c = 0, s = 0; c < columns_of(w); c++) {
        const bool is_sent = s < n && sent[s] == c;
        w->plane_of[c] = is_sent ? s : n + c - s;
        s += is_sent;
    }
}

static void plan_row(tanner_window *w, size_t first_term, size_t degree)
{
    const tanner_term *const terms = tanner_code_graph(w->code)->terms + first_term;
    uint32_t *const table = w->tables + first_term * TILE;
    size_t closest = TILE * TANNER_LANES;
    for (size_t e = 0; e < degree; e++) {
        for (size_t chunk = 0; chunk < TILE; chunk++)
            table[chunk * degree + e] = w->plane_of[terms[e].column] * w->stride +
                                        (w->span + chunk) * TANNER_LANES - terms[e].shift;
        if (e > 0 && terms[e].column == terms[e - 1].column)
            closest = tanner_min(closest, terms[e].shift - terms[e - 1].shift);
    }
    tanner_window_row *const row = &w->rows[w->row_count++];
    row->apart = tanner_max(1, closest / TANNER_LANES);
    row->checks.layer = (tanner_layer){.degree = degree,
                                       .lanes = row->apart * TANNER_LANES,
                                       .look = table,
                                       .from = table,
                                       .to = table};
    row->checks.staged = closest < TANNER_LANES;
    row->messages = first_term * w->capacity * TANNER_LANES;
    tanner_make_room(&w->room, &row->checks.layer);
}

bool tanner_window_init(tanner_window *w, const tanner_code *code, const tanner_settings *settings,
                        const tanner_kernels *kernels, size_t capacity, size_t longest, bool bare,
                        tanner_error *err)
{
    const tanner_graph *const graph = tanner_code_graph(code);
    const size_t rows = bare ? 0 : graph->rows, terms = graph->row_start[rows];
    *w = (tanner_window){.code = code, .kernels = kernels, .capacity = capacity};
    w->span = tanner_divide_up(tanner_code_memory(code), TANNER_LANES);
    /* The planes leave room to slide before they are moved back. An odd number of chunks keeps them
     * from competing for the same sets of the cache. */
    w->stride = ((w->span + 2 * capacity) | 1) * TANNER_LANES;

    w->plane_of = tanner_pool_alloc(&w->memory, graph->columns, sizeof *w->plane_of, err);
    w->rows = tanner_pool_alloc(&w->memory, rows, sizeof *w->rows, err);
    w->tables = tanner_pool_alloc(&w->memory, terms * TILE, sizeof *w->tables, err);
    if (w->memory.failed)
        return false;
    order_planes(w);
    for (size_t r = 0; r < rows; r++)
        if (graph->row_start[r + 1] > graph->row_start[r])
            plan_row(w, graph->row_start[r], graph->row_start[r + 1] - graph->row_start[r]);

    w->processor = tanner_check_processor_create(settings, kernels, w->room, err);
    if (!w->processor)
        return false;
    w->posteriors = tanner_window_store(w, graph->columns * w->stride, err);
    w->received = tanner_window_store(w, graph->columns * w->stride, err);
    w->messages = tanner_window_store(w, terms * capacity * TANNER_LANES, err);
    w->staging =
        tanner_pool_alloc(&w->memory, longest * tanner_code_n(code), w->processor->kept_size, err);
    w->decided = tanner_pool_alloc(&w->memory, tanner_round_up(longest, TANNER_LANES),
                                   tanner_code_k(code), err);
    return !w->memory.failed;
}

void tanner_window_release(tanner_window *w)
{
    tanner_check_processor_destroy(w->processor);
    tanner_pool_free(&w->memory);
    tanner_free(w->stores.items);
}

void *tanner_window_store(tanner_window *w, size_t count, tanner_error *err)
{
    const store s = {tanner_pool_alloc(&w->memory, count, w->processor->kept_size, err), count};
    w->memory.failed |= !tanner_list_add(&w->stores, &s, sizeof s, err);
    return s.values;
}

void tanner_window_take_processor(tanner_window *w, tanner_check_processor *processor)
{
    const store *const stores = w->stores.items;
    for (size_t i = 0; i < w->stores.count; i++)
        tanner_check_processor_inherit(processor, w->processor, stores[i].values, stores[i].count);
    tanner_check_processor_destroy(w->processor);
    w->processor = processor;
}

static void fill_planes(tanner_window *w, size_t offset, size_t count, bool known)
{
    for (size_t p = 0; p < columns_of(w); p++)
        tanner_check_processor_fill(
            w->processor, tanner_value_at(w->processor, w->posteriors, p * w->stride + offset),
            count, known);
}

void tanner_window_restart(tanner_window *w, bool known)
{
    w->oldest = w->origin = w->end = 0;
    fill_planes(w, 0, w->span * TANNER_LANES, known);
}

/* Moves the instants that are held to the start of the planes. */
static void slide(tanner_window *w)
{
    const size_t distance = (w->oldest - w->origin) * TANNER_LANES;
    const size_t bytes =
        (tanner_window_offset(w, w->end) - distance) * w->processor->arithmetic->size;
    void *const sets[] = {w->posteriors, w->received};
    for (size_t set = 0; set < 2; set++)
        for (size_t p = 0; p < columns_of(w); p++)
            memmove(tanner_value_at(w->processor, sets[set], p * w->stride),
                    tanner_value_at(w->processor, sets[set], p * w->stride + distance), bytes);
    w->origin = w->oldest;
}

/* Makes room for `count` more instants, and clears the messages of the chunks that they begin. */
static void extend(tanner_window *w, size_t count)
{
    if (tanner_window_offset(w, w->end + count) > w->stride)
        slide(w);
    const uint64_t end_chunk = (w->end + count + TANNER_LANES - 1) / TANNER_LANES;
    for (uint64_t chunk = (w->end + TANNER_LANES - 1) / TANNER_LANES; chunk < end_chunk;) {
        const size_t index = chunk % w->capacity;
        const size_t chunks = tanner_min(end_chunk - chunk, w->capacity - index);
        for (const tanner_window_row *row = w->rows; row < w->rows + w->row_count; row++)
            memset(tanner_window_messages(w, row, index), 0,
                   chunks * row->checks.layer.degree * TANNER_LANES *
                       w->processor->arithmetic->size);
        chunk += chunks;
    }
}

const void *tanner_window_add(tanner_window *w, const void *llrs, size_t count)
{
    const size_t n = tanner_code_n(w->code), bytes = count * w->processor->arithmetic->size;
    extend(w, count);
    llrs = tanner_check_processor_convert(w->processor, w->staging, llrs, count * n);
    w->processor->arithmetic->split(tanner_window_at(w, w->received, 0, w->end), w->stride,
                                    w->staging, n, count);
    /* The planes of columns that are not sent stay 0 in `received`. */
    for (size_t p = 0; p < columns_of(w); p++)
        memcpy(tanner_window_at(w, w->posteriors, p, w->end),
               tanner_window_at(w, w->received, p, w->end), bytes);
    w->end += count;
    return llrs;
}

void tanner_window_add_unsent(tanner_window *w, size_t count, bool known)
{
    extend(w, count);
    fill_planes(w, tanner_window_offset(w, w->end), count, known);
    w->end += count;
}

bool tanner_window_any_one(const void *window, uint64_t instant, bool message_only)
{
    const tanner_window *const w = window;
    bool any = false;
    for (size_t i = 0; i < (message_only ? tanner_code_k(w->code) : columns_of(w)); i++) {
        const size_t p = message_only ? w->plane_of[tanner_code_info_columns(w->code)[i]] : i;
        w->processor->arithmetic->decide(w->decided, tanner_window_at(w, w->posteriors, p, instant),
                                         1);
        any |= w->decided[0];
    }
    return any;
}

static void update_row(tanner_window *w, const tanner_window_row *row, uint64_t first,
                       size_t chunks)
{
    tanner_checks checks = row->checks;
    const size_t together =
        tanner_check_processor_is_fused(w->processor, &checks) ? chunks : row->apart;
    const size_t index = first % w->capacity;
    for (size_t done = 0; done < chunks; done += together) {
        checks.layer.lanes = tanner_min(together, chunks - done) * TANNER_LANES;
        tanner_check_processor_update(w->processor, table_base(w, first + done),
                                      tanner_window_messages(w, row, index + done), &checks);
    }
}

void tanner_window_update(tanner_window *w, uint64_t first, uint64_t end)
{
    while (first < end) {
        const size_t chunks =
            tanner_min(tanner_min(TILE, end - first), w->capacity - first % w->capacity);
        for (const tanner_window_row *row = w->rows; row < w->rows + w->row_count; row++)
            update_row(w, row, first, chunks);
        first += chunks;
    }
}

bool tanner_window_converged(const tanner_window *w, uint64_t chunk, size_t instants)
{
    const tanner_arithmetic *const arithmetic = w->processor->arithmetic;
    const void *const base = table_base(w, chunk);
    for (const tanner_window_row *row = w->rows; row < w->rows + w->row_count; row++)
        if (arithmetic->violated(base, row->checks.layer.look, row->checks.layer.degree, instants))
            return false;
    return !arithmetic->undecided(tanner_window_at(w, w->posteriors, 0, chunk * TANNER_LANES),
                                  w->stride, columns_of(w), instants);
}

uint32_t tanner_window_odd_inputs(const tanner_window *w, uint64_t chunk)
{
    uint32_t count = 0;
    const tanner_tally tally = {&count, 1, UINT64_MAX};
    for (const tanner_window_row *row = w->rows; row < w->rows + w->row_count; row++) {
        tanner_layer layer = row->checks.layer;
        layer.lanes = TANNER_LANES;
        tanner_progress(w->kernels)
            ->count_failing(&tally, table_base(w, chunk),
                            tanner_window_messages(w, row, chunk % w->capacity), layer.look,
                            &layer);
    }
    return count;
}

size_t tanner_window_corrected(const tanner_window *w, uint64_t chunk, size_t count)
{
    const uint64_t start = chunk * TANNER_LANES;
    size_t total = 0;
    for (size_t p = 0; p < tanner_code_n(w->code); p++)
        total +=
            w->processor->arithmetic->corrected(tanner_window_at(w, w->posteriors, p, start),
                                                tanner_window_at(w, w->received, p, start), count);
    return total;
}

void tanner_window_decide(tanner_window *w, uint64_t chunk, size_t count, uint8_t *bits)
{
    const uint32_t *const info = tanner_code_info_columns(w->code);
    const size_t k = tanner_code_k(w->code), stride = tanner_round_up(count, TANNER_LANES);
    for (size_t i = 0; i < k; i++)
        w->processor->arithmetic->decide(
            w->decided + i * stride,
            tanner_window_at(w, w->posteriors, w->plane_of[info[i]], chunk * TANNER_LANES), count);
    tanner_bytes(w->kernels)->interleave(bits, w->decided, stride, k, count);
}

void tanner_window_export(const tanner_window *w, uint64_t chunk, size_t count, bool extrinsic,
                          float *soft)
{
    const size_t columns = columns_of(w);
    for (size_t done = 0; done < count; done += TANNER_LANES) {
        const size_t piece = tanner_min(TANNER_LANES, count - done);
        const uint64_t start = chunk * TANNER_LANES + done;
        for (size_t c = 0; c < columns; c++) {
            float values[TANNER_LANES];
            const size_t p = w->plane_of[c];
            tanner_check_processor_export(
                w->processor, values, tanner_window_at(w, w->posteriors, p, start),
                extrinsic ? tanner_window_at(w, w->received, p, start) : NULL, piece);
            for (size_t i = 0; i < piece; i++)
                soft[(done + i) * columns + c] = values[i];
        }
    }
}
