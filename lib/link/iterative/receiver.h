/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What a receiver needs of its front end. A *unit* is a symbol or a chip. */
#ifndef TANNER_LINK_ITERATIVE_RECEIVER_H
#define TANNER_LINK_ITERATIVE_RECEIVER_H

#include <tanner/iterative.h>

typedef struct {
    const float *samples, *channel;
    size_t units;
    size_t skipped;     /* Bits of the first unit that belong to the frame before. */
    double noise_power; /* NaN to estimate it. */
} tanner_received;

typedef struct tanner_front tanner_front;

/* The first member of each front end. */
struct tanner_front {
    /* Makes room for so many frames, and no fewer than 1. Returns their number, or 0. */
    size_t (*reserve)(tanner_front *front, size_t frames, tanner_error *err);
    void (*load)(tanner_front *front, size_t frame, const tanner_received *received);
    tanner_front_end *answer;
    void (*destroy)(tanner_front *front);

    size_t users;
    size_t width;                 /* Floats in a unit. Its channel has one for each user. */
    size_t frame_bits, unit_bits; /* Of chips, these count chips. */
    bool is_of_chips;
};

/* Takes over `front`, whatever the result. */
tanner_receiver *tanner_receiver_create(tanner_front *front, const tanner_code *code, size_t rounds,
                                        const tanner_options *options, tanner_error *err);

/* The most frames that it decodes side by side. */
size_t tanner_receiver_frames(const tanner_receiver *receiver);

/* The most units that a frame touches. */
static inline size_t tanner_front_units(const tanner_front *front)
{
    return front->frame_bits / front->unit_bits + 2;
}

#endif
