/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "simulate/channel.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/number.h"
#include "kernels/modem/noise.h"
#include "simulate/theory.h"

#include <math.h>
#include <string.h>
#include <strings.h>

#define MOST_DB 100
#define LEAST_PROBABILITY 1e-12 /* 18 steps of the uniform values. */

typedef enum { AWGN, RAYLEIGH, BSC, ERASURE, KINDS } channel_kind;

static const struct {
    const char *name;
    tanner_curve *ber, *capacity, *dispersion;
    double most_probability; /* 0 where the level is Es/N0. */
} kinds[KINDS] = {
    [AWGN] = {"awgn", tanner_awgn_ber, tanner_awgn_capacity, tanner_awgn_dispersion, 0},
    [RAYLEIGH] = {"rayleigh", tanner_rayleigh_ber, tanner_rayleigh_capacity,
                  tanner_rayleigh_dispersion, 0},
    [BSC] = {"bsc", tanner_bsc_ber, tanner_bsc_capacity, tanner_bsc_dispersion, 0.5},
    [ERASURE] = {"erasure", tanner_erasure_ber, tanner_erasure_capacity, tanner_erasure_dispersion,
                 1},
};

/* What a sequence is for. It goes in the upper half of the label, and the point in the lower. */
enum { FOR_NOISE, FOR_POWER, FOR_MESSAGES };

struct tanner_channel {
    float noise[TANNER_DRAW], power[TANNER_DRAW];
    size_t used; /* The values that were taken from both arrays. */
    const tanner_noise_kernels *kernels;
    channel_kind kind;
    double rate;
    const tanner_constellation *constellation; /* NULL for BPSK. */
    tanner_moment_grid moments;                /* Of the constellation. */
    tanner_point point;
    tanner_axis axis; /* With `value`, what the point was set to. */
    double value;     /* NaN before that. */
    double noise_power;
    uint32_t point_label;
    float magnitude, spread; /* The LLRs' mean magnitude and standard deviation. */
    tanner_random noise_source, power_source;
};

const char *tanner_channel_name(size_t index)
{
    return index < KINDS ? kinds[index].name : NULL;
}

tanner_channel *tanner_channel_create(const char *name, double rate, tanner_error *err)
{
    channel_kind kind = AWGN;
    while (kind < KINDS && strcasecmp(name, kinds[kind].name) != 0)
        kind++;
    if (kind == KINDS) {
        tanner_error_set(err, TANNER_ERROR_VALUE, "channel: '%.60s' is not one of", name);
        for (kind = AWGN; kind < KINDS; kind++)
            tanner_error_append(err, "%s %s", kind == AWGN ? "" : ",", kinds[kind].name);
        return NULL;
    }
    if (!(rate > 0 && isfinite(rate))) {
        tanner_error_set(err, TANNER_ERROR_VALUE, "rate: found %g; use a number above 0", rate);
        return NULL;
    }
    const tanner_kernels *kernels = tanner_kernels_select(err);
    tanner_channel *channel = kernels ? tanner_alloc(1, sizeof *channel, err) : NULL;
    if (!channel)
        return NULL;
    channel->kernels = tanner_noise(kernels);
    channel->kind = kind;
    channel->rate = rate;
    channel->magnitude = 1e30F;
    channel->value = NAN;
    tanner_channel_seed(channel, 0, 0);
    return channel;
}

void tanner_channel_destroy(tanner_channel *channel)
{
    tanner_free(channel);
}

const char *tanner_channel_kind(const tanner_channel *channel)
{
    return kinds[channel->kind].name;
}

static bool check_point(channel_kind kind, tanner_axis axis, double value, tanner_error *err)
{
    char found[32], most[32];
    tanner_number_format(value, found);
    tanner_number_format(kinds[kind].most_probability, most);
    if (axis != TANNER_AXIS_PROBABILITY) {
        if (kind == ERASURE)
            return tanner_fail(err, "the erasure channel has no level in dB; give a probability");
        return fabs(value) <= MOST_DB ||
               tanner_fail(err, "%s: found %s; use -%d to %d dB",
                           axis == TANNER_AXIS_EBN0 ? "ebn0" : "esn0", found, MOST_DB, MOST_DB);
    }
    if (kinds[kind].most_probability == 0)
        return tanner_fail(err,
                           "the %s channel has no probability; give ebn0 or esn0, or take the "
                           "channel bsc or erasure",
                           kinds[kind].name);
    return value == 0 || (value >= LEAST_PROBABILITY && value <= kinds[kind].most_probability) ||
           tanner_fail(err, "probability: found %s; the %s channel takes 0, or %g to %s", found,
                       kinds[kind].name, LEAST_PROBABILITY, most);
}

static double bits_per_symbol(const tanner_channel *channel)
{
    return channel->constellation ? (double)tanner_constellation_bits(channel->constellation) : 1;
}

static double raw_ber(const tanner_channel *channel, double esn0)
{
    if (channel->constellation)
        return tanner_modulated_ber(channel->constellation, channel->kind == RAYLEIGH, esn0);
    return channel->kind == BSC ? tanner_awgn_ber(esn0) : kinds[channel->kind].ber(esn0);
}

static tanner_point describe(const tanner_channel *channel, tanner_axis axis, double value)
{
    if (axis == TANNER_AXIS_PROBABILITY) {
        const double ber = kinds[channel->kind].ber(value);
        return (tanner_point){NAN, NAN, value, ber, ber};
    }
    const double gap = tanner_to_db(channel->rate * bits_per_symbol(channel));
    const double ebn0 = axis == TANNER_AXIS_EBN0 ? value : value - gap;
    const double esn0 = axis == TANNER_AXIS_ESN0 ? value : value + gap;
    const double raw = raw_ber(channel, tanner_from_db(esn0));
    const double uncoded = raw_ber(channel, tanner_from_db(ebn0) * bits_per_symbol(channel));
    return (tanner_point){ebn0, esn0, channel->kind == BSC ? raw : NAN, raw, uncoded};
}

const tanner_point *tanner_channel_set(tanner_channel *channel, tanner_axis axis, double value,
                                       tanner_error *err)
{
    if (!check_point(channel->kind, axis, value, err))
        return NULL;
    /* Every batch sets its point, and the theory of APSK takes longer than a small one. */
    if (axis == channel->axis && value == channel->value)
        return &channel->point;
    channel->axis = axis;
    channel->value = value;
    channel->point = describe(channel, axis, value);
    if (channel->kind == BSC) {
        const double flip = fmax(channel->point.probability, 1e-300);
        channel->magnitude = (float)log((1 - flip) / flip);
    } else if (channel->kind != ERASURE) {
        const double mean = 4 * tanner_from_db(channel->point.esn0_db);
        channel->noise_power = 4 / mean;
        channel->magnitude = (float)mean;
        channel->spread = (float)sqrt(2 * mean);
    }
    /* The label is a float, so that 0.1 + 0.2 is the point 0.3. */
    const float label = value == 0 ? 0 : (float)value;
    memcpy(&channel->point_label, &label, sizeof label);
    return &channel->point;
}

static double limit_of(const tanner_channel *channel, tanner_axis axis, tanner_finite_length length,
                       tanner_moment_grid known)
{
    const double most = kinds[channel->kind].most_probability, least_db = -60, most_db = 60;
    if (channel->rate >= 1 ||
        (axis == TANNER_AXIS_PROBABILITY ? most == 0 : channel->kind == ERASURE))
        return NAN;
    if (channel->constellation)
        return tanner_modulated_limit(channel->constellation, channel->kind == RAYLEIGH,
                                      channel->rate, length, known) -
               (axis == TANNER_AXIS_EBN0 ? tanner_to_db(channel->rate * bits_per_symbol(channel))
                                         : 0);
    double level =
        tanner_rate_solve(kinds[channel->kind].capacity, kinds[channel->kind].dispersion, length,
                          channel->rate, most > 0 ? LEAST_PROBABILITY : tanner_from_db(least_db),
                          most > 0 ? most : tanner_from_db(most_db));
    if (axis == TANNER_AXIS_PROBABILITY)
        return level;
    if (channel->kind == BSC)
        level = tanner_curve_solve(tanner_awgn_ber, level, tanner_from_db(least_db),
                                   tanner_from_db(most_db));
    return tanner_to_db(axis == TANNER_AXIS_EBN0 ? level / channel->rate : level);
}

double tanner_channel_limit(const tanner_channel *channel, tanner_axis axis)
{
    tanner_moment_grid known = {0};
    return limit_of(channel, axis, (tanner_finite_length){0, 0}, known);
}

double tanner_channel_finite_limit(tanner_channel *channel, tanner_axis axis, double bits,
                                   double fer)
{
    if (!(bits >= 1 && isfinite(bits) && fer > 0 && fer < 1))
        return NAN;
    return limit_of(channel, axis, tanner_finite_length_of(bits, fer, channel->kind != ERASURE),
                    channel->moments);
}

static tanner_random sequence(const tanner_channel *channel, uint64_t seed, uint64_t stream,
                              uint64_t purpose)
{
    return (tanner_random){seed, purpose << 32 | channel->point_label, stream, 0};
}

void tanner_channel_seed(tanner_channel *channel, uint64_t seed, uint64_t stream)
{
    channel->noise_source = sequence(channel, seed, stream, FOR_NOISE);
    channel->power_source = sequence(channel, seed, stream, FOR_POWER);
    channel->used = TANNER_DRAW;
}

tanner_random tanner_channel_messages(const tanner_channel *channel)
{
    return sequence(channel, channel->noise_source.seed, channel->noise_source.stream,
                    FOR_MESSAGES);
}

static void draw(tanner_channel *channel)
{
    if (channel->kind == AWGN || channel->kind == RAYLEIGH)
        channel->kernels->normal(&channel->noise_source, channel->noise);
    else
        channel->kernels->uniform(&channel->noise_source, channel->noise);
    if (channel->kind == RAYLEIGH)
        channel->kernels->exponential(&channel->power_source, channel->power);
    channel->used = 0;
}

static void apply(const tanner_channel *channel, const uint8_t *bits, size_t count, float *llr)
{
    const float *noise = channel->noise + channel->used, *power = channel->power + channel->used;
    const float magnitude = channel->magnitude, spread = channel->spread;
    if (channel->kind == AWGN)
        channel->kernels->add_noise(llr, bits, noise, count, magnitude, spread);
    else if (channel->kind == RAYLEIGH)
        channel->kernels->fade(llr, bits, noise, power, count, magnitude, spread);
    else
        channel->kernels->flip_or_erase(llr, bits, noise, count, (float)channel->point.probability,
                                        channel->kind == BSC ? -magnitude : 0, magnitude);
}

void tanner_channel_send(tanner_channel *channel, const uint8_t *bits, size_t count, float *llr)
{
    for (size_t done = 0; done < count;) {
        if (channel->used == TANNER_DRAW)
            draw(channel);
        const size_t piece = tanner_min(count - done, TANNER_DRAW - channel->used);
        apply(channel, bits + done, piece, llr + done);
        channel->used += piece;
        done += piece;
    }
}

bool tanner_channel_modulate(tanner_channel *channel, const tanner_constellation *constellation,
                             tanner_error *err)
{
    if (constellation && channel->kind != AWGN && channel->kind != RAYLEIGH)
        return tanner_fail(err,
                           "the %s channel carries bits, not symbols; leave out the modulation "
                           "and the interleaver, or take the channel awgn or rayleigh",
                           kinds[channel->kind].name);
    channel->constellation = constellation;
    memset(channel->moments, 0, sizeof channel->moments);
    channel->value = NAN;
    return true;
}

const tanner_point *tanner_channel_point(const tanner_channel *channel)
{
    return &channel->point;
}

tanner_level tanner_channel_level(const tanner_channel *channel)
{
    return (tanner_level){1, channel->noise_power};
}

bool tanner_channel_disturb(tanner_channel *channel, float *symbols, size_t count, float *fading)
{
    const float spread = (float)sqrt(channel->noise_power / 2);
    for (size_t done = 0; done < count;) {
        if (channel->used + 2 > TANNER_DRAW)
            draw(channel);
        const size_t piece = tanner_min(count - done, (TANNER_DRAW - channel->used) / 2);
        const float *noise = channel->noise + channel->used,
                    *power = channel->power + channel->used;
        float *const values = symbols + 2 * done;
        if (channel->kind == RAYLEIGH) {
            memcpy(fading + done, power, piece * sizeof *power);
            for (size_t i = 0; i < 2 * piece; i++)
                values[i] += noise[i] * spread / sqrtf(power[i / 2]);
        } else {
            for (size_t i = 0; i < 2 * piece; i++)
                values[i] += noise[i] * spread;
        }
        channel->used += 2 * piece;
        done += piece;
    }
    return channel->kind == RAYLEIGH;
}
