/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Times the two front ends against plain scalar code with libm, on the same input.
 *
 *     plain_fronts demapper | plain_fronts USERS SPREADING
 *
 * Prints the nanoseconds of each for a bit, or for a chip of one user in one pass, and the largest
 * difference between their results. */
#include <tanner/tanner.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define SYMBOLS 25000
#define LENGTH 10000
#define PASSES 5
#define TURNS 5
#define NOISE_POWER 0.28F

static size_t users, spreading, count;
static float *received, *priors;
static tanner_constellation *qam;
static tanner_demapper *demapper;
static tanner_detector *detector;
/* For each user and chip time: its bit, its value when that is 1, and working values. */
static unsigned *owners;
static float *weights, *said, *means, *rests, *variances;

static void *room(size_t items)
{
    void *const memory = calloc(items, sizeof(float));
    if (!memory)
        exit(1);
    return memory;
}

static float *uniform(size_t items, float size)
{
    float *const values = room(items);
    for (size_t i = 0; i < items; i++)
        values[i] = size * (float)(2 * drand48() - 1);
    return values;
}

static void demap_plainly(float *soft)
{
    const float *const points = tanner_constellation_points(qam);
    for (size_t s = 0; s < SYMBOLS; s++) {
        float metrics[16], largest = -INFINITY, sums[4][2] = {{0}};
        for (size_t p = 0; p < 16; p++) {
            const float re = received[2 * s] - points[2 * p];
            const float im = received[2 * s + 1] - points[2 * p + 1];
            metrics[p] = -(re * re + im * im) * (1 / NOISE_POWER);
            for (size_t bit = 0; bit < 4; bit++)
                metrics[p] += p >> (3 - bit) & 1 ? priors[4 * s + bit] : 0;
            largest = metrics[p] > largest ? metrics[p] : largest;
        }
        for (size_t p = 0; p < 16; p++) {
            const float chance = expf(metrics[p] - largest);
            for (size_t bit = 0; bit < 4; bit++)
                sums[bit][p >> (3 - bit) & 1] += chance;
        }
        for (size_t bit = 0; bit < 4; bit++)
            soft[4 * s + bit] = logf(sums[bit][1] / sums[bit][0]) - priors[4 * s + bit];
    }
}

static void demap(float *soft)
{
    tanner_demap(demapper, received, SYMBOLS, (tanner_level){1, NOISE_POWER}, NULL, priors, soft);
}

static void detect_plainly(float *soft)
{
    const size_t chips = LENGTH * spreading;
    memset(soft, 0, count * sizeof *soft);
    memset(said, 0, users * chips * sizeof *said);
    for (int pass = 0; pass < PASSES; pass++) {
        for (size_t t = 0; t < chips; t++) {
            rests[t] = received[t];
            variances[t] = NOISE_POWER;
        }
        for (size_t user = 0, e = 0; user < users; user++) {
            for (size_t t = 0; t < chips; t++, e++) {
                means[e] = tanhf((priors[owners[e]] + soft[owners[e]] - said[e]) / 2);
                rests[t] -= weights[e] * means[e];
                variances[t] += weights[e] * weights[e] * (1 - means[e] * means[e]);
            }
        }
        memset(soft, 0, count * sizeof *soft);
        for (size_t user = 0, e = 0; user < users; user++) {
            for (size_t t = 0; t < chips; t++, e++) {
                const float w = weights[e], own = w * w * (1 - means[e] * means[e]);
                said[e] = 2 * w * (rests[t] + w * means[e]) / (variances[t] - own);
                soft[owners[e]] += said[e];
            }
        }
    }
}

static void detect(float *soft)
{
    tanner_detector_load(detector, received, NULL, NOISE_POWER);
    tanner_detect(detector, PASSES, priors, soft);
}

/* Spreading each binary digit of the bits' numbers shows which bit each chip belongs to. */
static void learn_signature(size_t user)
{
    const size_t chips = LENGTH * spreading;
    tanner_spreader *const spreader = tanner_spreader_create(LENGTH, spreading, user, 0, NULL);
    uint8_t bits[LENGTH];
    memset(bits, 1, LENGTH);
    tanner_spread(spreader, bits, weights + user * chips, NULL);
    for (size_t t = 0; t < chips; t++)
        owners[user * chips + t] = user * LENGTH;
    for (unsigned digit = 1; digit < LENGTH; digit *= 2) {
        for (size_t i = 0; i < LENGTH; i++)
            bits[i] = (i & digit) != 0;
        tanner_spread(spreader, bits, rests, NULL);
        for (size_t t = 0; t < chips; t++)
            owners[user * chips + t] += rests[t] == weights[user * chips + t] ? digit : 0;
    }
    tanner_spreader_destroy(spreader);
}

static void time_both(void (*plain)(float *), void (*ours)(float *), double units)
{
    float *const results[2] = {room(count), room(count)}, gap = 0;
    double best[2] = {INFINITY, INFINITY};
    for (int turn = 0; turn < 2 * TURNS; turn++) {
        const clock_t start = clock();
        (turn % 2 ? ours : plain)(results[turn % 2]);
        best[turn % 2] = fmin(best[turn % 2], (double)(clock() - start) / CLOCKS_PER_SEC);
    }
    for (size_t i = 0; i < count; i++)
        gap = fmaxf(gap, fabsf(results[0][i] - results[1][i]));
    printf("%g %g %g\n", 1e9 * best[0] / units, 1e9 * best[1] / units, gap);
    free(results[0]);
    free(results[1]);
}

int main(int words, char **word)
{
    users = words == 3 ? strtoul(word[1], NULL, 10) : 0;
    spreading = words == 3 ? strtoul(word[2], NULL, 10) : 0;
    count = users ? users * LENGTH : 4 * (size_t)SYMBOLS;
    received = uniform(users ? LENGTH * spreading : 2 * (size_t)SYMBOLS, 1.3F);
    priors = uniform(count, 3);
    if (!users) {
        qam = tanner_constellation_open("16qam-sp", NULL);
        demapper = tanner_demapper_create(qam, "exact", NULL);
        time_both(demap_plainly, demap, (double)count);
        return 0;
    }
    detector = tanner_detector_create(LENGTH, spreading, users, 0, NULL);
    if (!detector)
        return 1;
    owners = room(count * spreading);
    weights = room(count * spreading);
    said = room(count * spreading);
    means = room(count * spreading);
    rests = room(LENGTH * spreading);
    variances = room(LENGTH * spreading);
    for (size_t user = 0; user < users; user++)
        learn_signature(user);
    time_both(detect_plainly, detect, (double)(count * spreading * PASSES));
    return 0;
}
