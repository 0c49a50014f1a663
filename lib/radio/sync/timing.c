/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "radio/sync/timing.h"

#include <math.h>

#define USUAL_RATE_ERROR 1e-4
/* The variances that each symbol adds to the two states. */
#define OFFSET_WANDER 1e-9
#define RATE_WANDER 1e-17

tanner_timing_matrix tanner_timing_start(double offset_error)
{
    return (tanner_timing_matrix){offset_error * offset_error, 0,
                                  USUAL_RATE_ERROR * USUAL_RATE_ERROR};
}

void tanner_timing_advance(tanner_timing_matrix *p, double symbols)
{
    p->offset += symbols * (2 * p->both + symbols * p->rate) + fabs(symbols) * OFFSET_WANDER;
    p->both += symbols * p->rate;
    p->rate += fabs(symbols) * RATE_WANDER;
}

void tanner_timing_widen(tanner_timing_matrix *p, double missed)
{
    p->offset += missed * missed;
    p->rate += fmin(1e-5 * missed * missed, USUAL_RATE_ERROR * USUAL_RATE_ERROR);
}

void tanner_timing_measure(tanner_timing_evidence *evidence, double age, double error,
                           double weight)
{
    evidence->weight.offset += weight;
    evidence->weight.both -= weight * age;
    evidence->weight.rate += weight * age * age;
    evidence->weighted.offset += weight * error;
    evidence->weighted.rate -= weight * error * age;
}

static tanner_timing_matrix inverse(tanner_timing_matrix m)
{
    const double determinant = fmax(m.offset * m.rate - m.both * m.both, 1e-12 * m.offset * m.rate);
    return (tanner_timing_matrix){m.rate / determinant, -m.both / determinant,
                                  m.offset / determinant};
}

tanner_timing_change tanner_timing_solve(tanner_timing_matrix *p, const tanner_timing_evidence *e)
{
    const tanner_timing_matrix before = inverse(*p);
    *p =
        inverse((tanner_timing_matrix){before.offset + e->weight.offset,
                                       before.both + e->weight.both, before.rate + e->weight.rate});
    return (tanner_timing_change){p->offset * e->weighted.offset + p->both * e->weighted.rate,
                                  p->both * e->weighted.offset + p->rate * e->weighted.rate};
}
