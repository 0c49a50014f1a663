/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Counts the errors in decoded bits. It draws the message again rather than keep it, so a decoder
 * may lag by any amount. */
#ifndef TANNER_SIMULATE_TALLY_H
#define TANNER_SIMULATE_TALLY_H

#include "kernels/modem/noise.h"

#include <tanner/simulate.h>

typedef struct {
    uint8_t expected[TANNER_BIT_DRAW];
    const tanner_noise_kernels *kernels;
    size_t frame_bits;
    size_t crc_bits; /* They end each frame. The encoder fills them in, so they are not compared. */
    bool is_stream;

    /* tanner_tally_start() sets the rest. */
    tanner_random messages;
    uint64_t position;   /* Of the next decoded bit. */
    uint64_t begin, end; /* The positions that count. */
    tanner_counts counts;
    struct {
        uint64_t first, last;  /* Frames. */
        uint64_t frames, bits; /* The wrong ones; 0 before the first error. */
        bool last_undetected;
    } burst;
} tanner_tally;

/* Counts `frames` frames, after `skipped` others. */
void tanner_tally_start(tanner_tally *tally, tanner_random messages, uint64_t skipped,
                        uint64_t frames);

/* Takes the next decoded bits, whose frames took `iterations` each. */
void tanner_tally_add(tanner_tally *tally, const uint8_t *bits, size_t count, bool ok,
                      double iterations);

const tanner_counts *tanner_tally_finish(tanner_tally *tally);

#endif
