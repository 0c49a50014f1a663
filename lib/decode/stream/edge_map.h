/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The edges of a stream's graph, time-varying or not, as ways to fill a row of consecutive
 * instants.
 *
 * A check of an instant has a *slot* for each edge that it has in any phase. A slot that is the
 * same term in all phases is a load some by_phase back. The others are picked value by value from a
 * table, and where a phase lacks the edge, it leads to a bit that is known to be 0. */
#ifndef TANNER_DECODE_STREAM_EDGE_MAP_H
#define TANNER_DECODE_STREAM_EDGE_MAP_H

#include "decode/stream/stream.h"
#include "kernels/decode/flood.h"

/* The most instants of one fetch. */
#define TANNER_EDGE_MAP_TILE 512

/* Where the values of one slot, or of one edge of a column, come from. */
typedef struct {
    uint32_t *by_phase; /* Offsets by phase, and on for a tile. NULL if steady. */
    uint8_t *present;   /* Likewise; NULL if always. */
} tanner_edge_source;

/* The sources of each check of an instant, or of each column. */
typedef struct {
    uint32_t *start; /* Group g has those from start[g] up to start[g + 1], the steady first. */
    tanner_edge_source *each;
    uint32_t *offsets; /* Of the steady ones. */
    size_t count, widest;
} tanner_edge_sources;

/* The first member of both schedules. */
typedef struct {
    tanner_stream stream;
    size_t period, rows, slots;
    uint64_t chunk_work;        /* Edge updates of one chunk. */
    tanner_term *slot_terms;    /* By slot and phase. A missing edge has the column UINT32_MAX. */
    tanner_edge_sources checks; /* From the posteriors, `span` chunks before the instant. */
    void *scratch;              /* A chunk for each slot of a check. */
    uint32_t *chunks;           /* Where these stand. */
    bool at_rest;               /* Known zeros come before the stream. */
} tanner_edge_map;

/* Cuts a window of `instants` into segments, or refuses it by blaming the option. */
bool tanner_edge_map_cut(tanner_edge_map *m, const tanner_code *code, uint64_t instants,
                         tanner_option_id option, tanner_error *err);

/* Once, when the window is there. */
bool tanner_edge_map_init(tanner_edge_map *m, tanner_error *err);

/* Lists each column's edges, as by_phase in planes of messages, one for each slot. */
bool tanner_edge_map_columns(tanner_edge_map *m, tanner_edge_sources *columns, size_t stride,
                             tanner_error *err);

/* Returns `count` values of a source from `instant` on, which stands at `base`. They are put in
 * `room` if they have to be picked. A missing edge gives a known bit or else 0. */
const void *tanner_edge_map_fetch(const tanner_edge_map *m, const tanner_edge_sources *sources,
                                  size_t index, void *base, uint64_t instant, size_t count,
                                  void *room);

/* The base of the checks' sources. */
static inline void *tanner_edge_map_base(const tanner_edge_map *m, uint64_t instant)
{
    const tanner_window *const window = &m->stream.window;
    return tanner_value_at(window->processor, window->posteriors,
                           instant - window->origin * TANNER_LANES);
}

/* For tanner_stream_schedule. */
bool tanner_edge_map_holds(tanner_stream *s, uint64_t chunk, size_t instants);

/* Call at each step. Tells whether it is the stream's first. */
bool tanner_edge_map_begins(tanner_edge_map *m);

/* Whether known zeros follow the stream that is being drained. */
static inline bool tanner_ends_at_rest(const tanner_stream *s)
{
    return tanner_stream_is_draining(s) && s->body_end == UINT64_MAX && s->tail > 0;
}

/* The instant after the last that came from the channel so far. */
static inline uint64_t tanner_received_end(const tanner_stream *s)
{
    if (!tanner_stream_is_draining(s))
        return s->window.end;
    return s->checked_end - (tanner_ends_at_rest(s) ? tanner_code_memory(s->window.code) : 0);
}

/* Says that the posteriors of these instants have changed. */
void tanner_edge_map_touch(tanner_edge_map *m, uint64_t first, uint64_t end);

/* Counts `times` updates of the checks of these instants. */
void tanner_edge_map_count(tanner_edge_map *m, uint64_t first, uint64_t end, size_t times);

#endif
