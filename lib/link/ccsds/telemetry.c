/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Frame synchronisation of telemetry (CCSDS 131.0-B), in which the decoder has the last word.
 *
 * Behind a good frame the next is tried where it is expected, so a steady signal costs no search.
 * Otherwise each marker that the search finds is tried in turn. A frame that decodes is taken
 * wherever it stands, and one that fails only if its marker is convincing. Once a frame is taken,
 * those that were passed over before it are looked at again. */
#include "link/ccsds/decoder.h"

#include <string.h>

#define MOST_TRIALS 4    /* Markers in a period, so that a repeated one cannot stall the decoder. */
#define RETRY_INTERVAL 8 /* Failed frames, after which the other randomisers are tried again. */

static float expected_correlation(const tanner_ccsds_decoder *d)
{
    return tanner_expected_correlation(d->finder.threshold);
}

/* An unmodulated carrier and idle bits can pass for the zero word, so that one needs a marker. */
static tanner_ccsds_frame decode(tanner_ccsds_decoder *d, tanner_marker_hit marker,
                                 size_t randomizer, uint8_t *bytes)
{
    tanner_ccsds_frame frame = tanner_ccsds_decode_word(d, marker, 0, randomizer, bytes);
    if (marker.correlation < expected_correlation(d) && !memchr(d->bits, 1, 8 * d->frame_bytes))
        frame.ok = false;
    return frame;
}

static tanner_ccsds_frame try_frame(tanner_ccsds_decoder *d, tanner_marker_hit marker,
                                    bool tries_all)
{
    tanner_ccsds_frame frame = decode(d, marker, d->randomizer, d->bytes);
    for (size_t i = 0; tries_all && d->finds_randomizer && !frame.ok && i < TANNER_RANDOMIZERS;
         i++) {
        if (i == d->randomizer)
            continue;
        const tanner_ccsds_frame other = decode(d, marker, i, d->other_bytes);
        if (other.ok) {
            frame = other;
            frame.bytes = memcpy(d->bytes, other.bytes, other.count);
            d->randomizer = i;
        }
    }
    if (frame.ok)
        d->counts.randomizer = tanner_randomizer_name(d->randomizer);
    return frame;
}

/* Whether a frame there would lie mostly behind the last one. */
static bool is_clear(const tanner_ccsds_decoder *d, uint64_t position)
{
    return !d->at.has_last || position > d->at.last.position + d->period / 2;
}

/* The marker that should be there, in the usual orientation unless it clearly shows another. */
static tanner_marker_hit expect(const tanner_ccsds_decoder *d, uint64_t position, unsigned usual)
{
    tanner_marker_hit marker = tanner_finder_look(&d->finder, position);
    if (marker.correlation < expected_correlation(d))
        marker.orientation = usual;
    return marker;
}

static void give(tanner_ccsds_decoder *d, tanner_marker_hit marker, const tanner_ccsds_frame *frame)
{
    tanner_ccsds_progress *const at = &d->at;
    d->counts.slips += at->has_last && (marker.position != at->last.position + d->period ||
                                        marker.orientation != at->last.orientation);
    d->counts.locked = at->has_last = true;
    d->counts.failed_spacing = frame->ok ? 0 : d->counts.failed_spacing;
    at->last = marker;
    at->last_is_good = frame->ok;
    at->failures = frame->ok ? 0 : at->failures + 1;
    at->misses = at->trials = 0;
    at->cursor = marker.position + d->finder.marker;
    tanner_ccsds_give(d, frame);
}

/* A failed frame before the new one counts if it has some marker, or fills the gap between two. */
static void take(tanner_ccsds_decoder *d, tanner_marker_hit marker, const tanner_ccsds_frame *frame)
{
    for (size_t back = TANNER_FLYWHEEL; back > 0; back--) {
        const uint64_t position = marker.position - back * d->period;
        if (marker.position < back * d->period || !is_clear(d, position))
            continue;
        const tanner_marker_hit missed = expect(d, position, marker.orientation);
        const tanner_ccsds_frame earlier = decode(d, missed, d->randomizer, d->other_bytes);
        if (earlier.ok || missed.correlation >= d->finder.threshold ||
            (d->at.has_last && position == d->at.last.position + d->period))
            give(d, missed, &earlier);
    }
    give(d, marker, frame);
}

static void note_spacing(tanner_ccsds_decoder *d, tanner_marker_hit marker)
{
    tanner_ccsds_progress *const at = &d->at;
    if (marker.position <= at->firm_position)
        return;
    const uint64_t gap = marker.position - at->firm_position;
    if (gap == at->firm_gap)
        d->counts.failed_spacing = gap;
    at->firm_position = marker.position;
    at->firm_gap = gap;
}

/* Whether a marker stands close by, as after a slip. A quasi-cyclic word that is off by a few bits
 * can decode to another word, unless it is randomised, so such a frame must not be tried. */
static bool has_neighbour(const tanner_ccsds_decoder *d, uint64_t position)
{
    uint64_t cursor = position - d->n / 8;
    tanner_marker_hit marker;
    return tanner_finder_search(&d->finder, &cursor, position + d->n / 8, d->finder.threshold,
                                &marker);
}

static void try_expected(tanner_ccsds_decoder *d, uint64_t position)
{
    tanner_ccsds_progress *const at = &d->at;
    const tanner_marker_hit marker = expect(d, position, at->last.orientation);
    const bool is_seen = marker.correlation >= d->finder.threshold;
    if (is_seen || !has_neighbour(d, position)) {
        const bool is_known = d->counts.frames > d->counts.failed_frames;
        const tanner_ccsds_frame frame =
            try_frame(d, marker, is_seen && (!is_known || at->failures % RETRY_INTERVAL == 0));
        if (is_seen && !frame.ok)
            note_spacing(d, marker);
        if (is_seen || frame.ok) {
            take(d, marker, &frame);
            return;
        }
    }
    d->counts.locked = ++at->misses < TANNER_FLYWHEEL;
}

static void try_found(tanner_ccsds_decoder *d, tanner_marker_hit marker)
{
    tanner_ccsds_progress *const at = &d->at;
    if (at->trials == 0 || marker.position >= at->trials_end) {
        at->trials = 0;
        at->trials_end = marker.position + d->period;
    }
    if (at->trials++ >= MOST_TRIALS)
        return;
    const tanner_ccsds_frame frame = try_frame(d, marker, true);
    const bool is_firm = marker.correlation >= tanner_firm_correlation(d->finder.threshold);
    if (is_firm && !frame.ok)
        note_spacing(d, marker);
    if (frame.ok || (is_firm && is_clear(d, marker.position)))
        take(d, marker, &frame);
}

void tanner_find_telemetry(tanner_ccsds_decoder *d)
{
    tanner_ccsds_progress *const at = &d->at;
    const uint64_t end = tanner_finder_end(&d->finder);
    const uint64_t stop = end >= d->period ? end - d->period + 1 : 0; /* Of whole frames. */
    for (tanner_marker_hit marker;;) {
        const uint64_t expected =
            d->counts.locked ? at->last.position + (at->misses + 1) * d->period : UINT64_MAX;
        const bool skips_search = at->last_is_good && at->misses == 0;
        if (!skips_search &&
            tanner_finder_search(&d->finder, &at->cursor, expected < stop ? expected : stop,
                                 d->finder.threshold, &marker))
            try_found(d, marker);
        else if (expected < stop)
            try_expected(d, expected);
        else
            return;
    }
}
