/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "decode/block/frame_plan.h"

#include "base/memory.h"
#include "code/matrix/matrix.h"

/* Rows of a matrix without structure are joined into layers of up to this many chunks. */
#define MOST_JOINED_ROWS 16
/* With more columns than this, its posteriors do not stay in a second-level cache. */
#define MOST_CACHED_COLUMNS 2000

/* A column's way through one iteration. A rotation cannot be done in place, so it moves from one
 * spare buffer to another, and its last rotation brings it home. */
typedef struct {
    uint32_t buffer, rotation;
    uint32_t rotations_left;
    uint32_t last_layer;                     /* Counted from 1. */
    uint32_t buffer_before, rotation_before; /* When that layer began. */
} column_state;

typedef struct {
    tanner_frame_plan *plan;
    const uint32_t *rows; /* NULL for all, in the order of H. */
    size_t row_count;
    column_state *columns;
    size_t length, chunks; /* Of one column. */
    size_t entries, next_entry;
    /* A stack of spare buffers, so that the one in the cache is used first, and those that the
     * present layer still reads. */
    uint32_t *spares, *leaving;
    size_t spare_count, leaving_count;
} builder;

static size_t row_at(const builder *b, size_t index)
{
    return b->rows ? b->rows[index] : index;
}

/* Whether the term before it in its row has the same column. */
static bool is_repeat(const tanner_graph *graph, size_t row, size_t t)
{
    return t > graph->row_start[row] && t < graph->row_start[row + 1] &&
           graph->terms[t].column == graph->terms[t - 1].column;
}

/* Whether a column with this rotation moves to another buffer. It does so, if need be without
 * turning, when the next term has yet to look at it. */
static bool moves(const tanner_graph *graph, size_t row, size_t t, uint32_t rotation)
{
    return rotation != graph->terms[t].shift || is_repeat(graph, row, t + 1);
}

static void start_columns(builder *b)
{
    tanner_frame_plan *const plan = b->plan;
    const tanner_graph *const graph = plan->graph;
    for (size_t i = 0; i < b->row_count; i++)
        for (size_t t = graph->row_start[row_at(b, i)]; t < graph->row_start[row_at(b, i) + 1]; t++)
            plan->lanes.rotation[graph->terms[t].column] = graph->terms[t].shift;
    for (size_t c = 0; c < graph->columns; c++)
        b->columns[c] =
            (column_state){.buffer = c * plan->lanes.stride, .rotation = plan->lanes.rotation[c]};
    for (size_t i = 0; i < b->row_count; i++) {
        const size_t row = row_at(b, i);
        for (size_t t = graph->row_start[row]; t < graph->row_start[row + 1]; t++) {
            column_state *const column = &b->columns[graph->terms[t].column];
            column->rotations_left += moves(graph, row, t, column->rotation);
            column->rotation = graph->terms[t].shift;
        }
    }
    plan->posteriors = graph->columns * plan->lanes.stride;
}

/* Where a column is after its next rotation. */
static uint32_t next_buffer(builder *b, size_t index)
{
    column_state *const column = &b->columns[index];
    const uint32_t home = index * b->plan->lanes.stride;
    if (column->buffer != home)
        b->leaving[b->leaving_count++] = column->buffer;
    if (--column->rotations_left == 0)
        return home;
    if (b->spare_count > 0)
        return b->spares[--b->spare_count];
    b->plan->posteriors += b->plan->lanes.stride;
    return b->plan->posteriors - b->plan->lanes.stride;
}

/* Where the checks of `chunk` find a column that is stored at `buffer` with `rotation`. */
static uint32_t offset_of(const builder *b, uint32_t buffer, uint32_t rotation, uint32_t shift,
                          size_t chunk)
{
    const tanner_frame_plan *const plan = b->plan;
    const size_t turn = (shift + plan->graph->z - rotation) * plan->lanes.frames;
    return buffer + (turn + chunk * TANNER_LANES) % b->length;
}

/* Makes term `t` edge `e` of its row. */
static void add_edge(builder *b, tanner_checks *checks, size_t row, size_t t, size_t e)
{
    tanner_frame_plan *const plan = b->plan;
    const tanner_graph *const graph = plan->graph;
    const tanner_term term = graph->terms[t];
    column_state *const c = &b->columns[term.column];
    if (c->last_layer != plan->layer_count) {
        c->last_layer = plan->layer_count;
        c->buffer_before = c->buffer;
        c->rotation_before = c->rotation;
    }
    const uint32_t target =
        moves(graph, row, t, c->rotation) ? next_buffer(b, term.column) : c->buffer;
    for (size_t chunk = 0; chunk < b->chunks; chunk++) {
        uint32_t *const entry = plan->tables + b->next_entry + chunk * checks->layer.degree + e;
        entry[0] = offset_of(b, c->buffer_before, c->rotation_before, term.shift, chunk);
        entry[b->entries] = offset_of(b, c->buffer, c->rotation, term.shift, chunk);
        entry[2 * b->entries] = target + chunk * TANNER_LANES;
        entry[3 * b->entries] = offset_of(b, term.column * plan->lanes.stride,
                                          plan->lanes.rotation[term.column], term.shift, chunk);
    }
    c->buffer = target;
    c->rotation = term.shift;
    if (t == graph->gap_term) {
        checks->gap_edge = e;
        checks->gap_lane = graph->gap_check * plan->lanes.frames;
        checks->gap_lanes = plan->lanes.frames;
    }
}

/* Terms that repeat a column come last. */
static void add_row(builder *b, tanner_checks *checks, size_t row)
{
    const tanner_graph *const graph = b->plan->graph;
    size_t edges = 0;
    for (int repeats = 0; repeats < 2; repeats++) {
        checks->layer.deferred = checks->layer.degree - edges;
        for (size_t t = graph->row_start[row]; t < graph->row_start[row + 1]; t++)
            if (is_repeat(graph, row, t) == repeats)
                add_edge(b, checks, row, t, edges++);
    }
    b->next_entry += b->chunks * edges;
    checks->layer.lanes += b->length;
    tanner_make_room(&b->plan->room, &checks->layer);
}

/* Rows that share no column give the same result together as in turn. */
static bool can_join(const builder *b, size_t row)
{
    const tanner_frame_plan *const plan = b->plan;
    const tanner_graph *const graph = plan->graph;
    if (graph->z > 1 || plan->layer_count == 0)
        return false;
    const tanner_layer *const last = &plan->layers[plan->layer_count - 1].checks.layer;
    if (last->degree != tanner_graph_weight(graph, row) ||
        last->lanes == MOST_JOINED_ROWS * TANNER_LANES)
        return false;
    for (size_t t = graph->row_start[row]; t < graph->row_start[row + 1]; t++)
        if (b->columns[graph->terms[t].column].last_layer == plan->layer_count)
            return false;
    return true;
}

static void begin_layer(builder *b, size_t row)
{
    tanner_frame_plan *const plan = b->plan;
    const uint32_t *const table = plan->tables + b->next_entry;
    while (b->leaving_count > 0)
        b->spares[b->spare_count++] = b->leaving[--b->leaving_count];
    plan->layers[plan->layer_count++] = (tanner_frame_layer){
        .checks.layer = {.degree = tanner_graph_weight(plan->graph, row),
                         .look = table,
                         .from = table + b->entries,
                         .to = table + 2 * b->entries,
                         .repeat = plan->graph->z > 1 ? b->length : 0,
                         .scattered =
                             plan->graph->z == 1 && plan->graph->columns > MOST_CACHED_COLUMNS},
        .home = table + 3 * b->entries,
        .messages = b->next_entry * TANNER_LANES,
    };
}

static void look_at_snapshot(builder *b)
{
    tanner_frame_plan *const plan = b->plan;
    plan->snapshot = plan->posteriors;
    plan->posteriors += plan->graph->columns * plan->lanes.stride;
    for (size_t entry = 0; entry < b->entries; entry++)
        plan->tables[entry] = plan->snapshot + plan->tables[3 * b->entries + entry];
    for (size_t l = 0; l < plan->layer_count; l++)
        plan->layers[l].checks.staged = true;
}

static size_t most_spares(const tanner_graph *graph)
{
    return graph->z > 1 ? graph->row_start[graph->rows] : 0;
}

static builder builder_of(tanner_frame_plan *plan, const uint32_t *rows, size_t count)
{
    const tanner_graph *const graph = plan->graph;
    const size_t length = graph->z * plan->lanes.frames;
    const size_t chunks = tanner_divide_up(length, TANNER_LANES);
    return (builder){.plan = plan,
                     .rows = rows,
                     .row_count = count,
                     .columns = plan->column_states,
                     .length = length,
                     .chunks = chunks,
                     .entries = chunks * graph->row_start[graph->rows],
                     .spares = plan->spares,
                     .leaving = plan->spares + most_spares(graph)};
}

static void add_rows(builder *b)
{
    tanner_frame_plan *const plan = b->plan;
    plan->layer_count = 0;
    start_columns(b);
    for (size_t i = 0; i < b->row_count; i++) {
        const size_t row = row_at(b, i);
        if (tanner_graph_weight(plan->graph, row) == 0)
            continue;
        if (!can_join(b, row))
            begin_layer(b, row);
        add_row(b, &plan->layers[plan->layer_count - 1].checks, row);
    }
}

bool tanner_frame_plan_build(tanner_frame_plan *plan, const tanner_graph *graph, size_t frames,
                             bool flooding, tanner_error *err)
{
    *plan = (tanner_frame_plan){
        .graph = graph, .lanes = {.columns = graph->columns, .z = graph->z, .frames = frames}};
    const size_t chunks = tanner_divide_up(graph->z * frames, TANNER_LANES);
    const size_t entries = chunks * graph->row_start[graph->rows];
    plan->lanes.stride = (chunks + (graph->z > 1)) * TANNER_LANES;
    plan->messages = entries * TANNER_LANES;

    tanner_pool *const pool = &plan->pool;
    plan->lanes.rotation =
        tanner_pool_alloc(pool, graph->columns, sizeof *plan->lanes.rotation, err);
    plan->layers = tanner_pool_alloc(pool, graph->rows, sizeof *plan->layers, err);
    plan->tables = tanner_pool_alloc(pool, 4 * entries, sizeof *plan->tables, err);
    plan->column_states = tanner_pool_alloc(pool, graph->columns, sizeof(column_state), err);
    plan->spares = tanner_pool_alloc(pool, 2 * most_spares(graph), sizeof *plan->spares, err);
    if (pool->failed)
        return false;
    builder b = builder_of(plan, NULL, graph->rows);
    add_rows(&b);
    if (flooding)
        look_at_snapshot(&b);
    return true;
}

void tanner_frame_plan_arrange(tanner_frame_plan *plan, const uint32_t *rows, size_t count)
{
    builder b = builder_of(plan, rows, count);
    add_rows(&b);
}

/* Each column is in at most one spare buffer, and each edge of a layer may leave another. */
size_t tanner_frame_plan_most_posteriors(const tanner_frame_plan *plan)
{
    const size_t columns = plan->graph->columns;
    return (columns + tanner_min(columns + plan->room.degree, most_spares(plan->graph))) *
           plan->lanes.stride;
}
