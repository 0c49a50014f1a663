/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A graph whose checks can be updated in any order, in float: a frame, or a window of a stream.
 *
 * A bit or a check is a `node`: its instant, shifted left, plus its column or row. A frame has only
 * instant 0. In a window instants count from the oldest, so that a bit before it wraps around.
 * As in checks.h, negative means 1, and a posterior is the channel value plus the bit's messages.
 */
#ifndef TANNER_DECODE_SERIAL_EDGE_GRAPH_H
#define TANNER_DECODE_SERIAL_EDGE_GRAPH_H

#include "code/matrix/graph.h"
#include "decode/rules/cnp.h"
#include "decode/serial/ranking.h"

#include <math.h>

typedef struct {
    uint32_t first, degree; /* Its links. */
    uint32_t kind;          /* Its number among the rows of one instant. */
    /* Where its messages stand at place 0 of the ring, and how much further at each next place. */
    uint32_t messages, pitch;
} tanner_net_row;

typedef struct {
    uint32_t instant, row;
    float *messages;
    int32_t parity; /* The sign bit is the XOR of the inputs' signs. */
} tanner_batch_check;

/* Checks whose messages are computed together, from the same posteriors. */
typedef struct {
    size_t count, room; /* Checks in it, and the most edges. */
    tanner_batch_check *checks;
    uint32_t *starts; /* Check c has the edges from starts[c] up to starts[c + 1]. */
    /* For each edge. */
    float *before, *inputs, *sizes, *changes, *spare;
    uint32_t *nodes;
    int32_t *keys;
} tanner_batch;

typedef struct {
    const tanner_serial_kernels *kernels;
    const tanner_settings *settings;
    size_t iteration; /* For a list of factors or offsets. */

    uint32_t period, row_count, column_count; /* The counts are those of one instant. */
    tanner_net_row *rows;                     /* Phase after phase. */
    tanner_link *links;
    tanner_graph columns; /* For each phase and column, its checks' rows and delays. */
    uint32_t *homes;      /* Each column's posterior at instant 0. */
    uint32_t shift;
    size_t message_count;
    size_t widest; /* The most edges on the checks of one bit. */

    /* The user sets these. A row's messages take `ring` instants, a power of two, check by check;
     * instant 0 has the place `origin` there and in the ranking. */
    float *posteriors, *messages;
    uint32_t ring, origin;
    uint32_t phase;                  /* Of instant 0, plus whole periods that exceed the memory. */
    uint32_t first_check, end_check; /* The instants whose checks may be updated. */
    uint32_t first_pick, end_pick;   /* Those whose nodes are ranked. */
    uint64_t *work;                  /* Edge updates, for each TANNER_LANES instants. */

    tanner_batch batch;
} tanner_net;

/* `graph` has z = 1. `settings` must outlive the net. Column c of a window lies at
 * planes[c] * stride; a frame has no `planes` and a ring of 1. Release it whatever the result. */
bool tanner_net_init(tanner_net *net, const tanner_graph *graph, const uint32_t *planes,
                     size_t stride, size_t ring, const tanner_settings *settings,
                     const tanner_kernels *kernels, tanner_error *err);
void tanner_net_release(tanner_net *net);

/* The slots that a ranking of its nodes needs. */
static inline size_t tanner_net_slots(const tanner_net *net)
{
    return (size_t)net->ring << net->shift;
}

/* Gives the serial schedules' meanings to "auto", and refuses int8. */
bool tanner_net_settle(tanner_options *options, tanner_error *err);

static inline size_t tanner_net_degree(const tanner_net *net, uint32_t row)
{
    return net->rows[row].degree;
}

static inline const tanner_link *tanner_net_links(const tanner_net *net, uint32_t row)
{
    return net->links + net->rows[row].first;
}

static inline uint32_t tanner_net_phase(const tanner_net *net, uint32_t instant)
{
    return net->period > 1 ? (instant + net->phase) % net->period : 0;
}

static inline uint32_t tanner_net_first_row(const tanner_net *net, uint32_t instant)
{
    return tanner_net_phase(net, instant) * net->row_count;
}

/* The checks of a bit: a term's column is the check's row, and its shift the delay. */
static inline const tanner_term *tanner_net_checks_of(const tanner_net *net, uint32_t instant,
                                                      uint32_t column, const tanner_term **end)
{
    const uint32_t *const start =
        net->columns.row_start + tanner_net_phase(net, instant) * net->column_count + column;
    *end = net->columns.terms + start[1];
    return net->columns.terms + start[0];
}

/* Whether the decisions satisfy the checks of these instants. */
bool tanner_net_holds(const tanner_net *net, uint32_t first, uint32_t end);

static inline size_t tanner_batch_edges(const tanner_batch *b)
{
    return b->starts[b->count];
}

static inline bool tanner_net_may_update(const tanner_net *net, uint32_t instant)
{
    return instant - net->first_check < net->end_check - net->first_check;
}

static inline tanner_site tanner_net_site(const tanner_net *net, uint32_t instant, uint32_t row)
{
    const tanner_net_row *const shape = &net->rows[row];
    const uint32_t place = (instant + net->origin) & (net->ring - 1);
    return (tanner_site){net->posteriors + instant,
                         net->messages + shape->messages + place * shape->pitch,
                         net->links + shape->first, shape->degree, instant << net->shift};
}

/* Adds a check to the batch, unless it may not be updated. */
static inline void tanner_net_add_check(tanner_net *net, uint32_t instant, uint32_t row)
{
    if (!tanner_net_may_update(net, instant))
        return;
    tanner_batch *const b = &net->batch;
    const tanner_site site = tanner_net_site(net, instant, row);
    const size_t start = tanner_batch_edges(b);
    float *const before = b->before + start, *const inputs = b->inputs + start;
    int32_t parity = 0;
    for (size_t e = 0; e < site.degree; e++) {
        before[e] = site.posteriors[site.links[e].place];
        inputs[e] = before[e] - site.messages[e];
        parity ^= tanner_key(inputs[e]);
    }
    b->checks[b->count++] = (tanner_batch_check){instant, row, site.messages, parity};
    b->starts[b->count] = (uint32_t)start + site.degree;
}

/* Adds the checks of a bit. They have at most `widest` edges. */
static inline void tanner_net_add_checks_of(tanner_net *net, uint32_t instant, uint32_t column)
{
    const tanner_term *end;
    for (const tanner_term *term = tanner_net_checks_of(net, instant, column, &end); term < end;
         term++)
        tanner_net_add_check(net, instant + term->shift, term->column);
}

/* Works out the sizes of the batch's messages. */
void tanner_net_compute(tanner_net *net);

/* The new message of an edge, counted within the batch, of one of its checks. */
static inline float tanner_batch_message(const tanner_batch *b, int32_t parity, size_t edge)
{
    const int32_t sign = (parity ^ tanner_key(b->inputs[edge])) & INT32_MIN;
    const int32_t bits = tanner_key(b->sizes[edge]) ^ sign;
    float message;
    memcpy(&message, &bits, sizeof message);
    return message;
}

/* Sends the messages of check `c` of the batch, from its edge `first` up to `end`. */
static inline void tanner_net_send(tanner_net *net, size_t c, size_t first, size_t end)
{
    const tanner_batch b = net->batch;
    const tanner_batch_check check = b.checks[c];
    const tanner_link *const links = tanner_net_links(net, check.row);
    float *const posteriors = net->posteriors + check.instant;
    const size_t start = b.starts[c];
    for (size_t e = first; e < end; e++) {
        const float message = tanner_batch_message(&b, check.parity, start + e);
        posteriors[links[e].place] += b.changes[start + e] = message - check.messages[e];
        check.messages[e] = message;
    }
    net->work[check.instant / TANNER_LANES] += end - first;
}

static inline void tanner_net_send_all(tanner_net *net)
{
    const tanner_batch *const b = &net->batch;
    for (size_t c = 0; c < b->count; c++)
        tanner_net_send(net, c, 0, b->starts[c + 1] - b->starts[c]);
}

#endif
