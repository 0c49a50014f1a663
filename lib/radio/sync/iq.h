/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Arithmetic on single complex values. */
#ifndef TANNER_RADIO_SYNC_IQ_H
#define TANNER_RADIO_SYNC_IQ_H

#include "base/number.h"
#include "kernels/modem/samples.h"

#include <math.h>
#include <string.h>

static inline float tanner_power(tanner_iq value)
{
    return crealf(value) * crealf(value) + cimagf(value) * cimagf(value);
}

/* The point of the unit circle at so many turns. */
static inline double complex tanner_phasor(double turns)
{
    const double angle = 2 * TANNER_PI * (turns - rint(turns));
    return cos(angle) + sin(angle) * I;
}

/* Writes a tone of `frequency` cycles per sample that begins at 1. It doubles what it has, which is
 * quick and lets no error build up. */
static inline void tanner_tone(const tanner_sample_kernels *kernels, tanner_iq *tone, size_t count,
                               double frequency)
{
    double complex step = tanner_phasor(frequency);
    memset(tone, 0, count * sizeof *tone);
    tone[0] = 1;
    for (size_t done = 1; done < count; done *= 2, step *= step)
        kernels->add_scaled(tone + done, tone, done < count - done ? done : count - done,
                            (tanner_iq)step);
}

static inline double tanner_clamp(double value, double least, double most)
{
    return fmin(fmax(value, least), most);
}

/* Where the parabola through three values peaks, from the middle one, which is the largest. */
static inline double tanner_vertex(double before, double peak, double after)
{
    const double bend = 2 * peak - before - after;
    return bend > 0 ? tanner_clamp(0.5 * (after - before) / bend, -0.5, 0.5) : 0;
}

#endif
