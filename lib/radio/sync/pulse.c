/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "radio/sync/pulse.h"

/* At `t` symbols from the peak. Its integral is 1, and so is that of its square. */
static double root_raised_cosine(double t, double roll_off)
{
    const double x = 4 * roll_off * t, angle = TANNER_PI * t, quarter = TANNER_PI / (4 * roll_off);
    if (fabs(t) < 1e-7)
        return 1 - roll_off + 4 * roll_off / TANNER_PI;
    if (fabs(1 - x * x) < 1e-7)
        return roll_off / sqrt(2) *
               ((1 + 2 / TANNER_PI) * sin(quarter) + (1 - 2 / TANNER_PI) * cos(quarter));
    return (sin(angle * (1 - roll_off)) + x * cos(angle * (1 + roll_off))) / (angle * (1 - x * x));
}

static double tap_at(const tanner_pulse *pulse, double t)
{
    const double into_taper = tanner_clamp(4 * fabs(t) / pulse->reach - 3, 0, 1);
    return root_raised_cosine(t, pulse->roll_off) * (1 + cos(TANNER_PI * into_taper)) / 2 *
           pulse->gain / pulse->spacing;
}

void tanner_pulse_design(const tanner_filter *filter, const tanner_pulse *pulse)
{
    const size_t length = filter->length, width = 2 * length << pulse->has_slope;
    for (size_t phase = 0; phase < pulse->phases; phase++) {
        float *const taps = filter->taps + phase * width, *const slopes = taps + 2 * length;
        const double peak =
            (double)tanner_filter_delay(filter) + (double)phase / (double)pulse->phases;
        for (size_t i = 0; i < length; i++) {
            const double t = (peak - (double)i) / pulse->spacing, nudge = 1e-3;
            taps[2 * i] = taps[2 * i + 1] = (float)tap_at(pulse, t);
            if (pulse->has_slope)
                slopes[2 * i] = slopes[2 * i + 1] =
                    (float)((tap_at(pulse, t + nudge) - tap_at(pulse, t - nudge)) / (2 * nudge));
        }
    }
}

bool tanner_pulse_filter(tanner_filter *filter, const tanner_pulse *pulse, tanner_pool *pool,
                         tanner_error *err)
{
    const size_t length =
        tanner_round_up(2 * (size_t)ceil(pulse->reach * pulse->spacing), TANNER_TAP_MULTIPLE);
    float *const taps =
        tanner_pool_alloc(pool, 2 * length << pulse->has_slope, pulse->phases * sizeof(float), err);
    *filter = (tanner_filter){taps, length, pulse->phases, pulse->has_slope};
    if (taps)
        tanner_pulse_design(filter, pulse);
    return taps != NULL;
}
