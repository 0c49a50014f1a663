/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Frames of a fixed length cannot overlap, so of two markers less than a frame apart the stronger
 * wins. One that stands where the last frame ended needs less correlation, and spares the search.
 */
#include "base/error.h"
#include "base/memory.h"
#include "link/modem/finder.h"
#include "link/modem/marker.h"

#include <math.h>

typedef struct {
    uint64_t cursor; /* The next one to search. */
    uint64_t passed; /* Without a length: the next one to give out. */
    tanner_marker_hit last,
        best; /* Of the latest frame given out, and of the one that may be next. */
    bool has_last, has_best;
    bool expects;   /* The position behind the last frame has not been looked at. */
    bool is_locked; /* `best` stands there, beyond doubt. */
} progress;

struct tanner_deframer {
    tanner_finder finder;
    size_t marker, length, period;
    float threshold;
    float firm; /* For a marker that contradicts the last. */
    float *frame;
    tanner_scrambler *randomizer; /* Or NULL. */
    progress at;
};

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
    tanner_deframer *d = tanner_alloc(1, sizeof *d, err);
    if (!d)
        return NULL;
    d->marker = count;
    d->length = length;
    d->period = count + length;
    d->finder.ways = d->finder.step = flags & TANNER_DEFRAME_QPSK ? 2 : 1;
    d->finder.memory = 2 * d->period + count + 1;
    if (tanner_finder_init(&d->finder, bits, count, err))
        d->frame = tanner_alloc(length ? length : d->finder.capacity, sizeof(float), err);
    /* Rounding keeps a perfect marker just short of 1. */
    d->threshold = threshold > 0 ? (float)fmin(threshold, 0.9999) : d->finder.threshold;
    d->firm = tanner_firm_correlation(d->threshold);
    if (d->frame && (!(flags & TANNER_DEFRAME_RANDOMIZED) ||
                     tanner_randomizer_create(0, length, &d->randomizer, err)))
        return d;
    tanner_deframer_destroy(d);
    return NULL;
}

void tanner_deframer_destroy(tanner_deframer *deframer)
{
    if (!deframer)
        return;
    tanner_free(deframer->finder.held);
    tanner_free(deframer->frame);
    tanner_free(deframer->randomizer);
    tanner_free(deframer);
}

bool tanner_deframer_set_randomizer(tanner_deframer *d, const char *name, tanner_error *err)
{
    return tanner_randomizer_replace(&d->randomizer, name, d->length, err);
}

/* Gives out `found`, whose values are put right. Those that have not come are erasures. */
static void give(tanner_deframer *d, tanner_found found, unsigned orientation,
                 tanner_found_sink *sink, void *user)
{
    tanner_finder_read(&d->finder, found.position, found.count, orientation, d->frame);
    if (d->randomizer)
        tanner_scramble_llrs(d->randomizer, 0, d->frame, found.count);
    found.soft = d->frame;
    sink(user, &found);
}

static void give_frame(tanner_deframer *d, tanner_marker_hit seen, bool locked,
                       tanner_found_sink *sink, void *user)
{
    give(d,
         (tanner_found){NULL, d->length, seen.position + d->marker, true, locked, seen.correlation},
         seen.orientation, sink, user);
}

static void accept(tanner_deframer *d, tanner_found_sink *sink, void *user)
{
    progress *const at = &d->at;
    const uint64_t gap = at->has_last ? at->best.position - at->last.position : 0;
    if (gap == 2 * d->period) {
        /* Between two frames lies one whose marker was corrupted. */
        tanner_marker_hit missed = tanner_finder_look(&d->finder, at->last.position + d->period);
        if (at->last.orientation == at->best.orientation)
            missed.orientation = at->last.orientation;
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
    at->best = tanner_finder_look(&d->finder, at->last.position + d->period);
    at->has_best = at->best.correlation >= tanner_expected_correlation(d->threshold);
    at->is_locked = at->best.correlation >= d->threshold;
    at->expects = false;
    /* If values were lost, the next marker lies inside the last frame. */
    at->cursor = at->has_best ? at->best.position + d->finder.step : at->last.position + d->marker;
}

static void find_frames(tanner_deframer *d, tanner_found_sink *sink, void *user)
{
    progress *const at = &d->at;
    for (;;) {
        if (at->expects && at->last.position + d->period >= tanner_finder_searchable(&d->finder))
            return;
        if (at->expects)
            look_behind_last(d);
        const uint64_t rivals_end = at->has_best ? at->best.position + d->length + 1 : UINT64_MAX;
        const uint64_t stop = rivals_end < tanner_finder_searchable(&d->finder)
                                  ? rivals_end
                                  : tanner_finder_searchable(&d->finder);
        tanner_marker_hit seen;
        if (!at->is_locked &&
            tanner_finder_search(&d->finder, &at->cursor, stop, d->threshold, &seen)) {
            const bool is_early = at->has_last && seen.position < at->last.position + d->length;
            if (seen.correlation > (at->has_best ? at->best.correlation : is_early ? d->firm : 0)) {
                at->best = seen;
                at->has_best = true;
            }
        } else if (at->has_best && d->finder.end >= at->best.position + d->period) {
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
         at->last.orientation, sink, user);
    at->passed = end;
    at->has_best = false;
}

static void find_starts(tanner_deframer *d, tanner_found_sink *sink, void *user)
{
    progress *const at = &d->at;
    for (tanner_marker_hit seen; tanner_finder_search(
             &d->finder, &at->cursor, tanner_finder_searchable(&d->finder), d->threshold, &seen);) {
        /* A false marker costs little, unless it turns the rest of a packet over. */
        if (at->has_last && seen.orientation != at->last.orientation && seen.correlation < d->firm)
            continue;
        pass_on(d, seen.position + d->marker, sink, user);
        at->last = seen;
        at->has_last = at->has_best = true;
    }
    pass_on(d, tanner_finder_end(&d->finder), sink, user);
}

void tanner_deframer_push(tanner_deframer *deframer, const float *llrs, size_t count,
                          tanner_found_sink *sink, void *user)
{
    for (size_t done = 0; done < count; done += TANNER_FINDER_CHUNK) {
        tanner_finder_add(&deframer->finder, llrs + done,
                          tanner_min(count - done, TANNER_FINDER_CHUNK));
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
                         (size_t)(deframer->finder.end - at->best.position - deframer->marker),
                         deframer->length);
        accept(deframer, sink, user);
    }
    if (!deframer->length)
        pass_on(deframer, deframer->finder.end, sink, user);
    *at = (progress){0};
    deframer->finder.first = deframer->finder.end = 0;
    return is_cut ? TANNER_WARNING : TANNER_DONE;
}
