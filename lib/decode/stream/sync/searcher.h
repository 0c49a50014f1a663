/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Keeps a stream's recent input, and runs the searches of search.h on it. sync.c decides when to
 * search, and what to make of a finding. */
#ifndef TANNER_DECODE_STREAM_SYNC_SEARCHER_H
#define TANNER_DECODE_STREAM_SYNC_SEARCHER_H

#include "base/memory.h"
#include "decode/stream/sync/history.h"
#include "decode/stream/sync/search.h"

/* The history has room for so many LLRs that are decoded before they are recorded. */
#define TANNER_SYNC_PIECE 32768

typedef struct {
    const tanner_depuncturer *depuncturer;
    const tanner_llr_kernels *kernels;
    const tanner_settings *settings;

    tanner_history history;
    const float *piece; /* Input that the engine has, but the history not yet. */
    size_t piece_count;
    float *region;

    tanner_syndrome syndrome;
    tanner_trials trials;
    uint64_t next_trials; /* The first instant that may have trial decodings. */
} tanner_searcher;

/* A search looks at the input times `sign`, from an instant on and before the value `end`. */
typedef struct {
    uint64_t instant;
    int64_t end;
    float sign;
} tanner_search_range;

/* Release the searcher whatever the result. */
bool tanner_searcher_init(tanner_searcher *s, const tanner_depuncturer *depuncturer,
                          const tanner_settings *settings, const tanner_kernels *kernels,
                          tanner_pool *memory, tanner_error *err);
void tanner_searcher_release(tanner_searcher *s);
void tanner_searcher_restart(tanner_searcher *s);

/* Records the piece up to the value `end`, except the LLRs that no search from `instant` on will
 * look back to. */
void tanner_searcher_record(tanner_searcher *s, uint64_t instant, int64_t end);

/* Whether the input is a bare carrier or the like. That suits many alignments, and proves none. */
bool tanner_searcher_is_constant(tanner_searcher *s, tanner_search_range range);
bool tanner_searcher_is_noise(tanner_searcher *s, uint64_t instant);

/* `thorough` is as for the syndrome. Trial decodings wait for a whole region, unless the stream is
 * `finishing`. */
tanner_finding tanner_searcher_search(tanner_searcher *s, tanner_search_range range, bool thorough,
                                      bool finishing);

/* The most LLRs that a search reads. */
static inline size_t tanner_searcher_longest_region(const tanner_searcher *s)
{
    return tanner_max(s->syndrome.length, s->trials.length);
}

static inline uint64_t tanner_searcher_instants_in(const tanner_searcher *s, size_t values)
{
    return tanner_position_at(s->depuncturer, values) / tanner_code_n(s->depuncturer->code);
}

static inline bool tanner_finding_is_move(tanner_finding finding)
{
    return finding.found && (finding.ahead || finding.flipped);
}

#endif
