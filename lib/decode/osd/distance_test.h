/* SPDX-License-Identifier: GPL-3.0-or-later */
/* How close noise comes to a codeword by chance. */
#ifndef TANNER_DECODE_OSD_DISTANCE_TEST_H
#define TANNER_DECODE_OSD_DISTANCE_TEST_H

#include <stddef.h>

/* Logarithms of the probability that noise comes within a distance of one given word. */
typedef struct {
    double any;      /* Of noise with these magnitudes and random signs. */
    double gaussian; /* Of Gaussian noise, which is judged by its angle with the word. */
} tanner_chances;

/* The distance is a sum of some of the `magnitudes`, whose scale makes no difference. Infinite ones
 * are left out. */
tanner_chances tanner_chances_within(const float *magnitudes, size_t count, double distance);

#endif
