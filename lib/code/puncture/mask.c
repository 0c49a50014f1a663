/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Puncture masks. */
#include <tanner/pattern.h>

#include "base/error.h"
#include "base/memory.h"

#include <string.h>

/* A short mask is repeated to at least this many places, so that the copying loops run long. */
#define SHORTEST_LAP 1024

struct tanner_pattern {
    size_t length, ones, turns_in_lap;
    uint32_t *before; /* For each place of the mask, the ones before it. */
    uint32_t *place;  /* Of each one in a lap. */
};

static bool check_mask(const char *mask, size_t length, tanner_error *err)
{
    const size_t good = strspn(mask, "01");
    if (good < length && strpbrk(mask, "./"))
        return tanner_fail(err,
                           "the puncture mask '%.60s' looks like a file's name; read a pattern "
                           "file first, as with tanner.pattern(code, path, rate) in Python",
                           mask);
    if (good < length)
        return tanner_fail(err,
                           "the puncture mask '%.60s' has something other than 0 or 1 at place "
                           "%zu; write it like 1110, where 0 is not sent",
                           mask, good);
    if (!strchr(mask, '1'))
        return tanner_fail(err, "the puncture mask '%.60s' sends nothing; it needs a 1, as in 1110",
                           mask);
    return length <= INT32_MAX ||
           tanner_fail(err, "the puncture mask has %zu places; the limit is %d", length, INT32_MAX);
}

tanner_pattern *tanner_pattern_create(const char *mask, tanner_error *err)
{
    const size_t length = strlen(mask);
    tanner_pattern *pattern =
        check_mask(mask, length, err) ? tanner_alloc(1, sizeof *pattern, err) : NULL;
    if (!pattern)
        return NULL;
    pattern->length = length;
    pattern->turns_in_lap = tanner_divide_up(SHORTEST_LAP, length);
    pattern->before = tanner_alloc(length, sizeof *pattern->before, err);
    pattern->place = tanner_alloc(length * pattern->turns_in_lap, sizeof *pattern->place, err);
    if (!pattern->before || !pattern->place) {
        tanner_pattern_destroy(pattern);
        return NULL;
    }
    for (uint32_t at = 0; at < length; at++) {
        pattern->before[at] = (uint32_t)pattern->ones;
        if (mask[at] == '1')
            pattern->place[pattern->ones++] = at;
    }
    for (size_t i = pattern->ones; i < pattern->ones * pattern->turns_in_lap; i++)
        pattern->place[i] = pattern->place[i - pattern->ones] + (uint32_t)length;
    return pattern;
}

void tanner_pattern_destroy(tanner_pattern *pattern)
{
    if (!pattern)
        return;
    tanner_free(pattern->before);
    tanner_free(pattern->place);
    tanner_free(pattern);
}

size_t tanner_pattern_length(const tanner_pattern *pattern)
{
    return pattern->length;
}

uint64_t tanner_pattern_index(const tanner_pattern *pattern, uint64_t position)
{
    return position / pattern->length * pattern->ones + pattern->before[position % pattern->length];
}

uint64_t tanner_pattern_position(const tanner_pattern *pattern, uint64_t index)
{
    return index / pattern->ones * pattern->length + pattern->place[index % pattern->ones];
}

uint64_t tanner_pattern_reach(const tanner_pattern *pattern, uint64_t received)
{
    if (received % pattern->ones == 0)
        return received / pattern->ones * pattern->length;
    return tanner_pattern_position(pattern, received);
}

/* The part of a call that lies within one lap: `span` positions from the place `start`, of which
 * `count` are sent, from the places listed. */
typedef struct {
    size_t start, span, count;
    const uint32_t *places;
} stretch;

static stretch next_stretch(const tanner_pattern *pattern, uint64_t position, size_t left)
{
    const size_t start = position % pattern->length, first = pattern->before[start];
    const size_t span = tanner_min(left, pattern->length * pattern->turns_in_lap - start);
    const size_t end = start + span;
    const size_t last =
        end / pattern->length * pattern->ones + pattern->before[end % pattern->length];
    return (stretch){start, span, last - first, pattern->place + first};
}

size_t tanner_puncture(const tanner_pattern *pattern, uint64_t position, const uint8_t *bits,
                       size_t count, uint8_t *sent)
{
    size_t written = 0;
    for (size_t done = 0; done < count;) {
        const stretch s = next_stretch(pattern, position + done, count - done);
        const ptrdiff_t offset = (ptrdiff_t)done - (ptrdiff_t)s.start;
#pragma GCC unroll 8
        for (size_t i = 0; i < s.count; i++)
            sent[written + i] = bits[offset + s.places[i]];
        written += s.count;
        done += s.span;
    }
    return written;
}

size_t tanner_depuncture(const tanner_pattern *pattern, uint64_t position, const float *received,
                         float *soft, size_t count)
{
    size_t taken = 0;
    for (size_t done = 0; done < count;) {
        const stretch s = next_stretch(pattern, position + done, count - done);
        const ptrdiff_t offset = (ptrdiff_t)done - (ptrdiff_t)s.start;
        memset(soft + done, 0, s.span * sizeof *soft);
#pragma GCC unroll 8
        for (size_t i = 0; i < s.count; i++)
            soft[offset + s.places[i]] = received[taken + i];
        taken += s.count;
        done += s.span;
    }
    return taken;
}
