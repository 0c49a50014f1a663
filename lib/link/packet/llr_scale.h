/* SPDX-License-Identifier: GPL-3.0-or-later */
/* From the values of a packet to log-likelihood ratios. With scale=auto the header, once read, is
 * a training sequence that gives the signal-to-noise ratio. That holds at levels far too low for a
 * blind estimate on so few values. The payload's own power then gives the gain, segment by segment.
 */
#ifndef TANNER_LINK_PACKET_LLR_SCALE_H
#define TANNER_LINK_PACKET_LLR_SCALE_H

#include "base/scrambler.h"

/* The values of one segment. */
#define TANNER_SCALE_SEGMENT 512

/* The root mean square of the values that are not erased, unmoved by a few wild ones. */
float tanner_llr_rms(const float *llrs, size_t count);

/* The root mean square that true LLRs have at the noise of `llrs`, for which `bits` were sent. */
float tanner_true_llr_rms(const float *llrs, const uint8_t *bits, size_t count);

/* Multiplies by `gain`, clips at `limit`, erases NaN, and undoes the whitening from `offset` on. */
void tanner_scale_llrs(float *out, const float *llrs, size_t count, float gain, float limit,
                       const tanner_scrambler *whitening, size_t offset);

#endif
