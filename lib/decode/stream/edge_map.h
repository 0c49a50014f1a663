/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The edge map of a stream's Tanner graph, time-varying or not, says where an edge finds its values
 * for a run of consecutive instants.
 *
 * A check node of an instant has a *slot* for each edge that it has in any phase. A slot that is
 * the same term D^d in all phases is a load from d instants back. The other slots are gathered
 * value by value through a table, and in a phase that lacks the edge they read a bit that is known
 * to be 0. */
#ifndef TANNER_DECODE_STREAM_EDGE_MAP_H
#define TANNER_DECODE_STREAM_EDGE_MAP_H

#include "decode/stream/stream.h"
#include "kernels/decode/flood.h"

/* The most instants of one fetch. */
#define TANNER_EDGE_MAP_TILE 512

/* Where the values of one slot, or of one edge of a column, come from. */
typedef struct {
    uint32_t *by_phase; /* Offsets for a period and a tile more. NULL if time-invariant. */
    uint8_t *present;   /* Whether each phase has the edge. NULL if all have. */
} tanner_edge_source;

/* The sources of each check node of an instant, or of each column. */
typedef struct {
    uint32_t *start; /* Node i has the sources from start[i] up to start[i + 1]. */
    tanner_edge_source *each;
    uint32_t *offsets; /* Of the time-invariant sources, which come first in a node. */
    size_t count, widest;
} tanner_edge_sources;

/* A stream engine with an edge map. The pipeline and the periodic layered schedule begin with
 * one. */
typedef struct {
    tanner_stream stream;
    size_t period, rows, slots;
    uint64_t chunk_work;        /* Edge updates of one chunk. */
    tanner_term *slot_terms;    /* By slot and phase. A missing edge has the column UINT32_MAX. */
    tanner_edge_sources checks; /* Offsets in the posteriors, from tanner_edge_map_base(). */
    void *scratch;              /* A chunk for each slot of a check node. */
    uint32_t *chunks;           /* The offsets of those chunks. */
    bool starts_in_zeros;       /* Known zeros come before the stream. */
} tanner_edge_map;

/* Cuts a window of `instants` into segments, or refuses it by blaming the option. */
bool tanner_edge_map_cut(tanner_edge_map *m, const tanner_code *code, uint64_t instants,
                         tanner_option_id option, tanner_error *err);

/* Builds the map, once the window exists. */
bool tanner_edge_map_init(tanner_edge_map *m, tanner_error *err);

/* Lists each column's edges as offsets in the planes of messages, of which each slot has one. */
bool tanner_edge_map_columns(tanner_edge_map *m, tanner_edge_sources *columns, size_t stride,
                             tanner_error *err);

/* Returns `count` values of a source from `instant` on, where `base` belongs to that instant.
 * Values that must be gathered are put in `room`. A missing edge gives a check node a known 0, and
 * a variable node no message. */
const void *tanner_edge_map_fetch(const tanner_edge_map *m, const tanner_edge_sources *sources,
                                  size_t index, void *base, uint64_t instant, size_t count,
                                  void *room);

/* The posterior from which the check nodes' offsets count: `span` chunks before the instant. */
static inline void *tanner_edge_map_base(const tanner_edge_map *m, uint64_t instant)
{
    const tanner_window *const window = &m->stream.window;
    return tanner_value_at(window->processor, window->posteriors,
                           instant - window->origin * TANNER_LANES);
}

/* Serves as tanner_stream_schedule.holds. */
bool tanner_edge_map_holds(tanner_stream *s, uint64_t chunk, size_t instants);

/* Returns whether this step is the stream's first. Call it at each step. */
bool tanner_edge_map_begins(tanner_edge_map *m);

/* Whether known zeros follow the stream that is being drained. */
static inline bool tanner_ends_in_zeros(const tanner_stream *s)
{
    return tanner_stream_is_draining(s) && s->body_end == UINT64_MAX && s->tail > 0;
}

/* The instant after the last one that has come from the channel. */
static inline uint64_t tanner_received_end(const tanner_stream *s)
{
    if (!tanner_stream_is_draining(s))
        return s->window.end;
    return s->checked_end - (tanner_ends_in_zeros(s) ? tanner_code_memory(s->window.code) : 0);
}

/* Says that the posteriors of these instants have changed. */
void tanner_edge_map_touch(tanner_edge_map *m, uint64_t first, uint64_t end);

/* Adds `times` updates of the check nodes of these instants to the count of work. */
void tanner_edge_map_count(tanner_edge_map *m, uint64_t first, uint64_t end, size_t times);

#endif
