/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Puncture masks. */
#include <tanner/pattern.h>

#include "base/error.h"
#include "base/memory.h"

#include <string.h>

/* A short mask is repeated to at least this many positions, so that the copying loops run long. */
#define LEAST_REPEATED_LENGTH 1024

struct tanner_pattern {
    size_t length, ones, repeats;
    uint32_t *before;  /* For each offset in the mask, the ones before it. */
    uint32_t *offsets; /* The offset of each 1 in the repeated mask. */
};

static bool check_mask(const char *mask, size_t length, tanner_error *err)
{
    const size_t good = strspn(mask, "01");
    if (good < length && strpbrk(mask, "./"))
        return tanner_fail(err,
                           "the puncture mask '%.60s' looks like a file's name; read a pattern "
                           "file first, as with tanner.pattern(code, path, rate) in Python",
                           mask);
    if (good < length && mask[good] == ',' && strspn(mask, "01, ") == length)
        return tanner_fail(err,
                           "the puncture mask '%.60s' has commas, as a pattern of ldpc-toolbox "
                           "does, where each entry is an equal part of the word; for that use "
                           "--sent-parts, or sent_parts= of tanner.code. A mask has no commas, and "
                           "each of its digits is one bit",
                           mask);
    if (good < length)
        return tanner_fail(err,
                           "the puncture mask '%.60s' has something other than 0 or 1 at index "
                           "%zu; write it like 111110, where 0 is not sent",
                           mask, good);
    if (!strchr(mask, '1'))
        return tanner_fail(
            err, "the puncture mask '%.60s' sends nothing; it needs a 1, as in 111110", mask);
    return length <= INT32_MAX ||
           tanner_fail(err, "the puncture mask has %zu positions; the limit is %d", length,
                       INT32_MAX);
}

tanner_pattern *tanner_pattern_create(const char *mask, tanner_error *err)
{
    const size_t length = strlen(mask);
    tanner_pattern *pattern =
        check_mask(mask, length, err) ? tanner_alloc(1, sizeof *pattern, err) : NULL;
    if (!pattern)
        return NULL;
    pattern->length = length;
    pattern->repeats = tanner_divide_up(LEAST_REPEATED_LENGTH, length);
    pattern->before = tanner_alloc(length, sizeof *pattern->before, err);
    pattern->offsets = tanner_alloc(length * pattern->repeats, sizeof *pattern->offsets, err);
    if (!pattern->before || !pattern->offsets) {
        tanner_pattern_destroy(pattern);
        return NULL;
    }
    for (uint32_t at = 0; at < length; at++) {
        pattern->before[at] = (uint32_t)pattern->ones;
        if (mask[at] == '1')
            pattern->offsets[pattern->ones++] = at;
    }
    for (size_t i = pattern->ones; i < pattern->ones * pattern->repeats; i++)
        pattern->offsets[i] = pattern->offsets[i - pattern->ones] + (uint32_t)length;
    return pattern;
}

void tanner_pattern_destroy(tanner_pattern *pattern)
{
    if (!pattern)
        return;
    tanner_free(pattern->before);
    tanner_free(pattern->offsets);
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
    return index / pattern->ones * pattern->length + pattern->offsets[index % pattern->ones];
}

uint64_t tanner_pattern_reach(const tanner_pattern *pattern, uint64_t received)
{
    if (received % pattern->ones == 0)
        return received / pattern->ones * pattern->length;
    return tanner_pattern_position(pattern, received);
}

/* The part of a call that lies within the repeated mask: `span` positions from the offset `start`.
 * `count` of them are sent, and `offsets` lists their offsets. */
typedef struct {
    size_t start, span, count;
    const uint32_t *offsets;
} segment;

static segment next_segment(const tanner_pattern *pattern, uint64_t position, size_t left)
{
    const size_t start = position % pattern->length, first = pattern->before[start];
    const size_t span = tanner_min(left, pattern->length * pattern->repeats - start);
    const size_t end = start + span;
    const size_t last =
        end / pattern->length * pattern->ones + pattern->before[end % pattern->length];
    return (segment){start, span, last - first, pattern->offsets + first};
}

size_t tanner_puncture(const tanner_pattern *pattern, uint64_t position, const uint8_t *bits,
                       size_t count, uint8_t *sent)
{
    size_t written = 0;
    for (size_t done = 0; done < count;) {
        const segment s = next_segment(pattern, position + done, count - done);
        const ptrdiff_t offset = (ptrdiff_t)done - (ptrdiff_t)s.start;
#pragma GCC unroll 8
        for (size_t i = 0; i < s.count; i++)
            sent[written + i] = bits[offset + s.offsets[i]];
        written += s.count;
        done += s.span;
    }
    return written;
}

size_t tanner_depuncture(const tanner_pattern *pattern, uint64_t position, const float *received,
                         float *llr, size_t count)
{
    size_t taken = 0;
    for (size_t done = 0; done < count;) {
        const segment s = next_segment(pattern, position + done, count - done);
        const ptrdiff_t offset = (ptrdiff_t)done - (ptrdiff_t)s.start;
        memset(llr + done, 0, s.span * sizeof *llr);
#pragma GCC unroll 8
        for (size_t i = 0; i < s.count; i++)
            llr[offset + s.offsets[i]] = received[taken + i];
        taken += s.count;
        done += s.span;
    }
    return taken;
}
