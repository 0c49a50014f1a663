/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "simulate/theory.h"

#include <math.h>
#include <stdbool.h>

#define ROOT_TWO_PI 2.5066282746310002

double tanner_awgn_ber(double level)
{
    return erfc(sqrt(level)) / 2;
}

/* (1 - sqrt(level / (1 + level))) / 2, in a form that does not cancel. */
double tanner_rayleigh_ber(double level)
{
    return 0.5 / (1 + level + sqrt(level * (1 + level)));
}

double tanner_bsc_ber(double level)
{
    return level;
}

double tanner_erasure_ber(double level)
{
    return level / 2;
}

/* 1 - E[log2(1 + exp(-L))], where the LLR L has mean 4 level and twice that variance. On smooth
 * integrands that die away, equal steps converge faster than any power of the step. */
double tanner_awgn_capacity(double level)
{
    const double step = 0.125, mean = 4 * level, spread = sqrt(2 * mean);
    double loss = 0;
    for (int i = -64; i <= 64; i++) {
        const double z = i * step;
        loss += exp(-z * z / 2) * log2(1 + exp(-(mean + spread * z)));
    }
    return 1 - loss * step / ROOT_TWO_PI;
}

/* The mean over an exponential power, in equal steps of its logarithm. */
double tanner_rayleigh_capacity(double level)
{
    const double step = 0.4;
    double sum = 0;
    for (int i = -50; i <= 9; i++) {
        const double power = exp(i * step);
        sum += power * exp(-power) * tanner_awgn_capacity(level * power);
    }
    return sum * step;
}

double tanner_bsc_capacity(double level)
{
    return 1 + level * log2(level) + (1 - level) * log2(1 - level);
}

double tanner_erasure_capacity(double level)
{
    return 1 - level;
}

double tanner_curve_solve(tanner_curve *curve, double wanted, double low, double high)
{
    const bool starts_below = curve(low) < wanted;
    if (starts_below == (curve(high) < wanted))
        return NAN;
    while (high > low * (1 + 1e-10)) {
        const double middle = sqrt(low * high);
        if ((curve(middle) < wanted) == starts_below)
            low = middle;
        else
            high = middle;
    }
    return sqrt(low * high);
}
