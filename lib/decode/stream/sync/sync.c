/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "decode/stream/sync/sync.h"

#include "base/error.h"
#include "base/snr.h"
#include "decode/io/sign_tally.h"
#include "decode/io/threads.h"
#include "decode/stream/sync/history.h"
#include "decode/stream/sync/pace.h"
#include "decode/stream/sync/search.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

/* The LLRs that are decoded before they are recorded. Of a long piece only the end is recorded. */
#define PIECE 32768
#define LONG_PIECE (1 << 20)
#define MOST_ALIGNMENTS (1 << 20)
/* A search looks as far as the engine lags, within these numbers of blocks of memory + 1 instants,
 * but at no fewer than LEAST_SEARCH_POSITIONS. */
#define LEAST_SEARCH_BLOCKS 16
#define MOST_SEARCH_BLOCKS 32
#define LEAST_SEARCH_POSITIONS 16384
/* A move by up to so many LLRs is a slip, and leaves the number of bits as it was. */
#define LONGEST_SLIP 64
/* The time to read and measure an LLR, in edge updates. */
#define VALUE_WORK 30
/* In noise, searches may take one part in so many of the work that decoding could have had, and
 * begin after so many segments. Whether it is noise is judged from NOISE_VALUES. */
#define NOISE_PACE 12
#define NOISE_SEGMENTS 256
#define NOISE_VALUES 12288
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
    uint64_t next_trials;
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

    tanner_history history;
    const float *piece; /* Input that the engine has, but the history not yet. */
    size_t piece_count;
    float *buffer, *region;

    tanner_syndrome syndrome;
    tanner_trials trials;
    progress now;
    tanner_outlet out;
};

static float sign_of(const tanner_sync *s)
{
    return s->now.inverted ? -1 : 1;
}

static size_t longest_region(const tanner_sync *s)
{
    return tanner_max(s->syndrome.length, s->trials.length);
}

/* Passes over the piece up to the value `end`, and returns how many LLRs that were. */
static size_t take_piece(tanner_sync *s, int64_t end)
{
    const uint64_t wanted = end > s->history.end ? (uint64_t)(end - s->history.end) : 0;
    const size_t count = wanted < s->piece_count ? (size_t)wanted : s->piece_count;
    if (count > 0)
        s->piece += count;
    s->piece_count -= count;
    return count;
}

/* Records the piece up to the value `end`, except the LLRs that no search will look back to. */
static void record(tanner_sync *s, int64_t end)
{
    if (s->now.reported >= s->depuncturer->alignment.unit) {
        const int64_t needed = tanner_unit_start(s->depuncturer, s->now.reported).value -
                               (int64_t)(longest_region(s) + s->syndrome.cycle);
        s->history.end += (int64_t)take_piece(s, needed);
    }
    const float *const first = s->piece;
    tanner_history_add(&s->history, first, take_piece(s, end), s->settings->scale);
}

/* The value up to which a search may look when a segment has failed. A decoder on one thread has
 * received just so much, however the input was cut. */
static int64_t horizon(const tanner_sync *s, size_t failed)
{
    const tanner_depuncturer *const d = s->depuncturer;
    const size_t lag = (d->engine->latency - d->engine->longest_report) / tanner_code_k(d->code);
    return s->threaded ? INT64_MAX : tanner_unit_start(d, s->now.reported + failed + lag).value;
}

typedef struct {
    size_t count, index;
} region;

/* Reads up to `length` LLRs, from the failed segment on if that many lie before `end`. Their scale
 * is measured afresh, since min-sum may be given any gain. */
static region read_region(tanner_sync *s, size_t length, int64_t end)
{
    const tanner_depuncturer *const d = s->depuncturer;
    int64_t first = tanner_unit_start(d, s->now.reported).value;
    if (first > end - (int64_t)length)
        first = end - (int64_t)length;
    if (first < d->alignment.value)
        first = d->alignment.value;
    const size_t count = tanner_min(length, end > first ? (size_t)(end - first) : 0);
    tanner_history_read(&s->history, first, count, sign_of(s), s->region);
    const double least = tanner_snr_least(tanner_sent_rate(d));
    s->kernels->multiply(s->region, s->region, count,
                         (float)tanner_snr_measure(s->region, count, least).scale);
    return (region){count, tanner_index_of_value(d, first) % s->syndrome.cycle};
}

static uint64_t instants_in(const tanner_sync *s, size_t values)
{
    return tanner_position_at(s->depuncturer, values) / tanner_code_n(s->depuncturer->code);
}

static bool is_a_move(tanner_finding finding)
{
    return finding.found && (finding.ahead || finding.flipped);
}

/* Whether the input around the next segment is a bare carrier or the like. That suits
 * many alignments, and proves none. */
static bool is_constant(tanner_sync *s, int64_t end)
{
    tanner_sign_tally signs = {0};
    const region r = read_region(s, tanner_min(TANNER_SIGN_BLOCK, longest_region(s)), end);
    tanner_sign_tally_add(&signs, s->region, r.count);
    return tanner_sign_tally_is_constant(&signs);
}

static tanner_finding search(tanner_sync *s, int64_t end)
{
    tanner_finding finding = {0};
    if (s->syndrome.length > 0) {
        const region r = read_region(s, s->syndrome.length, end);
        const bool thorough = s->now.deferred || s->now.failures >= DOUBTFUL_FAILURES;
        finding = tanner_syndrome_search(&s->syndrome, s->region, r.count, r.index, thorough);
        finding.work += VALUE_WORK * r.count;
    }
    if (s->syndrome.is_enough || is_a_move(finding) || s->now.reported < s->now.next_trials ||
        (finding.found && s->trials.signs == 1))
        return finding;
    const region r = read_region(s, s->trials.length, end);
    if (r.count < s->trials.length && !s->now.finishing)
        return finding;
    s->now.next_trials = s->now.reported + instants_in(s, s->trials.length) / 4;
    return tanner_trials_search(&s->trials, s->region, r.count, r.index, finding);
}

/* The alignment of the first instant that is not yet reported, if the input is so far `ahead`. */
static tanner_alignment corrected_alignment(const tanner_sync *s, size_t ahead)
{
    const tanner_depuncturer *const d = s->depuncturer;
    const size_t n = tanner_code_n(d->code), cycle = s->syndrome.cycle;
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
    const tanner_depuncturer *const d = s->depuncturer;
    if (!(suspect || tanner_pace_allows(&now->pace, now->reported)) ||
        now->reported < d->alignment.unit)
        return;
    if (now->in_noise > 0 && (now->in_noise < NOISE_SEGMENTS || now->pace.debt > 0))
        return;
    if (suspect)
        now->next_trials = 0;
    const int64_t end = horizon(s, failed);
    record(s, end);
    /* A stream that is joined must have room for its tail. */
    if (now->finishing &&
        tanner_unit_start(d, now->reported + s->tail + LONGEST_SLIP).value > s->history.end)
        return;

    const int64_t last = end < s->history.end ? end : s->history.end;
    if (is_constant(s, last))
        return;
    const tanner_finding finding = search(s, last);
    const size_t seen = s->syndrome.length ? s->syndrome.length : s->trials.length;
    if (suspect && !is_a_move(finding))
        return;
    tanner_pace_charge(&now->pace, finding.work, now->reported, instants_in(s, seen));
    /* The true shift may have had none of its checks in the region, or only those before a slip.
     * The next region lies wholly after this one, and its best shift is believed. */
    now->deferred = finding.is_partial && is_a_move(finding) && !now->deferred && !now->finishing;
    if (now->deferred) {
        now->pace.next_search = now->reported + instants_in(s, seen);
        return;
    }
    if (finding.found && !is_a_move(finding))
        tanner_pace_penalize(&now->pace, finding.work, tanner_max(instants_in(s, seen), 4 * failed),
                             work / tanner_max(failed, 1));
    if (is_a_move(finding)) {
        now->target = corrected_alignment(s, finding.ahead);
        now->doubtful = now->reported > 0 ? tanner_code_memory(d->code) : 0;
        now->slip_end = now->reported + instants_in(s, longest_region(s));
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
    const int64_t end = horizon(s, instants);
    record(s, end);
    return !is_constant(s, end < s->history.end ? end : s->history.end);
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
    record(s, horizon(s, instants));
    const size_t count = tanner_min(NOISE_VALUES, longest_region(s));
    tanner_history_read(&s->history, tanner_unit_start(d, s->now.reported).value, count, 1,
                        s->region);
    if (!tanner_snr_is_noise(s->region, count))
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
        s->trials.next = 0;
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
        while (d->received < s->history.end && !s->now.moving) {
            const size_t count = tanner_min(PIECE, (size_t)(s->history.end - d->received));
            tanner_history_read(&s->history, d->received, count, sign_of(s) / s->settings->scale,
                                s->buffer);
            tanner_depuncturer_push(d, s->buffer, count, watched(s));
        }
    }
}

void tanner_sync_push(tanner_sync *s, const float *llrs, size_t count, tanner_outlet out)
{
    s->out = out;
    for (s->piece = llrs; s->piece != llrs + count;) {
        s->piece_count =
            tanner_min(s->threaded || s->now.inverted || !s->now.locked ? PIECE : LONG_PIECE,
                       (size_t)(llrs + count - s->piece));
        if (s->now.inverted)
            s->kernels->multiply(s->buffer, s->piece, s->piece_count, -1);
        tanner_depuncturer_push(s->depuncturer, s->now.inverted ? s->buffer : s->piece,
                                s->piece_count, watched(s));
        /* After a move, the LLRs beyond the search come again, as if they had come later. */
        if (!s->now.moving)
            record(s, INT64_MAX);
        s->piece_count = 0;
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
    s->history.end = 0;
    s->trials.next = 0;
    return outcome;
}

/* The history must hold all that is not yet reported, and the region of a search before that. */
static size_t history_capacity(const tanner_sync *s)
{
    const tanner_depuncturer *const d = s->depuncturer;
    const size_t jobs = s->threaded ? TANNER_JOBS_PER_THREAD * s->settings->threads : 0;
    const size_t unreported =
        (d->engine->latency + d->engine->longest_report) / tanner_code_k(d->code) +
        jobs * d->engine->job_units;
    return tanner_index_at(d, unreported * tanner_code_n(d->code)) + s->syndrome.cycle +
           longest_region(s) + PIECE;
}

static size_t search_instants(const tanner_depuncturer *d)
{
    const size_t block = tanner_code_memory(d->code) + 1, n = tanner_code_n(d->code);
    const size_t lag = d->engine->latency / tanner_code_k(d->code),
                 cycle = tanner_depuncturer_cycle(d) / n;
    const size_t in_time = tanner_min(lag - tanner_min(lag, cycle + 1), MOST_SEARCH_BLOCKS * block);
    return tanner_max(in_time, tanner_max(LEAST_SEARCH_BLOCKS * block, LEAST_SEARCH_POSITIONS / n));
}

static bool build(tanner_sync *s, const tanner_kernels *kernels, tanner_pool *memory,
                  tanner_error *err)
{
    const tanner_depuncturer *const d = s->depuncturer;
    const uint64_t alignments = tanner_index_at(d, tanner_depuncturer_cycle(d));
    if (alignments > MOST_ALIGNMENTS)
        return tanner_fail(err,
                           "the code and the puncture mask repeat only after %" PRIu64
                           " values, and sync searches at most %d; use sync=off, or a mask whose "
                           "length divides %zu",
                           alignments, MOST_ALIGNMENTS,
                           tanner_code_n(d->code) * tanner_code_period(d->code));
    const size_t instants = search_instants(d);
    const char *const mask = tanner_options_text(s->settings->options, TANNER_OPT_PUNCTURE);
    bool tells_sign = false;
    if (!tanner_code_notices_inversion(d->code, mask, &tells_sign, err) ||
        !tanner_syndrome_init(&s->syndrome, d, instants, tells_sign, kernels, memory, err) ||
        (!s->syndrome.is_enough && !tanner_trials_init(&s->trials, d, s->settings->options,
                                                       instants, tells_sign, kernels, err)))
        return false;
    s->buffer = tanner_pool_alloc(memory, PIECE, sizeof *s->buffer, err);
    s->region = tanner_pool_alloc(memory, longest_region(s), sizeof *s->region, err);
    s->history = (tanner_history){.kernels = kernels, .capacity = history_capacity(s)};
    s->history.ring = tanner_pool_alloc(memory, s->history.capacity, 1, err);
    return !memory->failed;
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
    if (build(s, kernels, memory, err))
        return s;
    tanner_sync_release(s);
    return NULL;
}

void tanner_sync_release(tanner_sync *s)
{
    if (s)
        tanner_trials_release(&s->trials);
}
