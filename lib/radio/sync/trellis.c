/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "radio/sync/trellis.h"

#define STATES TANNER_PHASE_STATES
#define REACH TANNER_PHASE_REACH
/* The states, with those at each end repeated beyond the other. */
#define ROW (STATES + 2 * REACH)
#define STATE_ANGLE (2 * TANNER_PI / STATES)
#define ANGLES 12 /* At which the log-likelihood is sampled, in half of its period. */

/* With less noise than this, the series would need more terms. */
#define LEAST_NOISE 0.04
#define NOISE_MARGIN 1.3 /* Allows for errors of the level, and for the phase moving in a step. */
/* A step is as many groups as keep the phase's variance over it below this, from 1 to 4. */
#define STEP_WANDER 0.02
#define MOST_STEP_GROUPS 4
#define SHORTEST_DETOUR 50 /* One in so many steps. */
#define MOST_DETOUR_LOSS 10

bool tanner_phase_trellis_init(tanner_phase_trellis *trellis, size_t most_groups, tanner_pool *pool,
                               tanner_error *err)
{
    const tanner_kernels *const kernels = tanner_kernels_select(err);
    trellis->kernels = kernels ? tanner_samples(kernels) : NULL;
    trellis->harmonics =
        tanner_pool_alloc(pool, most_groups * TANNER_MOST_HARMONICS, sizeof(tanner_iq), err);
    for (size_t i = 0; i < 2; i++)
        trellis->metrics[i] = tanner_pool_alloc(pool, (most_groups + 1) * ROW, sizeof(float), err);
    return kernels && !pool->failed;
}

/* The largest of 2, 4 and 8 turns into which the constellation is symmetric. */
static size_t find_order(const tanner_iq *points, size_t count)
{
    for (size_t order = 8; order > 2; order /= 2) {
        const tanner_iq turn = (tanner_iq)tanner_phasor(1 / (double)order);
        size_t matched = 0;
        for (size_t i = 0; i < count * count; i++)
            matched += tanner_power(points[i / count] * turn - points[i % count]) < 1e-6F;
        if (matched == count)
            return order;
    }
    return 2;
}

static float log_likelihood(tanner_iq symbol, const tanner_iq *points, size_t count, float noise)
{
    float nearest = INFINITY, sum = 0;
    for (size_t i = 0; i < count; i++)
        nearest = fminf(nearest, tanner_power(symbol - points[i]));
    for (size_t i = 0; i < count; i++) {
        const float excess = (tanner_power(symbol - points[i]) - nearest) / noise;
        sum += excess < 10 ? expf(-excess) : 0;
    }
    return logf(sum) - nearest / noise;
}

void tanner_phase_trellis_prepare(tanner_phase_trellis *trellis, double noise)
{
    tanner_phase_series *const series = trellis->series;
    noise = fmax(NOISE_MARGIN * noise, LEAST_NOISE);
    if (noise < 1.4 * series->noise && series->noise < 1.4 * noise)
        return;
    const tanner_iq *const points =
        (const tanner_iq *)tanner_constellation_points(series->constellation);
    const size_t count = (size_t)1 << tanner_constellation_bits(series->constellation);
    series->noise = noise;
    series->order = find_order(points, count);
    /* On a single ring, the first term says nearly everything. */
    series->count = count <= series->order ? 1 : TANNER_MOST_HARMONICS;

    memset(series->weights, 0, sizeof series->weights);
    for (size_t angle = 0; angle < ANGLES; angle++) {
        const double turns = ((double)angle + 0.5) / (2 * ANGLES);
        const tanner_iq step =
            (tanner_iq)tanner_phasor(turns / (double)series->order) * TANNER_RADIUS_STEP;
        float shares[TANNER_MOST_HARMONICS];
        for (size_t h = 0; h < series->count; h++)
            shares[h] = (float)(2 * creal(tanner_phasor(turns * (double)(h + 1))) / ANGLES);
        for (size_t radius = 0; radius < TANNER_RADII; radius++) {
            const float value =
                log_likelihood(step * ((float)radius + 0.5F), points, count, (float)noise);
            for (size_t h = 0; h < series->count; h++)
                series->weights[h][radius] += shares[h] * value;
        }
    }
    for (size_t h = 0; h <= series->count; h++)
        for (size_t s = 0; s < STATES; s++) {
            const double complex direction =
                tanner_phasor((double)(s * (h ? h * series->order : 1)) / STATES);
            series->basis[2 * h][s] = (float)creal(direction);
            series->basis[2 * h + 1][s] = (float)cimag(direction);
        }
}

/* The best of the states from `from` to `to` of a row, at a cost for their distance from `next`. */
static long best_state(const float *row, long from, long to, long next, float cost)
{
    long best = from;
    float highest = -INFINITY;
    for (long s = from; s <= to; s++) {
        const float metric = row[s] - cost * (float)((s - next) * (s - next));
        best = metric > highest ? s : best;
        highest = metric > highest ? metric : highest;
    }
    return best;
}

/* One search. Row r of a direction holds the best paths over its first r steps. */
typedef struct {
    tanner_phase_trellis *trellis;
    const tanner_iq *known_sums;
    size_t groups, together, steps;
    float cost;
} search;

enum { FORWARD, BACKWARD };

static float *row_of(const search *s, int direction, size_t row)
{
    return s->trellis->metrics[direction] + row * ROW + REACH;
}

/* Returns what has been taken off the metrics on the way. */
static double run(const search *s, int direction)
{
    const tanner_phase_series *const series = s->trellis->series;
    double total = 0;
    for (size_t done = 0; done < s->steps; done++) {
        const size_t step = direction == FORWARD ? done : s->steps - 1 - done;
        tanner_iq factors[1 + TANNER_MOST_HARMONICS] = {0};
        for (size_t g = step * s->together; g < tanner_min((step + 1) * s->together, s->groups);
             g++) {
            factors[0] += s->known_sums[g] * (float)(2 / series->noise);
            for (size_t h = 0; h < series->count; h++)
                factors[1 + h] += s->trellis->harmonics[g * series->count + h];
        }
        float *const before = row_of(s, direction, done), *const row = before + ROW;
        total += before[0];
        s->trellis->kernels->extend_paths(row, before, s->cost, series->basis[0],
                                          (const float *)factors, 2 + 2 * series->count);
        memcpy(row - REACH, row + STATES - REACH, REACH * sizeof *row);
        memcpy(row + STATES, row, REACH * sizeof *row);
    }
    return total;
}

/* Writes the phases of the best path that is in `state` after so many steps of a direction. */
static void trace(const search *s, int direction, size_t steps, long state, double *phases)
{
    for (long unwrapped = state; steps-- > 0;) {
        const size_t step = direction == FORWARD ? steps : s->steps - 1 - steps;
        for (size_t g = step * s->together; g < tanner_min((step + 1) * s->together, s->groups);
             g++)
            phases[g] = (double)unwrapped * STATE_ANGLE;
        const long earlier =
            best_state(row_of(s, direction, steps), state - REACH, state + REACH, state, s->cost);
        unwrapped += earlier - state;
        state = (earlier + STATES) % STATES;
    }
}

/* A path that leaves the best by a symmetry for some steps, and so much less likely. */
typedef struct {
    size_t step, length;
    long state;
    float loss;
} detour;

static detour best_detour_at(const search *s, size_t step, double phase)
{
    const tanner_phase_series *const series = s->trellis->series;
    const long own = ((long)(llrint(phase / STATE_ANGLE) % STATES) + STATES) % STATES;
    const long least = 3 * STATES / 4 / (long)(series->order * series->count);
    const float *const past = row_of(s, FORWARD, step + 1);
    float future[STATES];
    s->trellis->kernels->extend_paths(future, row_of(s, BACKWARD, s->steps - 1 - step), s->cost,
                                      NULL, NULL, 0);
    detour best = {step, 1, 0, INFINITY};
    for (long distance = least; distance <= STATES - least; distance++) {
        const long state = (own + distance) % STATES;
        const float loss = past[own] + future[own] - past[state] - future[state];
        best = loss < best.loss ? (detour){step, 1, state, loss} : best;
    }
    return best;
}

/* All the steps of one detour have the same loss. A short one would not have made a frame fail. */
static bool take_detour(const search *s, size_t rank, double *phases)
{
    detour best[TANNER_DETOURS + 1] = {{0}}, open = {0, 0, 0, INFINITY};
    size_t count = 0;
    run(s, BACKWARD);
    for (size_t step = 0; step <= s->steps; step++) {
        const detour next = step < s->steps ? best_detour_at(s, step, phases[step * s->together])
                                            : (detour){0, 0, 0, INFINITY};
        if (fabsf(next.loss - open.loss) < 0.01F) {
            open.length++;
            continue;
        }
        if (open.length * SHORTEST_DETOUR >= s->steps && open.loss < MOST_DETOUR_LOSS) {
            size_t index = count;
            for (; index > 0 && best[index - 1].loss > open.loss; index--)
                best[index] = best[index - 1];
            best[index] = open;
            count += count < TANNER_DETOURS;
        }
        open = next;
    }
    if (rank > count)
        return false;
    const detour *const chosen = &best[rank - 1];
    trace(s, FORWARD, chosen->step + 1, chosen->state, phases);
    trace(s, BACKWARD, s->steps - chosen->step, chosen->state, phases);
    return true;
}

double tanner_phase_trellis_search(tanner_phase_trellis *trellis, const tanner_iq *symbols,
                                   const tanner_iq *known, const tanner_iq *known_sums,
                                   size_t groups, double phase_noise, double *phases)
{
    const tanner_phase_series *const series = trellis->series;
    const size_t together =
        (size_t)tanner_clamp(STEP_WANDER / (TANNER_PHASE_GROUP * phase_noise), 1, MOST_STEP_GROUPS);
    const double wander = phase_noise * (double)(together * TANNER_PHASE_GROUP);
    const search s = {trellis,
                      known_sums,
                      groups,
                      together,
                      tanner_divide_up(groups, together),
                      (float)fmin(STATE_ANGLE * STATE_ANGLE / (2 * wander), 0.4)};
    trellis->kernels->harmonics(trellis->harmonics, symbols, known, groups, series->weights[0],
                                series->order, series->count);
    const double total = run(&s, FORWARD);
    const float *const last = row_of(&s, FORWARD, s.steps);
    const long state = best_state(last, 0, STATES - 1, 0, 0);
    trace(&s, FORWARD, s.steps, state, phases);
    return trellis->detour == 0 || take_detour(&s, trellis->detour, phases) ? total + last[state]
                                                                            : -INFINITY;
}
