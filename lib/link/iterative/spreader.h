/* SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef TANNER_LINK_ITERATIVE_SPREADER_H
#define TANNER_LINK_ITERATIVE_SPREADER_H

#include <tanner/iterative.h>

/* Chip c of bit i is number c * length + i in both arrays. */
struct tanner_spreader {
    size_t length, spreading;
    float amplitude;
    tanner_interleaver *interleaver; /* Its order has the time at which each chip is sent. */
    uint8_t *flips;                  /* 1 where the chip's sign is the opposite of its bit's. */
};

/* The spreaders of the users 0 to `users` - 1. */
typedef struct {
    size_t users;
    tanner_spreader *of[TANNER_MAX_USERS];
} tanner_spreaders;

/* Release `all` whatever the result. */
bool tanner_spreaders_init(tanner_spreaders *all, size_t length, size_t spreading, size_t users,
                           uint32_t seed, tanner_error *err);
void tanner_spreaders_release(tanner_spreaders *all);

/* A detector that shares the spreaders of another, which must outlive it. */
tanner_detector *tanner_detector_twin(const tanner_detector *other, tanner_error *err);

#endif
