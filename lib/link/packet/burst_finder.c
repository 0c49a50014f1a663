/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Burst acquisition. Each mark is a candidate until enough LLRs have come to read a header there.
 * The oldest candidate is given out once all its LLRs have come and no candidate among them is
 * undecided, or as soon as a header is found at a later one. */
#include "link/packet/decoder.h"

#include "base/memory.h"

#include <string.h>

/* An undecided candidate lies within a header's length of the newest LLR, and holds up only the
 * false ones within that length before it. */
#define MOST_CANDIDATES (2 * TANNER_LONGEST_HEADER + 2)

typedef struct {
    size_t start;  /* In the held LLRs. */
    size_t wanted; /* As tanner_packet_measure() last said. */
    bool found, decided;
} candidate;

struct tanner_burst_finder {
    tanner_packet_decoder *decoder;
    uint64_t taken;
    float *llrs; /* The latest `held`, from the oldest candidate on. */
    size_t held, capacity, count;
    candidate candidates[MOST_CANDIDATES];
};

/* Makes room for the longest transmission, and for the header of a candidate at its end. */
static bool reserve(tanner_burst_finder *f, tanner_error *err)
{
    size_t capacity = 0;
    for (size_t i = 0; i < f->decoder->formats; i++) {
        const tanner_codewords longest =
            tanner_packet_codewords(f->decoder->payloads[i].format, TANNER_MAX_PACKET_BYTES);
        capacity = tanner_max(capacity, tanner_codewords_length(&longest));
    }
    capacity += (size_t)2 * TANNER_LONGEST_HEADER;
    if (capacity <= f->capacity)
        return true;
    float *const llrs = tanner_alloc(capacity, sizeof *llrs, err);
    if (!llrs)
        return false;
    if (f->held > 0)
        memcpy(llrs, f->llrs, f->held * sizeof *llrs);
    tanner_free(f->llrs);
    f->llrs = llrs;
    f->capacity = capacity;
    return true;
}

tanner_burst_finder *tanner_burst_finder_create(tanner_packet_decoder *decoder, tanner_error *err)
{
    tanner_burst_finder *const f = tanner_alloc(1, sizeof *f, err);
    if (f)
        f->decoder = decoder;
    if (f && reserve(f, err))
        return f;
    tanner_free(f);
    return NULL;
}

void tanner_burst_finder_destroy(tanner_burst_finder *f)
{
    if (f)
        tanner_free(f->llrs);
    tanner_free(f);
}

bool tanner_burst_finder_mark(tanner_burst_finder *f, tanner_error *err)
{
    if (f->count == 0 || f->candidates[f->count - 1].start < f->held)
        f->candidates[f->count++] = (candidate){.start = f->held, .wanted = 1};
    return reserve(f, err);
}

void tanner_burst_finder_reject(tanner_burst_finder *f)
{
    if (f->count > 0 && f->candidates[f->count - 1].start == f->held)
        f->candidates[f->count - 1].decided = true;
}

/* The candidate behind the oldest at which a header was found, or NULL. */
static const candidate *next_found(const tanner_burst_finder *f)
{
    for (size_t i = 1; i < f->count; i++)
        if (f->candidates[i].found)
            return &f->candidates[i];
    return NULL;
}

/* Removes the candidates that start before `end`, from number `first` on. */
static void drop(tanner_burst_finder *f, size_t first, size_t end, bool only_decided)
{
    size_t kept = first;
    for (const candidate *c = f->candidates + first; c < f->candidates + f->count; c++)
        if (c->start >= end || (only_decided && !c->decided))
            f->candidates[kept++] = *c;
    f->count = kept;
}

typedef enum { WHEN_CERTAIN, WHEN_WHOLE, AT_ONCE } urgency;

static bool give_oldest(tanner_burst_finder *f, urgency when, tanner_burst_sink *sink, void *user)
{
    const candidate oldest = f->candidates[0], *const next = next_found(f);
    const size_t own_end = oldest.decided ? oldest.start + oldest.wanted : SIZE_MAX;
    bool is_due = own_end <= f->held;
    for (size_t i = 1; when == WHEN_CERTAIN && i < f->count; i++)
        is_due &= f->candidates[i].decided || f->candidates[i].start >= own_end;
    /* The buffer fills only with a packet whose format was added after the latest mark. */
    if (!is_due && !next && when != AT_ONCE && f->held - oldest.start < f->capacity) {
        if (oldest.found)
            drop(f, 1, own_end, true);
        return false;
    }
    const size_t end = tanner_min(own_end, next ? next->start : f->held);
    sink(user, f->taken - f->held + oldest.start, f->llrs + oldest.start, end - oldest.start);
    drop(f, 0, oldest.found ? end : oldest.start + 1, false);
    return true;
}

static void give(tanner_burst_finder *f, urgency when, tanner_burst_sink *sink, void *user)
{
    while (f->count > 0 && give_oldest(f, when, sink, user))
        continue;
    const size_t spent = f->count > 0 ? f->candidates[0].start : f->held;
    f->held -= spent;
    if (spent > 0)
        memmove(f->llrs, f->llrs + spent, f->held * sizeof(float));
    for (size_t i = 0; i < f->count; i++)
        f->candidates[i].start -= spent;
}

void tanner_burst_finder_push(tanner_burst_finder *f, const float *llrs, size_t count,
                              tanner_burst_sink *sink, void *user)
{
    const uint64_t end = f->taken + count;
    for (size_t done = 0, piece; done < count && f->count > 0; done += piece) {
        piece = tanner_min(count - done, f->capacity - f->held);
        memcpy(f->llrs + f->held, llrs + done, piece * sizeof *llrs);
        f->held += piece;
        f->taken += piece;
        for (candidate *c = f->candidates; c < f->candidates + f->count; c++) {
            const size_t have = f->held - c->start;
            if (!c->decided && have >= c->wanted) {
                c->wanted = tanner_packet_measure(f->decoder, f->llrs + c->start, have, &c->found);
                c->decided = c->found || c->wanted <= have;
            }
        }
        give(f, WHEN_CERTAIN, sink, user);
    }
    f->taken = end;
}

bool tanner_burst_finder_flush(tanner_burst_finder *f, tanner_burst_sink *sink, void *user)
{
    give(f, WHEN_WHOLE, sink, user);
    return f->count > 0;
}

void tanner_burst_finder_finish(tanner_burst_finder *f, tanner_burst_sink *sink, void *user)
{
    give(f, AT_ONCE, sink, user);
    f->taken = 0;
}
