/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "decode/stream/sync/sync.h"

#include "decode/stream/sync/pace.h"
#include "decode/stream/sync/searcher.h"

#include <math.h>
#include <string.h>

/* Of a long piece of input only the end is recorded. */
#define LONG_PIECE (1 << 20)
/* A move by up to so many LLRs is a slip, and leaves the number of bits as it was. */
#define LONGEST_SLIP 64
/* In noise, searches may take one part in so many of the work that decoding could have had, and
 * begin after so many segments. */
#define NOISE_PACE 12
#define NOISE_SEGMENTS 256
/* After so many failed segments in a row, the present alignment is no longer favoured. */
#define DOUBTFUL_FAILURES 32
/* The running mean of corrections spans about so many segments. */
#define MEAN_SEGMENTS 16
/* The errors of a wrong start reach so many times the code's memory into the stream. */
#define WRONG_START_MEMORIES 4

/* The state that is forgotten when a stream ends. */
typedef struct {
    bool inverted, locked, new_lock;
    bool moving, finishing;
    tanner_alignment target;
    uint64_t reported; /* In instants. */
    size_t filler;     /* Instants still to come out of the engine that are not the stream's. */
    size_t doubtful;   /* After a slip, the instants that must still decode before any is ok. */
    uint64_t slip_end; /* The instant before which the latest slip lies. */
    bool deferred;     /* The last search left its move to the next. */
    bool knows_noise;
    double corrections; /* The running mean for an instant of the segments that were ok. */
    tanner_pace pace;
    size_t failures; /* Failed segments in a row, ... */
    size_t in_noise; /* ... and those that were noise. */
} progress;

struct tanner_sync {
    tanner_depuncturer *depuncturer;
    const tanner_llr_kernels *kernels;
    const tanner_settings *settings;
    size_t tail;
    bool threaded;

    tanner_searcher searcher;
    float *buffer;
    progress now;
    tanner_outlet out;
};

static float sign_of(const tanner_sync *s)
{
    return s->now.inverted ? -1 : 1;
}

/* The value up to which a search may look when a segment has failed. A decoder on one thread has
 * received just so much, however the input was cut. */
static int64_t horizon(const tanner_sync *s, size_t failed)
{
    const tanner_depuncturer *const d = s->depuncturer;
    const size_t lag = (d->engine->latency - d->engine->longest_report) / tanner_code_k(d->code);
    return s->threaded ? INT64_MAX : tanner_unit_start(d, s->now.reported + failed + lag).value;
}

/* Records the input as far as a search may look when so many instants have failed. */
static tanner_search_range record(tanner_sync *s, size_t failed)
{
    const int64_t end = horizon(s, failed);
    tanner_searcher_record(&s->searcher, s->now.reported, end);
    const int64_t recorded = s->searcher.history.end;
    return (tanner_search_range){s->now.reported, end < recorded ? end : recorded, sign_of(s)};
}

/* The alignment of the first instant that is not yet reported, if the input is so far `ahead`. */
static tanner_alignment corrected_alignment(const tanner_sync *s, size_t ahead)
{
    const tanner_depuncturer *const d = s->depuncturer;
    const size_t n = tanner_code_n(d->code), cycle = s->searcher.syndrome.cycle;
    tanner_alignment alignment = tanner_unit_start(d, s->now.reported);
    if (tanner_min(ahead, cycle - ahead) <= LONGEST_SLIP) {
        alignment.value -= (int64_t)ahead - (2 * ahead <= cycle ? 0 : (int64_t)cycle);
        return alignment;
    }
    const uint64_t index = tanner_index_at(d, alignment.position) + ahead;
    alignment.position = (tanner_position_at(d, index) + n / 2) / n * n;
    alignment.value += (int64_t)(tanner_index_at(d, alignment.position) - index);
    return alignment;
}

static void note_lock(progress *now)
{
    now->new_lock |= !now->locked;
    now->locked = true;
}

/* A segment that is `suspect` has not failed, and would pass as ok, so its search cannot wait. */
static void look_into_failure(tanner_sync *s, size_t failed, uint64_t work, bool suspect)
{
    progress *const now = &s->now;
    tanner_searcher *const searcher = &s->searcher;
    const tanner_depuncturer *const d = s->depuncturer;
    if (!(suspect || tanner_pace_allows(&now->pace, now->reported)) ||
        now->reported < d->alignment.unit)
        return;
    if (now->in_noise > 0 && (now->in_noise < NOISE_SEGMENTS || now->pace.debt > 0))
        return;
    if (suspect)
        s->searcher.next_trials = 0;
    const tanner_search_range range = record(s, failed);
    /* A stream that is joined must have room for its tail. */
    if (now->finishing && tanner_unit_start(d, now->reported + s->tail + LONGEST_SLIP).value >
                              s->searcher.history.end)
        return;

    if (tanner_searcher_is_constant(searcher, range))
        return;
    const bool thorough = now->deferred || now->failures >= DOUBTFUL_FAILURES;
    const tanner_finding finding =
        tanner_searcher_search(searcher, range, thorough, now->finishing);
    const uint64_t seen = tanner_searcher_instants_in(
        searcher, searcher->syndrome.length ? searcher->syndrome.length : searcher->trials.length);
    if (suspect && !tanner_finding_is_move(finding))
        return;
    tanner_pace_charge(&now->pace, finding.work, now->reported, seen);
    /* The true shift may have had none of its checks in the region, or only those before a slip.
     * The next region lies wholly after this one, and its best shift is believed. */
    now->deferred =
        finding.is_partial && tanner_finding_is_move(finding) && !now->deferred && !now->finishing;
    if (now->deferred) {
        now->pace.next_search = now->reported + seen;
        return;
    }
    if (finding.found && !tanner_finding_is_move(finding))
        tanner_pace_penalize(&now->pace, finding.work, tanner_max(seen, 4 * failed),
                             work / tanner_max(failed, 1));
    if (tanner_finding_is_move(finding)) {
        now->target = corrected_alignment(s, finding.ahead);
        now->doubtful = now->reported > 0 ? tanner_code_memory(d->code) : 0;
        now->slip_end = now->reported + tanner_searcher_instants_in(
                                            searcher, tanner_searcher_longest_region(searcher));
        now->inverted ^= finding.flipped;
        now->moving = now->new_lock = true;
    }
    if (finding.found)
        note_lock(now);
}

static bool proves_alignment(tanner_sync *s, const tanner_report *report, size_t instants)
{
    if (!memchr(report->bits, 1, report->count))
        return false;
    if (s->now.reported < s->depuncturer->alignment.unit)
        return true;
    return !tanner_searcher_is_constant(&s->searcher, record(s, instants));
}

static void note_corrections(progress *now, uint32_t corrected, size_t instants)
{
    const double rate = corrected / (double)tanner_max(instants, 1);
    now->corrections += (rate - now->corrections) / (now->knows_noise ? MEAN_SEGMENTS : 1);
    now->knows_noise = true;
}

/* Whether a segment overrules far more LLRs than the noise explains. */
static bool overrules_too_many(const progress *now, uint32_t corrected, size_t instants)
{
    const double expected = now->corrections * (double)instants;
    return now->knows_noise && corrected > 1.5 * expected + 4 * sqrt(expected);
}

/* LLRs from before a slip are wrong but sure of themselves. The checks that reach back to them may
 * hold on wrong bits, so those prove nothing. */
static bool is_trusted(tanner_sync *s, const tanner_report *report, size_t instants)
{
    const size_t doubtful = s->now.doubtful;
    const bool is_before_slip = s->now.reported < s->now.slip_end &&
                                overrules_too_many(&s->now, report->corrected, instants);
    if (doubtful > 0)
        s->now.doubtful = report->ok && !is_before_slip ? doubtful - tanner_min(doubtful, instants)
                                                        : tanner_code_memory(s->depuncturer->code);
    /* A stream that is joined late may be aligned by luck, and then its past is taken for zeros. */
    const bool is_beside_wrong_start =
        !s->now.knows_noise && s->now.reported > 0 && report->corrected > 0 &&
        s->now.reported < WRONG_START_MEMORIES * tanner_code_memory(s->depuncturer->code);
    return report->ok && doubtful == 0 && !is_beside_wrong_start;
}

/* Returns whether any of the report is left. */
static bool remove_filler(tanner_sync *s, tanner_report *report)
{
    const size_t k = tanner_code_k(s->depuncturer->code),
                 columns = tanner_code_columns(s->depuncturer->code);
    const size_t instants = tanner_min(s->now.filler, report->count / k);
    s->now.filler -= instants;
    report->bits += instants * k;
    report->count -= instants * k;
    if (report->soft) {
        report->soft += instants * columns;
        report->soft_count -= instants * columns;
    }
    return report->count > 0 || instants == 0;
}

/* The work by which searches are paced. Misaligned input looks like noise to the decoder, which
 * soon gives up on both, but that must not hold up the search for a signal. */
static uint64_t earnings(tanner_sync *s, const tanner_report *report, size_t instants)
{
    const tanner_depuncturer *const d = s->depuncturer;
    const uint64_t all = (uint64_t)instants * s->settings->iterations * tanner_code_ones(d->code) /
                         tanner_code_period(d->code);
    const size_t in_noise = s->now.in_noise;
    s->now.in_noise = 0;
    if (report->ok || !s->settings->shortcuts || s->now.reported < d->alignment.unit)
        return report->edge_updates;
    record(s, instants);
    if (!tanner_searcher_is_noise(&s->searcher, s->now.reported))
        return all > report->edge_updates ? all : report->edge_updates;
    s->now.in_noise = in_noise + 1;
    return all / NOISE_PACE;
}

static void watch(void *sync, const tanner_report *from_engine)
{
    tanner_sync *const s = sync;
    tanner_report report = *from_engine;
    if (s->now.moving || !remove_filler(s, &report))
        return;
    const size_t instants = report.count / tanner_code_k(s->depuncturer->code);
    const uint64_t work = earnings(s, &report, instants);
    tanner_pace_earn(&s->now.pace, work);
    /* Misaligned input decodes by chance among failures, or just before the first of them. Looking
     * into every rise in corrections would slow down a stream with few errors. */
    const bool suspect = report.ok && s->now.doubtful == 0 &&
                         (s->now.failures > 0 || s->now.corrections == 0) &&
                         overrules_too_many(&s->now, report.corrected, instants);
    s->now.failures = report.ok ? 0 : s->now.failures + 1;
    if (report.ok) {
        if (!s->now.locked && proves_alignment(s, &report, instants))
            note_lock(&s->now);
        s->searcher.trials.next = 0;
    }
    if (!report.ok || suspect)
        look_into_failure(s, instants, work, suspect);
    if (s->now.moving)
        return;
    report.ok = is_trusted(s, &report, instants) && !(suspect && s->now.deferred);
    if (report.ok)
        note_corrections(&s->now, report.corrected, instants);
    report.locked = s->now.locked;
    report.new_lock = s->now.new_lock;
    s->now.new_lock = false;
    s->now.reported += instants;
    s->out.sink(s->out.user, &report);
}

static tanner_outlet watched(tanner_sync *s)
{
    return (tanner_outlet){watch, s};
}

/* Throws away what the engine holds, and decodes those LLRs again at the new alignment. */
static void move_if_due(tanner_sync *s)
{
    tanner_depuncturer *const d = s->depuncturer;
    while (s->now.moving) {
        tanner_engine_finish(d->engine, watched(s));
        d->alignment = s->now.target;
        s->now.filler = tanner_depuncturer_phase(d);
        s->now.moving = false;
        tanner_depuncturer_join(d, s->now.target, watched(s));
        while (d->received < s->searcher.history.end && !s->now.moving) {
            const size_t count =
                tanner_min(TANNER_SYNC_PIECE, (size_t)(s->searcher.history.end - d->received));
            tanner_history_read(&s->searcher.history, d->received, count,
                                sign_of(s) / s->settings->scale, s->buffer);
            tanner_depuncturer_push(d, s->buffer, count, watched(s));
        }
    }
}

void tanner_sync_push(tanner_sync *s, const float *llrs, size_t count, tanner_outlet out)
{
    tanner_searcher *const searcher = &s->searcher;
    s->out = out;
    for (searcher->piece = llrs; searcher->piece != llrs + count;) {
        searcher->piece_count = tanner_min(
            s->threaded || s->now.inverted || !s->now.locked ? TANNER_SYNC_PIECE : LONG_PIECE,
            (size_t)(llrs + count - searcher->piece));
        if (s->now.inverted)
            s->kernels->multiply(s->buffer, searcher->piece, searcher->piece_count, -1);
        tanner_depuncturer_push(s->depuncturer, s->now.inverted ? s->buffer : searcher->piece,
                                searcher->piece_count, watched(s));
        /* After a move, the LLRs beyond the search come again, as if they had come later. */
        if (!s->now.moving)
            tanner_searcher_record(searcher, s->now.reported, INT64_MAX);
        searcher->piece_count = 0;
        move_if_due(s);
    }
}

void tanner_sync_flush(tanner_sync *s, tanner_outlet out)
{
    tanner_engine *const engine = s->depuncturer->engine;
    s->out = out;
    while (engine->waiting > 0) {
        engine->flush(engine, watched(s));
        if (!s->now.moving)
            break;
        move_if_due(s);
    }
}

tanner_outcome tanner_sync_realign(tanner_sync *s, tanner_outlet out, tanner_error *err)
{
    /* The caller knows better than a search would. */
    const uint64_t next_search = s->now.pace.next_search;
    s->out = out;
    s->now.pace.next_search = UINT64_MAX;
    const tanner_outcome outcome = tanner_depuncturer_realign(s->depuncturer, watched(s), err);
    s->now.pace.next_search = next_search;
    return outcome;
}

tanner_outcome tanner_sync_finish(tanner_sync *s, tanner_outlet out, tanner_error *err)
{
    s->out = out;
    s->now.finishing = true;
    tanner_outcome outcome = TANNER_DONE;
    tanner_error found;
    do {
        move_if_due(s);
        outcome =
            tanner_depuncturer_finish(s->depuncturer, s->settings->terminated, watched(s), &found);
    } while (s->now.moving);
    if (outcome != TANNER_DONE && err)
        *err = found;
    s->now = (progress){0};
    tanner_searcher_restart(&s->searcher);
    return outcome;
}

tanner_sync *tanner_sync_create(tanner_depuncturer *depuncturer, const tanner_settings *settings,
                                const tanner_kernels *kernels, tanner_pool *memory,
                                tanner_error *err)
{
    tanner_sync *const s = tanner_pool_alloc(memory, 1, sizeof *s, err);
    if (!s)
        return NULL;
    *s = (tanner_sync){.depuncturer = depuncturer,
                       .kernels = tanner_llr_ops(kernels),
                       .settings = settings,
                       .tail = settings->terminated ? tanner_code_tail(depuncturer->code) : 0,
                       .threaded = settings->threads > 1};
    s->buffer = tanner_pool_alloc(memory, TANNER_SYNC_PIECE, sizeof *s->buffer, err);
    if (tanner_searcher_init(&s->searcher, depuncturer, settings, kernels, memory, err))
        return s;
    tanner_sync_release(s);
    return NULL;
}

void tanner_sync_release(tanner_sync *s)
{
    if (s)
        tanner_searcher_release(&s->searcher);
}
