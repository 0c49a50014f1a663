/* SPDX-License-Identifier: GPL-3.0-or-later */
/* See stream.h.
 *
 * Nothing is fed back from past decisions but bounded messages, so damage stays where it happened:
 * the decoder recovers from an outage, and joins a stream late, without being told. */
#include "decode/stream/stream.h"

#include "base/error.h"

#include <string.h>

/* The most messages and posteriors in a window. */
#define MOST_VALUES 400000000
/* Windows in a thread's job. The overlap is a quarter of a window on each side. */
#define JOB_WINDOWS 6

bool tanner_stream_all_converged(tanner_stream *s, size_t start, size_t end)
{
    while (start < end && tanner_stream_is_converged(s, start))
        start++;
    return start >= end;
}

/* Whether the segment that begins at chunk `first` of the stream has come in with all the checks on
 * its bits, and has converged or left the window. */
static bool is_segment_converged(tanner_stream *s, uint64_t first)
{
    if (first < s->window.oldest)
        return true;
    const size_t start = first - s->window.oldest, end = start + s->step + s->window.span;
    return end <= tanner_stream_held(s) && tanner_stream_all_converged(s, start, end);
}

void tanner_stream_leave_out_overlap(tanner_stream *s, size_t *start, size_t *end)
{
    const uint64_t oldest = s->window.oldest;
    if (s->body_start > oldest && is_segment_converged(s, s->body_start))
        *start = tanner_max(*start, s->body_start - oldest);
    if (s->body_end < oldest + *end && is_segment_converged(s, s->body_end - s->step))
        *end = s->body_end > oldest ? s->body_end - oldest : 0;
}

static void rescue(tanner_stream *s, tanner_rescue_time time)
{
    if (s->rescue[time])
        s->schedule->rescue[time]->run(s);
}

/* Moves the front on by one segment, and does that step's work. */
static void advance(tanner_stream *s)
{
    s->front += s->step;
    s->schedule->advance(s, tanner_back(s->front - s->window.oldest, s->segments * s->step));
}

/* Reports the oldest `chunks`, of whose instants the first `received` came from the channel and
 * the first `message` hold message bits. */
static void report(tanner_stream *s, size_t chunks, size_t received, size_t message, bool ends_well,
                   tanner_outlet out)
{
    tanner_window *const w = &s->window;
    rescue(s, TANNER_BEFORE_REPORT);
    uint64_t work = s->work[0];
    for (size_t chunk = 1; chunk < chunks; chunk++)
        work += s->work[chunk];

    tanner_window_decide(w, w->oldest, message, s->bits);
    if (s->soft)
        tanner_window_export(w, w->oldest, message, s->settings.output == TANNER_OUTPUT_EXTRINSIC,
                             s->soft);
    const uint64_t sweep = (uint64_t)chunks * TANNER_LANES * tanner_code_ones(w->code);
    const tanner_report result = {
        .bits = s->bits,
        .count = message * tanner_code_k(w->code),
        .ok = ends_well && tanner_stream_all_converged(
                               s, 0, tanner_min(chunks + w->span, tanner_stream_held(s))),
        .iterations = (uint32_t)((work * tanner_code_period(w->code) + sweep - 1) / sweep),
        .corrected = (uint32_t)tanner_window_corrected(w, w->oldest, received),
        .edge_updates = work,
        .soft = s->soft,
        .soft_count = s->soft ? message * tanner_code_columns(w->code) : 0,
    };
    out.sink(out.user, &result);
}

static void drop_oldest(tanner_stream *s, size_t chunks)
{
    tanner_window *const w = &s->window;
    const size_t kept = w->capacity - chunks;
    memmove(s->states, s->states + chunks, kept);
    memset(s->states + kept, TANNER_UNKNOWN, chunks);
    memmove(s->work, s->work + chunks, kept * sizeof *s->work);
    memset(s->work + kept, 0, chunks * sizeof *s->work);
    w->oldest += chunks;
}

static void pass_on_oldest(tanner_stream *s, tanner_outlet out)
{
    const size_t segment = s->step * TANNER_LANES;
    if (s->window.oldest >= s->body_start && s->window.oldest < s->body_end)
        report(s, s->step, segment, segment, true, out);
    drop_oldest(s, s->step);
}

static void begin_job(tanner_engine *engine, size_t lead, size_t body)
{
    tanner_stream *const s = (tanner_stream *)engine;
    s->body_start = lead / TANNER_LANES;
    s->body_end = body ? (lead + body) / TANNER_LANES : UINT64_MAX;
    tanner_window_restart(&s->window, lead == 0);
}

static void push(tanner_engine *engine, const void *llrs, size_t units, tanner_outlet out)
{
    tanner_stream *const s = (tanner_stream *)engine;
    while (units > 0) {
        const size_t missing = (s->front + s->step) * TANNER_LANES - s->window.end;
        const size_t count = tanner_min(units, missing);
        llrs = tanner_window_add(&s->window, llrs, count);
        units -= count;
        if (!s->schedule->holds)
            tanner_check_processor_read_ahead(s->window.processor, llrs,
                                              tanner_min(units, s->step * TANNER_LANES) *
                                                  tanner_code_n(s->window.code));
        if (count == missing) {
            advance(s);
            if (s->front - s->window.oldest < s->segments * s->step)
                continue;
            rescue(s, TANNER_AFTER_DECODING);
            pass_on_oldest(s, out);
        }
    }
}

/* The tail brings the encoder back to its zero state, so zeros are known to follow a terminated
 * stream. Nothing is known of what follows an open one. Every segment then gets the rest of its
 * work. */
static void drain(tanner_stream *s, bool terminated)
{
    tanner_window *const w = &s->window;
    const size_t zeros = terminated ? tanner_code_memory(w->code) : 0;
    s->received_end = w->end;
    s->checked_end = w->end + zeros;
    const size_t filling = (TANNER_LANES - s->checked_end % TANNER_LANES) % TANNER_LANES;
    tanner_window_add_unsent(w, zeros + filling, terminated);
    while (s->front - w->oldest + s->step < tanner_stream_held(s) + s->segments * s->step)
        advance(s);
    rescue(s, TANNER_AFTER_DECODING);
}

/* The last 1 of a terminated stream stands just before its guard. That is believed if the checks
 * around the tail hold and at least half of the guard came; a stream that was cut off has ones to
 * its end. Returns false if the ending is wrong. Nothing but zeros proves nothing either way. */
static bool find_ending(tanner_stream *s, uint64_t received, tanner_ending *ending)
{
    const tanner_window *const w = &s->window;
    const uint64_t start = w->oldest * TANNER_LANES;
    const size_t guard = tanner_guard_instants(tanner_code_columns(w->code));
    const uint64_t guard_start =
        tanner_tail_find_guard(w->code, start, received, tanner_window_any_one, w);
    if (guard_start == start)
        return true;

    /* The last report must be left an instant of message, unless there is none at all. */
    const uint64_t body = s->body_start * TANNER_LANES, first_wanted = body > start ? body : start;
    const uint64_t end = guard_start + guard;
    if (2 * (received - guard_start) < guard || end < first_wanted + (first_wanted > 0) + s->tail ||
        !tanner_stream_all_converged(s, (end - s->tail - start) / TANNER_LANES,
                                     tanner_stream_held(s)))
        return false;
    *ending = (tanner_ending){true, (int64_t)(received - end)};
    return true;
}

static void restart(tanner_stream *s)
{
    begin_job(&s->engine, 0, 0);
    s->front = s->tried = 0;
    s->received_end = s->checked_end = UINT64_MAX;
    if (s->schedule->restart)
        s->schedule->restart(s);
}

static tanner_ending finish(tanner_engine *engine, tanner_outlet out)
{
    tanner_stream *const s = (tanner_stream *)engine;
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

    /* The last segment of message answers for the tail too. */
    const uint64_t start = w->oldest * TANNER_LANES;
    if (is_last)
        report(s, tanner_stream_held(s), received - start, message - start, ends_well, out);
    drop_oldest(s, tanner_stream_held(s));
    restart(s);
    return ending;
}

/* Makes the check-node processor and the rescue stages for these settings. A failure changes
 * nothing. */
static bool retune(tanner_engine *engine, const tanner_settings *settings, tanner_error *err)
{
    tanner_stream *const s = (tanner_stream *)engine;
    tanner_window *const w = &s->window;
    tanner_check_processor *const processor =
        tanner_check_processor_create(settings, w->kernels, w->room, err);
    void *states[TANNER_RESCUE_TIMES] = {NULL};
    bool ok = processor;
    for (int time = 0; ok && time < TANNER_RESCUE_TIMES; time++) {
        const tanner_rescue_stage *const stage = s->schedule->rescue[time];
        if (stage && tanner_options_choice(settings->options, stage->option)) {
            states[time] = stage->create(s, err);
            ok = states[time];
        }
    }
    ok = ok && s->schedule->tune(s, settings, err);
    for (int time = 0; time < TANNER_RESCUE_TIMES; time++) {
        tanner_free(ok ? s->rescue[time] : states[time]);
        s->rescue[time] = ok ? states[time] : s->rescue[time];
    }
    if (!ok) {
        tanner_check_processor_destroy(processor);
        return false;
    }
    tanner_window_take_processor(w, processor);
    s->settings = *settings;
    return true;
}

static void destroy(tanner_engine *engine)
{
    tanner_stream *const s = (tanner_stream *)engine;
    if (s->schedule->release)
        s->schedule->release(s);
    for (int time = 0; time < TANNER_RESCUE_TIMES; time++)
        tanner_free(s->rescue[time]);
    tanner_window_release(&s->window);
    tanner_free(s);
}

bool tanner_stream_check_size(const tanner_stream *s, const tanner_code *code, uint64_t instants,
                              uint64_t values_per_instant, tanner_option_id option,
                              tanner_error *err)
{
    const uint64_t most = MOST_VALUES / values_per_instant;
    return instants <= most ||
           tanner_fail(err, "%s=%s would hold more than %d values; use at most %zu for this code",
                       tanner_option_at(option)->name,
                       tanner_options_text(s->settings.options, option), MOST_VALUES,
                       (size_t)(most / (tanner_code_memory(code) + 1)));
}

static bool cut_as_asked(tanner_stream *s, const tanner_code *code, size_t behind,
                         tanner_error *err)
{
    const uint64_t block = tanner_code_memory(code) + 1;
    const bool by_blocks = s->schedule->by_blocks;
    const uint64_t per_instant =
        (tanner_divide_up(tanner_code_ones(code), tanner_code_period(code)) +
         4 * tanner_code_columns(code)) *
        (by_blocks ? 4 : 1);
    if (!tanner_stream_check_size(s, code, s->settings.window * block, per_instant,
                                  TANNER_OPT_WINDOW, err))
        return false;

    const size_t asked = tanner_divide_up(s->settings.window * block, TANNER_LANES);
    s->step = by_blocks ? tanner_divide_up(block, TANNER_LANES)
                        : tanner_max(tanner_divide_up(asked, TANNER_MOST_SEGMENTS),
                                     tanner_divide_up(behind, TANNER_MOST_SEGMENTS - 1));
    s->segments = tanner_divide_up(asked, s->step);
    return true;
}

/* After the oldest segment the window must hold the checks on that segment's bits, and a whole
 * tail. */
static bool cut_window(tanner_stream *s, const tanner_code *code, tanner_error *err)
{
    const size_t behind = tanner_max(tanner_code_memory(code), s->tail) / TANNER_LANES + 1;
    if (!(s->schedule->cut ? s->schedule->cut(s, code, err) : cut_as_asked(s, code, behind, err)))
        return false;
    const size_t least = 1 + tanner_divide_up(behind, s->step), segment = s->step * TANNER_LANES;
    s->segments = tanner_max(s->segments, least + s->schedule->by_blocks);

    /* Each job begins at phase 0. */
    size_t unit = segment;
    while (unit % tanner_code_period(code))
        unit += segment;
    s->engine.job_units = tanner_round_up(JOB_WINDOWS * s->segments * segment, unit);
    s->engine.overlap = tanner_round_up(tanner_max(s->segments / 4, least) * segment, unit);
    return true;
}

static bool allocate(tanner_stream *s, const tanner_code *code, const tanner_kernels *kernels,
                     tanner_error *err)
{
    const size_t span = tanner_divide_up(tanner_code_memory(code), TANNER_LANES);
    const size_t longest = s->step * TANNER_LANES;
    size_t capacity = s->segments * s->step + span;
    while (s->schedule->by_blocks && (capacity & (capacity - 1)))
        capacity += capacity & -capacity;
    s->engine.longest_report = longest * tanner_code_k(code);
    s->engine.latency = s->segments * s->engine.longest_report;
    if (!tanner_window_init(&s->window, code, &s->settings, kernels, capacity, longest,
                            s->schedule->holds, err))
        return false;
    s->states = tanner_stream_alloc(s, capacity + span, sizeof *s->states, err);
    s->work = tanner_stream_alloc(s, capacity, sizeof *s->work, err);
    s->bits = tanner_stream_alloc(s, s->engine.longest_report, 1, err);
    if (s->settings.output != TANNER_OUTPUT_BITS)
        s->soft = tanner_stream_alloc(s, longest * tanner_code_columns(code), sizeof(float), err);
    return !s->window.memory.failed && (!s->schedule->init || s->schedule->init(s, err));
}

tanner_engine *tanner_stream_create(const tanner_stream_schedule *schedule, const tanner_code *code,
                                    const tanner_settings *settings, const tanner_kernels *kernels,
                                    tanner_error *err)
{
    tanner_stream *const s = tanner_alloc(1, schedule->size, err);
    if (!s)
        return NULL;
    s->engine = (tanner_engine){.push = push,
                                .finish = finish,
                                .retune = retune,
                                .destroy = destroy,
                                .begin_job = begin_job};
    s->schedule = schedule;
    s->settings = *settings;
    s->tail = settings->terminated ? tanner_code_tail(code) : 0;
    if (!cut_window(s, code, err) || !allocate(s, code, kernels, err) ||
        !retune(&s->engine, settings, err)) {
        destroy(&s->engine);
        return NULL;
    }
    restart(s);
    return &s->engine;
}
