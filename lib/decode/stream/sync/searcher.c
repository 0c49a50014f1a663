/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "decode/stream/sync/searcher.h"

#include "base/error.h"
#include "base/snr.h"
#include "decode/io/sign_tally.h"
#include "decode/io/threads.h"

#include <inttypes.h>

#define MOST_ALIGNMENTS (1 << 20)
/* A search looks as far as the engine lags, within these numbers of blocks of memory + 1 instants,
 * but at no fewer than LEAST_SEARCH_POSITIONS. */
#define LEAST_SEARCH_BLOCKS 16
#define MOST_SEARCH_BLOCKS 32
#define LEAST_SEARCH_POSITIONS 16384
/* The time to read and measure an LLR, in edge updates. */
#define VALUE_WORK 30
/* Whether the input is noise is judged from so many LLRs. */
#define NOISE_VALUES 12288

/* Passes over the piece up to the value `end`, and returns how many LLRs that were. */
static size_t take_piece(tanner_searcher *s, int64_t end)
{
    const uint64_t wanted = end > s->history.end ? (uint64_t)(end - s->history.end) : 0;
    const size_t count = wanted < s->piece_count ? (size_t)wanted : s->piece_count;
    if (count > 0)
        s->piece += count;
    s->piece_count -= count;
    return count;
}

void tanner_searcher_record(tanner_searcher *s, uint64_t instant, int64_t end)
{
    if (instant >= s->depuncturer->alignment.unit) {
        const int64_t needed = tanner_unit_start(s->depuncturer, instant).value -
                               (int64_t)(tanner_searcher_longest_region(s) + s->syndrome.cycle);
        s->history.end += (int64_t)take_piece(s, needed);
    }
    const float *const first = s->piece;
    tanner_history_add(&s->history, first, take_piece(s, end), s->settings->scale);
}

typedef struct {
    size_t count, index;
} region;

/* Reads up to `length` LLRs, from the range's instant on if that many lie before its end. Their
 * scale is measured afresh, since min-sum may be given any gain. */
static region read_region(tanner_searcher *s, size_t length, tanner_search_range range)
{
    const int64_t end = range.end;
    const tanner_depuncturer *const d = s->depuncturer;
    int64_t first = tanner_unit_start(d, range.instant).value;
    if (first > end - (int64_t)length)
        first = end - (int64_t)length;
    if (first < d->alignment.value)
        first = d->alignment.value;
    const size_t count = tanner_min(length, end > first ? (size_t)(end - first) : 0);
    tanner_history_read(&s->history, first, count, range.sign, s->region);
    const double least = tanner_snr_least(tanner_sent_rate(d));
    s->kernels->multiply(s->region, s->region, count,
                         (float)tanner_snr_measure(s->region, count, least).scale);
    return (region){count, tanner_index_of_value(d, first) % s->syndrome.cycle};
}

bool tanner_searcher_is_constant(tanner_searcher *s, tanner_search_range range)
{
    tanner_sign_tally signs = {0};
    const region r =
        read_region(s, tanner_min(TANNER_SIGN_BLOCK, tanner_searcher_longest_region(s)), range);
    tanner_sign_tally_add(&signs, s->region, r.count);
    return tanner_sign_tally_is_constant(&signs);
}

bool tanner_searcher_is_noise(tanner_searcher *s, uint64_t instant)
{
    const size_t count = tanner_min(NOISE_VALUES, tanner_searcher_longest_region(s));
    tanner_history_read(&s->history, tanner_unit_start(s->depuncturer, instant).value, count, 1,
                        s->region);
    return tanner_snr_is_noise(s->region, count);
}

tanner_finding tanner_searcher_search(tanner_searcher *s, tanner_search_range range, bool thorough,
                                      bool finishing)
{
    tanner_finding finding = {0};
    if (s->syndrome.length > 0) {
        const region r = read_region(s, s->syndrome.length, range);
        finding = tanner_syndrome_search(&s->syndrome, s->region, r.count, r.index, thorough);
        finding.work += VALUE_WORK * r.count;
    }
    if (s->syndrome.is_enough || tanner_finding_is_move(finding) ||
        range.instant < s->next_trials || (finding.found && s->trials.signs == 1))
        return finding;
    const region r = read_region(s, s->trials.length, range);
    if (r.count < s->trials.length && !finishing)
        return finding;
    s->next_trials = range.instant + tanner_searcher_instants_in(s, s->trials.length) / 4;
    return tanner_trials_search(&s->trials, s->region, r.count, r.index, finding);
}

/* The history must hold all that is not yet reported, and the region of a search before that. */
static size_t history_capacity(const tanner_searcher *s)
{
    const tanner_depuncturer *const d = s->depuncturer;
    const size_t jobs =
        s->settings->threads > 1 ? TANNER_JOBS_PER_THREAD * s->settings->threads : 0;
    const size_t unreported =
        (d->engine->latency + d->engine->longest_report) / tanner_code_k(d->code) +
        jobs * d->engine->job_units;
    return tanner_index_at(d, unreported * tanner_code_n(d->code)) + s->syndrome.cycle +
           tanner_searcher_longest_region(s) + TANNER_SYNC_PIECE;
}

static size_t search_instants(const tanner_depuncturer *d)
{
    const size_t block = tanner_code_memory(d->code) + 1, n = tanner_code_n(d->code);
    const size_t lag = d->engine->latency / tanner_code_k(d->code),
                 cycle = tanner_depuncturer_cycle(d) / n;
    const size_t in_time = tanner_min(lag - tanner_min(lag, cycle + 1), MOST_SEARCH_BLOCKS * block);
    return tanner_max(in_time, tanner_max(LEAST_SEARCH_BLOCKS * block, LEAST_SEARCH_POSITIONS / n));
}

bool tanner_searcher_init(tanner_searcher *s, const tanner_depuncturer *d,
                          const tanner_settings *settings, const tanner_kernels *kernels,
                          tanner_pool *memory, tanner_error *err)
{
    *s = (tanner_searcher){
        .depuncturer = d, .kernels = tanner_llr_ops(kernels), .settings = settings};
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
    s->region =
        tanner_pool_alloc(memory, tanner_searcher_longest_region(s), sizeof *s->region, err);
    s->history = (tanner_history){.kernels = kernels, .capacity = history_capacity(s)};
    s->history.ring = tanner_pool_alloc(memory, s->history.capacity, 1, err);
    return !memory->failed;
}

void tanner_searcher_release(tanner_searcher *s)
{
    tanner_trials_release(&s->trials);
}

void tanner_searcher_restart(tanner_searcher *s)
{
    s->history.end = 0;
    s->trials.next = 0;
    s->next_trials = 0;
}
