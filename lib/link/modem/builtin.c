/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The constellations that have names. */
#include "base/error.h"
#include "base/number.h"
#include "link/modem/constellation.h"

#include <math.h>
#include <strings.h>

#define MOST_POINTS 1024
#define RING_STEP (TANNER_PI / 24) /* 7.5 degrees. */

typedef struct {
    double re, im;
} point;

typedef struct {
    uint8_t ring, steps;
} ring_point;

typedef struct recipe {
    const char *name;
    unsigned bits;
    point (*point_of)(const struct recipe *, unsigned label); /* At any scale. */
    const ring_point *rings;
    double radii[2]; /* Of the second and third ring; the first has 1. */
} recipe;

/* Odd numbers, rising with the reflected Gray code. */
static double gray_level(unsigned label, unsigned bits)
{
    unsigned rank = 0;
    for (; label; label >>= 1)
        rank ^= label;
    return 2.0 * rank + 1 - (1U << bits);
}

/* The bits of I, and then those of Q. */
static point square(const recipe *r, unsigned label)
{
    const unsigned q_bits = r->bits / 2;
    return (point){gray_level(label >> q_bits, r->bits - q_bits),
                   gray_level(label % (1U << q_bits), q_bits)};
}

/* TS 38.211, 5.1: I and Q take turns, and 0 is positive. */
static point nr(const recipe *r, unsigned label)
{
    double levels[2] = {0, 0};
    for (unsigned bit = 0; bit < r->bits; bit++)
        levels[bit % 2] = (label >> bit & 1 ? -1 : 1) * ((1U << bit / 2) - levels[bit % 2]);
    return (point){levels[r->bits > 1], levels[0]};
}

/* Each bit halves a set of points so as to double the least squared distance within it. */
static point partitioned(const recipe *r, unsigned label)
{
    (void)r;
    const unsigned i_low = label >> 2 & 1, i_high = label & 1;
    const unsigned j_low = (label >> 3 & 1) ^ i_low, j_high = (label >> 1 & 1) ^ i_high;
    return (point){4.0 * i_high + 2.0 * i_low - 3, 4.0 * j_high + 2.0 * j_low - 3};
}

/* The cosine by way of the first quadrant, so that mirrored points agree to the last bit. */
static double cosine_of(unsigned steps)
{
    const unsigned upper = steps % 48 > 24 ? 48 - steps % 48 : steps % 48;
    return upper == 12 ? 0 : upper < 12 ? cos(upper * RING_STEP) : -cos((24 - upper) * RING_STEP);
}

static point on_rings(const recipe *r, unsigned label)
{
    const ring_point at = r->rings[label];
    const double radius = at.ring ? r->radii[at.ring - 1] : 1;
    return (point){radius * cosine_of(at.steps), radius * cosine_of(at.steps + 36U)};
}

/* The signs of I and Q, and then whether the point is nearer to the I axis. */
static const ring_point gray_8[] = {{0, 33}, {0, 27}, {0, 15}, {0, 21},
                                    {0, 39}, {0, 45}, {0, 9},  {0, 3}};

/* EN 302 307-1, 5.4. */
static const ring_point dvb_8[] = {{0, 6},  {0, 0},  {0, 24}, {0, 30},
                                   {0, 12}, {0, 42}, {0, 18}, {0, 36}};
static const ring_point dvb_16[] = {{1, 6},  {1, 42}, {1, 18}, {1, 30}, {1, 2},  {1, 46},
                                    {1, 22}, {1, 26}, {1, 10}, {1, 38}, {1, 14}, {1, 34},
                                    {0, 6},  {0, 42}, {0, 18}, {0, 30}};
static const ring_point dvb_32[] = {{1, 6},  {1, 10}, {1, 42}, {1, 38}, {1, 18}, {1, 14}, {1, 30},
                                    {1, 34}, {2, 3},  {2, 9},  {2, 42}, {2, 36}, {2, 18}, {2, 12},
                                    {2, 27}, {2, 33}, {1, 2},  {0, 6},  {1, 46}, {0, 42}, {1, 22},
                                    {0, 18}, {1, 26}, {0, 30}, {2, 0},  {2, 6},  {2, 45}, {2, 39},
                                    {2, 21}, {2, 15}, {2, 24}, {2, 30}};

static const recipe recipes[] = {
    {"bpsk", 1, .point_of = square},
    {"qpsk", 2, .point_of = square},
    {"8psk", 3, on_rings, .rings = gray_8},
    {"16qam", 4, .point_of = square},
    {"64qam", 6, .point_of = square},
    {"256qam", 8, .point_of = square},
    {"16qam-sp", 4, .point_of = partitioned},
    {"dvbs2-qpsk", 2, .point_of = nr},
    {"dvbs2-8psk", 3, on_rings, .rings = dvb_8},
    {"dvbs2-16apsk-2/3", 4, on_rings, dvb_16, {3.15}},
    {"dvbs2-16apsk-3/4", 4, on_rings, dvb_16, {2.85}},
    {"dvbs2-16apsk-4/5", 4, on_rings, dvb_16, {2.75}},
    {"dvbs2-16apsk-5/6", 4, on_rings, dvb_16, {2.70}},
    {"dvbs2-16apsk-8/9", 4, on_rings, dvb_16, {2.60}},
    {"dvbs2-16apsk-9/10", 4, on_rings, dvb_16, {2.57}},
    {"dvbs2-32apsk-3/4", 5, on_rings, dvb_32, {2.84, 5.27}},
    {"dvbs2-32apsk-4/5", 5, on_rings, dvb_32, {2.72, 4.87}},
    {"dvbs2-32apsk-5/6", 5, on_rings, dvb_32, {2.64, 4.64}},
    {"dvbs2-32apsk-8/9", 5, on_rings, dvb_32, {2.54, 4.33}},
    {"dvbs2-32apsk-9/10", 5, on_rings, dvb_32, {2.53, 4.30}},
    {"nr-bpsk", 1, .point_of = nr},
    {"nr-qpsk", 2, .point_of = nr},
    {"nr-16qam", 4, .point_of = nr},
    {"nr-64qam", 6, .point_of = nr},
    {"nr-256qam", 8, .point_of = nr},
    {"wifi-bpsk", 1, .point_of = square},
    {"wifi-qpsk", 2, .point_of = square},
    {"wifi-16qam", 4, .point_of = square},
    {"wifi-64qam", 6, .point_of = square},
    {"wifi-256qam", 8, .point_of = square},
    {"nr-1024qam", 10, .point_of = nr},
};

const char *tanner_constellation_name(size_t index)
{
    return index < sizeof recipes / sizeof recipes[0] ? recipes[index].name : NULL;
}

static tanner_constellation *build(const recipe *r, tanner_error *err)
{
    const unsigned count = 1U << r->bits;
    double energy = 0;
    for (unsigned label = 0; label < count; label++) {
        const point p = r->point_of(r, label);
        energy += (p.re * p.re + p.im * p.im) / count;
    }
    float points[2 * MOST_POINTS];
    for (unsigned label = 0; label < count; label++) {
        const point p = r->point_of(r, label);
        points[2 * label] = (float)(p.re / sqrt(energy));
        points[2 * label + 1] = (float)(p.im / sqrt(energy));
    }
    tanner_constellation *constellation = tanner_constellation_create(points, count, 1, NULL, err);
    if (constellation)
        constellation->name = r->name;
    return constellation;
}

tanner_constellation *tanner_constellation_open(const char *name, tanner_error *err)
{
    for (size_t i = 0; tanner_constellation_name(i); i++)
        if (strcasecmp(name, recipes[i].name) == 0)
            return build(&recipes[i], err);
    tanner_error_set(err, TANNER_ERROR_VALUE, "constellation: '%.60s' is not one of", name);
    for (size_t i = 0; tanner_constellation_name(i); i++)
        tanner_error_append(err, "%s %s", i ? "," : "", recipes[i].name);
    return NULL;
}
