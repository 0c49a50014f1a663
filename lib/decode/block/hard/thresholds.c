/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "decode/block/hard/thresholds.h"

#include "base/error.h"
#include "base/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define EXACT_COUNTS (TANNER_ESTIMATES / 2)
/* The reliability of a level comes from about so many values of the frame. With 200, four levels
 * lose 0.1 dB. */
#define SAMPLES 1024
#define ONE_VALUE (UINT64_C(1) << 48)
#define CERTAIN_ERROR 0x1p36

/* Where the levels of soft input begin, in LLR units, and at last where the top one is taken to
 * end. */
static const float soft_bounds[] = {0,      0.625F, 1.125F, 1.625F, 2.125F, 2.625F, 3.125F,  3.625F,
                                    4.375F, 5.125F, 6.125F, 7.125F, 8.375F, 9.875F, 11.375F, 13};

static uint8_t first_magnitude_from(float llr, float steps)
{
    return (uint8_t)fminf(fmaxf(ceilf(llr * steps), 1), INT8_MAX);
}

static void tabulate_claims(tanner_thresholds *m, int zeta, float steps)
{
    for (int magnitude = 0; magnitude < INT8_MAX; magnitude++)
        m->claims[magnitude >= zeta][magnitude] =
            ONE_VALUE + 1 + (uint64_t)(CERTAIN_ERROR / (1 + exp(magnitude / (double)steps)));
    m->edges[0] = m->claims[0][zeta - 1];
    m->edges[1] = m->claims[1][zeta];
    m->claims[0][0] = 0;
}

static bool set_up_levels(tanner_thresholds *m, const tanner_settings *settings, float steps,
                          float limit, tanner_error *err)
{
    tanner_quantizer *const q = &m->quantizer;
    *q = (tanner_quantizer){.least = 1, .count = 1};
    if (m->levels == TANNER_LEVELS_SOFT) {
        q->count = TANNER_LEVELS - 1;
        for (size_t l = 0; l < q->count; l++) {
            q->bounds[l] = first_magnitude_from(soft_bounds[l], steps);
            for (size_t f = 0; f < TANNER_MOST_FRAMES; f++)
                m->reliability[l][f] = (soft_bounds[l] + soft_bounds[l + 1]) / 2;
        }
    } else if (m->levels != TANNER_LEVELS_2) {
        const uint8_t zeta = first_magnitude_from(
            (float)tanner_options_number(settings->options, TANNER_OPT_ZETA), steps);
        if ((float)zeta > limit)
            return tanner_fail(
                err,
                "zeta=%s is above all input, which is clipped at %g; use less, or a larger clamp",
                tanner_options_text(settings->options, TANNER_OPT_ZETA), limit / steps);
        *(m->levels == TANNER_LEVELS_3 ? &q->least : &q->bounds[q->count++]) = zeta;
        tabulate_claims(m, zeta, steps);
    }
    m->heard_levels = q->count;
    if (settings->known_bits)
        q->bounds[q->count++] = INT8_MAX;
    q->planes = q->count > 4 ? TANNER_LEVEL_PLANES : (q->count + 1) / 2 - (q->count == 1);
    return true;
}

static size_t entry_for(const tanner_thresholds *m, size_t count)
{
    return count < EXACT_COUNTS ? count : EXACT_COUNTS + ((count - EXACT_COUNTS) >> m->coarseness);
}

/* Bits that are wrong with chance e have the bias 1 - 2e. That of a sum is the product of its
 * terms', so the share of unsatisfied checks tells the bias of one message, and of all but one. */
static void tabulate_estimates(tanner_thresholds *m, const tanner_code *code)
{
    const size_t checks = tanner_max(tanner_code_checks(code), 1);
    const double degree = fmax((double)tanner_code_ones(code) / (double)checks, 2);
    while (entry_for(m, checks) >= TANNER_ESTIMATES)
        m->coarseness++;
    for (size_t entry = 0; entry <= entry_for(m, checks); entry++) {
        const size_t count =
            entry < EXACT_COUNTS ? entry : EXACT_COUNTS + ((entry - EXACT_COUNTS) << m->coarseness);
        const double bias =
            fmax(1 - (2 * (double)count + 1) / (double)(checks + 1), 1 / (double)(checks + 1));
        m->inputs[entry] = (float)(2 * atanh(pow(bias, 1 / degree)));
        m->weights[entry] = (float)(0.5 / atanh(pow(bias, 1 - 1 / degree)));
    }
}

bool tanner_thresholds_init(tanner_thresholds *m, const tanner_code *code,
                            const tanner_settings *settings, const tanner_hard_io_kernels *io,
                            float steps, float limit, tanner_error *err)
{
    m->io = io;
    m->fixed = settings->rule->fixed_thresholds;
    m->levels = tanner_rule_owns(settings->rule, TANNER_OPT_LEVELS)
                    ? tanner_options_choice(settings->options, TANNER_OPT_LEVELS)
                    : TANNER_LEVELS_2;
    if (!m->fixed)
        tabulate_estimates(m, code);
    return set_up_levels(m, settings, steps, limit, err);
}

static void set_all(const tanner_thresholds *m, const tanner_hard_graph *v,
                    tanner_degree_group *group, size_t level, int threshold)
{
    uint8_t thresholds[TANNER_MOST_FRAMES];
    m->io->set_thresholds(group, level, memset(thresholds, threshold, sizeof thresholds),
                          v->frames);
}

/* Rule A needs all other checks to disagree, and at least two. */
void tanner_thresholds_fix(const tanner_thresholds *m, const tanner_hard_graph *v)
{
    for (tanner_degree_group *g = v->groups; g < v->groups + v->group_count; g++) {
        set_all(m, v, g, 0, g->degree > 3 ? (int)g->degree - 2 : 1);
        set_all(m, v, g, m->heard_levels, UINT8_MAX);
        set_all(m, v, g, TANNER_LEVELS, 0);
    }
}

static float reliability_of(uint64_t claims)
{
    const uint64_t count = claims / ONE_VALUE;
    return logf((float)((double)count * CERTAIN_ERROR / (double)(claims % ONE_VALUE) - 1));
}

/* With three or four levels, the error rate within a level is the mean of what its values claim. */
void tanner_thresholds_receive(tanner_thresholds *m, size_t frame, const int8_t *values,
                               size_t count)
{
    if (m->levels != TANNER_LEVELS_3 && m->levels != TANNER_LEVELS_4)
        return;
    /* Each level begins with one value, so that none is empty. */
    uint64_t weak = m->edges[0], strong = m->edges[1];
    for (size_t i = 0, step = count / SAMPLES | 1; i < count; i += step) {
        weak += m->claims[0][abs(values[i])];
        strong += m->claims[1][abs(values[i])];
    }
    if (m->levels == TANNER_LEVELS_4)
        m->reliability[0][frame] = reliability_of(weak);
    m->reliability[m->heard_levels - 1][frame] = reliability_of(strong);
}

/* Hard input says nothing of its own reliability, but the first messages are that input. */
void tanner_thresholds_adapt(tanner_thresholds *m, const tanner_hard_graph *v,
                             const uint32_t *unsatisfied, bool first)
{
    const size_t frames = v->frames;
    float weights[TANNER_MOST_FRAMES];
    for (size_t f = 0; f < frames; f++) {
        const size_t entry = entry_for(m, unsatisfied[f]);
        weights[f] = m->weights[entry];
        if (first && m->levels == TANNER_LEVELS_2)
            m->reliability[0][f] = m->inputs[entry];
    }
    for (size_t level = 0; level < m->heard_levels; level++) {
        for (size_t f = 0; f < frames; f++) {
            const float ratio = m->reliability[level][f] * weights[f];
            m->thresholds[level][f] = (uint8_t)(int)(ratio < UINT8_MAX ? ratio : UINT8_MAX);
        }
    }
    for (size_t level = 0; level < m->heard_levels; level++)
        for (tanner_degree_group *g = v->groups; g < v->groups + v->group_count; g++)
            m->io->set_thresholds(g, level, m->thresholds[level], frames);
}
