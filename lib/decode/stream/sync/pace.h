/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Keeps the work of searches within the work of decoding, but for a few searches in a row. Work
 * counts in edge updates. */
#ifndef TANNER_DECODE_STREAM_SYNC_PACE_H
#define TANNER_DECODE_STREAM_SYNC_PACE_H

#include <tanner/base.h>

#define TANNER_SEARCHES_IN_ADVANCE 2
/* At most so many searches begin within the region that one reads, since more would find the
 * same. */
#define TANNER_SEARCHES_IN_REGION 4
/* A search that only confirms the alignment is charged so many times more. */
#define TANNER_NEEDLESS_SEARCH 8
/* Since a slip may follow, that holds up the next search for at most so many instants, or twice the
 * `span` that the caller gives. */
#define TANNER_PATIENT_INSTANTS 16384

typedef struct {
    uint64_t debt, credit; /* Work that decoding has yet to match, and how much is allowed. */
    uint64_t next_search;  /* The first instant that may have a search. */
} tanner_pace;

static inline bool tanner_pace_allows(const tanner_pace *pace, uint64_t instant)
{
    return pace->debt <= pace->credit && instant >= pace->next_search;
}

static inline void tanner_pace_earn(tanner_pace *pace, uint64_t work)
{
    pace->debt -= pace->debt < work ? pace->debt : work;
}

/* Charges for a search at `instant` that looked at `seen` instants. */
static inline void tanner_pace_charge(tanner_pace *pace, uint64_t work, uint64_t instant,
                                      uint64_t seen)
{
    pace->debt += work;
    if (pace->credit < TANNER_SEARCHES_IN_ADVANCE * work)
        pace->credit = TANNER_SEARCHES_IN_ADVANCE * work;
    pace->next_search = instant + seen / TANNER_SEARCHES_IN_REGION + 1;
}

/* Charges more for a needless search. Decoding takes `instant_work` for each instant. */
static inline void tanner_pace_penalize(tanner_pace *pace, uint64_t work, uint64_t span,
                                        uint64_t instant_work)
{
    const uint64_t patience =
        2 * span > TANNER_PATIENT_INSTANTS ? 2 * span : TANNER_PATIENT_INSTANTS;
    const uint64_t penalty = TANNER_NEEDLESS_SEARCH * work, most = patience * instant_work;
    pace->debt += penalty < most ? penalty : most;
}

#endif
