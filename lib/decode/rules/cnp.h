/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A check rule in one precision, so that schedules need know neither. */
#ifndef TANNER_DECODE_RULES_CNP_H
#define TANNER_DECODE_RULES_CNP_H

#include "decode/rules/rules.h"
#include "kernels/decode/checks.h"
#include "kernels/decode/lanes.h"

/* A layer, and what the choice of kernel depends on. */
typedef struct {
    tanner_layer layer;
    /* The layer breaks the terms of tanner_int8_rule.update, so all its messages must be computed
     * before any is applied. */
    bool tangled;
    /* `gap_lanes` checks from `gap_lane` on lack the edge `gap_edge`. */
    uint32_t gap_edge, gap_lane, gap_lanes;
} tanner_checks;

/* The largest layers that a checker will meet. */
typedef struct {
    size_t values, lanes, degree;
} tanner_cnp_room;

void tanner_cnp_make_room(tanner_cnp_room *room, const tanner_layer *layer);

typedef struct {
    const tanner_arithmetic *arithmetic;
    const tanner_lane_kernels *lanes;
    float scale, limit; /* From the user's soft values to ours. */
    float unit;         /* Our steps to the LLR unit. */
    bool converted, known_bits;
    /* Values that are written as they stand; in int8 they are in steps. */
    float known;           /* The posterior of a bit that is known to be 0. */
    float certain, silent; /* For the rule: the input of a known 0, and no message. */
    const tanner_int8_rule *int8_rule;
    tanner_int8_setup *setups; /* One for each value of the correction. */
    size_t last_step, step;
    tanner_float_rule *float_rule;
    void *inputs, *fresh, *work;
    const char *ahead, *ahead_end;
} tanner_cnp;

tanner_cnp *tanner_cnp_create(const tanner_settings *settings, const tanner_kernels *kernels,
                              tanner_cnp_room room, tanner_error *err);
/* Puts a new checker in the place of an old one, unless that fails. */
bool tanner_cnp_replace(tanner_cnp **cnp, const tanner_settings *settings,
                        const tanner_kernels *kernels, tanner_cnp_room room, tanner_error *err);
void tanner_cnp_destroy(tanner_cnp *cnp);

/* Value `index` of an array in the checker's precision. */
static inline void *tanner_value_at(const tanner_cnp *cnp, void *values, size_t index)
{
    return (char *)values + index * cnp->arithmetic->size;
}

/* Takes in the user's soft values, and returns where the next ones stand. */
const void *tanner_cnp_convert(const tanner_cnp *cnp, void *values, const void *soft, size_t count);

/* Turns posteriors into the user's soft values. With the `received` values of the same bits, which
 * may be NULL, they are extrinsic. */
void tanner_cnp_export(const tanner_cnp *cnp, float *soft, const void *posteriors,
                       const void *received, size_t count);

/* Says which iteration, from 0, the next updates belong to. That matters only if `last_step` is
 * above 0, which means a list of factors or offsets. */
static inline void tanner_cnp_set_iteration(tanner_cnp *cnp, size_t iteration)
{
    cnp->step = iteration < cnp->last_step ? iteration : cnp->last_step;
}

/* Has the updates that follow draw `count` soft values into the cache, a few at a time, so that
 * waiting for memory overlaps with arithmetic. */
void tanner_cnp_read_ahead(tanner_cnp *cnp, const void *soft, size_t count);

/* Writes the posteriors of bits that are known to be 0, or else erased. */
void tanner_cnp_fill(const tanner_cnp *cnp, void *values, size_t count, bool known);

/* Whether an update takes the layer's chunks one after another, rather than all at once. */
bool tanner_cnp_is_serial(const tanner_cnp *cnp, const tanner_checks *checks);

/* The rule alone: turns `degree` rows of `lanes` `inputs`, whole chunks, into `fresh` messages. */
void tanner_cnp_compute(tanner_cnp *cnp, size_t degree, size_t lanes);

void tanner_cnp_update(tanner_cnp *cnp, void *posteriors, void *messages,
                       const tanner_checks *checks);

#endif
