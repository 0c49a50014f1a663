/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The layered sliding window for a convolutional code.
 *
 * The window is cut into stretches. Each time a new one is full, the decoder sweeps the window and
 * reports the oldest. A young stretch gets one sweep at each step, since the checks behind it are
 * still to come; an old one that has not settled gets more, and over its stay `iterations` in all.
 * With early stop a sweep passes over whatever lies far from any failing check.
 *
 * Nothing is fed back from past decisions but bounded messages, so damage stays where it happened:
 * the decoder recovers from an outage, and joins a stream late, without being told. */
#include "base/error.h"
#include "base/memory.h"
#include "decode/engine.h"
#include "decode/window.h"

#include <string.h>

#define STRETCHES 16
/* Messages and posteriors in a window. */
#define MOST_VALUES 400000000
/* Windows in a thread's segment. The overlap is a quarter of a window on each side. */
#define SEGMENT_WINDOWS 6

typedef enum { UNKNOWN, SETTLED, UNSETTLED } chunk_state;

typedef struct {
    tanner_engine engine;
    tanner_settings settings;
    tanner_window window;
    size_t tail;                 /* Instants to remove at the end. */
    size_t step, stretches;      /* Chunks in a stretch, and stretches in the window. */
    uint32_t allowed[STRETCHES]; /* Sweeps at each step, from the youngest stretch on. */

    uint64_t front;       /* The chunk after the youngest stretch. In a drain it passes the end. */
    uint64_t checked_end; /* Checks from this instant on do not count. */
    /* The chunks whose bits are wanted: all, but in a segment. */
    uint64_t body_start, body_end;

    /* For each chunk of the window, from its oldest on. */
    uint8_t *states;
    uint32_t *updates;
    uint8_t *bits;
} stream;

static size_t held_chunks(const stream *s)
{
    return s->window.end / TANNER_LANES - s->window.oldest;
}

/* From here on, a `chunk` counts from the oldest. */
static bool is_settled(stream *s, size_t chunk)
{
    if (s->states[chunk] == UNKNOWN) {
        const uint64_t at = s->window.oldest + chunk;
        const uint64_t left = s->checked_end - at * TANNER_LANES;
        const bool settled =
            tanner_window_settled(&s->window, at, left < TANNER_LANES ? left : TANNER_LANES);
        s->states[chunk] = settled ? SETTLED : UNSETTLED;
    }
    return s->states[chunk] == SETTLED;
}

static bool all_settled(stream *s, size_t start, size_t end)
{
    while (start < end && is_settled(s, start))
        start++;
    return start >= end;
}

static size_t back(size_t chunk, size_t distance)
{
    return chunk - tanner_min(chunk, distance);
}

static void update(stream *s, size_t first, size_t end)
{
    tanner_window_update(&s->window, s->window.oldest + first, s->window.oldest + end);
    for (size_t chunk = first; chunk < end; chunk++)
        s->updates[chunk]++;
    const size_t touched = back(first, s->window.span);
    memset(s->states + touched, UNKNOWN, end + s->window.span - touched);
}

/* The last of a run of unsettled chunks that lie at most `gap` apart. Looking from afar backward
 * tests few chunks where nearly all fail. */
static size_t last_unsettled(stream *s, size_t first, size_t gap, size_t end)
{
    size_t last = first;
    for (size_t probe = tanner_min(last + gap, end - 1); probe > last; probe--) {
        if (!is_settled(s, probe)) {
            last = probe;
            probe = tanner_min(last + gap, end - 1) + 1;
        }
    }
    return last;
}

/* Whether the stretch that begins at `first`, counted from the start of the stream, has come in
 * with all the checks on its bits, and is settled or gone. */
static bool is_stretch_settled(stream *s, uint64_t first)
{
    if (first < s->window.oldest)
        return true;
    const size_t start = first - s->window.oldest, end = start + s->step + s->window.span;
    return end <= held_chunks(s) && all_settled(s, start, end);
}

/* The edges of a segment never settle, so they get work only while the body beside them needs it.
 */
static void leave_out_overlap(stream *s, size_t *start, size_t *end)
{
    const uint64_t oldest = s->window.oldest;
    if (s->body_start > oldest && is_stretch_settled(s, s->body_start))
        *start = tanner_max(*start, s->body_start - oldest);
    if (s->body_end < oldest + *end && is_stretch_settled(s, s->body_end - s->step))
        *end = s->body_end > oldest ? s->body_end - oldest : 0;
}

/* One sweep over the chunks from `start` up to `end`. Returns whether there was anything to do. */
static bool sweep(stream *s, size_t start, size_t end)
{
    if (start >= end)
        return false;
    if (!s->settings.early_stop) {
        update(s, start, end);
        return true;
    }
    leave_out_overlap(s, &start, &end);
    /* Checks that share a bit with a failing one can help it. */
    const size_t margin = s->window.span;
    size_t done = start;
    for (size_t chunk = start; chunk < end;) {
        if (is_settled(s, chunk)) {
            chunk++;
            continue;
        }
        const size_t first = tanner_max(done, back(chunk, margin));
        const size_t last = last_unsettled(s, chunk, 2 * margin + 1, end);
        chunk = done = tanner_min(last + 1 + margin, end);
        update(s, first, done);
    }
    return done > start;
}

/* Shares `iterations` out over the ages of a stretch: one each, and the rest in step with age. */
static void allot_sweeps(stream *s)
{
    const size_t ages = s->stretches, iterations = s->settings.iterations;
    const size_t each = iterations >= ages, extra = iterations - each * ages;
    size_t given = 0;
    for (size_t age = 0; age < ages; age++) {
        s->allowed[age] = each + each * extra * (2 * age + 1) / (ages * ages);
        given += s->allowed[age];
    }
    for (size_t age = ages; given < iterations; given++)
        s->allowed[--age]++;
}

/* Moves the front on by one stretch, and does that step's sweeps. */
static void advance(stream *s)
{
    s->front += s->step;
    const size_t front = s->front - s->window.oldest, start = back(front, s->stretches * s->step);
    size_t youngest = 0;
    for (uint32_t done = 0; done < s->allowed[s->stretches - 1]; done++) {
        while (s->allowed[youngest] <= done)
            youngest++;
        if (!sweep(s, start, tanner_min(back(front, youngest * s->step), held_chunks(s))))
            break;
    }
}

/* Reports the oldest `chunks`, of whose instants the first `received` came from the channel and
 * the first `message` hold message bits. */
static void report(stream *s, size_t chunks, size_t received, size_t message, bool ends_well,
                   tanner_outlet out)
{
    tanner_window *const w = &s->window;
    uint64_t updates = s->updates[0];
    for (size_t chunk = 1; chunk < chunks; chunk++)
        updates += s->updates[chunk];

    tanner_window_decide(w, w->oldest, message, s->bits);
    const tanner_report result = {
        .bits = s->bits,
        .count = message * tanner_code_k(w->code),
        .ok = ends_well && all_settled(s, 0, tanner_min(chunks + w->span, held_chunks(s))),
        .iterations = (uint32_t)tanner_divide_up(updates, chunks),
        .corrected = (uint32_t)tanner_window_corrected(w, w->oldest, received),
        .edge_updates = updates * TANNER_LANES * tanner_code_ones(w->code),
    };
    out.sink(out.user, &result);
}

static void drop_oldest(stream *s, size_t chunks)
{
    tanner_window *const w = &s->window;
    const size_t kept = w->capacity - chunks;
    memmove(s->states, s->states + chunks, kept);
    memset(s->states + kept, UNKNOWN, chunks);
    memmove(s->updates, s->updates + chunks, kept * sizeof *s->updates);
    memset(s->updates + kept, 0, chunks * sizeof *s->updates);
    w->oldest += chunks;
}

static void pass_on_oldest(stream *s, tanner_outlet out)
{
    const size_t stretch = s->step * TANNER_LANES;
    if (s->window.oldest >= s->body_start && s->window.oldest < s->body_end)
        report(s, s->step, stretch, stretch, true, out);
    drop_oldest(s, s->step);
}

static void begin_segment(tanner_engine *engine, size_t lead, size_t body)
{
    stream *const s = (stream *)engine;
    s->body_start = lead / TANNER_LANES;
    s->body_end = body ? (lead + body) / TANNER_LANES : UINT64_MAX;
    tanner_window_restart(&s->window, lead == 0);
}

static void push(tanner_engine *engine, const void *soft, size_t units, tanner_outlet out)
{
    stream *const s = (stream *)engine;
    while (units > 0) {
        const size_t missing = (s->front + s->step) * TANNER_LANES - s->window.end;
        const size_t count = tanner_min(units, missing);
        soft = tanner_window_add(&s->window, soft, count);
        units -= count;
        tanner_checker_read_ahead(s->window.checker, soft,
                                  tanner_min(units, s->step * TANNER_LANES) *
                                      tanner_code_n(s->window.code));
        if (count == missing) {
            advance(s);
            if (s->front - s->window.oldest == s->stretches * s->step)
                pass_on_oldest(s, out);
        }
    }
}

/* The tail brings the encoder back to rest, so zeros are known to follow a terminated stream.
 * Nothing is known of what follows an open one. Then gives every stretch the rest of its sweeps. */
static void drain(stream *s, bool terminated)
{
    tanner_window *const w = &s->window;
    const size_t zeros = terminated ? tanner_code_memory(w->code) : 0;
    s->checked_end = w->end + zeros;
    const size_t filling = (TANNER_LANES - s->checked_end % TANNER_LANES) % TANNER_LANES;
    tanner_window_add_unsent(w, zeros + filling, terminated);
    while (s->front - w->oldest + s->step < held_chunks(s) + s->stretches * s->step)
        advance(s);
}

/* The last 1 of a terminated stream stands just before its guard. That is believed if the checks
 * around the tail hold and at least half of the guard came; a stream that was cut off has ones to
 * its end. Returns false if the ending is wrong. Nothing but zeros proves nothing either way. */
static bool find_ending(stream *s, uint64_t received, tanner_ending *ending)
{
    const tanner_window *const w = &s->window;
    const uint64_t start = w->oldest * TANNER_LANES;
    const size_t guard = tanner_guard_instants(tanner_code_columns(w->code));
    uint64_t guard_start = received;
    while (guard_start > start && !tanner_window_any_one(w, guard_start - 1))
        guard_start--;
    if (guard_start == start)
        return true;

    /* The last report must be left an instant of message, unless there is none at all. */
    const uint64_t body = s->body_start * TANNER_LANES, first_wanted = body > start ? body : start;
    const uint64_t end = guard_start + guard;
    if (2 * (received - guard_start) < guard || end < first_wanted + (first_wanted > 0) + s->tail ||
        !all_settled(s, (end - s->tail - start) / TANNER_LANES, held_chunks(s)))
        return false;
    *ending = (tanner_ending){true, (int64_t)(received - end)};
    return true;
}

static void restart(stream *s)
{
    begin_segment(&s->engine, 0, 0);
    s->front = 0;
    s->checked_end = UINT64_MAX;
}

static tanner_ending finish(tanner_engine *engine, tanner_outlet out)
{
    stream *const s = (stream *)engine;
    const tanner_window *const w = &s->window;
    const uint64_t received = w->end;
    tanner_ending ending = {0};
    if (received == 0)
        return ending;

    const bool is_last = s->body_end == UINT64_MAX, has_tail = is_last && s->tail > 0;
    drain(s, has_tail);
    const bool ends_well = !has_tail || find_ending(s, received, &ending);
    const uint64_t sent = received - ending.excess, message = sent > s->tail ? sent - s->tail : 0;
    while ((w->oldest + s->step) * TANNER_LANES < message)
        pass_on_oldest(s, out);

    /* The last stretch of message answers for the tail too. */
    const uint64_t start = w->oldest * TANNER_LANES;
    if (is_last)
        report(s, held_chunks(s), received - start, message - start, ends_well, out);
    drop_oldest(s, held_chunks(s));
    restart(s);
    return ending;
}

static bool retune(tanner_engine *engine, const tanner_settings *settings, tanner_error *err)
{
    stream *const s = (stream *)engine;
    tanner_window *const w = &s->window;
    if (!tanner_checker_replace(&w->checker, settings, w->kernels, w->room, err))
        return false;
    s->settings = *settings;
    allot_sweeps(s);
    return true;
}

static void destroy(tanner_engine *engine)
{
    stream *const s = (stream *)engine;
    tanner_window_release(&s->window);
    tanner_free(s->states);
    tanner_free(s->updates);
    tanner_free(s->bits);
    tanner_free(s);
}

/* Behind the oldest stretch the window must hold the checks on its bits, and a whole tail. */
static bool cut_window(stream *s, const tanner_code *code, tanner_error *err)
{
    const uint64_t block = tanner_code_memory(code) + 1;
    const uint64_t per_instant = tanner_code_ones(code) + 4 * tanner_code_columns(code);
    const size_t behind = tanner_max(tanner_code_memory(code), s->tail) / TANNER_LANES + 1;
    if (s->settings.window * block * per_instant > MOST_VALUES)
        return tanner_fail(err,
                           "window=%u would hold more than %d values; use at most %u for "
                           "this code",
                           s->settings.window, MOST_VALUES,
                           (unsigned)(MOST_VALUES / (block * per_instant)));

    const size_t asked = tanner_divide_up(s->settings.window * block, TANNER_LANES);
    s->step =
        tanner_max(tanner_divide_up(asked, STRETCHES), tanner_divide_up(behind, STRETCHES - 1));
    s->stretches =
        tanner_max(tanner_divide_up(asked, s->step), 1 + tanner_divide_up(behind, s->step));

    const size_t stretch = s->step * TANNER_LANES;
    s->engine.job_units = SEGMENT_WINDOWS * s->stretches * stretch;
    s->engine.overlap =
        tanner_max(s->stretches / 4, 1 + tanner_divide_up(behind, s->step)) * stretch;
    return true;
}

static bool allocate(stream *s, const tanner_code *code, const tanner_kernels *kernels,
                     tanner_error *err)
{
    const size_t span = tanner_divide_up(tanner_code_memory(code), TANNER_LANES);
    const size_t capacity = s->stretches * s->step + span, longest = s->step * TANNER_LANES;
    s->engine.longest_report = longest * tanner_code_k(code);
    s->engine.latency = s->stretches * s->engine.longest_report;
    s->states = tanner_alloc(capacity + span, sizeof *s->states, err);
    s->updates = tanner_alloc(capacity, sizeof *s->updates, err);
    s->bits = tanner_alloc(s->engine.longest_report, 1, err);
    return s->states && s->updates && s->bits &&
           tanner_window_init(&s->window, code, &s->settings, kernels, capacity, longest, err);
}

static tanner_engine *create(const tanner_code *code, const tanner_settings *settings,
                             const tanner_kernels *kernels, tanner_error *err)
{
    stream *const s = tanner_alloc(1, sizeof *s, err);
    if (!s)
        return NULL;
    s->engine = (tanner_engine){.push = push,
                                .finish = finish,
                                .retune = retune,
                                .destroy = destroy,
                                .begin_segment = begin_segment};
    s->settings = *settings;
    s->tail = settings->terminated ? tanner_code_tail(code) : 0;
    if (!cut_window(s, code, err) || !allocate(s, code, kernels, err)) {
        destroy(&s->engine);
        return NULL;
    }
    allot_sweeps(s);
    restart(s);
    return &s->engine;
}

const tanner_family tanner_window_family = {
    .options = TANNER_OPTION_BIT(CLAMP) | TANNER_OPTION_BIT(WINDOW), .create = create};
