/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "decode/rules/cnp.h"

#include "base/memory.h"
#include "kernels/decode/checks.h"
#include "kernels/decode/lanes.h"

#include <math.h>
#include <string.h>

/* Input is clipped to this share of the clamp, so that a single check can overrule it. */
#define INPUT_SHARE 0.75F
#define CACHE_LINE 64

void tanner_cnp_make_room(tanner_cnp_room *room, const tanner_layer *layer)
{
    const size_t lanes = tanner_round_up(layer->lanes, TANNER_LANES);
    room->lanes = tanner_max(room->lanes, lanes);
    room->degree = tanner_max(room->degree, layer->degree);
    room->values = tanner_max(room->values, lanes * layer->degree);
}

static void set_up_int8(tanner_cnp *cnp, const tanner_settings *settings,
                        const tanner_kernels *kernels, tanner_error *err)
{
    const float steps = tanner_int8_steps(settings);
    cnp->arithmetic = tanner_int8(kernels);
    cnp->lanes = tanner_byte_lanes(kernels);
    cnp->setups = tanner_alloc(cnp->last_step + 1, sizeof *cnp->setups, err);
    for (size_t i = 0; cnp->setups && i <= cnp->last_step; i++)
        cnp->int8_rule = tanner_int8_rule_for(settings, kernels, i, &cnp->setups[i]);
    cnp->unit = steps;
    cnp->scale *= steps;
    cnp->limit = floorf(cnp->limit * steps);
    cnp->known = cnp->certain = INT8_MAX;
}

static void set_up_float(tanner_cnp *cnp, const tanner_settings *settings,
                         const tanner_kernels *kernels, tanner_cnp_room room, tanner_error *err)
{
    /* The serial schedules rank LLRs, and take only input and output from a checker. */
    const bool ratios =
        settings->rule == TANNER_SUM_PRODUCT && settings->schedule <= TANNER_FLOODING;
    const float known = 2 * settings->clamp; /* As in int8. */
    cnp->arithmetic = ratios ? tanner_ratios(kernels) : tanner_llrs(kernels);
    cnp->lanes = tanner_word_lanes(kernels);
    cnp->float_rule = tanner_float_rule_create(settings, kernels, room.values, room.lanes, err);
    cnp->arithmetic->convert(&cnp->known, &known, 1, 1, known);
    cnp->certain = ratios ? expf(known) : known;
    cnp->unit = 1;
    cnp->silent = ratios ? 1 : 0;
}

tanner_cnp *tanner_cnp_create(const tanner_settings *settings, const tanner_kernels *kernels,
                              tanner_cnp_room room, tanner_error *err)
{
    tanner_cnp *cnp = tanner_alloc(1, sizeof *cnp, err);
    if (!cnp)
        return NULL;
    cnp->converted = settings->converted;
    cnp->known_bits = settings->known_bits;
    cnp->last_step = tanner_max(settings->correction.length, 1) - 1;
    cnp->scale = -settings->scale;
    cnp->limit = INPUT_SHARE * settings->clamp;
    if (settings->in_float)
        set_up_float(cnp, settings, kernels, room, err);
    else
        set_up_int8(cnp, settings, kernels, err);
    cnp->inputs = tanner_alloc(room.values, cnp->arithmetic->size, err);
    cnp->fresh = tanner_alloc(room.values, cnp->arithmetic->size, err);
    cnp->work = tanner_alloc(2 * room.degree, TANNER_LANES, err);
    if (cnp->inputs && cnp->fresh && cnp->work && (cnp->int8_rule || cnp->float_rule))
        return cnp;
    tanner_cnp_destroy(cnp);
    return NULL;
}

bool tanner_cnp_replace(tanner_cnp **cnp, const tanner_settings *settings,
                        const tanner_kernels *kernels, tanner_cnp_room room, tanner_error *err)
{
    tanner_cnp *const fresh = tanner_cnp_create(settings, kernels, room, err);
    if (!fresh)
        return false;
    tanner_cnp_destroy(*cnp);
    *cnp = fresh;
    return true;
}

void tanner_cnp_destroy(tanner_cnp *cnp)
{
    if (!cnp)
        return;
    tanner_float_rule_destroy(cnp->float_rule);
    tanner_free(cnp->setups);
    tanner_free(cnp->inputs);
    tanner_free(cnp->fresh);
    tanner_free(cnp->work);
    tanner_free(cnp);
}

static size_t input_size(const tanner_cnp *cnp)
{
    return cnp->converted ? cnp->arithmetic->size : sizeof(float);
}

/* Infinite values become as sure as a known bit. */
static void restore_known(const tanner_cnp *cnp, void *values, const float *soft, size_t count)
{
    for (size_t first = 0; first < count; first += TANNER_LANES) {
        const size_t end = tanner_min(count, first + TANNER_LANES);
        int found = 0;
        for (size_t i = first; i < end; i++)
            found |= fabsf(soft[i]) == INFINITY;
        for (size_t i = first; found && i < end; i++) {
            const float known = soft[i] > 0 ? -cnp->known : cnp->known;
            if (cnp->int8_rule && isinf(soft[i]))
                ((int8_t *)values)[i] = (int8_t)known;
            else if (isinf(soft[i]))
                ((float *)values)[i] = known;
        }
    }
}

const void *tanner_cnp_convert(const tanner_cnp *cnp, void *values, const void *soft, size_t count)
{
    if (cnp->converted)
        memcpy(values, soft, count * input_size(cnp));
    else
        cnp->arithmetic->convert(values, soft, count, cnp->scale, cnp->limit);
    if (cnp->known_bits && !cnp->converted)
        restore_known(cnp, values, soft, count);
    return (const char *)soft + count * input_size(cnp);
}

void tanner_cnp_export(const tanner_cnp *cnp, float *soft, const void *posteriors,
                       const void *received, size_t count)
{
    cnp->arithmetic->soften(soft, posteriors, received, count, -1 / cnp->unit);
}

void tanner_cnp_read_ahead(tanner_cnp *cnp, const void *soft, size_t count)
{
    cnp->ahead = soft;
    cnp->ahead_end = cnp->ahead + count * input_size(cnp);
}

/* A byte for every four edge updates gets through the input of all but the quickest decoding. */
static void read_some_ahead(tanner_cnp *cnp, const tanner_layer *layer)
{
    const size_t bytes = tanner_min(cnp->ahead_end - cnp->ahead, layer->degree * layer->lanes / 4);
    for (size_t i = 0; i < bytes; i += CACHE_LINE)
        __builtin_prefetch(cnp->ahead + i, 0, 2);
    cnp->ahead += bytes;
}

static void fill(const tanner_cnp *cnp, void *values, size_t count, float value)
{
    if (cnp->int8_rule)
        memset(values, (int)value, count);
    else
        for (size_t i = 0; i < count; i++)
            ((float *)values)[i] = value;
}

void tanner_cnp_fill(const tanner_cnp *cnp, void *values, size_t count, bool known)
{
    fill(cnp, values, count, known ? cnp->known : 0);
}

bool tanner_cnp_is_serial(const tanner_cnp *cnp, const tanner_checks *checks)
{
    return cnp->int8_rule && !checks->tangled && checks->gap_lanes == 0 &&
           checks->layer.degree <= TANNER_FUSED_DEGREE;
}

void tanner_cnp_compute(tanner_cnp *cnp, size_t degree, size_t lanes)
{
    if (cnp->int8_rule)
        cnp->int8_rule->compute(cnp->fresh, cnp->inputs, cnp->work, degree, lanes,
                                &cnp->setups[cnp->step]);
    else
        tanner_float_rule_compute(cnp->float_rule, cnp->fresh, cnp->inputs, degree, lanes,
                                  cnp->step);
}

void tanner_cnp_update(tanner_cnp *cnp, void *posteriors, void *messages,
                       const tanner_checks *checks)
{
    const tanner_layer *const layer = &checks->layer;
    if (cnp->ahead != cnp->ahead_end)
        read_some_ahead(cnp, layer);
    if (tanner_cnp_is_serial(cnp, checks)) {
        cnp->int8_rule->update(posteriors, messages, cnp->fresh, layer, &cnp->setups[cnp->step]);
        if (layer->deferred)
            cnp->arithmetic->apply(posteriors, messages, cnp->fresh, layer,
                                   layer->degree - layer->deferred);
        return;
    }
    const size_t lanes = tanner_round_up(layer->lanes, TANNER_LANES);
    const size_t gap = checks->gap_edge * lanes + checks->gap_lane;

    /* A missing edge is a bit that is known to be 0, and that hears nothing back. */
    cnp->arithmetic->gather(cnp->inputs, posteriors, messages, layer);
    fill(cnp, tanner_value_at(cnp, cnp->inputs, gap), checks->gap_lanes, cnp->certain);
    tanner_cnp_compute(cnp, layer->degree, lanes);
    fill(cnp, tanner_value_at(cnp, cnp->fresh, gap), checks->gap_lanes, cnp->silent);
    cnp->arithmetic->apply(posteriors, messages, cnp->fresh, layer, 0);
}
