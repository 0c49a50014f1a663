/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "decode/block/hard/layout.h"

#include "base/error.h"
#include "base/memory.h"

#include <string.h>

/* A batch is the smallest that fills this share of its words, since all wait for the slowest. */
#define FILLED 0.8

typedef struct {
    uint32_t degree, seen;
    uint32_t first_edge; /* Counted in the order of the groups. */
} column_edges;

static void choose_frames(tanner_hard_graph *v, size_t z, size_t width)
{
    for (v->frames = 8;; v->frames *= 2) {
        v->length = z * v->frames / 8;
        v->words = tanner_divide_up(v->length, width);
        if ((double)v->length >= FILLED * (double)(v->words * width))
            break;
    }
    v->repeat = v->frames == 8 * width ? 0 : v->length;
    v->stride = (v->words + (v->repeat > 0)) * width;
}

static bool form_groups(tanner_hard_layout *layout, const tanner_code *code, column_edges *columns,
                        tanner_error *err)
{
    const tanner_graph *const graph = layout->graph;
    tanner_hard_graph *const v = &layout->state;
    size_t counts[TANNER_MOST_HARD_DEGREE + 1] = {0}, next_column[TANNER_MOST_HARD_DEGREE + 1],
                                            next_edge[TANNER_MOST_HARD_DEGREE + 1];
    for (size_t t = 0; t < graph->row_start[graph->rows]; t++)
        columns[graph->terms[t].column].degree++;
    for (size_t c = 0; c < graph->columns; c++) {
        if (columns[c].degree > TANNER_MOST_HARD_DEGREE)
            return tanner_fail(err,
                               "%s has a bit in %u checks, and majority rules take at most %d; use "
                               "rule=weighted-bit-flip or a min-sum rule",
                               tanner_code_name(code), columns[c].degree, TANNER_MOST_HARD_DEGREE);
        v->group_count += counts[columns[c].degree]++ == 0;
    }
    v->groups = tanner_pool_alloc(&layout->pool, v->group_count, sizeof *v->groups, err);
    if (!v->groups)
        return false;
    for (size_t degree = 0, group = 0, column = 0, edge = 0; degree <= TANNER_MOST_HARD_DEGREE;
         degree++) {
        if (counts[degree] > 0)
            v->groups[group++] = (tanner_degree_group){.degree = degree, .columns = counts[degree]};
        next_column[degree] = column;
        next_edge[degree] = edge;
        column += counts[degree];
        edge += counts[degree] * degree;
    }
    for (size_t c = 0; c < graph->columns; c++) {
        const size_t degree = columns[c].degree;
        v->column_at[next_column[degree]++] = c * v->stride;
        columns[c].first_edge = next_edge[degree];
        next_edge[degree] += degree;
    }
    return true;
}

static void add_term(tanner_hard_layout *layout, column_edges *columns, size_t row, size_t t)
{
    const tanner_graph *const graph = layout->graph;
    const tanner_hard_graph *const v = &layout->state;
    const tanner_term term = graph->terms[t];
    column_edges *const column = &columns[term.column];
    const size_t first = graph->row_start[row], degree = graph->row_start[row + 1] - first;
    const size_t message = (column->first_edge + column->seen) * v->stride,
                 turn = term.shift * v->frames / 8;
    const bool gap = t == graph->gap_term;
    for (size_t w = 0; w < v->words; w++) {
        const size_t at = (v->words - 1 - w) * layout->width;
        const size_t of_check = first * v->words + w * degree + t - first;
        v->to_message[of_check] = message + (at + turn) % v->length;
        v->to_variable[of_check] =
            (gap ? graph->columns : term.column) * v->stride + (at + turn) % v->length;
        v->to_check[column->first_edge * v->words + w * column->degree + column->seen] =
            (gap ? graph->rows : row) * v->stride + (at + v->length - turn) % v->length;
    }
    column->seen++;
    if (graph->gap_term != TANNER_NO_GAP && term.column == graph->terms[graph->gap_term].column)
        *(gap ? &layout->gap : &layout->beside) = (tanner_hard_edge){t, row, message};
}

static bool allocate(tanner_hard_layout *layout, const tanner_code *code, tanner_error *err)
{
    const tanner_graph *const graph = layout->graph;
    tanner_hard_graph *const v = &layout->state;
    const size_t terms = graph->row_start[graph->rows];
    if (tanner_max(terms, tanner_max(graph->rows, graph->columns) + 1) > UINT32_MAX / v->stride)
        return tanner_fail(
            err,
            "%s is too large for majority rules, whose messages must fit 4 GB; use a min-sum rule",
            tanner_code_name(code));
    tanner_pool *const pool = &layout->pool;
    v->column_at = tanner_pool_alloc(pool, graph->columns, sizeof *v->column_at, err);
    v->messages = tanner_pool_alloc(pool, terms, v->stride, err);
    v->parity = tanner_pool_alloc(pool, graph->rows + 1, v->stride, err);
    v->single = tanner_pool_alloc(pool, graph->rows + 1, v->stride, err);
    uint32_t **const tables[] = {&v->to_message, &v->to_variable, &v->to_check};
    for (size_t i = 0; i < 3; i++)
        *tables[i] = tanner_pool_alloc(pool, terms * v->words, sizeof(uint32_t), err);
    uint8_t **const planes[] = {&v->received, &v->erased, &v->decided, &v->unknown};
    for (size_t i = 0; i < 4 + v->level_planes; i++)
        *(i < 4 ? planes[i] : &v->levels[i - 4]) =
            tanner_pool_alloc(pool, graph->columns + 1, v->stride, err);
    return !pool->failed;
}

bool tanner_hard_layout_build(tanner_hard_layout *layout, const tanner_code *code, size_t width,
                              size_t level_planes, tanner_error *err)
{
    const tanner_graph *const graph = tanner_code_graph(code);
    *layout = (tanner_hard_layout){
        .state = {.rows = graph->rows, .row_start = graph->row_start, .level_planes = level_planes},
        .width = width,
        .graph = graph,
    };
    choose_frames(&layout->state, graph->z, width);
    column_edges *const columns = tanner_alloc(graph->columns, sizeof *columns, err);
    const bool ready =
        columns && allocate(layout, code, err) && form_groups(layout, code, columns, err);
    for (size_t row = 0; ready && row < graph->rows; row++)
        for (size_t t = graph->row_start[row]; t < graph->row_start[row + 1]; t++)
            add_term(layout, columns, row, t);
    tanner_free(columns);
    return ready;
}

static tanner_frames get_frames(const tanner_hard_graph *v, const uint8_t *strip, size_t position)
{
    tanner_frames bits = {0};
    memcpy(&bits, strip + position * v->frames / 8, v->frames / 8);
    return bits;
}

static void set_frames(const tanner_hard_graph *v, uint8_t *strip, size_t position,
                       tanner_frames bits)
{
    const size_t bytes = v->frames / 8;
    for (size_t at = position * bytes; at < v->stride; at += v->length)
        memcpy(strip + at, &bits, bytes);
}

static const tanner_frames none;

/* The position in its column of the variable node that lacks an edge. */
static size_t gap_variable(const tanner_graph *graph)
{
    return (graph->gap_check + graph->terms[graph->gap_term].shift) % graph->z;
}

static void copy_and_set(const tanner_hard_graph *v, uint8_t *strips, size_t from, size_t to,
                         size_t position, tanner_frames bits)
{
    set_frames(v, memcpy(strips + to * v->stride, strips + from * v->stride, v->stride), position,
               bits);
}

/* The one check of that variable node hears only what was received. */
void tanner_gap_hide_message(const tanner_hard_layout *layout)
{
    if (layout->graph->gap_term != TANNER_NO_GAP) {
        const tanner_hard_graph *const v = &layout->state;
        const size_t bit = gap_variable(layout->graph),
                     column = layout->graph->terms[layout->gap.term].column;
        set_frames(v, v->messages + layout->gap.message, bit, none);
        set_frames(v, v->messages + layout->beside.message, bit,
                   get_frames(v, v->received + column * v->stride, bit));
    }
}

void tanner_gap_hide_variable(const tanner_hard_layout *layout, uint8_t *plane)
{
    const tanner_graph *const graph = layout->graph;
    if (graph->gap_term != TANNER_NO_GAP)
        copy_and_set(&layout->state, plane, graph->terms[graph->gap_term].column, graph->columns,
                     gap_variable(graph), none);
}

/* Like any variable node of degree 1, this one counts its check twice. */
void tanner_gap_repeat_check(const tanner_hard_layout *layout)
{
    const tanner_graph *const graph = layout->graph;
    const tanner_hard_graph *const v = &layout->state;
    if (graph->gap_term == TANNER_NO_GAP)
        return;
    const size_t bit = gap_variable(graph),
                 check = (bit + graph->z - graph->terms[layout->beside.term].shift) % graph->z;
    tanner_frames reply = get_frames(v, v->parity + layout->beside.row * v->stride, check);
    const tanner_frames own = get_frames(v, v->messages + layout->beside.message, bit);
    for (size_t p = 0; p < TANNER_MOST_FRAMES / 64; p++)
        reply.parts[p] ^= own.parts[p];
    copy_and_set(v, v->parity, layout->gap.row, graph->rows, graph->gap_check, reply);
}

void tanner_gap_hide_check(const tanner_hard_layout *layout)
{
    const tanner_graph *const graph = layout->graph;
    if (graph->gap_term == TANNER_NO_GAP)
        return;
    copy_and_set(&layout->state, layout->state.single, layout->gap.row, graph->rows,
                 graph->gap_check, none);
    copy_and_set(&layout->state, layout->state.parity, layout->gap.row, graph->rows,
                 graph->gap_check, none);
}
