/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The shuffled schedule on the lanes of the layered one, a column of circulants at a time. Where
 * those bits share no check, that gives what one bit after another would.
 *
 * Columns stay at home. Each term's messages stand as its column does, and so do its inputs, the
 * variable-to-check messages. Those are stored twice over, so that no rotation needs wrapping. */
#include "code/matrix/matrix.h"
#include "decode/serial/many/swept_frames.h"

#include <string.h>

typedef struct {
    uint32_t term, row;
} column_entry;

typedef struct {
    tanner_lanes_schedule lanes;
    size_t length, room;  /* The lanes of a column, and those with the last chunk filled up. */
    size_t copies, pitch; /* Of a term's inputs. */
    void *inputs;
    uint32_t *turns; /* For each term, the lane of its row's checks that its first lane meets. */
    uint32_t *homes; /* A table as in tanner_layer, for each column. */
    uint32_t *column_start;
    column_entry *entries;
    const void **rows; /* The inputs of one check. */
    size_t gap_lane;
} shuffled_lanes;

static void *messages_of(const shuffled_lanes *s, const tanner_frame_bank *bank, size_t term)
{
    return tanner_value_at(s->lanes.schedule.processor, bank->messages, term * s->room);
}

static void renew_inputs(shuffled_lanes *s, const tanner_frame_bank *bank, size_t column)
{
    const tanner_check_processor *const processor = s->lanes.schedule.processor;
    const tanner_frame_plan *const plan = &s->lanes.plan;
    const void *const posteriors =
        tanner_value_at(processor, bank->posteriors, column * plan->lanes.stride);
    for (size_t i = s->column_start[column]; i < s->column_start[column + 1]; i++) {
        const size_t term = s->entries[i].term;
        for (size_t copy = 0; copy < s->copies; copy++) {
            void *const inputs =
                tanner_value_at(processor, s->inputs, term * s->pitch + copy * s->length);
            processor->flood->subtract(inputs, posteriors, messages_of(s, bank, term), s->length);
            if (term == plan->graph->gap_term)
                tanner_check_processor_fill_gap(processor, inputs, s->gap_lane, plan->lanes.frames,
                                                true);
        }
    }
}

/* Returns where the term's new messages are. */
static void *compute(shuffled_lanes *s, column_entry entry)
{
    tanner_check_processor *const processor = s->lanes.schedule.processor;
    const tanner_graph *const graph = s->lanes.plan.graph;
    const size_t first = graph->row_start[entry.row],
                 degree = tanner_graph_weight(graph, entry.row);
    const size_t size = processor->arithmetic->size, own = s->turns[entry.term];
    const char *const inputs = s->inputs;
    for (size_t e = 0; e < degree; e++) {
        const size_t turn = s->turns[first + e];
        const size_t lane = own >= turn ? own - turn : own + s->length - turn;
        s->rows[e] = inputs + ((first + e) * s->pitch + lane) * size;
    }
    void *const fresh = tanner_check_processor_compute_one(processor, s->rows, degree,
                                                           entry.term - first, s->length);
    if (entry.term == graph->gap_term)
        tanner_check_processor_fill_gap(processor, fresh, s->gap_lane, s->lanes.plan.lanes.frames,
                                        false);
    return fresh;
}

static void iterate(tanner_frame_schedule *schedule, tanner_frame_bank *bank, size_t iteration)
{
    (void)iteration;
    shuffled_lanes *const s = (shuffled_lanes *)schedule;
    const tanner_lanes *const lanes = &s->lanes.plan.lanes;
    const tanner_check_processor *const processor = schedule->processor;
    if (tanner_lanes_begin(&s->lanes, bank))
        for (size_t column = 0; column < lanes->columns; column++)
            renew_inputs(s, bank, column);
    for (size_t column = 0; column < lanes->columns; column++) {
        const uint32_t *const home = s->homes + column * (s->room / TANNER_LANES);
        tanner_layer layer = {.degree = 1, .lanes = (uint32_t)s->length, .from = home, .to = home};
        for (size_t i = s->column_start[column], end = s->column_start[column + 1]; i < end; i++) {
            layer.repeat = i + 1 == end && lanes->z > 1 ? layer.lanes : 0;
            processor->arithmetic->apply(bank->posteriors, messages_of(s, bank, s->entries[i].term),
                                         compute(s, s->entries[i]), &layer, 0);
        }
        renew_inputs(s, bank, column);
    }
}

static void lay_out(shuffled_lanes *s)
{
    const tanner_graph *const graph = s->lanes.plan.graph;
    const tanner_lanes *const lanes = &s->lanes.plan.lanes;
    const size_t chunks = s->room / TANNER_LANES;
    for (size_t i = 0; i < graph->columns * chunks; i++)
        s->homes[i] = (uint32_t)(i / chunks * lanes->stride + i % chunks * TANNER_LANES);
    for (size_t t = 0; t < graph->row_start[graph->rows]; t++) {
        const tanner_term term = graph->terms[t];
        s->turns[t] = (uint32_t)((lanes->rotation[term.column] + graph->z - term.shift) % graph->z *
                                 lanes->frames);
        s->column_start[term.column + 2]++;
    }
    for (size_t column = 0; column < graph->columns; column++)
        s->column_start[column + 2] += s->column_start[column + 1];
    for (uint32_t row = 0; row < graph->rows; row++)
        for (uint32_t t = graph->row_start[row]; t < graph->row_start[row + 1]; t++)
            s->entries[s->column_start[graph->terms[t].column + 1]++] = (column_entry){t, row};
    if (graph->gap_term != TANNER_NO_GAP)
        s->gap_lane =
            (graph->gap_check * lanes->frames + s->length - s->turns[graph->gap_term]) % s->length;
}

tanner_frame_driver *tanner_shuffled_lanes_create(const tanner_code *code,
                                                  const tanner_settings *settings,
                                                  const tanner_kernels *kernels, size_t frames,
                                                  size_t users, tanner_error *err)
{
    shuffled_lanes *const s = (shuffled_lanes *)tanner_lanes_schedule_create(
        sizeof *s, code, settings, kernels, frames, err);
    if (!s)
        return NULL;
    const tanner_graph *const graph = s->lanes.plan.graph;
    const size_t terms = graph->row_start[graph->rows];
    tanner_pool *const pool = &s->lanes.plan.pool;
    s->length = graph->z * frames;
    s->room = tanner_round_up(s->length, TANNER_LANES);
    s->copies = graph->z > 1 ? 2 : 1;
    s->pitch = s->copies * s->room;
    s->lanes.schedule.iterate = iterate;
    s->lanes.schedule.messages = terms * s->room;
    s->inputs = tanner_pool_alloc(pool, terms * s->pitch,
                                  s->lanes.schedule.processor->arithmetic->size, err);
    s->turns = tanner_pool_alloc(pool, terms, sizeof *s->turns, err);
    s->homes =
        tanner_pool_alloc(pool, graph->columns * s->room / TANNER_LANES, sizeof *s->homes, err);
    s->column_start = tanner_pool_alloc(pool, graph->columns + 2, sizeof *s->column_start, err);
    s->entries = tanner_pool_alloc(pool, terms, sizeof *s->entries, err);
    s->rows = tanner_pool_alloc(pool, s->lanes.plan.room.degree, sizeof *s->rows, err);
    if (!pool->failed)
        lay_out(s);
    return tanner_lanes_drive(&s->lanes, code, settings, kernels, users, err);
}
