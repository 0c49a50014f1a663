/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "simulate/theory.h"

#include "base/number.h"

#include <math.h>
#include <stdbool.h>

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

/* The mean of a power of log2(1 + exp(-L)), where the LLR L has mean 4 level and twice that
 * variance. On smooth integrands that die away, equal steps converge faster than any power of the
 * step. */
static double awgn_loss(double level, bool squared)
{
    const double step = 0.125, mean = 4 * level, spread = sqrt(2 * mean);
    double sum = 0;
    for (int i = -64; i <= 64; i++) {
        const double z = i * step, loss = log2(1 + exp(-(mean + spread * z)));
        sum += exp(-z * z / 2) * (squared ? loss * loss : loss);
    }
    return sum * step / TANNER_ROOT_TWO_PI;
}

double tanner_awgn_capacity(double level)
{
    return 1 - awgn_loss(level, false);
}

static double awgn_squared_loss(double level)
{
    return awgn_loss(level, true);
}

double tanner_awgn_dispersion(double level)
{
    return awgn_squared_loss(level) - pow(awgn_loss(level, false), 2);
}

/* The mean over an exponential power, in equal steps of its logarithm. */
static double faded(tanner_curve *curve, double level)
{
    const double step = 0.4;
    double sum = 0;
    for (int i = -50; i <= 9; i++) {
        const double power = exp(i * step);
        sum += power * exp(-power) * curve(level * power);
    }
    return sum * step;
}

double tanner_rayleigh_capacity(double level)
{
    return faded(tanner_awgn_capacity, level);
}

double tanner_rayleigh_dispersion(double level)
{
    return faded(awgn_squared_loss, level) - pow(1 - tanner_rayleigh_capacity(level), 2);
}

double tanner_bsc_capacity(double level)
{
    return 1 + level * log2(level) + (1 - level) * log2(1 - level);
}

double tanner_erasure_capacity(double level)
{
    return 1 - level;
}

double tanner_bsc_dispersion(double level)
{
    return level * (1 - level) * pow(log2((1 - level) / level), 2);
}

double tanner_erasure_dispersion(double level)
{
    return level * (1 - level);
}

double tanner_rate_solve(tanner_curve *capacity, tanner_curve *dispersion,
                         tanner_finite_length length, double wanted, double low, double high)
{
    bool starts_below = false;
    /* The first two turns look at the ends. */
    for (int turn = 0; turn < 2 || high > low * (1 + 1e-10); turn++) {
        const double level = turn == 0 ? low : turn == 1 ? high : sqrt(low * high);
        const bool below = tanner_finite_rate(length, capacity(level),
                                              length.backoff != 0 ? dispersion(level) : 0) < wanted;
        starts_below = turn == 0 ? below : starts_below;
        if (turn == 1 && below == starts_below)
            return NAN;
        *(below == starts_below ? &low : &high) = level;
    }
    return sqrt(low * high);
}

double tanner_curve_solve(tanner_curve *curve, double wanted, double low, double high)
{
    return tanner_rate_solve(curve, curve, (tanner_finite_length){0, 0}, wanted, low, high);
}

/* BPSK errs at the level x^2 / 2 as often as a standard normal value exceeds x. */
tanner_finite_length tanner_finite_length_of(double bits, double fer, bool has_bonus)
{
    const double tail = fmin(fmax(fmin(fer, 1 - fer), 1e-300), 0.5 - 1e-9);
    const double x = sqrt(2 * tanner_curve_solve(tanner_awgn_ber, tail, 1e-30, 700));
    return (tanner_finite_length){(fer < 0.5 ? x : -x) / sqrt(bits),
                                  has_bonus ? log2(bits) / (2 * bits) : 0};
}
