/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Each frame is recovered together with the head of the next, so that known symbols hold its phase
 * at both ends. That head also proves that the first was no accident. */
#include "radio/standards/follower.h"

#include "base/error.h"
#include "base/options.h"

#include <tanner/standards.h>

/* The chances that noise passes for the second head, for a later one, and for a head that is then
 * complained of without a second. */
#define FALSE_SECOND 1e-6
#define FALSE_LATER 1e-3
#define FALSE_REFUSAL 1e-14
#define MOST_FAILURES 16 /* Frames in a row, after which the signal is sought afresh. */
#define FIRST_FAILURES 3 /* The same, before any frame has been good. */

static void lose(tanner_follower *f)
{
    if (f->frames > 0)
        f->framing.interrupt(&f->base);
    f->base.is_searching = true;
}

static bool plan(tanner_follower *f, tanner_head_reading head)
{
    tanner_error why;
    f->kind = head.kind;
    if (f->framing.plan(&f->base, head.kind, &f->layout, &why))
        return true;
    if (head.strength > tanner_head_threshold(&f->framing, FALSE_REFUSAL)) {
        f->base.refusal = why;
        f->base.status.refused_headers++;
    }
    return false;
}

static bool search(tanner_follower *f)
{
    tanner_radio_receiver *const r = &f->base;
    if (r->resume + TANNER_FRAME_FINDER_SPAN * r->input.samples_per_symbol > (double)r->input.end)
        return false;
    tanner_arrival arrival;
    tanner_head_reading head;
    if (tanner_frame_finder_look(&f->finder, r, &f->framing, &arrival, &head) && plan(f, head)) {
        tanner_synchroniser_start(&r->sync, &arrival);
        f->start = arrival.position;
        f->frames = 0;
        f->failures = MOST_FAILURES - FIRST_FAILURES;
        r->is_searching = false;
    }
    return true;
}

/* What stands behind the last head is of another frame, so it is left out. */
static void decode(tanner_follower *f, const tanner_head_reading *next)
{
    tanner_radio_receiver *const r = &f->base;
    tanner_synchroniser *const sync = &r->sync;
    const size_t length = f->layout.symbols, used = length + (next ? f->framing.head : 0);
    f->framing.describe(r, f->kind, length, sync->known, sync->scrambling);
    if (next)
        f->framing.describe(r, next->kind, f->framing.head, sync->known + length,
                            sync->scrambling + length);
    memset(sync->known + used, 0, (sync->end - used) * sizeof *sync->known);
    memset(sync->scrambling + used, 0, (sync->end - used) * sizeof *sync->scrambling);
    f->trellis.series = f->layout.series;

    const tanner_iq *const symbols = tanner_synchroniser_recover(sync, f->layout.demapper);
    if (f->frames++ == 0 || !symbols)
        return;
    r->status.headers++;
    r->packet.sequence = r->status.headers % 1024;
    tanner_note_signal(r, &sync->state);
    const bool is_good =
        f->framing.decode(r, f->kind, symbols, 1 / tanner_carrier_snr(&sync->state));
    f->failures = is_good ? 0 : f->failures + 1;
}

const tanner_iq *tanner_follower_detour(tanner_follower *f, size_t rank)
{
    tanner_carrier_state state;
    f->trellis.detour = rank;
    const tanner_iq *const symbols =
        tanner_synchroniser_try(&f->base.sync, &state, f->layout.demapper);
    f->trellis.detour = 0;
    return symbols;
}

static bool follow(tanner_follower *f)
{
    tanner_radio_receiver *const r = &f->base;
    tanner_synchroniser *const sync = &r->sync;
    const size_t length = f->layout.symbols, head = f->framing.head;
    if (!tanner_synchroniser_extend(sync, tanner_round_up(length + head, TANNER_PHASE_GROUP), true))
        return false;
    const tanner_head_reading next =
        tanner_read_head(r, &f->framing, sync->values + length,
                         sync->state.frequency.value / (2 * TANNER_PI), false);
    const bool has_next =
        next.strength > tanner_head_threshold(&f->framing, f->frames ? FALSE_LATER : FALSE_SECOND);
    /* A frame that the end of the input cuts off has not failed. */
    const bool is_whole = tanner_symbol_position(r, length - length / 64) < r->end;
    if (is_whole && (has_next || f->frames > 0))
        decode(f, has_next ? &next : NULL);
    if (!has_next) {
        lose(f);
        return true;
    }
    /* The first frame goes round twice, the second time with all that it has taught. */
    if (f->frames == 1 && is_whole) {
        tanner_synchroniser_repeat_frame(sync);
        return true;
    }

    const double spacing = r->input.samples_per_symbol;
    f->start = tanner_symbol_position(r, length);
    r->resume = f->start + (double)head * spacing;
    tanner_synchroniser_next_frame(sync, length);
    if (f->failures == MOST_FAILURES)
        r->resume = f->start - spacing;
    if (f->failures == MOST_FAILURES || !plan(f, next))
        lose(f);
    return true;
}

static bool step(tanner_radio_receiver *r)
{
    return r->is_searching ? search((tanner_follower *)r) : follow((tanner_follower *)r);
}

const tanner_follower *tanner_as_follower(const tanner_radio_receiver *receiver)
{
    return receiver->kind.step == step ? (const tanner_follower *)receiver : NULL;
}

static void free_follower(tanner_radio_receiver *r)
{
    tanner_follower *const f = (tanner_follower *)r;
    tanner_frame_finder_free(&f->finder);
    if (f->free)
        f->free(r);
}

void *tanner_follower_begin(const tanner_standard *standard, double samples_per_symbol,
                            double frequency_offset, double search_range,
                            const tanner_options *options, tanner_error *err)
{
    if (tanner_options_has(options, TANNER_OPT_WINDOW)) {
        tanner_error_set(
            err, TANNER_ERROR_VALUE,
            "window is for convolutional codes, and this standard has block codes; leave it out");
        return NULL;
    }
    if (tanner_options_has(options, TANNER_OPT_OSD)) {
        tanner_error_set(err, TANNER_ERROR_VALUE,
                         "osd is for short codes, and this standard has long ones; leave it out");
        return NULL;
    }
    const size_t window = tanner_round_up(
        tanner_max(standard->longest + standard->framing.head, TANNER_FRAME_FINDER_WINDOW),
        TANNER_PHASE_GROUP);
    const tanner_receiver_kind kind = {
        standard->roll_off,          window, window + TANNER_FRAME_FINDER_SPAN, step, free_follower,
        TANNER_STANDARDS_MIN_SAMPLES};
    tanner_follower *const f = tanner_radio_receiver_begin(
        standard->size, &kind, samples_per_symbol, frequency_offset, search_range, options, err);
    if (!f)
        return NULL;
    f->framing = standard->framing;
    f->free = standard->free;
    f->base.sync.trellis = &f->trellis;
    f->base.resume = -f->base.input.samples_per_symbol;
    if (tanner_frame_finder_init(&f->finder, &f->base, search_range, err) &&
        tanner_phase_trellis_init(&f->trellis, window / TANNER_PHASE_GROUP, &f->base.pool, err))
        return f;
    tanner_radio_receiver_destroy(&f->base);
    return NULL;
}
