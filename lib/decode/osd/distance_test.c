/* SPDX-License-Identifier: GPL-3.0-or-later */
/* With random signs, the distance is the sum of a random subset of the magnitudes, and its tail
 * comes from the saddlepoint approximation. Under a tilt s, a magnitude w is in the subset with
 * probability 1 / (1 + exp(s w)). The tilt at which the mean sum equals the distance gives
 * Chernoff's bound, and the variance there gives the factor by which that bound is too high. */
#include "decode/osd/distance_test.h"

#include "base/number.h"

#include <math.h>

#define MOST_STEPS 20
#define TOLERANCE 0.05

typedef struct {
    double mean, variance;
    double log_transform; /* Of the mean of exp(-s sum), before the tilt. */
} tilted_sum;

static tilted_sum tilt(const float *magnitudes, size_t count, double s)
{
    tilted_sum sum = {0};
    double product = 1;
    for (size_t i = 0; i < count; i++) {
        const double w = magnitudes[i];
        if (isinf(w))
            continue;
        const double odds = expf((float)(-s * w)), chance = odds / (1 + odds);
        sum.mean += w * chance;
        sum.variance += w * w * chance * (1 - chance);
        product *= (1 + odds) / 2;
        if (product < 1e-200) {
            sum.log_transform += log(product);
            product = 1;
        }
    }
    sum.log_transform += log(product);
    return sum;
}

tanner_chances tanner_chances_within(const float *magnitudes, size_t count, double distance)
{
    double total = 0, power = 0, used = 0;
    for (size_t i = 0; i < count; i++) {
        const double w = isinf(magnitudes[i]) ? 0 : magnitudes[i];
        total += w;
        power += w * w;
        used += w > 0;
    }
    if (2 * distance >= total)
        return (tanner_chances){0, 0};
    /* The share of a sphere that lies within an angle of its pole. */
    const double cosine = (total - 2 * distance) / sqrt(used * power);
    const double gaussian = (used - 1) / 2 * log(fmax(1 - cosine * cosine, 1e-9)) -
                            log(fmax(1, cosine * TANNER_ROOT_TWO_PI * sqrt(used)));
    if (distance <= 0)
        return (tanner_chances){-used * log(2), gaussian};

    /* Newton's method on the logarithm of the mean, with the first step from s = 0. */
    double s = 2 * total / power * log(total / (2 * distance));
    tilted_sum sum = tilt(magnitudes, count, s);
    for (int step = 0; step < MOST_STEPS && sum.variance > 0; step++) {
        const double miss = log(sum.mean / distance);
        if (fabs(miss) < TOLERANCE)
            break;
        s = fmax(s + miss * sum.mean / sum.variance, s / 2);
        sum = tilt(magnitudes, count, s);
    }
    /* Where all magnitudes are equal, as those of hard decisions are, sums come in steps of w. */
    const double spread = used * power - total * total;
    const double w = total / used, slope = spread < 1e-6 * total * total ? -expm1(-s * w) / w : s;
    const double excess = fmax(1, slope * TANNER_ROOT_TWO_PI * sqrt(sum.variance));
    return (tanner_chances){s * distance + sum.log_transform - log(excess), gaussian};
}
