/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The engine of a sliding window, whatever its schedule: input, reports, ends and rescue stages.
 *
 * The window is cut into segments. Each time a new one is full, the schedule does one step's work
 * and the oldest segment is reported. A chunk has converged when its checks hold and its bits are
 * decided. Unless a comment says otherwise, a `chunk` here counts from the oldest one held. */
#ifndef TANNER_DECODE_STREAM_STREAM_H
#define TANNER_DECODE_STREAM_STREAM_H

#include "decode/engine.h"
#include "decode/stream/window.h"

#include <string.h>

typedef struct tanner_stream tanner_stream;

/* A rescue stage mends what the schedule leaves wrong. Its state is one allocation. */
typedef struct {
    tanner_option_id option; /* The option that turns the stage on. */
    void *(*create)(const tanner_stream *s, tanner_error *err);
    void (*run)(tanner_stream *s);
} tanner_rescue_stage;

/* A stage runs whenever the window is full or drained, or else just before each report. */
typedef enum {
    TANNER_AFTER_DECODING,
    TANNER_BEFORE_REPORT,
    TANNER_RESCUE_TIMES
} tanner_rescue_time;

/* Only `size`, `tune` and `advance` are required. */
typedef struct {
    size_t size; /* Of the schedule's own struct, which begins with a tanner_stream. */
    /* Whether a segment is one block of memory + 1 instants, and the ring of messages a power of
     * two. Otherwise a window has at most TANNER_MOST_SEGMENTS. */
    bool by_blocks;
    /* Sets `step` and the least number of `segments`, where option `window` does not give them. */
    bool (*cut)(tanner_stream *s, const tanner_code *code, tanner_error *err);
    /* Allocates, once the window exists. It may enlarge the window's `room`. */
    bool (*init)(tanner_stream *s, tanner_error *err);
    /* Takes settings, the first ones too. A failure changes nothing. */
    bool (*tune)(tanner_stream *s, const tanner_settings *settings, tanner_error *err);
    /* Does one step's work on the chunks from `start` up to the front. */
    void (*advance)(tanner_stream *s, size_t start);
    void (*restart)(tanner_stream *s);
    void (*release)(tanner_stream *s);
    /* Whether the checks hold in the first `instants` of a chunk, counted from the stream's start.
     * A schedule that has this function gets a bare window and keeps its own messages, so its code
     * may be periodic. */
    bool (*holds)(tanner_stream *s, uint64_t chunk, size_t instants);

    const tanner_rescue_stage *rescue[TANNER_RESCUE_TIMES];
    /* For the rescue stages: decodes chunks whose messages have been cleared, with as much work as
     * new chunks would get. */
    void (*retry)(tanner_stream *s, size_t first, size_t end);
} tanner_stream_schedule;

#define TANNER_MOST_SEGMENTS 16

typedef enum { TANNER_UNKNOWN, TANNER_CONVERGED, TANNER_FAILING } tanner_chunk_state;

struct tanner_stream {
    tanner_engine engine;
    const tanner_stream_schedule *schedule;
    tanner_settings settings;
    tanner_window window;
    size_t tail;           /* Instants to remove at the end. */
    size_t step, segments; /* Chunks in a segment, and segments in the window. */

    /* These count from the start of the stream. */
    uint64_t front;        /* The chunk after the youngest segment. In a drain it passes the end. */
    uint64_t received_end; /* The instant at which the input ended. */
    uint64_t tried;        /* The chunk before which perturbation has had its tries. */
    uint64_t checked_end;  /* Checks from this instant on do not count. */
    /* The chunks that are reported: all but the overlap of a job. */
    uint64_t body_start, body_end;

    /* These have an entry for each chunk. */
    uint8_t *states;
    uint64_t *work; /* Edge updates. */

    void *rescue[TANNER_RESCUE_TIMES]; /* The state of each stage, or NULL while it is off. */
    uint8_t *bits;
    float *soft; /* NULL without soft output. */
};

tanner_engine *tanner_stream_create(const tanner_stream_schedule *schedule, const tanner_code *code,
                                    const tanner_settings *settings, const tanner_kernels *kernels,
                                    tanner_error *err);

/* As tanner_alloc(), for the life of the engine. A failure shows in the window's `memory`. */
static inline void *tanner_stream_alloc(tanner_stream *s, size_t count, size_t size,
                                        tanner_error *err)
{
    return tanner_pool_alloc(&s->window.memory, count, size, err);
}

/* Refuses a window of `instants` that would take too much memory, and blames the option. */
bool tanner_stream_check_size(const tanner_stream *s, const tanner_code *code, uint64_t instants,
                              uint64_t values_per_instant, tanner_option_id option,
                              tanner_error *err);

/* The chunk that lies `distance` before `chunk`, or else the oldest. */
static inline size_t tanner_back(size_t chunk, size_t distance)
{
    return chunk - tanner_min(chunk, distance);
}

static inline size_t tanner_stream_held(const tanner_stream *s)
{
    return s->window.end / TANNER_LANES - s->window.oldest;
}

/* Whether the input has ended. */
static inline bool tanner_stream_is_draining(const tanner_stream *s)
{
    return s->checked_end != UINT64_MAX;
}

static inline bool tanner_stream_is_converged(tanner_stream *s, size_t chunk)
{
    if (s->states[chunk] == TANNER_UNKNOWN) {
        const uint64_t at = s->window.oldest + chunk;
        const uint64_t left = s->checked_end - at * TANNER_LANES;
        const size_t instants = left < TANNER_LANES ? left : TANNER_LANES;
        const bool converged = (!s->schedule->holds || s->schedule->holds(s, at, instants)) &&
                               tanner_window_converged(&s->window, at, instants);
        s->states[chunk] = converged ? TANNER_CONVERGED : TANNER_FAILING;
    }
    return s->states[chunk] == TANNER_CONVERGED;
}

/* Whether early stop may pass over a chunk. Soft output needs its checks updated once at least. */
static inline bool tanner_stream_is_done(tanner_stream *s, size_t chunk)
{
    return tanner_stream_is_converged(s, chunk) && (!s->soft || s->work[chunk] > 0);
}

bool tanner_stream_all_converged(tanner_stream *s, size_t start, size_t end);

/* Says that the check nodes of these chunks have changed posteriors, so convergence is in doubt. */
static inline void tanner_stream_touch(tanner_stream *s, size_t first, size_t end)
{
    const size_t touched = tanner_back(first, s->window.span);
    memset(s->states + touched, TANNER_UNKNOWN, end + s->window.span - touched);
}

/* The last of a run of chunks that are not done and lie at most `gap` apart. Probing backward from
 * the far end tests few chunks where nearly all fail. */
static inline size_t tanner_stream_run_end(tanner_stream *s, size_t first, size_t gap, size_t end)
{
    size_t last = first;
    for (size_t probe = tanner_min(last + gap, end - 1); probe > last; probe--) {
        if (!tanner_stream_is_done(s, probe)) {
            last = probe;
            probe = tanner_min(last + gap, end - 1) + 1;
        }
    }
    return last;
}

/* Narrows a range to the chunks that need work. The overlap of a job never converges, so it gets
 * work only while the body beside it needs that. */
void tanner_stream_leave_out_overlap(tanner_stream *s, size_t *start, size_t *end);

#endif
