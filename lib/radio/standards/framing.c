/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "radio/standards/framing.h"

tanner_head_reading tanner_read_head(tanner_radio_receiver *receiver, const tanner_framing *framing,
                                     const tanner_iq *values, double frequency, bool is_mirrored)
{
    const tanner_sample_kernels *const kernels = receiver->input.kernels;
    tanner_iq tone[TANNER_LONGEST_STANDARD_HEAD], steady[TANNER_LONGEST_STANDARD_HEAD];
    tanner_tone(kernels, tone, framing->head, -frequency);
    kernels->multiply(steady, values, tone, framing->head, is_mirrored);
    const double energy = crealf(kernels->dot(values, values, framing->head));
    tanner_head_reading reading = {0, 0};
    if (energy > 0)
        reading.strength =
            framing->recognise(receiver, steady, &reading.kind) / (energy * (double)framing->head);
    return reading;
}

/* For each kind, the strength of noise has a beta distribution. */
double tanner_head_threshold(const tanner_framing *framing, double chance)
{
    return 1 - pow(chance / (double)framing->kinds, 1 / (double)(framing->head - 1));
}
