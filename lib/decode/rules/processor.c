/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "decode/rules/processor.h"

#include "base/memory.h"
#include "kernels/rules/quick.h"

#include <math.h>
#include <string.h>

/* Input is clipped to this share of the clamp, so that a single check can overrule it. */
#define INPUT_SHARE 0.75F
#define CACHE_LINE 64
/* Known bits are looked for in so many LLRs at a time. */
#define KNOWN_PIECE 512
/* The largest LLR whose ratio the kernels take. */
#define LARGEST_IN_RATIO 48

void tanner_make_room(tanner_layer_room *room, const tanner_layer *layer)
{
    const size_t lanes = tanner_round_up(layer->lanes, TANNER_LANES);
    room->lanes = tanner_max(room->lanes, lanes);
    room->degree = tanner_max(room->degree, layer->degree);
    room->values = tanner_max(room->values, lanes * layer->degree);
}

static void set_up_int8(tanner_check_processor *p, float steps, const tanner_kernels *kernels)
{
    p->arithmetic = tanner_int8(kernels);
    p->lanes = tanner_byte_lanes(kernels);
    p->flood = &tanner_flood_kernels(kernels)->int8;
    p->unit = steps;
    p->scale *= steps;
    p->limit = floorf(p->limit * steps);
    p->known = p->certain = INT8_MAX;
}

static void set_up_float(tanner_check_processor *p, const tanner_settings *settings,
                         const tanner_kernels *kernels)
{
    const bool ratios = p->rule->in_ratios && !settings->one_pick;
    const float known = 2 * settings->clamp; /* As in int8. */
    const tanner_floods *const floods = tanner_flood_kernels(kernels);
    p->arithmetic = ratios ? tanner_ratios(kernels) : tanner_llrs(kernels);
    p->lanes = tanner_word_lanes(kernels);
    p->flood = ratios ? &floods->ratios : &floods->llrs;
    p->arithmetic->convert(&p->known, &known, 1, 1, known);
    p->certain = ratios ? expf(known) : known;
    p->unit = 1;
    p->silent = ratios ? 1 : 0;
}

tanner_check_processor *tanner_check_processor_create(const tanner_settings *settings,
                                                      const tanner_kernels *kernels,
                                                      tanner_layer_room room, tanner_error *err)
{
    tanner_check_processor *const p = tanner_alloc(1, sizeof *p, err);
    if (!p)
        return NULL;
    const float steps = TANNER_MESSAGE_LIMIT / fmaxf(settings->clamp, TANNER_INT8_FINEST_CLAMP);
    p->rule = tanner_rule_is_soft(settings->rule) ? settings->rule->kernels[kernels->index] : NULL;
    const bool is_quick =
        settings->shortcuts && settings->rule->exact && steps == TANNER_QUICK_STEPS;
    if (p->rule)
        p->int8 = is_quick ? tanner_quick_sum_product(kernels) : p->rule->int8;
    p->in_float = settings->in_float;
    p->llr_ops = tanner_llr_ops(kernels);
    p->converted = settings->converted;
    p->known_bits = settings->known_bits;
    p->last_step = tanner_max(settings->correction.length, 1) - 1;
    p->scale = -settings->scale;
    p->limit = INPUT_SHARE * settings->clamp;
    memcpy(p->curve, settings->correction.curve, sizeof p->curve);
    if (p->rule && p->in_float)
        set_up_float(p, settings, kernels);
    else
        set_up_int8(p, steps, kernels);
    p->kept_size = settings->may_widen ? sizeof(float) : p->arithmetic->size;
    p->setups = tanner_pool_alloc(&p->pool, p->last_step + 1, sizeof *p->setups, err);
    for (size_t i = 0; p->rule && p->setups && i <= p->last_step; i++) {
        p->setups[i] =
            (tanner_rule_setup){.clamp = settings->clamp,
                                .parameter = tanner_correction_value(&settings->correction, i),
                                .curve = p->curve,
                                .steps = steps,
                                .cap = (uint8_t)lroundf(settings->clamp * steps)};
        p->rule->prepare(&p->setups[i]);
    }
    p->inputs = tanner_pool_alloc(&p->pool, room.values, p->arithmetic->size, err);
    p->fresh = tanner_pool_alloc(&p->pool, room.values, p->arithmetic->size, err);
    p->work = tanner_pool_alloc(&p->pool, TANNER_WORK_PER_EDGE * room.degree, TANNER_LANES, err);
    if (!p->pool.failed)
        return p;
    tanner_check_processor_destroy(p);
    return NULL;
}

void tanner_check_processor_destroy(tanner_check_processor *p)
{
    if (p)
        tanner_pool_free(&p->pool);
    tanner_free(p);
}

static size_t input_size(const tanner_check_processor *p)
{
    return p->converted || p->given_int8 ? p->arithmetic->size : sizeof(float);
}

/* The known bits of a syndrome are many and random, so this has no branches. */
static void restore_known_steps(int8_t *restrict steps, const float *restrict llrs, size_t count,
                                int8_t known)
{
    for (size_t i = 0; i < count; i++) {
        const int8_t one = (int8_t) - (llrs[i] == INFINITY),
                     zero = (int8_t) - (llrs[i] == -INFINITY);
        steps[i] = (int8_t)((steps[i] & ~(one | zero)) | (one & -known) | (zero & known));
    }
}

/* Infinite values become as sure as a known bit. */
static void restore_known(const tanner_check_processor *p, void *values, const float *llrs,
                          size_t count)
{
    for (size_t first = 0; first < count; first += KNOWN_PIECE) {
        const size_t end = tanner_min(count, first + KNOWN_PIECE);
        const bool found = p->llr_ops->any_infinite(llrs + first, end - first);
        if (found && !p->in_float)
            restore_known_steps((int8_t *)values + first, llrs + first, end - first,
                                (int8_t)p->known);
        for (size_t i = first; found && p->in_float && i < end; i++)
            if (isinf(llrs[i]))
                ((float *)values)[i] = llrs[i] > 0 ? -p->known : p->known;
    }
}

const void *tanner_check_processor_convert(const tanner_check_processor *p, void *values,
                                           const void *llrs, size_t count)
{
    if (p->converted)
        memcpy(values, llrs, count * input_size(p));
    else if (p->given_int8)
        p->llr_ops->from_int8(values, llrs, count, (int)p->limit);
    else
        p->arithmetic->convert(values, llrs, count, p->scale, p->limit);
    if (p->known_bits && !p->converted && !p->given_int8)
        restore_known(p, values, llrs, count);
    return (const char *)llrs + count * input_size(p);
}

/* Float sum-product stores likelihood ratios, and the other rules their logarithms. Values that
 * grow wider must be taken from the end. */
void tanner_check_processor_inherit(const tanner_check_processor *p,
                                    const tanner_check_processor *former, void *values,
                                    size_t count)
{
    while (p->arithmetic != former->arithmetic && count > 0) {
        float llrs[TANNER_LANES];
        const size_t piece = tanner_min(count, TANNER_LANES);
        count -= piece;
        former->arithmetic->to_llrs(llrs, tanner_value_at(former, values, count), NULL, piece,
                                    1 / former->unit);
        p->arithmetic->convert(tanner_value_at(p, values, count), llrs, piece, 1, LARGEST_IN_RATIO);
    }
}

void tanner_check_processor_export(const tanner_check_processor *p, float *llrs,
                                   const void *posteriors, const void *received, size_t count)
{
    p->arithmetic->to_llrs(llrs, posteriors, received, count, -1 / p->unit);
}

void tanner_check_processor_read_ahead(tanner_check_processor *p, const void *llrs, size_t count)
{
    p->ahead = llrs;
    p->ahead_end = p->ahead + count * input_size(p);
}

/* A byte for every four edge updates gets through the input of all but the quickest decoding. */
static void read_some_ahead(tanner_check_processor *p, const tanner_layer *layer)
{
    const size_t bytes = tanner_min(p->ahead_end - p->ahead, layer->degree * layer->lanes / 4);
    for (size_t i = 0; i < bytes; i += CACHE_LINE)
        __builtin_prefetch(p->ahead + i, 0, 2);
    p->ahead += bytes;
}

static void fill(const tanner_check_processor *p, void *values, size_t count, float value)
{
    if (!p->in_float)
        memset(values, (int)value, count);
    else
        for (size_t i = 0; i < count; i++)
            ((float *)values)[i] = value;
}

void tanner_check_processor_fill(const tanner_check_processor *p, void *values, size_t count,
                                 bool known)
{
    fill(p, values, count, known ? p->known : 0);
}

bool tanner_check_processor_is_fused(const tanner_check_processor *p, const tanner_checks *checks)
{
    return !p->in_float && !checks->staged && checks->gap_lanes == 0 &&
           checks->layer.degree <= TANNER_FUSED_DEGREE;
}

void tanner_check_processor_compute(tanner_check_processor *p, size_t degree, size_t lanes)
{
    if (p->in_float)
        p->rule->compute_float(p->fresh, p->inputs, degree, lanes, tanner_rule_setup_of(p));
    else
        p->int8->compute(p->fresh, p->inputs, p->work, degree, lanes, tanner_rule_setup_of(p));
}

void *tanner_check_processor_compute_one(tanner_check_processor *p, const void **inputs,
                                         size_t degree, size_t edge, size_t lanes)
{
    if (!p->in_float && p->rule->compute_one && degree > 1) {
        inputs[edge] = inputs[0];
        p->rule->compute_one(p->fresh, inputs + 1, degree - 1, lanes, tanner_rule_setup_of(p));
        return p->fresh;
    }
    const size_t stride = tanner_round_up(lanes, TANNER_LANES);
    for (size_t e = 0; e < degree; e++)
        memcpy(tanner_value_at(p, p->inputs, e * stride), inputs[e], stride * p->arithmetic->size);
    tanner_check_processor_compute(p, degree, stride);
    return tanner_value_at(p, p->fresh, edge * stride);
}

void tanner_check_processor_fill_gap(const tanner_check_processor *p, void *values, size_t first,
                                     size_t count, bool inputs)
{
    if (count > 0)
        fill(p, tanner_value_at(p, values, first), count, inputs ? p->certain : p->silent);
}

void tanner_check_processor_propose(tanner_check_processor *p, const void *posteriors,
                                    const void *messages, const tanner_checks *checks)
{
    const tanner_layer *const layer = &checks->layer;
    const size_t lanes = tanner_round_up(layer->lanes, TANNER_LANES);
    const size_t gap = checks->gap_edge * lanes + checks->gap_lane;

    p->arithmetic->gather(p->inputs, posteriors, messages, layer);
    tanner_check_processor_fill_gap(p, p->inputs, gap, checks->gap_lanes, true);
    tanner_check_processor_compute(p, layer->degree, lanes);
    tanner_check_processor_fill_gap(p, p->fresh, gap, checks->gap_lanes, false);
}

void tanner_check_processor_update(tanner_check_processor *p, void *posteriors, void *messages,
                                   const tanner_checks *checks)
{
    const tanner_layer *const layer = &checks->layer;
    if (p->ahead != p->ahead_end)
        read_some_ahead(p, layer);
    if (tanner_check_processor_is_fused(p, checks)) {
        p->int8->update(posteriors, messages, p->fresh, layer, tanner_rule_setup_of(p));
        if (layer->deferred)
            p->arithmetic->apply(posteriors, messages, p->fresh, layer,
                                 layer->degree - layer->deferred);
        return;
    }
    tanner_check_processor_propose(p, posteriors, messages, checks);
    p->arithmetic->apply(posteriors, messages, p->fresh, layer, 0);
}
