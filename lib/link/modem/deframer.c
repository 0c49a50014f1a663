/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A marker is judged by the cosine of its angle with the values, which ignores their magnitude.
 *
 * Frames of a fixed length cannot overlap, so of two markers less than a frame apart the stronger
 * wins. One that stands where the last frame ended needs less correlation, and spares the search.
 */
#include "base/error.h"
#include "base/memory.h"
#include "base/scrambler.h"
#include "kernels/modem/modem.h"
#include "link/modem/marker.h"

#include <math.h>
#include <string.h>

#define CHUNK 4096
#define LARGEST_MAGNITUDE 1e15F /* The squares of a marker's worth have a finite sum. */
#define EXPECTED_SHARE 0.75F    /* Of the threshold. */

typedef struct {
    uint64_t position; /* Of the marker's first value. */
    float correlation;
    unsigned quarter_turns; /* Right angles by which the values are off; 2 is the wrong sign. */
} marker_hit;

typedef struct {
    uint64_t first, end;   /* The positions that `held` covers. */
    uint64_t cursor;       /* The next one to search. */
    uint64_t passed;       /* Without a length: the next one to give out. */
    marker_hit last, best; /* Of the latest frame given out, and of the one that may be next. */
    bool has_last, has_best;
    bool expects;   /* The position behind the last frame has not been looked at. */
    bool is_locked; /* `best` stands there, beyond doubt. */
} progress;

struct tanner_deframer {
    float patterns[2][TANNER_MAX_MARKER]; /* The marker, and that turned by a right angle. */
    const tanner_modem_kernels *kernels;
    size_t marker, length, period;
    size_t step; /* Values in a symbol. */
    float threshold;
    float firm; /* For a marker that contradicts the last. */
    size_t memory, capacity;
    float *held, *frame;
    tanner_scrambler *randomizer; /* Or NULL. */
    progress at;
};

/* Where Chernoff's bound on the chance that random bits agree so well is e^-11. */
static float usual_threshold(size_t marker)
{
    double cosine = 0.95;
    while ((double)marker * ((1 + cosine) * log1p(cosine) + (1 - cosine) * log1p(-cosine)) > 2 * 11)
        cosine -= 0.005;
    return (float)cosine;
}

static bool check(size_t marker, size_t length, unsigned flags, double threshold, tanner_error *err)
{
    if (!(threshold >= 0 && threshold <= 1))
        return tanner_fail(err, "threshold: found %g; use a correlation above 0 and up to 1",
                           threshold);
    if ((flags & TANNER_DEFRAME_QPSK) && (marker % 2 != 0 || length % 2 != 0))
        return tanner_fail(err,
                           "qpsk: found a marker of %zu bits and a length of %zu; both must be "
                           "even, to fill whole symbols",
                           marker, length);
    return tanner_framing_check(length, flags & TANNER_DEFRAME_RANDOMIZED, err);
}

tanner_deframer *tanner_deframer_create(const char *marker, size_t length, unsigned flags,
                                        double threshold, tanner_error *err)
{
    uint8_t bits[TANNER_MAX_MARKER];
    const size_t count = tanner_marker_bits(marker, bits, err);
    if (count == 0 || !check(count, length, flags, threshold, err))
        return NULL;
    const tanner_kernels *kernels = tanner_kernels_select(err);
    tanner_deframer *d = kernels ? tanner_alloc(1, sizeof *d, err) : NULL;
    if (!d)
        return NULL;
    for (size_t i = 0; i < count; i++) {
        d->patterns[0][i] = bits[i] ? 1 : -1;
        d->patterns[1][i ^ 1] = i % 2 ? -d->patterns[0][i] : d->patterns[0][i];
    }
    d->kernels = tanner_modem(kernels);
    d->marker = count;
    d->length = length;
    d->period = count + length;
    d->step = flags & TANNER_DEFRAME_QPSK ? 2 : 1;
    /* Rounding keeps a perfect marker just short of 1. */
    d->threshold = threshold > 0 ? (float)fmin(threshold, 0.9999) : usual_threshold(count);
    d->firm = (3 * d->threshold + 1) / 4;
    d->memory = 2 * d->period + count;
    d->capacity = 2 * d->memory + CHUNK;
    d->held = tanner_alloc(d->capacity + TANNER_TILE, sizeof(float), err);
    d->frame = tanner_alloc(length ? length : d->capacity, sizeof(float), err);
    const bool is_randomized = flags & TANNER_DEFRAME_RANDOMIZED;
    d->randomizer = is_randomized ? tanner_scrambler_create(tanner_lfsr_ccsds, err) : NULL;
    if (d->held && d->frame && (d->randomizer || !is_randomized))
        return d;
    tanner_deframer_destroy(d);
    return NULL;
}

void tanner_deframer_destroy(tanner_deframer *deframer)
{
    if (!deframer)
        return;
    tanner_free(deframer->held);
    tanner_free(deframer->frame);
    tanner_free(deframer->randomizer);
    tanner_free(deframer);
}

/* The first marker of at least that correlation from `*cursor` on and before `stop`. Moves the
 * cursor past it, or to the end. */
static bool search(const tanner_deframer *d, uint64_t *cursor, uint64_t stop, float least,
                   marker_hit *found)
{
    float cosines[2][TANNER_TILE] = {0};
    while (*cursor < stop) {
        for (size_t way = 0; way < d->step; way++)
            d->kernels->correlate(cosines[way], d->held + (*cursor - d->at.first), d->patterns[way],
                                  d->marker);
        for (size_t i = 0; i < TANNER_TILE && *cursor < stop; i += d->step) {
            const unsigned way = d->step == 2 && fabsf(cosines[1][i]) > fabsf(cosines[0][i]);
            *cursor += d->step;
            if (fabsf(cosines[way][i]) >= least) {
                *found = (marker_hit){*cursor - d->step, fabsf(cosines[way][i]),
                                      way + (cosines[way][i] < 0 ? 2 : 0)};
                return true;
            }
        }
    }
    return false;
}

static marker_hit look_at(const tanner_deframer *d, uint64_t position)
{
    marker_hit found = {0};
    search(d, &position, position + 1, 0, &found);
    return found;
}

/* One past the last position where a whole marker is held. */
static uint64_t searchable(const tanner_deframer *d)
{
    return d->at.end >= d->marker ? d->at.end - d->marker + 1 : 0;
}

/* Gives out `found`, whose values are put right. Those that have not come are erasures. */
static void give(tanner_deframer *d, tanner_found found, unsigned quarter_turns,
                 tanner_found_sink *sink, void *user)
{
    const float *const restrict in = d->held + (found.position - d->at.first);
    float *const restrict out = d->frame;
    const size_t held = tanner_min(found.count, d->at.end - found.position) / d->step * d->step;
    const float sign = quarter_turns >= 2 ? -1 : 1;
    for (size_t i = 0; quarter_turns % 2 == 0 && i < held; i++)
        out[i] = sign * in[i];
    for (size_t i = 0; quarter_turns % 2 == 1 && i < held; i += 2) {
        out[i] = sign * in[i + 1];
        out[i + 1] = -sign * in[i];
    }
    if (d->randomizer)
        tanner_scramble_llrs(d->randomizer, 0, out, held);
    memset(out + held, 0, (found.count - held) * sizeof *out);
    found.soft = out;
    sink(user, &found);
}

static void give_frame(tanner_deframer *d, marker_hit seen, bool locked, tanner_found_sink *sink,
                       void *user)
{
    give(d,
         (tanner_found){NULL, d->length, seen.position + d->marker, true, locked, seen.correlation},
         seen.quarter_turns, sink, user);
}

static void accept(tanner_deframer *d, tanner_found_sink *sink, void *user)
{
    progress *const at = &d->at;
    const uint64_t gap = at->has_last ? at->best.position - at->last.position : 0;
    if (gap == 2 * d->period) {
        /* Between two frames lies one whose marker was corrupted. */
        marker_hit missed = look_at(d, at->last.position + d->period);
        if (at->last.quarter_turns == at->best.quarter_turns)
            missed.quarter_turns = at->last.quarter_turns;
        give_frame(d, missed, false, sink, user);
    }
    give_frame(d, at->best, gap == d->period, sink, user);
    at->last = at->best;
    at->has_last = at->expects = true;
    at->has_best = at->is_locked = false;
}

static void look_behind_last(tanner_deframer *d)
{
    progress *const at = &d->at;
    at->best = look_at(d, at->last.position + d->period);
    at->has_best = at->best.correlation >= EXPECTED_SHARE * d->threshold;
    at->is_locked = at->best.correlation >= d->threshold;
    at->expects = false;
    /* If values were lost, the next marker lies inside the last frame. */
    at->cursor = at->has_best ? at->best.position + d->step : at->last.position + d->marker;
}

static void find_frames(tanner_deframer *d, tanner_found_sink *sink, void *user)
{
    progress *const at = &d->at;
    for (;;) {
        if (at->expects && at->last.position + d->period >= searchable(d))
            return;
        if (at->expects)
            look_behind_last(d);
        const uint64_t rivals_end = at->has_best ? at->best.position + d->length + 1 : UINT64_MAX;
        const uint64_t stop = rivals_end < searchable(d) ? rivals_end : searchable(d);
        marker_hit seen;
        if (!at->is_locked && search(d, &at->cursor, stop, d->threshold, &seen)) {
            const bool is_early = at->has_last && seen.position < at->last.position + d->length;
            if (seen.correlation > (at->has_best ? at->best.correlation : is_early ? d->firm : 0)) {
                at->best = seen;
                at->has_best = true;
            }
        } else if (at->has_best && at->end >= at->best.position + d->period) {
            accept(d, sink, user);
        } else {
            return;
        }
    }
}

/* Without a length, `has_best` says that the next value is the first behind the last marker. */
static void pass_on(tanner_deframer *d, uint64_t end, tanner_found_sink *sink, void *user)
{
    progress *const at = &d->at;
    if (end <= at->passed)
        return;
    give(d,
         (tanner_found){NULL, end - at->passed, at->passed, at->has_best, false,
                        at->last.correlation},
         at->last.quarter_turns, sink, user);
    at->passed = end;
    at->has_best = false;
}

static void find_starts(tanner_deframer *d, tanner_found_sink *sink, void *user)
{
    progress *const at = &d->at;
    for (marker_hit seen; search(d, &at->cursor, searchable(d), d->threshold, &seen);) {
        /* A false marker costs little, unless it turns the rest of a packet over. */
        if (at->has_last && seen.quarter_turns != at->last.quarter_turns &&
            seen.correlation < d->firm)
            continue;
        pass_on(d, seen.position + d->marker, sink, user);
        at->last = seen;
        at->has_last = at->has_best = true;
    }
    pass_on(d, at->end / d->step * d->step, sink, user);
}

void tanner_deframer_push(tanner_deframer *deframer, const float *llrs, size_t count,
                          tanner_found_sink *sink, void *user)
{
    progress *const at = &deframer->at;
    for (size_t done = 0; done < count; done += CHUNK) {
        const size_t piece = tanner_min(count - done, CHUNK), memory = deframer->memory;
        if (at->end - at->first + piece > deframer->capacity) {
            memmove(deframer->held, deframer->held + (at->end - memory - at->first),
                    memory * sizeof(float));
            at->first = at->end - memory;
        }
        float *const restrict fresh = deframer->held + (at->end - at->first);
        for (size_t i = 0; i < piece; i++) {
            const float value = llrs[done + i];
            fresh[i] = fabsf(value) <= LARGEST_MAGNITUDE ? value
                       : isnan(value)                    ? 0
                                                         : copysignf(LARGEST_MAGNITUDE, value);
        }
        at->end += piece;
        (deframer->length ? find_frames : find_starts)(deframer, sink, user);
    }
}

tanner_outcome tanner_deframer_finish(tanner_deframer *deframer, tanner_found_sink *sink,
                                      void *user, tanner_error *err)
{
    progress *const at = &deframer->at;
    const bool is_cut = deframer->length && at->has_best &&
                        (at->is_locked || at->best.correlation >= deframer->firm);
    if (is_cut) {
        tanner_error_set(err, TANNER_ERROR_VALUE,
                         "the input ends %zu values into a frame of %zu; the rest are erasures",
                         (size_t)(at->end - at->best.position - deframer->marker),
                         deframer->length);
        accept(deframer, sink, user);
    }
    if (!deframer->length)
        pass_on(deframer, at->end, sink, user);
    *at = (progress){0};
    return is_cut ? TANNER_WARNING : TANNER_DONE;
}
