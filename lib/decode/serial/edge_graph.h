/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A graph whose checks can be updated in any order, in float: a frame, or a window of a stream.
 *
 * A `node` numbers a variable node or a check node: its instant, shifted left, plus its column or
 * row. A frame has only instant 0. In a window instants count from the oldest, so that a node
 * before it wraps around. As in kernels/decode/checks.h, negative means 1, and a posterior is the
 * channel's LLR plus the node's messages. */
#ifndef TANNER_DECODE_SERIAL_EDGE_GRAPH_H
#define TANNER_DECODE_SERIAL_EDGE_GRAPH_H

#include "base/pool.h"
#include "code/matrix/graph.h"
#include "decode/ranking.h"
#include "decode/rules/processor.h"

#include <math.h>

typedef struct {
    uint32_t first, degree; /* Its edges. */
    uint32_t kind;          /* Its number among the rows of one instant. */
    /* Where its messages stand at index 0 of the ring, and how much further at each next index. */
    uint32_t messages, pitch;
} tanner_row_layout;

typedef struct {
    const tanner_serial_kernels *kernels;
    const tanner_settings *settings;

    uint32_t period, row_count, column_count; /* The counts are those of one instant. */
    tanner_row_layout *rows;                  /* Phase after phase. */
    tanner_edge *edges;
    tanner_graph columns;     /* For each phase and column, its checks' rows and delays. */
    uint32_t *column_offsets; /* Each column's posterior at instant 0. */
    uint32_t shift;
    size_t message_count;
    size_t widest; /* The most edges on the checks of one variable node. */

    /* The user sets these. A row's messages take `ring` instants, a power of two, check by check;
     * instant 0 has the index `origin` there and in the ranking. */
    const tanner_check_processor *processor;
    float *posteriors, *messages;
    uint32_t ring, origin;
    uint32_t phase;                  /* Of instant 0, plus whole periods that exceed the memory. */
    uint32_t first_check, end_check; /* The instants whose checks may be updated. */
    uint32_t first_pick, end_pick;   /* Those whose nodes are ranked. */
    uint64_t *work;                  /* Edge updates, for each TANNER_LANES instants. */

    tanner_check_batch batch;
    tanner_pool pool;
} tanner_edge_graph;

/* `graph` has z = 1. `settings` must outlive the edge graph. Column c of a window lies at
 * planes[c] * stride; a frame has no `planes` and a ring of 1. Release it whatever the result. */
bool tanner_edge_graph_init(tanner_edge_graph *graph, const tanner_graph *matrix,
                            const uint32_t *planes, size_t stride, size_t ring,
                            const tanner_settings *settings, const tanner_kernels *kernels,
                            tanner_error *err);
void tanner_edge_graph_release(tanner_edge_graph *graph);

/* The slots that a ranking of its nodes needs. */
static inline size_t tanner_edge_graph_slots(const tanner_edge_graph *graph)
{
    return (size_t)graph->ring << graph->shift;
}

static inline size_t tanner_edge_graph_degree(const tanner_edge_graph *graph, uint32_t row)
{
    return graph->rows[row].degree;
}

static inline const tanner_edge *tanner_edge_graph_edges(const tanner_edge_graph *graph,
                                                         uint32_t row)
{
    return graph->edges + graph->rows[row].first;
}

static inline uint32_t tanner_edge_graph_phase(const tanner_edge_graph *graph, uint32_t instant)
{
    return graph->period > 1 ? (instant + graph->phase) % graph->period : 0;
}

static inline uint32_t tanner_edge_graph_first_row(const tanner_edge_graph *graph, uint32_t instant)
{
    return tanner_edge_graph_phase(graph, instant) * graph->row_count;
}

/* The checks of a variable node: a term's column is the check's row, and its shift the delay. */
static inline const tanner_term *tanner_edge_graph_checks_of(const tanner_edge_graph *graph,
                                                             uint32_t instant, uint32_t column,
                                                             const tanner_term **end)
{
    const uint32_t *const start = graph->columns.row_start +
                                  tanner_edge_graph_phase(graph, instant) * graph->column_count +
                                  column;
    *end = graph->columns.terms + start[1];
    return graph->columns.terms + start[0];
}

/* Whether the decisions satisfy the checks of these instants. */
bool tanner_edge_graph_holds(const tanner_edge_graph *graph, uint32_t first, uint32_t end);

static inline size_t tanner_batch_edges(const tanner_check_batch *b)
{
    return b->starts[b->count];
}

static inline bool tanner_edge_graph_may_update(const tanner_edge_graph *graph, uint32_t instant)
{
    return instant - graph->first_check < graph->end_check - graph->first_check;
}

static inline tanner_check_node tanner_edge_graph_check(const tanner_edge_graph *graph,
                                                        uint32_t instant, uint32_t row)
{
    const tanner_row_layout *const shape = &graph->rows[row];
    const uint32_t index = (instant + graph->origin) & (graph->ring - 1);
    return (tanner_check_node){graph->posteriors + instant,
                               graph->messages + shape->messages + index * shape->pitch,
                               graph->edges + shape->first, shape->degree, instant << graph->shift};
}

/* Adds a check to the batch, unless it may not be updated. */
static inline void tanner_edge_graph_add_check(tanner_edge_graph *graph, uint32_t instant,
                                               uint32_t row)
{
    if (!tanner_edge_graph_may_update(graph, instant))
        return;
    tanner_check_batch *const b = &graph->batch;
    const tanner_check_node check = tanner_edge_graph_check(graph, instant, row);
    const size_t start = tanner_batch_edges(b);
    float *const before = b->before + start, *const inputs = b->inputs + start;
    int32_t parity = 0;
    for (size_t e = 0; e < check.degree; e++) {
        before[e] = check.posteriors[check.edges[e].offset];
        inputs[e] = before[e] - check.messages[e];
        parity ^= tanner_key(inputs[e]);
    }
    b->checks[b->count++] = (tanner_batched_check){instant, row, check.messages, parity};
    b->starts[b->count] = (uint32_t)start + check.degree;
}

/* Adds the checks of a variable node. They have at most `widest` edges. */
static inline void tanner_edge_graph_add_checks_of(tanner_edge_graph *graph, uint32_t instant,
                                                   uint32_t column)
{
    const tanner_term *end;
    for (const tanner_term *term = tanner_edge_graph_checks_of(graph, instant, column, &end);
         term < end; term++)
        tanner_edge_graph_add_check(graph, instant + term->shift, term->column);
}

/* Works out the magnitudes of the batch's messages. */
static inline void tanner_edge_graph_compute(tanner_edge_graph *graph)
{
    graph->processor->rule->compute_serial(&graph->batch, tanner_rule_setup_of(graph->processor));
}

/* The new message of an edge, counted within the batch, of one of its checks. */
static inline float tanner_batch_message(const tanner_check_batch *b, int32_t parity, size_t edge)
{
    const int32_t sign = (parity ^ tanner_key(b->inputs[edge])) & INT32_MIN;
    const int32_t bits = tanner_key(b->magnitudes[edge]) ^ sign;
    float message;
    memcpy(&message, &bits, sizeof message);
    return message;
}

/* Sends the messages of check `c` of the batch, from its edge `first` up to `end`. */
static inline void tanner_edge_graph_send(tanner_edge_graph *graph, size_t c, size_t first,
                                          size_t end)
{
    const tanner_check_batch b = graph->batch;
    const tanner_batched_check check = b.checks[c];
    const tanner_edge *const edges = tanner_edge_graph_edges(graph, check.row);
    float *const posteriors = graph->posteriors + check.instant;
    const size_t start = b.starts[c];
    for (size_t e = first; e < end; e++) {
        const float message = tanner_batch_message(&b, check.parity, start + e);
        posteriors[edges[e].offset] += b.changes[start + e] = message - check.messages[e];
        check.messages[e] = message;
    }
    graph->work[check.instant / TANNER_LANES] += end - first;
}

static inline void tanner_edge_graph_send_all(tanner_edge_graph *graph)
{
    const tanner_check_batch *const b = &graph->batch;
    for (size_t c = 0; c < b->count; c++)
        tanner_edge_graph_send(graph, c, 0, b->starts[c + 1] - b->starts[c]);
}

#endif
