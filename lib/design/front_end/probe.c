/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "design/front_end/probe.h"

#include "base/information.h"
#include "kernels/modem/noise.h"

#include <math.h>

#define BITS (16 * TANNER_BIT_DRAW) /* An information is then good to about 0.002. */
#define POINTS 26
#define SUREST_SIGMA 20

/* In dB. */
#define LOWEST_ESN0 (-25)
#define HIGHEST_ESN0 45
#define LONGEST_STEP 4
#define TOLERANCE 0.002
#define MOST_STEPS 30

enum { FOR_BITS, FOR_GAUSSIAN, FOR_UNIFORM, FOR_NOISE, FOR_FADING };

static tanner_random sequence(const tanner_probe *probe, uint64_t purpose)
{
    return (tanner_random){.seed = probe->seed, .label = purpose};
}

static void fill(const tanner_probe *probe, float *values, size_t count, tanner_draw *draw,
                 uint64_t purpose)
{
    tanner_random random = sequence(probe, purpose);
    tanner_draw_many(values, count, draw, &random);
}

static bool set_up_demapper(tanner_probe *probe, bool fades, tanner_error *err)
{
    const tanner_design *const design = probe->design;
    if (!tanner_task_refuse(design, "users spreading passes", "beside a modulation", err))
        return false;
    probe->constellation = tanner_constellation_open(tanner_task_text(design, "modulation"), err);
    if (!probe->constellation)
        return false;
    const size_t bits = tanner_constellation_bits(probe->constellation);
    probe->count = BITS / bits * bits;
    probe->bits = probe->load = (double)bits;
    probe->demapper = tanner_demapper_create(probe->constellation, "exact", err);
    probe->symbols = tanner_pool_alloc(&probe->pool, BITS, 2 * sizeof(float), err);
    if (fades && (probe->fading = tanner_pool_alloc(&probe->pool, BITS, sizeof(float), err)))
        fill(probe, probe->fading, BITS, probe->kernels->exponential, FOR_FADING);
    return probe->demapper && !probe->pool.failed;
}

static bool set_up_detector(tanner_probe *probe, bool fades, tanner_error *err)
{
    const tanner_multiuser system = {tanner_task_count(probe->design, "users", 1),
                                     tanner_task_count(probe->design, "spreading", 1), 0, 0};
    const size_t length = BITS / system.users;
    probe->count = length * system.users;
    probe->bits = 1;
    probe->load = (double)system.users / (double)system.spreading;
    probe->passes = tanner_task_count(probe->design, "passes", 1);
    probe->detector = tanner_detector_create(length, system.spreading, system.users, 0, err);
    return probe->detector &&
           tanner_multiuser_channel_init(&probe->channel, length, &system, fades, err);
}

bool tanner_probe_init(tanner_probe *probe, tanner_design *design, tanner_error *err)
{
    *probe = (tanner_probe){.design = design};
    const bool demaps = tanner_task_given(design, "modulation");
    if (!demaps && !tanner_task_given(design, "users"))
        return tanner_fail(err, "name the front end, as in --modulation 16qam-sp or --users 16 "
                                "--spreading 4");
    const tanner_kernels *const kernels = tanner_kernels_select(err);
    if (!kernels)
        return false;
    probe->kernels = tanner_noise(kernels);
    probe->seed = tanner_task_count(design, "seed", 0);
    probe->sent = tanner_pool_alloc(&probe->pool, BITS, 1, err);
    probe->gaussian = tanner_pool_alloc(&probe->pool, BITS, 4 * sizeof(float), err);
    if (probe->pool.failed)
        return false;
    probe->uniform = probe->gaussian + BITS;
    probe->priors = probe->uniform + BITS;
    probe->llrs = probe->priors + BITS;
    tanner_random bits = sequence(probe, FOR_BITS);
    for (size_t done = 0; done < BITS; done += TANNER_BIT_DRAW)
        probe->kernels->bits(&bits, probe->sent + done);
    fill(probe, probe->gaussian, BITS, probe->kernels->normal, FOR_GAUSSIAN);
    fill(probe, probe->uniform, BITS, probe->kernels->uniform, FOR_UNIFORM);
    return (demaps ? set_up_demapper : set_up_detector)(probe, tanner_task_choice(design, "fading"),
                                                        err);
}

void tanner_probe_release(tanner_probe *probe)
{
    tanner_pool_free(&probe->pool);
    tanner_demapper_destroy(probe->demapper);
    tanner_constellation_destroy(probe->constellation);
    tanner_multiuser_channel_release(&probe->channel);
    tanner_detector_destroy(probe->detector);
}

/* A real chip meets half of the noise. */
static double noise_power_at(const tanner_probe *probe, double esn0)
{
    return tanner_from_db(-esn0) / (probe->demapper ? 1 : 2);
}

static void send(tanner_probe *probe, double noise_power)
{
    if (!probe->demapper) {
        tanner_multiuser_channel_seed(&probe->channel, sequence(probe, FOR_NOISE));
        tanner_multiuser_channel_send(&probe->channel, probe->sent, noise_power);
        return;
    }
    const size_t count = probe->count / (size_t)probe->bits;
    float *const noise = probe->priors; /* With `llrs` behind it. */
    tanner_map(probe->constellation, probe->sent, count, probe->symbols, NULL);
    fill(probe, noise, 2 * count, probe->kernels->normal, FOR_NOISE);
    for (size_t i = 0; i < 2 * count; i++)
        probe->symbols[i] +=
            noise[i] * sqrtf((float)noise_power / 2 / (probe->fading ? probe->fading[i / 2] : 1));
}

static double information_at(tanner_probe *probe, double noise_power, double prior, bool erasures)
{
    const float sigma = (float)fmin(tanner_j_inverse(prior), SUREST_SIGMA);
    if (erasures)
        probe->kernels->flip_or_erase(probe->priors, probe->sent, probe->uniform, probe->count,
                                      (float)prior, TANNER_LARGEST_PRIOR, 0);
    else
        probe->kernels->add_noise(probe->priors, probe->sent, probe->gaussian, probe->count,
                                  sigma * sigma / 2, sigma);
    if (probe->demapper) {
        tanner_demap(probe->demapper, probe->symbols, probe->count / (size_t)probe->bits,
                     (tanner_level){1, noise_power}, probe->fading, probe->priors, probe->llrs);
    } else {
        tanner_detector_load(probe->detector, probe->channel.chips, probe->channel.gains,
                             noise_power);
        tanner_detect(probe->detector, probe->passes, probe->priors, probe->llrs);
    }
    double loss = 0;
    for (size_t i = 0; i < probe->count; i++)
        loss += tanner_llr_loss((double)probe->llrs[i] * (2 * probe->sent[i] - 1));
    return fmax(1 - loss / (double)probe->count, 0);
}

bool tanner_probe_measure(tanner_probe *probe, double esn0, bool erasures, tanner_exit_curve *curve,
                          tanner_error *err)
{
    const double noise_power = noise_power_at(probe, esn0);
    send(probe, noise_power);
    curve->count = POINTS;
    for (size_t i = 0; i < POINTS; i++) {
        curve->prior[i] = (double)i / (POINTS - 1);
        if (!tanner_task_go_on(probe->design, "measuring the front end", curve->prior[i], err))
            return false;
        curve->extrinsic[i] = information_at(probe, noise_power, curve->prior[i], erasures);
    }
    return true;
}

typedef struct {
    double rate, ebn0; /* One is NaN. */
    double bits;
} goal;

/* By how many dB a point lies beyond the goal. It rises with Es/N0. */
static double excess(const goal *wanted, double esn0, double rate)
{
    rate = fmax(rate, 1e-3);
    return isnan(wanted->rate) ? esn0 - tanner_to_db(rate * wanted->bits) - wanted->ebn0
                               : tanner_to_db(rate / wanted->rate) - TOLERANCE;
}

/* The secant method, kept within the values of Es/N0 known to lie on either side. An Eb/N0 may be
 * met at a low rate too, so the search for one comes down from the rate 1. */
static bool search(const goal *wanted, tanner_rate_at *rate_at, void *user, double *esn0,
                   double *rate, tanner_error *err)
{
    double low = -INFINITY, high = INFINITY, last = NAN, last_excess = NAN;
    *esn0 = tanner_to_db(wanted->bits) +
            (isnan(wanted->rate) ? wanted->ebn0 : tanner_to_db(wanted->rate) + 3);
    for (int step = 0; step < MOST_STEPS && LOWEST_ESN0 < *esn0 && *esn0 < HIGHEST_ESN0; step++) {
        if (!rate_at(user, *esn0, rate, err))
            return false;
        const double found = excess(wanted, *esn0, *rate);
        *(found > 0 ? &high : &low) = *esn0;
        if (*rate > 0 && (fabs(found) < TOLERANCE || (high - low < TOLERANCE && found > 0)))
            return true;
        const double slope = step == 0 ? 1 : fmax((found - last_excess) / (*esn0 - last), 0.01);
        last = *esn0;
        last_excess = found;
        *esn0 -= copysign(fmin(fabs(found / slope), LONGEST_STEP), found);
        if (high - low < TOLERANCE)
            *esn0 = high;
        else if (*esn0 <= low || *esn0 >= high)
            *esn0 = (low + high) / 2;
    }
    return isnan(wanted->rate)
               ? tanner_fail(err, "ebn0: no rate works there within these limits; raise it")
               : tanner_fail(err, "rate: no level of noise gives it within these limits; ask for "
                                  "the rate at an esn0 instead");
}

bool tanner_probe_settle(tanner_probe *probe, tanner_rate_at *rate_at, void *user, double *esn0,
                         tanner_error *err)
{
    tanner_design *const design = probe->design;
    goal wanted = {NAN, tanner_task_number(design, "ebn0", NAN), probe->bits};
    const double noise_power = tanner_task_number(design, "noise_power", NAN);
    const bool has_rate = tanner_task_given(design, "rate");
    double rate = 0;
    *esn0 = tanner_task_number(design, "esn0", NAN);
    if (has_rate + !isnan(wanted.ebn0) + !isnan(noise_power) + !isnan(*esn0) != 1)
        return tanner_fail(err,
                           "a front end needs exactly one of noise_power, esn0, ebn0 and rate");
    if (has_rate && !tanner_task_rate(design, "rate", &wanted.rate, err))
        return false;
    if (!isnan(noise_power))
        *esn0 = tanner_to_db(noise_power_at(probe, 0) / noise_power);
    if (isnan(*esn0) ? !search(&wanted, rate_at, user, esn0, &rate, err)
                     : !rate_at(user, *esn0, &rate, err))
        return false;
    tanner_put_number(design, "rate", rate, 5);
    tanner_put_number(design, "spectral_efficiency", rate * probe->load, 4);
    tanner_put_number(design, "ebn0_db", rate > 0 ? *esn0 - tanner_to_db(rate * probe->bits) : NAN,
                      2);
    tanner_put_number(design, "esn0_db", *esn0, 2);
    tanner_put_number(design, "noise_power", noise_power_at(probe, *esn0), 5);
    return true;
}
