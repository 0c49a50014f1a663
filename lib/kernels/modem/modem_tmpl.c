/* SPDX-License-Identifier: GPL-3.0-or-later */
/* tanner_modem_kernels, as plain loops over a tile of symbols, which the compiler vectorises. */
#include "base/memory.h"
#include "kernels/modem/modem.h"
#include "kernels/vec/float_math.h"

#include <float.h>
#include <math.h>

#define TILE TANNER_TILE
#define EACH_LANE(i) VEC_INDEPENDENT for (size_t i = 0; (i) < TILE; (i)++)
#define MOST_WIDTH (2 * TANNER_MAX_SYMBOL_SAMPLES)

/* These keep every metric finite, and the distances of a far symbol apart. */
#define FARTHEST 1e3F
#define HEAVIEST 1e20F

typedef float plane[TILE];
typedef int32_t power_plane[TILE];

typedef struct {
    plane values[MOST_WIDTH], priors[TANNER_MAX_SYMBOL_BITS], llrs[TANNER_MAX_SYMBOL_BITS];
    plane weight;
} tile;

VEC_INLINE float larger(float a, float b)
{
    return a > b ? a : b;
}

VEC_INLINE float smaller(float a, float b)
{
    return a < b ? a : b;
}

/* NaN becomes -most. */
VEC_INLINE float clip(float value, float most)
{
    return smaller(larger(value, -most), most);
}

VEC_INLINE float if_finite(float value, float result)
{
    return fabsf(value) <= FLT_MAX ? result : 0;
}

VEC_INLINE void turn(float *restrict to, const float *restrict from, size_t ways, bool interleaves)
{
    EACH_LANE (i)
        VEC_UNROLL
    for (size_t way = 0; way < ways; way++)
        to[interleaves ? i * ways + way : way * TILE + i] =
            from[interleaves ? way * TILE + i : i * ways + way];
}

/* Between `count` groups of `ways` floats and as many planes. Constant numbers become shuffles. */
VEC_INLINE void transpose(float *to, const float *from, size_t ways, size_t count, bool interleaves)
{
    if (count == TILE && ways == 1)
        turn(to, from, 1, interleaves);
    else if (count == TILE && ways == 2)
        turn(to, from, 2, interleaves);
    else if (count == TILE && ways == 3)
        turn(to, from, 3, interleaves);
    else if (count == TILE && ways == 4)
        turn(to, from, 4, interleaves);
    else if (count == TILE && ways == 8)
        turn(to, from, 8, interleaves);
    else
        for (size_t way = 0; way < ways; way++)
            for (size_t i = 0; i < count; i++)
                to[interleaves ? i * ways + way : way * TILE + i] =
                    from[interleaves ? way * TILE + i : i * ways + way];
}

static void split(plane *planes, const float *interleaved, size_t ways, size_t count)
{
    if (count < TILE)
        memset(planes, 0, ways * sizeof *planes);
    transpose((float *)planes, interleaved, ways, count, false);
}

/* Takes the symbols from `first` on, and returns their number. */
static size_t load(tile *restrict t, const tanner_demap_job *job, size_t first)
{
    const tanner_layout *layout = job->layout;
    const size_t count = tanner_min(job->count - first, TILE);
    const float weight = smaller(job->weight, HEAVIEST);
    split(t->values, job->symbols + first * layout->width, layout->width, count);
    if (job->fading) {
        split(&t->weight, job->fading + first, 1, count);
        EACH_LANE (i)
            t->weight[i] = smaller(larger(t->weight[i] * weight, 0), HEAVIEST);
    } else {
        EACH_LANE (i)
            t->weight[i] = (int)i < (int)count ? weight : 0;
    }
    if (job->priors) {
        const float most = opaque(TANNER_LARGEST_PRIOR);
        split(t->priors, job->priors + first * layout->bits, layout->bits, count);
        for (size_t bit = 0; bit < layout->bits; bit++)
            EACH_LANE (i) {
                const float prior = t->priors[bit][i];
                t->priors[bit][i] = isnan(prior) ? 0 : clip(prior, most);
            }
    }
    return count;
}

/* Scales the values of a part, and writes the log-probability of each of its points, but for a
 * constant. */
static void measure(tile *restrict t, const tanner_demap_job *job, const tanner_part *part)
{
    plane *const restrict metrics = (plane *)job->metrics, *const values = t->values + part->first;
    const float scale = job->scale, farthest = opaque(FARTHEST);
    plane weight;
    memcpy(weight, t->weight, sizeof weight);
    for (size_t c = 0; c < part->width; c++)
        EACH_LANE (i) {
            weight[i] = if_finite(values[c][i], weight[i]);
            values[c][i] = clip(values[c][i] * scale, farthest);
        }

    memset(metrics[0], 0, sizeof metrics[0]);
    for (size_t bit = part->bits, known = 1; job->priors && bit-- > 0; known *= 2) {
        const float *const prior = t->priors[part->bit_indices[bit]];
        for (size_t p = 0; p < known; p++)
            EACH_LANE (i)
                metrics[known + p][i] = metrics[p][i] + prior[i];
    }
    for (size_t p = (size_t)1 << part->bits; p-- > 0;) {
        const float *const point = part->points + p * part->width;
        const float *const prior = metrics[job->priors ? p : 0], x = point[0];
        plane distance;
        EACH_LANE (i)
            distance[i] = (values[0][i] - x) * (values[0][i] - x);
        for (size_t c = 1; c < part->width; c++)
            EACH_LANE (i)
                distance[i] += (values[c][i] - point[c]) * (values[c][i] - point[c]);
        EACH_LANE (i)
            metrics[p][i] = prior[i] - distance[i] * weight[i];
    }
}

VEC_INLINE void find_largest(float *restrict largest, plane *restrict metrics, size_t count)
{
    memcpy(largest, metrics[0], sizeof(plane));
    for (size_t p = 1; p < count; p++)
        EACH_LANE (i)
            largest[i] = larger(largest[i], metrics[p][i]);
}

/* Makes each metric a probability, with an exponent of its own. So no sum of them underflows, and
 * one exp for each point serves all the bits. */
static void exponentiate(plane *restrict metrics, power_plane *restrict powers, size_t count)
{
    const float least = opaque(-2 * TANNER_LARGEST_LLR);
    plane largest;
    find_largest(largest, metrics, count);
    for (size_t p = 0; p < count; p++)
        EACH_LANE (i)
            metrics[p][i] = split_exp(larger(metrics[p][i] - largest[i], least), &powers[p][i]);
}

VEC_INLINE void add_to(float *restrict sum, int32_t *restrict sum_power, const float *restrict term,
                       const int32_t *restrict term_power)
{
    EACH_LANE (i) {
        const int32_t power = sum_power[i] > term_power[i] ? sum_power[i] : term_power[i];
        sum[i] = sum[i] * whole_power_of_two(sum_power[i] - power) +
                 term[i] * whole_power_of_two(term_power[i] - power);
        sum_power[i] = power;
    }
}

/* The two below weigh the upper half of the points against the lower, which decides the first bit,
 * and then fold the halves together for the next. That takes 3 steps a point for all the bits. */
static void fold_sums(float *restrict llrs, plane *metrics, power_plane *powers, size_t half)
{
    plane sums[2];
    power_plane sum_powers[2];
    for (size_t side = 0; side < 2; side++) {
        memcpy(sums[side], metrics[side * half], sizeof(plane));
        memcpy(sum_powers[side], powers[side * half], sizeof(power_plane));
        for (size_t p = side * half + 1; p < (side + 1) * half; p++)
            add_to(sums[side], sum_powers[side], metrics[p], powers[p]);
    }
    EACH_LANE (i)
        llrs[i] = (float)(sum_powers[1][i] - sum_powers[0][i]) * 0.69314718F +
                  minus_log(sums[0][i] / sums[1][i]);
    for (size_t p = 0; half > 1 && p < half; p++)
        add_to(metrics[p], powers[p], metrics[half + p], powers[half + p]);
}

static void fold_maxima(float *restrict llrs, plane *metrics, size_t half)
{
    plane zero, one;
    find_largest(zero, metrics, half);
    find_largest(one, metrics + half, half);
    EACH_LANE (i)
        llrs[i] = one[i] - zero[i];
    for (size_t p = 0; half > 1 && p < half; p++)
        EACH_LANE (i)
            metrics[p][i] = larger(metrics[p][i], metrics[half + p][i]);
}

static void demap_part(tile *t, const tanner_demap_job *job, const tanner_part *part, bool is_exact)
{
    plane *const metrics = (plane *)job->metrics;
    power_plane *const powers = (power_plane *)job->powers;
    const float most = opaque(TANNER_LARGEST_LLR);
    measure(t, job, part);
    if (is_exact)
        exponentiate(metrics, powers, (size_t)1 << part->bits);
    for (size_t bit = 0; bit < part->bits; bit++) {
        const size_t half = (size_t)1 << (part->bits - 1 - bit), index = part->bit_indices[bit];
        float *const llrs = t->llrs[index];
        if (is_exact)
            fold_sums(llrs, metrics, powers, half);
        else
            fold_maxima(llrs, metrics, half);
        if (job->priors)
            EACH_LANE (i)
                llrs[i] -= t->priors[index][i];
        EACH_LANE (i)
            llrs[i] = clip(llrs[i], most);
    }
}

static void demap_tiles(const tanner_demap_job *job, float *llrs, bool is_exact)
{
    const tanner_layout *layout = job->layout;
    _Alignas(64) tile t;
    for (size_t first = 0; first < job->count; first += TILE) {
        const size_t count = load(&t, job, first);
        /* With two points, each sum has one term. */
        for (const tanner_part *p = layout->parts; p < layout->parts + layout->part_count; p++)
            demap_part(&t, job, p, is_exact && p->bits > 1);
        transpose(llrs + first * layout->bits, (float *)t.llrs, layout->bits, count, true);
    }
}

/* Max-log for QPSK and 16-QAM, all in registers: I and Q are one run of real symbols. An axis's
 * second bit stands `apart` positions after its first, which is 2 where I and Q take turns. */
VEC_INLINE void demap_axes(const tanner_demap_job *job, float *restrict llrs, size_t bits,
                           size_t apart)
{
    const float *const restrict symbols = job->symbols;
    const float scale = job->scale, weight = smaller(job->weight, HEAVIEST);
    const float farthest = opaque(FARTHEST), most = opaque(TANNER_LARGEST_LLR);
    const size_t count = 2 * job->count / apart;
    float x[4] = {0};
    memcpy(x, job->layout->parts[0].points, sizeof(float) << bits);
    for (size_t i = 0; i < count; i++) {
        VEC_UNROLL
        for (size_t axis = 0; axis < apart; axis++) {
            const float value = symbols[apart * i + axis];
            const float y = clip(value * scale, farthest), w = if_finite(value, weight);
            const float d[4] = {(y - x[0]) * (y - x[0]), (y - x[1]) * (y - x[1]),
                                (y - x[2]) * (y - x[2]), (y - x[3]) * (y - x[3])};
            const float first = bits == 1 ? d[0] - d[1] : smaller(d[0], d[1]) - smaller(d[2], d[3]);
            const size_t index = bits * apart * i + axis;
            llrs[index] = clip(first * w, most);
            if (bits == 2)
                llrs[index + apart] = clip((smaller(d[0], d[2]) - smaller(d[1], d[3])) * w, most);
        }
    }
}

static void demap(const tanner_demap_job *job, float *llrs, bool is_exact)
{
    const tanner_layout *layout = job->layout;
    const bool is_plain = layout->twin_axes && !job->fading && !job->priors;
    const size_t apart =
        is_plain && layout->bits == 4 && !is_exact ? layout->parts[0].bit_indices[1] : 0;
    if (is_plain && layout->bits == 2)
        demap_axes(job, llrs, 1, 1);
    else if (apart == 1)
        demap_axes(job, llrs, 2, 1);
    else if (apart == 2)
        demap_axes(job, llrs, 2, 2);
    else
        demap_tiles(job, llrs, is_exact);
}

static void exact(const tanner_demap_job *job, float *llrs)
{
    demap(job, llrs, true);
}

static void max_log(const tanner_demap_job *job, float *llrs)
{
    demap(job, llrs, false);
}

/* Leaves in the job's metrics how likely each point of a part is, and writes the sums of those. */
VEC_INLINE void weigh_points(float *restrict total, tile *t, const tanner_demap_job *job,
                             const tanner_part *part)
{
    plane *const restrict metrics = (plane *)job->metrics;
    power_plane *const restrict powers = (power_plane *)job->powers;
    measure(t, job, part);
    exponentiate(metrics, powers, (size_t)1 << part->bits);
    memset(total, 0, sizeof(plane));
    for (size_t p = 0; p < (size_t)1 << part->bits; p++)
        EACH_LANE (i) {
            const float chance = metrics[p][i] * whole_power_of_two(powers[p][i]);
            metrics[p][i] = powers[p][i] > -40 ? chance : 0;
            total[i] += metrics[p][i];
        }
}

/* Adds a part's share of ee, ex and xx to `sums`. */
static void add_moments(plane *restrict sums, tile *t, const tanner_demap_job *job,
                        const tanner_part *part)
{
    plane total, ee = {0}, ex = {0}, xx = {0};
    weigh_points(total, t, job, part);
    for (size_t p = 0; p < (size_t)1 << part->bits; p++) {
        const float *const chance = job->metrics + p * TILE;
        for (size_t c = 0; c < part->width; c++) {
            const float x = part->points[p * part->width + c];
            EACH_LANE (i) {
                const float e = t->values[part->first + c][i] - x;
                ee[i] += chance[i] * e * e;
                ex[i] += chance[i] * e * x;
                xx[i] += chance[i] * x * x;
            }
        }
    }
    EACH_LANE (i) {
        const float share = t->weight[i] > 0 ? 1 / total[i] : 0;
        sums[0][i] += ee[i] * share;
        sums[1][i] += ex[i] * share;
        sums[2][i] += xx[i] * share;
    }
}

static tanner_moments moments(const tanner_demap_job *job)
{
    _Alignas(64) tile t;
    plane sums[3] = {{0}};
    for (size_t first = 0; first < job->count; first += TILE) {
        load(&t, job, first);
        for (size_t p = 0; p < job->layout->part_count; p++)
            add_moments(sums, &t, job, &job->layout->parts[p]);
    }
    tanner_moments all = {0};
    for (size_t i = 0; i < TILE; i++)
        all = (tanner_moments){all.ee + sums[0][i], all.ex + sums[1][i], all.xx + sums[2][i]};
    return all;
}

/* The means of BPSK and QPSK, whose axes have two opposite points, are a tanh of each value. */
static void antipodal_means(const tanner_demap_job *job, float unit, float *restrict out)
{
    const float *const restrict symbols = job->symbols;
    const float x = fabsf(job->layout->parts[0].points[0]), far = opaque(30);
    const float slope = 4 * x * job->scale * smaller(job->weight, HEAVIEST);
    for (size_t i = 0; i < 2 * job->count; i++) {
        int32_t power;
        const float llr = symbols[i] * slope;
        const float fraction = split_exp(-smaller(fabsf(llr), far), &power);
        const float odds = fraction * whole_power_of_two(power);
        out[i] = copysignf(x * unit * (1 - odds) / (1 + odds), llr);
    }
    for (size_t i = 0; job->layout->bits == 1 && i < job->count; i++)
        out[2 * i + 1] = 0;
}

static bool is_antipodal(const tanner_layout *layout)
{
    const tanner_part *const part = layout->parts;
    return layout->width == 2 && part->first == 0 && part->width == 1 && part->bits == 1 &&
           part->points[0] == -part->points[1] && (layout->bits == 1 || layout->twin_axes);
}

static void means(const tanner_demap_job *job, float unit, float *symbols)
{
    const tanner_layout *layout = job->layout;
    if (is_antipodal(layout) && !job->priors && !job->fading) {
        antipodal_means(job, unit, symbols);
        return;
    }
    _Alignas(64) tile t;
    _Alignas(64) plane sums[MOST_WIDTH], total;
    for (size_t first = 0; first < job->count; first += TILE) {
        const size_t count = load(&t, job, first);
        memset(sums, 0, layout->width * sizeof(plane));
        for (const tanner_part *p = layout->parts; p < layout->parts + layout->part_count; p++) {
            weigh_points(total, &t, job, p);
            for (size_t c = 0; c < p->width; c++) {
                float *const sum = sums[p->first + c];
                for (size_t point = 0; point < (size_t)1 << p->bits; point++) {
                    const float x = p->points[point * p->width + c] * unit;
                    const float *const chance = job->metrics + point * TILE;
                    EACH_LANE (i)
                        sum[i] += chance[i] * x;
                }
                EACH_LANE (i)
                    sum[i] /= total[i];
            }
        }
        transpose(symbols + first * layout->width, (float *)sums, layout->width, count, true);
    }
}

static void correlate(float *restrict cosines, const float *restrict llrs,
                      const float *restrict marker, size_t length)
{
    plane sum = {0}, energy = {0};
    for (size_t j = 0; j < length; j++)
        EACH_LANE (i) {
            sum[i] += llrs[i + j] * marker[j];
            energy[i] += llrs[i + j] * llrs[i + j];
        }
    EACH_LANE (i)
        cosines[i] = energy[i] >= FLT_MIN ? sum[i] / sqrtf(energy[i] * (float)length) : 0;
}

const tanner_modem_kernels VEC_NAME(tanner_modem) = {exact, max_log, moments, means, correlate};
