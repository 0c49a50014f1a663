/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/error.h"
#include "base/memory.h"
#include "base/scrambler.h"
#include "link/modem/marker.h"

#include <string.h>

#define CHUNK 4096

struct tanner_framer {
    uint8_t marker[TANNER_MAX_MARKER], sequence[TANNER_CCSDS_PERIOD];
    tanner_scrambler idle;
    tanner_scrambler *randomizer; /* Or NULL. */
    size_t marker_bits, length, lead_in, lead_out;
    uint64_t taken, sent; /* Bits of this burst. */
    size_t filled;        /* Bits of this frame; always 0 without a length. */
    bool is_realigned;    /* Without a length, only this calls for a marker. */
};

tanner_framer *tanner_framer_create(const char *marker, size_t length, bool randomize,
                                    size_t lead_in, size_t lead_out, tanner_error *err)
{
    tanner_framer made = {.length = length, .lead_in = lead_in, .lead_out = lead_out};
    made.marker_bits = tanner_marker_bits(marker, made.marker, err);
    if (made.marker_bits == 0 || !tanner_framing_check(length, randomize, err))
        return NULL;
    if (tanner_max(lead_in, lead_out) > TANNER_MAX_FRAME) {
        tanner_error_set(err, TANNER_ERROR_VALUE, "%s: found %zu; use at most %d",
                         lead_in > lead_out ? "lead_in" : "lead_out", tanner_max(lead_in, lead_out),
                         TANNER_MAX_FRAME);
        return NULL;
    }
    tanner_framer *const f = tanner_alloc(1, sizeof *f, err);
    if (!f)
        return NULL;
    *f = made;
    f->idle = tanner_scrambler_over(f->sequence, tanner_lfsr_ccsds);
    if (!randomize || tanner_randomizer_create(0, length, &f->randomizer, err))
        return f;
    tanner_framer_destroy(f);
    return NULL;
}

void tanner_framer_destroy(tanner_framer *framer)
{
    if (framer)
        tanner_free(framer->randomizer);
    tanner_free(framer);
}

bool tanner_framer_set_randomizer(tanner_framer *f, const char *name, tanner_error *err)
{
    return tanner_randomizer_replace(&f->randomizer, name, f->length, err);
}

/* Sends zeros where `bits` is NULL. The randomiser goes on from its offset in the frame. */
static void give(tanner_framer *f, const uint8_t *bits, size_t count,
                 const tanner_scrambler *randomizer, tanner_bit_sink *sink, void *user)
{
    uint8_t chunk[CHUNK];
    for (size_t done = 0; done < count; done += CHUNK) {
        const size_t piece = tanner_min(count - done, CHUNK);
        bits ? memcpy(chunk, bits + done, piece) : memset(chunk, 0, piece);
        if (randomizer)
            tanner_scramble_bits(randomizer, f->filled + done, chunk, piece);
        sink(user, chunk, piece);
    }
    f->sent += count;
}

void tanner_framer_push(tanner_framer *f, const uint8_t *bits, size_t count, tanner_bit_sink *sink,
                        void *user)
{
    if (f->taken == 0 && count > 0)
        give(f, NULL, f->lead_in, &f->idle, sink, user);
    for (size_t done = 0, piece; done < count; done += piece) {
        piece = f->length ? tanner_min(count - done, f->length - f->filled) : count;
        if (f->length ? f->filled == 0 : f->is_realigned)
            give(f, f->marker, f->marker_bits, NULL, sink, user);
        give(f, bits + done, piece, f->randomizer, sink, user);
        f->filled = f->length ? (f->filled + piece) % f->length : 0;
        f->is_realigned = false;
    }
    f->taken += count;
}

tanner_outcome tanner_framer_realign(tanner_framer *f, tanner_bit_sink *sink, void *user,
                                     tanner_error *err)
{
    f->is_realigned = true;
    if (f->filled == 0)
        return TANNER_DONE;
    tanner_error_set(err, TANNER_ERROR_VALUE,
                     "a frame ends after %zu of %zu bits, and was filled with zeros", f->filled,
                     f->length);
    give(f, NULL, f->length - f->filled, f->randomizer, sink, user);
    f->filled = 0;
    return TANNER_WARNING;
}

tanner_outcome tanner_framer_finish(tanner_framer *f, tanner_bit_sink *sink, void *user,
                                    tanner_error *err)
{
    const tanner_outcome outcome = tanner_framer_realign(f, sink, user, err);
    if (f->taken > 0)
        give(f, NULL, f->lead_out, &f->idle, sink, user);
    f->taken = f->sent = 0;
    f->is_realigned = false;
    return outcome;
}

uint64_t tanner_framer_output_index(const tanner_framer *f, uint64_t index)
{
    const uint64_t ahead = index - f->taken;
    const uint64_t markers = f->length
                                 ? (f->filled + ahead + f->length - 1) / f->length - (f->filled > 0)
                                 : f->is_realigned && ahead > 0;
    return (f->taken > 0 ? f->sent : f->lead_in) + markers * f->marker_bits + ahead;
}
