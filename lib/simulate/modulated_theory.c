/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Error rates and capacities of constellations, whose symbols are one complex sample. */
#include "base/number.h"

#include "link/modem/constellation.h"
#include "simulate/theory.h"

#include <math.h>

#define DIRECTIONS 360
#define GRID_DB 0.5
#define LEAST_INDEX (-TANNER_GRID_REACH)
#define MOST_INDEX TANNER_GRID_REACH

typedef struct {
    double x, y;
} offset;

static offset between(const tanner_part *part, size_t from, size_t to)
{
    const float *a = part->points + from * part->width, *b = part->points + to * part->width;
    return (offset){b[0] - a[0], part->width == 2 ? b[1] - a[1] : 0};
}

/* The chance that noise in one direction passes a distance whose square is `level` times N0. */
static double tail(const tanner_part *part, bool fades, double level)
{
    if (part->width == 1)
        return fades ? tanner_rayleigh_ber(level) : tanner_awgn_ber(level);
    return (fades ? 1 / (1 + level) : exp(-level)) / DIRECTIONS;
}

/* Follows a ray from the sent point, and adds up the bits that each border makes wrong or right. */
static double errors_along(const tanner_part *part, size_t sent, offset ray, bool fades,
                           double level)
{
    double errors = 0;
    for (size_t now = sent, next = sent;; now = next) {
        const offset here = between(part, sent, now);
        double nearest = INFINITY;
        for (size_t other = 0; other < (size_t)1 << part->bits; other++) {
            const offset there = between(part, sent, other);
            const double ahead = (there.x - here.x) * ray.x + (there.y - here.y) * ray.y;
            const double farther =
                there.x * there.x + there.y * there.y - here.x * here.x - here.y * here.y;
            if (ahead > 1e-9 && farther / (2 * ahead) < nearest) {
                nearest = farther / (2 * ahead);
                next = other;
            }
        }
        if (next == now)
            return errors;
        errors += (__builtin_popcountl(next ^ sent) - __builtin_popcountl(now ^ sent)) *
                  tail(part, fades, nearest * nearest * level);
    }
}

double tanner_modulated_ber(const tanner_constellation *constellation, bool fades, double level)
{
    const tanner_layout *layout = &constellation->layout;
    double errors = 0;
    for (const tanner_part *p = layout->parts; p < layout->parts + layout->part_count; p++) {
        const int directions = p->width == 1 ? 2 : DIRECTIONS;
        for (int i = 0; i < directions; i++) {
            const offset ray = {cos(2 * TANNER_PI * i / directions),
                                sin(2 * TANNER_PI * i / directions)};
            for (size_t sent = 0; sent < (size_t)1 << p->bits; sent++)
                errors += errors_along(p, sent, ray, fades, level) / (1 << p->bits);
        }
    }
    return errors / (double)layout->bits;
}

/* The uncertainty about a part's label that is left after this noise, summed over its bits. */
static double equivocation(const tanner_part *part, size_t sent, offset noise, double level)
{
    double all = 0, agreeing[TANNER_MAX_SYMBOL_BITS] = {0}, odds = 1;
    for (size_t other = 0; other < (size_t)1 << part->bits; other++) {
        const offset d = between(part, sent, other);
        const double chance = exp(level * (d.x * (2 * noise.x - d.x) + d.y * (2 * noise.y - d.y)));
        all += chance;
        for (size_t bit = 0; bit < part->bits; bit++)
            agreeing[bit] += (other ^ sent) >> bit & 1 ? 0 : chance;
    }
    for (size_t bit = 0; bit < part->bits; bit++)
        odds *= all / agreeing[bit];
    return log2(odds);
}

/* The parts of a symbol meet independent noise, so their variances add up. */
static tanner_information_moments awgn_moments(const tanner_layout *layout, double level)
{
    const double step = 0.5, spread = sqrt(0.5 / level);
    double lost = 0, variance = 0;
    for (const tanner_part *p = layout->parts; p < layout->parts + layout->part_count; p++) {
        const int reach = 9, upright = p->width == 2 ? reach : 0;
        double sum = 0, squares = 0, weights = 0;
        for (int i = -reach; i <= reach; i++)
            for (int j = -upright; j <= upright; j++)
                for (size_t sent = 0; sent < (size_t)1 << p->bits; sent++) {
                    const double weight = exp(-(i * i + j * j) * step * step / 2);
                    const offset noise = {i * step * spread, j * step * spread};
                    const double loss = equivocation(p, sent, noise, level);
                    sum += weight * loss;
                    squares += weight * loss * loss;
                    weights += weight;
                }
        lost += sum / weights;
        variance += squares / weights - pow(sum / weights, 2);
    }
    return (tanner_information_moments){1 - lost / (double)layout->bits,
                                        variance / (double)layout->bits};
}

typedef struct {
    const tanner_layout *layout;
    bool fades;
    tanner_finite_length length;
    tanner_information_moments *known;
} capacities;

static tanner_information_moments awgn_at(capacities *c, int index)
{
    if (index < LEAST_INDEX || index > MOST_INDEX)
        return (tanner_information_moments){index > 0, 0};
    tanner_information_moments *const known = &c->known[index - LEAST_INDEX];
    if (known->capacity == 0)
        *known = awgn_moments(c->layout, tanner_from_db(index * GRID_DB));
    return *known;
}

/* With fading, the mean over an exponential power, in equal steps of its logarithm. The bits of a
 * symbol share that power, which adds to their dispersion. */
static double rate_at(capacities *c, int index)
{
    if (!c->fades)
        return tanner_finite_rate(c->length, awgn_at(c, index).capacity,
                                  awgn_at(c, index).dispersion);
    const int stride = 4;
    const double bits = (double)c->layout->bits;
    double mean = 0, squares = 0;
    for (int other = (index - 60) / stride * stride; other <= index + 28; other += stride) {
        const double power = tanner_from_db((other - index) * GRID_DB);
        const double weight = power * exp(-power) * stride * GRID_DB * log(10) / 10;
        const tanner_information_moments there = awgn_at(c, other);
        mean += weight * there.capacity;
        squares += weight * (there.dispersion + bits * there.capacity * there.capacity);
    }
    return tanner_finite_rate(c->length, mean, squares - bits * mean * mean);
}

double tanner_modulated_limit(const tanner_constellation *constellation, bool fades, double rate,
                              tanner_finite_length length, tanner_moment_grid known)
{
    capacities c = {&constellation->layout, fades, length, known};
    int low = LEAST_INDEX, high = MOST_INDEX;
    while (high - low > 1) {
        const int middle = low + (high - low) / 2;
        *(rate_at(&c, middle) < rate ? &low : &high) = middle;
    }
    const double below = rate_at(&c, low), above = rate_at(&c, high);
    return below < rate && rate <= above ? (low + (rate - below) / (above - below)) * GRID_DB : NAN;
}
