/* SPDX-License-Identifier: GPL-3.0-or-later */
/* See stream.h.
 *
 * Nothing is fed back from past decisions but bounded messages, so damage stays where it happened:
 * the decoder recovers from an outage, and joins a stream late, without being told. */
#include "decode/stream/stream.h"

#include "base/error.h"
#include "decode/stream/rescue/rescue.h"

#include <string.h>

/* Messages and posteriors in a window. */
#define MOST_VALUES 400000000
/* Windows in a thread's segment. The overlap is a quarter of a window on each side. */
#define SEGMENT_WINDOWS 6

bool tanner_stream_all_settled(tanner_stream *s, size_t start, size_t end)
{
    while (start < end && tanner_stream_is_settled(s, start))
        start++;
    return start >= end;
}

/* Whether the stretch that begins at `first`, counted from the start of the stream, has come in
 * with all the checks on its bits, and is settled or gone. */
static bool is_stretch_settled(tanner_stream *s, uint64_t first)
{
    if (first < s->window.oldest)
        return true;
    const size_t start = first - s->window.oldest, end = start + s->step + s->window.span;
    return end <= tanner_stream_held(s) && tanner_stream_all_settled(s, start, end);
}

void tanner_stream_leave_out_overlap(tanner_stream *s, size_t *start, size_t *end)
{
    const uint64_t oldest = s->window.oldest;
    if (s->body_start > oldest && is_stretch_settled(s, s->body_start))
        *start = tanner_max(*start, s->body_start - oldest);
    if (s->body_end < oldest + *end && is_stretch_settled(s, s->body_end - s->step))
        *end = s->body_end > oldest ? s->body_end - oldest : 0;
}

/* Moves the front on by one stretch, and does that step's work. */
static void advance(tanner_stream *s)
{
    s->front += s->step;
    s->schedule->advance(s, tanner_back(s->front - s->window.oldest, s->stretches * s->step));
}

/* Reports the oldest `chunks`, of whose instants the first `received` came from the channel and
 * the first `message` hold message bits. */
static void report(tanner_stream *s, size_t chunks, size_t received, size_t message, bool ends_well,
                   tanner_outlet out)
{
    tanner_window *const w = &s->window;
    if (s->flipper)
        tanner_flip_patterns(s);
    uint64_t work = s->work[0];
    for (size_t chunk = 1; chunk < chunks; chunk++)
        work += s->work[chunk];

    tanner_window_decide(w, w->oldest, message, s->bits);
    if (s->soft)
        tanner_window_export(w, w->oldest, message, s->settings.output == TANNER_OUTPUT_EXTRINSIC,
                             s->soft);
    const tanner_report result = {
        .bits = s->bits,
        .count = message * tanner_code_k(w->code),
        .ok = ends_well &&
              tanner_stream_all_settled(s, 0, tanner_min(chunks + w->span, tanner_stream_held(s))),
        .iterations = (uint32_t)tanner_divide_up(work * tanner_code_period(w->code),
                                                 chunks * TANNER_LANES * tanner_code_ones(w->code)),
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
    const size_t stretch = s->step * TANNER_LANES;
    if (s->window.oldest >= s->body_start && s->window.oldest < s->body_end)
        report(s, s->step, stretch, stretch, true, out);
    drop_oldest(s, s->step);
}

static void begin_segment(tanner_engine *engine, size_t lead, size_t body)
{
    tanner_stream *const s = (tanner_stream *)engine;
    s->body_start = lead / TANNER_LANES;
    s->body_end = body ? (lead + body) / TANNER_LANES : UINT64_MAX;
    tanner_window_restart(&s->window, lead == 0);
}

static void push(tanner_engine *engine, const void *soft, size_t units, tanner_outlet out)
{
    tanner_stream *const s = (tanner_stream *)engine;
    while (units > 0) {
        const size_t missing = (s->front + s->step) * TANNER_LANES - s->window.end;
        const size_t count = tanner_min(units, missing);
        soft = tanner_window_add(&s->window, soft, count);
        units -= count;
        tanner_check_processor_read_ahead(s->window.processor, soft,
                                          tanner_min(units, s->step * TANNER_LANES) *
                                              tanner_code_n(s->window.code));
        if (count == missing) {
            advance(s);
            if (s->front - s->window.oldest < s->stretches * s->step)
                continue;
            if (s->perturber)
                tanner_perturb(s, s->step + TANNER_PERTURB_MARGIN * s->window.span);
            pass_on_oldest(s, out);
        }
    }
}

/* The tail brings the encoder back to rest, so zeros are known to follow a terminated stream.
 * Nothing is known of what follows an open one. Then gives every stretch the rest of its work. */
static void drain(tanner_stream *s, bool terminated)
{
    tanner_window *const w = &s->window;
    const size_t zeros = terminated ? tanner_code_memory(w->code) : 0;
    s->received_end = w->end;
    s->checked_end = w->end + zeros;
    const size_t filling = (TANNER_LANES - s->checked_end % TANNER_LANES) % TANNER_LANES;
    tanner_window_add_unsent(w, zeros + filling, terminated);
    while (s->front - w->oldest + s->step < tanner_stream_held(s) + s->stretches * s->step)
        advance(s);
    if (s->perturber)
        tanner_perturb(s, tanner_stream_held(s));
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
        !tanner_stream_all_settled(s, (end - s->tail - start) / TANNER_LANES,
                                   tanner_stream_held(s)))
        return false;
    *ending = (tanner_ending){true, (int64_t)(received - end)};
    return true;
}

static void restart(tanner_stream *s)
{
    begin_segment(&s->engine, 0, 0);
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

    /* The last stretch of message answers for the tail too. */
    const uint64_t start = w->oldest * TANNER_LANES;
    if (is_last)
        report(s, tanner_stream_held(s), received - start, message - start, ends_well, out);
    drop_oldest(s, tanner_stream_held(s));
    restart(s);
    return ending;
}

/* Hands settings to the rescue stages and the schedule. A failure changes nothing. */
static bool tune(tanner_stream *s, const tanner_settings *settings, tanner_error *err)
{
    const bool perturb = tanner_options_choice(settings->options, TANNER_OPT_PERTURB);
    const bool flip = tanner_options_choice(settings->options, TANNER_OPT_FLIP_PATTERNS);
    tanner_perturber *const perturber = perturb ? tanner_perturber_create(s, err) : NULL;
    tanner_flipper *const flipper = flip ? tanner_flipper_create(s, err) : NULL;
    const bool fine =
        (perturber || !perturb) && (flipper || !flip) && s->schedule->tune(s, settings, err);
    tanner_perturber_destroy(fine ? s->perturber : perturber);
    tanner_flipper_destroy(fine ? s->flipper : flipper);
    if (fine) {
        s->perturber = perturber;
        s->flipper = flipper;
    }
    return fine;
}

static bool retune(tanner_engine *engine, const tanner_settings *settings, tanner_error *err)
{
    tanner_stream *const s = (tanner_stream *)engine;
    tanner_window *const w = &s->window;
    if (settings->engine_type != s->settings.engine_type)
        return tanner_fail(err,
                           "a running stream decoder cannot change to schedule=%s; make a new one",
                           tanner_options_text(settings->options, TANNER_OPT_SCHEDULE));
    tanner_check_processor *const processor =
        tanner_check_processor_create(settings, w->kernels, w->room, err);
    if (!processor || !tune(s, settings, err)) {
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
    tanner_perturber_destroy(s->perturber);
    tanner_flipper_destroy(s->flipper);
    tanner_window_release(&s->window);
    tanner_free(s->soft);
    tanner_free(s->states);
    tanner_free(s->work);
    tanner_free(s->bits);
    tanner_free(s);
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
    if (s->settings.window * block * per_instant > MOST_VALUES)
        return tanner_fail(err,
                           "window=%u would hold more than %d values; use at most %u for "
                           "this code",
                           s->settings.window, MOST_VALUES,
                           (unsigned)(MOST_VALUES / (block * per_instant)));

    const size_t asked = tanner_divide_up(s->settings.window * block, TANNER_LANES);
    s->step = by_blocks ? tanner_divide_up(block, TANNER_LANES)
                        : tanner_max(tanner_divide_up(asked, TANNER_STRETCHES),
                                     tanner_divide_up(behind, TANNER_STRETCHES - 1));
    s->stretches = tanner_divide_up(asked, s->step);
    return true;
}

/* Behind the oldest stretch the window must hold the checks on its bits, and a whole tail. */
static bool cut_window(tanner_stream *s, const tanner_code *code, tanner_error *err)
{
    const size_t behind = tanner_max(tanner_code_memory(code), s->tail) / TANNER_LANES + 1;
    if (!(s->schedule->cut ? s->schedule->cut(s, code, err) : cut_as_asked(s, code, behind, err)))
        return false;
    const size_t least = 1 + tanner_divide_up(behind, s->step), stretch = s->step * TANNER_LANES;
    s->stretches = tanner_max(s->stretches, least + s->schedule->by_blocks);

    /* Each segment begins at phase 0. */
    size_t unit = stretch;
    while (unit % tanner_code_period(code))
        unit += stretch;
    s->engine.job_units = tanner_round_up(SEGMENT_WINDOWS * s->stretches * stretch, unit);
    s->engine.overlap = tanner_round_up(tanner_max(s->stretches / 4, least) * stretch, unit);
    return true;
}

static bool allocate(tanner_stream *s, const tanner_code *code, const tanner_kernels *kernels,
                     tanner_error *err)
{
    const size_t span = tanner_divide_up(tanner_code_memory(code), TANNER_LANES);
    const size_t longest = s->step * TANNER_LANES;
    size_t capacity = s->stretches * s->step + span;
    while (s->schedule->by_blocks && (capacity & (capacity - 1)))
        capacity += capacity & -capacity;
    s->engine.longest_report = longest * tanner_code_k(code);
    s->engine.latency = s->stretches * s->engine.longest_report;
    s->states = tanner_alloc(capacity + span, sizeof *s->states, err);
    s->work = tanner_alloc(capacity, sizeof *s->work, err);
    s->bits = tanner_alloc(s->engine.longest_report, 1, err);
    const bool soft = s->settings.output != TANNER_OUTPUT_BITS;
    if (soft)
        s->soft = tanner_alloc(longest * tanner_code_columns(code), sizeof *s->soft, err);
    return s->states && s->work && s->bits && (!soft || s->soft) &&
           tanner_window_init(&s->window, code, &s->settings, kernels, capacity, longest,
                              s->schedule->holds, err);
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
                                .begin_segment = begin_segment};
    s->schedule = schedule;
    s->settings = *settings;
    s->tail = settings->terminated ? tanner_code_tail(code) : 0;
    if (!cut_window(s, code, err) || !allocate(s, code, kernels, err) || !tune(s, settings, err)) {
        destroy(&s->engine);
        return NULL;
    }
    restart(s);
    return &s->engine;
}
