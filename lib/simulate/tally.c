/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "simulate/tally.h"

#include "base/memory.h"

#include <string.h>

void tanner_tally_start(tanner_tally *tally, tanner_random messages, uint64_t skipped,
                        uint64_t frames)
{
    tally->messages = messages;
    tally->position = 0;
    tally->begin = skipped * tally->frame_bits;
    tally->end = tally->begin + frames * tally->frame_bits;
    memset(&tally->counts, 0, sizeof tally->counts);
    memset(&tally->burst, 0, sizeof tally->burst);
}

static void close_burst(tanner_tally *tally)
{
    const double frames = (double)tally->burst.frames, bits = (double)tally->burst.bits;
    tally->counts.bursts += tally->burst.frames > 0;
    tally->counts.frame_errors += tally->burst.frames;
    tally->counts.bit_errors += tally->burst.bits;
    tally->counts.burst_frames_squared += frames * frames;
    tally->counts.burst_bits_squared += bits * bits;
    tally->burst.frames = tally->burst.bits = 0;
}

/* A frame may come in several pieces. */
static void note_errors(tanner_tally *tally, uint64_t frame, size_t errors, bool ok)
{
    if (tally->burst.frames == 0 || frame != tally->burst.last) {
        if (!tally->is_stream || frame - tally->burst.last > TANNER_BURST_GAP ||
            frame - tally->burst.first >= TANNER_LONGEST_BURST)
            close_burst(tally);
        if (tally->burst.frames++ == 0)
            tally->burst.first = frame;
        tally->burst.last = frame;
        tally->burst.last_undetected = false;
    }
    tally->burst.bits += errors;
    if (ok && !tally->burst.last_undetected) {
        tally->burst.last_undetected = true;
        tally->counts.undetected++;
    }
}

static void compare(tanner_tally *tally, const uint8_t *bits, const uint8_t *expected, size_t count,
                    bool ok)
{
    for (size_t i = 0; memcmp(bits + i, expected + i, count - i) != 0;) {
        while (bits[i] == expected[i])
            i++;
        const uint64_t position = tally->position + i;
        const size_t end = tanner_min(count, i + tally->frame_bits - position % tally->frame_bits);
        uint32_t errors = 0;
        for (size_t bit = position % tally->frame_bits; i < end; i++, bit++)
            errors += (bits[i] != expected[i]) & (bit < tally->frame_bits - tally->crc_bits);
        if (errors > 0)
            note_errors(tally, position / tally->frame_bits, errors, ok);
    }
}

void tanner_tally_add(tanner_tally *tally, const uint8_t *bits, size_t count, bool ok,
                      double iterations)
{
    while (count > 0 && tally->position < tally->end) {
        const size_t index = tally->position % TANNER_BIT_DRAW;
        if (index == 0)
            tally->kernels->bits(&tally->messages, tally->expected);
        const bool counted = tally->position >= tally->begin;
        const uint64_t to_edge = (counted ? tally->end : tally->begin) - tally->position;
        const size_t in_reach = tanner_min(count, TANNER_BIT_DRAW - index);
        const size_t piece = to_edge < in_reach ? (size_t)to_edge : in_reach;
        if (counted) {
            compare(tally, bits, tally->expected + index, piece, ok);
            tally->counts.bits += piece;
            tally->counts.iterations += iterations * (double)piece;
        }
        tally->position += piece;
        bits += piece;
        count -= piece;
    }
}

const tanner_counts *tanner_tally_finish(tanner_tally *tally)
{
    close_burst(tally);
    tally->counts.frames = tally->counts.bits / tally->frame_bits;
    tally->counts.iterations /= (double)tally->frame_bits; /* It was summed over bits. */
    return &tally->counts;
}
