/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "decode/checker.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

/* Input is clipped to this share of the clamp, so that a single check can overrule it. */
#define INPUT_SHARE 0.75F
#define CACHE_LINE 64

void tanner_checker_make_room(tanner_checker_room *room, const tanner_layer *layer)
{
    const size_t lanes = tanner_round_up(layer->lanes, TANNER_LANES);
    room->lanes = tanner_max(room->lanes, lanes);
    room->degree = tanner_max(room->degree, layer->degree);
    room->values = tanner_max(room->values, lanes * layer->degree);
}

static void set_up_int8(tanner_checker *checker, const tanner_settings *settings,
                        const tanner_kernels *kernels, tanner_error *err)
{
    const float steps = tanner_int8_steps(settings);
    checker->arithmetic = kernels->int8;
    checker->lanes = kernels->byte_lanes;
    checker->setups = tanner_alloc(checker->last_step + 1, sizeof *checker->setups, err);
    for (size_t i = 0; checker->setups && i <= checker->last_step; i++)
        checker->int8_rule = tanner_int8_rule_for(settings, kernels, i, &checker->setups[i]);
    checker->unit = steps;
    checker->scale *= steps;
    checker->limit = floorf(checker->limit * steps);
    checker->known = checker->certain = INT8_MAX;
}

static void set_up_float(tanner_checker *checker, const tanner_settings *settings,
                         const tanner_kernels *kernels, tanner_checker_room room, tanner_error *err)
{
    /* The serial schedules rank LLRs, and take only input and output from a checker. */
    const bool ratios =
        settings->rule == TANNER_SUM_PRODUCT && settings->schedule <= TANNER_FLOODING;
    const float known = 2 * settings->clamp; /* As in int8. */
    checker->arithmetic = ratios ? kernels->ratios : kernels->llrs;
    checker->lanes = kernels->word_lanes;
    checker->float_rule = tanner_float_rule_create(settings, kernels, room.values, room.lanes, err);
    checker->arithmetic->convert(&checker->known, &known, 1, 1, known);
    checker->certain = ratios ? expf(known) : known;
    checker->unit = 1;
    checker->silent = ratios ? 1 : 0;
}

tanner_checker *tanner_checker_create(const tanner_settings *settings,
                                      const tanner_kernels *kernels, tanner_checker_room room,
                                      tanner_error *err)
{
    tanner_checker *checker = tanner_alloc(1, sizeof *checker, err);
    if (!checker)
        return NULL;
    checker->converted = settings->converted;
    checker->known_bits = settings->known_bits;
    checker->last_step = tanner_max(settings->correction.length, 1) - 1;
    checker->scale = -settings->scale;
    checker->limit = INPUT_SHARE * settings->clamp;
    if (settings->in_float)
        set_up_float(checker, settings, kernels, room, err);
    else
        set_up_int8(checker, settings, kernels, err);
    checker->inputs = tanner_alloc(room.values, checker->arithmetic->size, err);
    checker->fresh = tanner_alloc(room.values, checker->arithmetic->size, err);
    checker->work = tanner_alloc(2 * room.degree, TANNER_LANES, err);
    if (checker->inputs && checker->fresh && checker->work &&
        (checker->int8_rule || checker->float_rule))
        return checker;
    tanner_checker_destroy(checker);
    return NULL;
}

bool tanner_checker_replace(tanner_checker **checker, const tanner_settings *settings,
                            const tanner_kernels *kernels, tanner_checker_room room,
                            tanner_error *err)
{
    tanner_checker *const fresh = tanner_checker_create(settings, kernels, room, err);
    if (!fresh)
        return false;
    tanner_checker_destroy(*checker);
    *checker = fresh;
    return true;
}

void tanner_checker_destroy(tanner_checker *checker)
{
    if (!checker)
        return;
    tanner_float_rule_destroy(checker->float_rule);
    tanner_free(checker->setups);
    tanner_free(checker->inputs);
    tanner_free(checker->fresh);
    tanner_free(checker->work);
    tanner_free(checker);
}

static size_t input_size(const tanner_checker *checker)
{
    return checker->converted ? checker->arithmetic->size : sizeof(float);
}

/* Infinite values become as sure as a known bit. */
static void restore_known(const tanner_checker *checker, void *values, const float *soft,
                          size_t count)
{
    for (size_t first = 0; first < count; first += TANNER_LANES) {
        const size_t end = tanner_min(count, first + TANNER_LANES);
        int found = 0;
        for (size_t i = first; i < end; i++)
            found |= fabsf(soft[i]) == INFINITY;
        for (size_t i = first; found && i < end; i++) {
            const float known = soft[i] > 0 ? -checker->known : checker->known;
            if (checker->int8_rule && isinf(soft[i]))
                ((int8_t *)values)[i] = (int8_t)known;
            else if (isinf(soft[i]))
                ((float *)values)[i] = known;
        }
    }
}

const void *tanner_checker_convert(const tanner_checker *checker, void *values, const void *soft,
                                   size_t count)
{
    if (checker->converted)
        memcpy(values, soft, count * input_size(checker));
    else
        checker->arithmetic->convert(values, soft, count, checker->scale, checker->limit);
    if (checker->known_bits && !checker->converted)
        restore_known(checker, values, soft, count);
    return (const char *)soft + count * input_size(checker);
}

void tanner_checker_export(const tanner_checker *checker, float *soft, const void *posteriors,
                           const void *received, size_t count)
{
    checker->arithmetic->soften(soft, posteriors, received, count, -1 / checker->unit);
}

void tanner_checker_read_ahead(tanner_checker *checker, const void *soft, size_t count)
{
    checker->ahead = soft;
    checker->ahead_end = checker->ahead + count * input_size(checker);
}

/* A byte for every four edge updates gets through the input of all but the quickest decoding. */
static void read_some_ahead(tanner_checker *checker, const tanner_layer *layer)
{
    const size_t bytes =
        tanner_min(checker->ahead_end - checker->ahead, layer->degree * layer->lanes / 4);
    for (size_t i = 0; i < bytes; i += CACHE_LINE)
        __builtin_prefetch(checker->ahead + i, 0, 2);
    checker->ahead += bytes;
}

static void fill(const tanner_checker *checker, void *values, size_t count, float value)
{
    if (checker->int8_rule)
        memset(values, (int)value, count);
    else
        for (size_t i = 0; i < count; i++)
            ((float *)values)[i] = value;
}

void tanner_checker_fill(const tanner_checker *checker, void *values, size_t count, bool known)
{
    fill(checker, values, count, known ? checker->known : 0);
}

bool tanner_checker_is_serial(const tanner_checker *checker, const tanner_checks *checks)
{
    return checker->int8_rule && !checks->tangled && checks->gap_lanes == 0 &&
           checks->layer.degree <= TANNER_FUSED_DEGREE;
}

void tanner_checker_compute(tanner_checker *checker, size_t degree, size_t lanes)
{
    if (checker->int8_rule)
        checker->int8_rule->compute(checker->fresh, checker->inputs, checker->work, degree, lanes,
                                    &checker->setups[checker->step]);
    else
        tanner_float_rule_compute(checker->float_rule, checker->fresh, checker->inputs, degree,
                                  lanes, checker->step);
}

void tanner_checker_update(tanner_checker *checker, void *posteriors, void *messages,
                           const tanner_checks *checks)
{
    const tanner_layer *const layer = &checks->layer;
    if (checker->ahead != checker->ahead_end)
        read_some_ahead(checker, layer);
    if (tanner_checker_is_serial(checker, checks)) {
        checker->int8_rule->update(posteriors, messages, checker->fresh, layer,
                                   &checker->setups[checker->step]);
        if (layer->deferred)
            checker->arithmetic->apply(posteriors, messages, checker->fresh, layer,
                                       layer->degree - layer->deferred);
        return;
    }
    const size_t lanes = tanner_round_up(layer->lanes, TANNER_LANES);
    const size_t gap = checks->gap_edge * lanes + checks->gap_lane;

    /* A missing edge is a bit that is known to be 0, and that hears nothing back. */
    checker->arithmetic->gather(checker->inputs, posteriors, messages, layer);
    fill(checker, tanner_value_at(checker, checker->inputs, gap), checks->gap_lanes,
         checker->certain);
    tanner_checker_compute(checker, layer->degree, lanes);
    fill(checker, tanner_value_at(checker, checker->fresh, gap), checks->gap_lanes,
         checker->silent);
    checker->arithmetic->apply(posteriors, messages, checker->fresh, layer, 0);
}
