/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "radio/sync/carrier.h"

#include "link/modem/constellation.h"

#include <string.h>

#define GROUP TANNER_PHASE_GROUP
#define NOISES TANNER_PHASE_NOISES
#define REFINEMENTS 2
#define SLIP 12 /* Variances. */

/* The phase noises are 4 times apart. The usual one is a line width of 4e-5 symbol rates. */
#define LEAST_PHASE_NOISE 1.6e-5
#define USUAL_PHASE_NOISE_INDEX 2
#define MOST_TRELLIS_NOISE_INDEX 3

/* The variances that each symbol adds: to the frequency, and relatively to gain and noise. */
#define FREQUENCY_WANDER 5e-12
#define GAIN_WANDER 4e-8
#define NOISE_WANDER 2e-7
#define LEVEL_SYMBOLS 6144
#define LEAST_NOISE 1e-5
#define FIT_MEMORY 0.95

/* The trellis follows an error in frequency of about so many radians per symbol. */
#define TRELLIS_PULL 6e-4

static double phase_noise_at(size_t index)
{
    return LEAST_PHASE_NOISE * (double)(1U << 2 * index);
}

tanner_carrier_state tanner_carrier_guess(double snr, double frequency_error)
{
    tanner_carrier_state state = {.frequency = {0, frequency_error * frequency_error},
                                  .gain = {sqrt(snr / (1 + snr)), 1},
                                  .noise = {1 / (1 + snr), 10}};
    for (size_t i = 0; i < NOISES; i++)
        state.fits[i] = -1.5 * fabs((double)i - USUAL_PHASE_NOISE_INDEX);
    return state;
}

double tanner_carrier_snr(const tanner_carrier_state *state)
{
    return fmin(state->gain.value * state->gain.value / state->noise.value, 1 / LEAST_NOISE);
}

double tanner_carrier_phase_noise(const tanner_carrier_state *state)
{
    size_t best = 0;
    for (size_t i = 1; i < NOISES; i++)
        best = state->fits[i] > state->fits[best] ? i : best;
    return phase_noise_at(best);
}

bool tanner_carrier_init(tanner_carrier *c, size_t most_groups, tanner_pool *pool,
                         tanner_error *err)
{
    const tanner_kernels *const kernels = tanner_kernels_select(err);
    if (!kernels)
        return false;
    c->kernels = tanner_samples(kernels);
    c->symbols = tanner_pool_alloc(pool, most_groups * GROUP, sizeof(tanner_iq), err);
    c->means = tanner_pool_alloc(pool, most_groups * GROUP, sizeof(tanner_iq), err);
    c->sums = tanner_pool_alloc(pool, most_groups, sizeof(tanner_iq), err);
    c->others = tanner_pool_alloc(pool, most_groups, sizeof(tanner_iq), err);
    c->counts = tanner_pool_alloc(pool, most_groups, sizeof(float), err);
    c->errors = tanner_pool_alloc(pool, most_groups, sizeof(float), err);
    c->angles = tanner_pool_alloc(pool, most_groups, sizeof(float), err);
    c->slopes = tanner_pool_alloc(pool, most_groups, sizeof(float), err);
    c->phases = tanner_pool_alloc(pool, most_groups, sizeof(double), err);
    c->evidence = tanner_pool_alloc(pool, most_groups, sizeof(double), err);
    c->weights = tanner_pool_alloc(pool, most_groups, sizeof(double), err);
    c->own_evidence = tanner_pool_alloc(pool, most_groups, sizeof(double), err);
    c->own_weights = tanner_pool_alloc(pool, most_groups, sizeof(double), err);
    return !pool->failed;
}

/* The same angle within half a turn of 0. */
static double wrap(double angle)
{
    return angle - 2 * TANNER_PI * (double)llrint(angle / (2 * TANNER_PI));
}

void tanner_carrier_apply(tanner_carrier *c, const tanner_iq *values, size_t groups, double gain)
{
    for (size_t g = 0; g < groups; g++) {
        const double rise = c->phases[g + (g + 1 < groups)] - c->phases[g - (g > 0)];
        c->angles[g] = (float)wrap(c->phases[g] + c->frequency * GROUP * (double)g);
        c->slopes[g] = (float)(c->frequency + rise / (2 * GROUP));
    }
    c->kernels->derotate(c->symbols, values, c->angles, c->slopes, groups, (float)(1 / gain));
}

/* A step of a Kalman filter, which follows at once a change that is too large for chance. */
static void update(tanner_estimate *estimate, double measured, double variance, double unit)
{
    const double change = measured - estimate->value, square = change * change / (unit * unit);
    if (square > 12 * (estimate->variance + variance))
        estimate->variance += square;
    const double share = estimate->variance / (estimate->variance + variance);
    estimate->value += share * change;
    estimate->variance *= 1 - share;
}

static void update_level(tanner_carrier_state *state, double gain, double noise, double count)
{
    gain = fmax(gain, 0.1 * state->gain.value);
    noise = fmax(noise, LEAST_NOISE * gain * gain);
    update(&state->gain, gain, noise / (2 * count * state->gain.value * state->gain.value),
           state->gain.value);
    update(&state->noise, noise, 1 / count, fmin(noise, state->noise.value));
}

/* Where the frequency is too uncertain for the phase to be followed, finds the likeliest peak of
 * the known symbols' spectrum and moves it to 0. */
static void search_frequency(tanner_carrier *c, const tanner_carrier_state *state, size_t groups)
{
    const double deviation = sqrt(state->frequency.variance), step = 1.5 / (double)(groups * GROUP);
    const long reach = lrint(fmin(3.5 * deviation, TANNER_PI / GROUP) / step);
    if (deviation < step / 2)
        return;
    double best = -INFINITY, change = 0;
    for (long i = -reach; i <= reach; i++) {
        const double tried = (double)i * step;
        tanner_tone(c->kernels, c->others, groups, tried * GROUP / (2 * TANNER_PI));
        const double peak = sqrtf(tanner_power(c->kernels->dot(c->sums, c->others, groups)));
        const double fit = 2 * state->gain.value / state->noise.value * peak -
                           tried * tried / (2 * state->frequency.variance);
        change = fit > best ? tried : change;
        best = fmax(fit, best);
    }
    c->frequency += change;
    tanner_tone(c->kernels, c->others, groups, -change * GROUP / (2 * TANNER_PI));
    for (size_t g = 0; g < groups; g++)
        c->sums[g] *= c->others[g];
}

/* A belief about a phase is a complex number that points at it, and whose magnitude is one over its
 * variance. Beliefs add. This adds to each phase noise's fit how well it foresees each group. */
static void fit_phase_noise(const tanner_carrier *c, tanner_carrier_state *state, size_t groups,
                            float weight)
{
    tanner_iq beliefs[NOISES] = {0};
    double spreads[NOISES];
    for (size_t i = 0; i < NOISES; i++) {
        state->fits[i] *= FIT_MEMORY;
        spreads[i] = 1;
    }
    for (size_t g = 0; g < groups; g++)
        for (size_t i = 0; i < NOISES; i++) {
            const tanner_iq belief = beliefs[i] + weight * c->sums[g];
            const float certainty = sqrtf(tanner_power(belief));
            const float kept = 1 / (1 + (float)(GROUP * phase_noise_at(i)) * certainty);
            beliefs[i] = belief * kept;
            state->fits[i] += g + 1 < groups ? certainty - certainty * kept : certainty;
            spreads[i] *= g + 1 < groups ? kept : 1;
            if (spreads[i] < 1e-200 || g + 1 == groups) {
                state->fits[i] += log(spreads[i]) / 2;
                spreads[i] = 1;
            }
        }
}

static tanner_iq carry(tanner_iq belief, float wander)
{
    return belief * (1 / (1 + wander * sqrtf(tanner_power(belief))));
}

/* Finds the phases from the known symbols. Returns the sum of those symbols along the phases that
 * the other groups suggest, which their own noise cannot flatter. */
static double smooth_known(tanner_carrier *c, size_t groups, float weight, double phase_noise)
{
    const float wander = (float)(GROUP * phase_noise);
    tanner_iq past = 0, future = 0;
    memset(c->others, 0, groups * sizeof *c->others);
    for (size_t g = 0, back = groups - 1; g < groups; g++, back--) {
        c->others[g] += past;
        c->others[back] += future;
        past = carry(past + weight * c->sums[g], wander);
        future = carry(future + weight * c->sums[back], wander);
    }
    double along = 0, phase = 0;
    for (size_t g = 0; g < groups; g++) {
        const tanner_iq others = c->others[g], belief = others + weight * c->sums[g];
        const float certainty = sqrtf(tanner_power(others));
        /* An uncertain phase shortens the sum by about 1 / (2 certainty). */
        if (certainty > 0)
            along += (crealf(c->sums[g]) * crealf(others) + cimagf(c->sums[g]) * cimagf(others)) /
                     fmax(certainty - 0.5, 0.8 * certainty);
        phase += wrap(atan2f(cimagf(belief), crealf(belief)) - phase);
        c->phases[g] = phase;
    }
    return along;
}

/* The share of a small turn of the window's last symbols that their soft decisions do not follow.
 */
static double firmness(const tanner_carrier *c, const tanner_window *w, double noise)
{
    enum { TRIED = 8 * GROUP };
    const size_t count = tanner_min(w->groups * GROUP, TRIED), first = w->groups * GROUP - count;
    const double angle = 0.2 * sqrt(noise);
    tanner_iq turned[TRIED], means[TRIED];
    memcpy(turned, c->symbols + first, count * sizeof *turned);
    c->kernels->scale(turned, count, (tanner_iq)tanner_phasor(angle / (2 * TANNER_PI)), INFINITY);
    tanner_demapper_means(w->demapper, (const float *)turned, count, (tanner_level){1, noise}, NULL,
                          (float *)means);
    const double after = cimagf(c->kernels->dot(turned, means, count));
    const double before = cimagf(c->kernels->dot(c->symbols + first, c->means + first, count));
    return (after - before) / (angle * (double)count);
}

/* Each group measures its own phase, with a weight that is the Fisher information: for the soft
 * decisions, the variance of their error terms. A forward and a backward pass then solve for the
 * likeliest random walk. */
static void refine(tanner_carrier *c, const tanner_window *w, double gain, double noise,
                   double phase_noise)
{
    const size_t groups = w->groups, count = groups * GROUP;
    tanner_demapper_means(w->demapper, (const float *)c->symbols, count, (tanner_level){1, noise},
                          w->priors, (float *)c->means);
    const double squares =
        c->kernels->phase_errors(c->errors, c->symbols, w->known, c->means, groups);
    double unknown = (double)count;
    for (size_t g = 0; g < groups; g++)
        unknown -= c->counts[g];
    const double sure = 2 / noise, wander = GROUP * phase_noise;
    /* Where there is less noise across the symbols than was thought, that variance would make the
     * step overshoot. Firm decisions show that by themselves. */
    const double firm = noise < 0.25 && !w->priors ? firmness(c, w, noise) : 0;
    const double unsure =
        sure * fmin(fmax(sure * squares / fmax(unknown, 1), firm > 0.5 ? firm : 0), 1);

    double weight = 1e-9, evidence = 0;
    for (size_t g = 0; g < groups; g++) {
        c->own_weights[g] = sure * c->counts[g] + unsure * (GROUP - c->counts[g]);
        c->own_evidence[g] = c->own_weights[g] * c->phases[g] + sure * c->errors[g];
        const double kept = 1 / (1 + wander * weight);
        c->weights[g] = weight = weight * kept + c->own_weights[g];
        c->evidence[g] = evidence = evidence * kept + c->own_evidence[g];
    }
    c->phases[groups - 1] = evidence / weight;
    for (size_t g = groups - 1; g-- > 0;)
        c->phases[g] = (c->phases[g + 1] + wander * c->evidence[g]) / (1 + wander * c->weights[g]);
    tanner_carrier_apply(c, w->values, groups, gain);
}

static double count_known(const tanner_carrier *c, size_t groups)
{
    double count = 0;
    for (size_t g = 0; g < groups; g++)
        count += c->counts[g];
    return count;
}

/* What the priors alone expect serves as the known symbols, and their variance as more noise.
 * That gives a phase which is rough but cannot slip, so it counts only where the other is far off.
 */
void tanner_carrier_consult(tanner_carrier *c, const tanner_window *w, double noise,
                            double phase_noise)
{
    const size_t groups = w->groups, count = groups * GROUP;
    tanner_demapper_means(w->demapper, (const float *)w->values, count, (tanner_level){1, INFINITY},
                          w->priors, (float *)c->means);
    c->kernels->correlate_known(c->sums, c->counts, w->values, c->means, groups);
    const double variance = fmax(1 - count_known(c, groups) / (double)count, 0);
    double *const earlier = c->own_evidence;
    memcpy(earlier, c->phases, groups * sizeof *earlier);
    smooth_known(c, groups, (float)(2 / (noise + variance)), phase_noise);
    for (size_t g = 0; g < groups; g++) {
        const double change = wrap(c->phases[g] - earlier[g]);
        const bool has_slipped = change * change * sqrtf(tanner_power(c->others[g])) > SLIP;
        c->phases[g] = earlier[g] + (has_slipped ? change : 0);
    }
    memset(c->counts, 0, groups * sizeof *c->counts);
    c->frequency = 0;
    tanner_carrier_apply(c, w->values, groups, 1);
    refine(c, w, 1, noise, phase_noise);
}

/* Takes the frequency off, and sums the known symbols. Returns their energy. */
static double correlate_at(tanner_carrier *c, const tanner_window *w, double frequency, double gain)
{
    c->frequency = frequency;
    memset(c->phases, 0, w->groups * sizeof *c->phases);
    tanner_carrier_apply(c, w->values, w->groups, gain);
    return c->kernels->correlate_known(c->sums, c->counts, c->symbols, w->known, w->groups);
}

/* Finds the first phases from the known symbols, and in `rough` the level that goes with them. Its
 * noise takes in their error, which soft decisions should allow for. */
static bool start_from_known(tanner_carrier *c, tanner_carrier_state *state, const tanner_window *w,
                             tanner_carrier_state *rough)
{
    const double energy = correlate_at(c, w, state->frequency.value, 1),
                 count = count_known(c, w->groups);
    const float weight = (float)(2 * tanner_carrier_snr(state) / state->gain.value);
    search_frequency(c, state, w->groups);
    fit_phase_noise(c, state, w->groups, weight);
    const double along = smooth_known(c, w->groups, weight, tanner_carrier_phase_noise(state));
    /* A third of the signal must be left, unless that says too little or asks too much. By chance,
     * the sum has a deviation of the energy's root. */
    if (!(along >
          tanner_clamp(count * state->gain.value / 3, 2.5 * sqrt(energy), 4.5 * sqrt(energy))))
        return false;
    update_level(rough, along / count, (energy - along * along / count) / count, count);
    return true;
}

/* Finds the first phases from all the symbols, at the frequency that gives the likeliest path. */
static bool start_from_trellis(tanner_carrier *c, const tanner_carrier_state *state,
                               const tanner_window *w)
{
    const double deviation = sqrt(state->frequency.variance),
                 phase_noise = tanner_carrier_phase_noise(state);
    const long reach =
        deviation > TRELLIS_PULL ? lrint(fmin(3.5 * deviation, 0.1) / TRELLIS_PULL) : 0;
    tanner_phase_trellis_prepare(w->trellis, 1 / tanner_carrier_snr(state));
    double best = -INFINITY, change = 0;
    for (long i = -reach; i <= reach + (reach > 0); i++) {
        const double tried = i > reach ? change : (double)i * TRELLIS_PULL;
        correlate_at(c, w, state->frequency.value + tried, state->gain.value);
        const double fit = tanner_phase_trellis_search(w->trellis, c->symbols, w->known, c->sums,
                                                       w->groups, phase_noise, c->phases) -
                           tried * tried / (2 * state->frequency.variance);
        change = fit > best ? tried : change;
        best = fmax(fit, best);
    }
    return best > -INFINITY;
}

/* As fit_phase_noise(), from what the groups measured in the last refinement, a few at a time. */
static void fit_refined_noise(const tanner_carrier *c, tanner_carrier_state *state, size_t groups)
{
    enum { TOGETHER = 4 };
    tanner_estimate phases[NOISES];
    for (size_t i = 0; i < NOISES; i++) {
        state->fits[i] *= FIT_MEMORY;
        phases[i] = (tanner_estimate){c->phases[0], 1};
    }
    for (size_t g = 0; g + TOGETHER <= groups; g += TOGETHER) {
        double weight = 1e-9, evidence = 0;
        for (size_t i = g; i < g + TOGETHER; i++) {
            weight += c->own_weights[i];
            evidence += c->own_evidence[i];
        }
        for (size_t i = 0; i < NOISES; i++) {
            const double change = evidence / weight - phases[i].value,
                         total = phases[i].variance + 1 / weight;
            state->fits[i] -= (logf((float)total) + change * change / total) / 2;
            phases[i].value += change * phases[i].variance / total;
            phases[i].variance =
                phases[i].variance / (weight * total) + TOGETHER * GROUP * phase_noise_at(i);
        }
    }
    /* The trellis could not follow these, and would never find its way back from them. */
    for (size_t i = MOST_TRELLIS_NOISE_INDEX + 1; i < NOISES; i++)
        state->fits[i] = -INFINITY;
}

/* The mean distance of some of the other symbols from their soft decisions, which the noise cannot
 * be below. Where it is low, the known symbols flatter it, since the equaliser was fitted to them.
 */
static double least_noise(const tanner_carrier *c, const tanner_window *w)
{
    double sum = 0, count = 1;
    for (size_t i = 0; w->demapper && i < w->groups * GROUP; i += 7)
        if (w->known[i] == 0 && w->values[i] != 0) {
            sum += tanner_power(c->symbols[i] - c->means[i]);
            count++;
        }
    return sum / count;
}

bool tanner_carrier_recover(tanner_carrier *c, tanner_carrier_state *state, const tanner_window *w)
{
    const size_t groups = w->groups;
    const double length = (double)(groups * GROUP);
    state->frequency.variance += FREQUENCY_WANDER * length;
    /* Long frames with few known symbols must share those to know the level. */
    state->gain.variance += GAIN_WANDER * fmin(length, LEVEL_SYMBOLS);
    state->noise.variance += NOISE_WANDER * fmin(length, LEVEL_SYMBOLS);

    tanner_carrier_state next = *state, rough = *state;
    if (w->trellis ? !start_from_trellis(c, state, w) : !start_from_known(c, &next, w, &rough))
        return false;
    const double gain = rough.gain.value, phase_noise = tanner_carrier_phase_noise(&next);
    tanner_carrier_apply(c, w->values, groups, gain);
    for (int round = 0; w->demapper && round < REFINEMENTS; round++)
        refine(c, w, gain, 1 / tanner_carrier_snr(&rough), phase_noise);
    if (w->trellis)
        fit_refined_noise(c, &next, groups);

    const double count = count_known(c, groups);
    const double left =
        c->kernels->correlate_known(c->sums, c->counts, c->symbols, w->known, groups);
    const double mean = crealf(c->kernels->sum(c->sums, groups)) / count;
    const double noise = left / count - mean * mean;
    update_level(&next, gain * mean,
                 gain * gain * (noise < 0.03 ? fmax(noise, least_noise(c, w)) : noise), count);
    c->kernels->scale(c->symbols, groups * GROUP, (float)(gain / next.gain.value), INFINITY);
    update(&next.frequency, c->frequency + (c->phases[groups - 1] - c->phases[0]) / length,
           phase_noise / length + 0.2 / (length * length), 1);
    next.frequency.value = tanner_clamp(next.frequency.value, -1, 1);
    *state = next;
    return true;
}
