/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The check-node processor: a rule in one precision, so that schedules need know neither. It also
 * converts LLRs to that precision and back, which is all that the hard rules use it for. */
#ifndef TANNER_DECODE_RULES_PROCESSOR_H
#define TANNER_DECODE_RULES_PROCESSOR_H

#include "base/pool.h"
#include "decode/settings.h"
#include "kernels/decode/flood.h"
#include "kernels/decode/lanes.h"
#include "kernels/decode/llr.h"

/* int8 has up to six steps to the LLR unit, the most at which ln(1 + exp(-x)) dies out within a
 * table of 16 entries. A clamp beyond 63 such steps makes the steps larger. */
#define TANNER_INT8_FINEST_CLAMP 10.5
#define TANNER_INT8_LARGEST_CLAMP 30

/* A layer, and what the choice of kernel depends on. */
typedef struct {
    tanner_layer layer;
    /* The layer breaks the terms of tanner_int8_rule.update, so all its messages must be computed
     * before any is applied. */
    bool staged;
    /* `gap_lanes` checks from `gap_lane` on lack the edge `gap_edge`. */
    uint32_t gap_edge, gap_lane, gap_lanes;
} tanner_checks;

/* The largest layers that a processor will meet. */
typedef struct {
    size_t values, lanes, degree;
} tanner_layer_room;

void tanner_make_room(tanner_layer_room *room, const tanner_layer *layer);

typedef struct {
    const tanner_arithmetic *arithmetic;
    const tanner_lane_kernels *lanes;
    const tanner_flood *flood;
    const tanner_llr_kernels *llr_ops;
    const tanner_rule_kernels *rule; /* NULL for a hard rule. */
    const tanner_int8_rule *int8;    /* The rule's, or a quicker form of it. */
    float scale, limit;              /* From the user's LLRs to ours. */
    float unit;                      /* Our steps to the LLR unit. */
    size_t kept_size; /* The bytes to allow for each value that outlives the processor. */
    bool in_float, converted, known_bits;
    bool given_int8; /* As in tanner_engine. */
    /* Values that are written as they stand; in int8 they are in steps. */
    float known;               /* The posterior of a bit that is known to be 0. */
    float certain, silent;     /* For the rule: the input of a known 0, and no message. */
    tanner_rule_setup *setups; /* One for each value of the correction. */
    size_t last_step, step;
    float curve[TANNER_CURVE_POINTS];
    void *inputs, *fresh, *work;
    const char *ahead, *ahead_end;
    tanner_pool pool;
} tanner_check_processor;

tanner_check_processor *tanner_check_processor_create(const tanner_settings *settings,
                                                      const tanner_kernels *kernels,
                                                      tanner_layer_room room, tanner_error *err);
void tanner_check_processor_destroy(tanner_check_processor *processor);

/* Value `index` of an array in the processor's precision. */
static inline void *tanner_value_at(const tanner_check_processor *processor, void *values,
                                    size_t index)
{
    return (char *)values + index * processor->arithmetic->size;
}

/* Takes in the user's LLRs, and returns where the next ones stand. */
const void *tanner_check_processor_convert(const tanner_check_processor *processor, void *values,
                                           const void *llrs, size_t count);

/* Rewrites values that the `former` processor kept, in place and in this one's form, which must be
 * no narrower. */
void tanner_check_processor_inherit(const tanner_check_processor *processor,
                                    const tanner_check_processor *former, void *values,
                                    size_t count);

/* Turns posteriors into the user's LLRs. With the `received` values of the same bits, which
 * may be NULL, they are extrinsic. */
void tanner_check_processor_export(const tanner_check_processor *processor, float *llrs,
                                   const void *posteriors, const void *received, size_t count);

/* Says which iteration, from 0, the next updates belong to. That matters only if `last_step` is
 * above 0, which means a list of factors or offsets. */
static inline void tanner_check_processor_set_iteration(tanner_check_processor *processor,
                                                        size_t iteration)
{
    processor->step = iteration < processor->last_step ? iteration : processor->last_step;
}

static inline const tanner_rule_setup *tanner_rule_setup_of(const tanner_check_processor *processor)
{
    return &processor->setups[processor->step];
}

/* Has the updates that follow draw `count` LLRs into the cache, a few at a time, so that
 * waiting for memory overlaps with arithmetic. */
void tanner_check_processor_read_ahead(tanner_check_processor *processor, const void *llrs,
                                       size_t count);

/* Writes the posteriors of bits that are known to be 0, or else erased. */
void tanner_check_processor_fill(const tanner_check_processor *processor, void *values,
                                 size_t count, bool known);

/* Whether an update takes the layer's chunks one after another, rather than all at once. */
bool tanner_check_processor_is_fused(const tanner_check_processor *processor,
                                     const tanner_checks *checks);

/* The rule alone: turns `degree` rows of `lanes` `inputs`, whole chunks, into `fresh` messages. */
void tanner_check_processor_compute(tanner_check_processor *processor, size_t degree, size_t lanes);

/* The same for one edge, from rows of inputs that may stand anywhere. It may reorder the list, and
 * returns where in `fresh` the messages are. */
void *tanner_check_processor_compute_one(tanner_check_processor *processor, const void **inputs,
                                         size_t degree, size_t edge, size_t lanes);

/* A missing edge is a bit that is known to be 0, and that hears nothing back. This writes so many
 * of its `inputs`, or else of its fresh messages, from `first` on. */
void tanner_check_processor_fill_gap(const tanner_check_processor *processor, void *values,
                                     size_t first, size_t count, bool inputs);

/* The first two passes of an update: leaves the layer's new messages in `fresh`, for the
 * arithmetic's `apply`. */
void tanner_check_processor_propose(tanner_check_processor *processor, const void *posteriors,
                                    const void *messages, const tanner_checks *checks);

void tanner_check_processor_update(tanner_check_processor *processor, void *posteriors,
                                   void *messages, const tanner_checks *checks);

#endif
