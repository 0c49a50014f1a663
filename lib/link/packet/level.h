/* SPDX-License-Identifier: GPL-3.0-or-later */
/* From the values of a packet to log-likelihood ratios. With scale=auto the header, once read, is
 * a training sequence that gives the signal-to-noise ratio. That holds at levels far too low for a
 * blind estimate on so few values. The payload's own power then gives the gain, piece by piece. */
#ifndef TANNER_LINK_PACKET_LEVEL_H
#define TANNER_LINK_PACKET_LEVEL_H

#include <tanner/base.h>

/* The values of one piece. */
#define TANNER_LEVEL_PIECE 512

/* The root mean square of the values that are not erased, unmoved by a few wild ones. */
float tanner_level_of(const float *soft, size_t count);

/* The root mean square that true LLRs have at the noise of `soft`, for which `bits` were sent. */
float tanner_level_wanted(const float *soft, const uint8_t *bits, size_t count);

/* Multiplies by `gain`, clips at `limit`, erases NaN and turns over where `whitening` is 1. */
void tanner_level_apply(float *out, const float *soft, const uint8_t *whitening, size_t count,
                        float gain, float limit);

#endif
