/* SPDX-License-Identifier: GPL-3.0-or-later */
/* All that the core knows of each check rule and each schedule. Code asks a row for a property, and
 * never for which row it is. rules.def and schedules.def hold the rows. */
#ifndef TANNER_DECODE_TABLES_H
#define TANNER_DECODE_TABLES_H

#include "base/options.h"
#include "kernels/rules/rule.h"

typedef struct tanner_engine_type tanner_engine_type;

typedef struct {
    const char *name;
    /* A soft rule has kernels, and runs under every schedule. A hard rule, whose messages have one
     * bit, has an engine of its own for frames instead. */
    const tanner_rule_kernels *const *kernels; /* By tanner_kernels.index; generic C is first. */
    const tanner_engine_type *engine;
    uint64_t options; /* Those that it owns. A rule or schedule that does not refuses them. */

    bool exact;                /* It is belief propagation. */
    bool fits_curve;           /* Its kernels need a curve that suits the code. */
    float largest_float_clamp; /* Beyond this tanh rounds to 1; 0 if it has no such limit. */
    bool signs_only;           /* It ignores the magnitudes of the input. */
    bool fixed_thresholds;     /* Its flip thresholds do not follow the syndrome. */
    bool needs_early_stop;     /* It would flip its way out of a codeword. */
} tanner_rule;

typedef enum {
    TANNER_PICKS_NOTHING,
    TANNER_PICKS_EDGES,
    TANNER_PICKS_CHECKS,
    TANNER_PICKS_VARIABLES
} tanner_pick_kind;

typedef struct {
    const char *name;
    /* Without `streams` it is for block codes. Without `periodic_streams`, `streams` does those. */
    const tanner_engine_type *frames, *streams, *periodic_streams;
    uint64_t options; /* As for a rule. */

    bool floods;            /* Every check reads the posteriors of the iteration before. */
    bool serial;            /* Its paper updates one node at a time; see option `picks`. */
    tanner_pick_kind picks; /* What a dynamic schedule ranks by residual. */
    bool weighted;          /* A variable node's residual is multiplied by its reliability. */
    float clamp;            /* What "auto" means for it, or 0 for the precision's usual clamp. */
    /* With many picks at once, the sweeps that an iteration is meant to take. */
    uint32_t frame_sweeps, stream_sweeps;
} tanner_schedule;

#define TANNER_PERTURB_DETAILS                                                                     \
    (TANNER_OPTION_BIT(PERTURB_TRIES) | TANNER_OPTION_BIT(PERTURB_NOISE) |                         \
     TANNER_OPTION_BIT(PERTURB_SEED))
#define TANNER_RESCUE_OPTIONS                                                                      \
    (TANNER_OPTION_BIT(PERTURB) | TANNER_PERTURB_DETAILS | TANNER_OPTION_BIT(FLIP_PATTERNS))

/* Each ends with a row that has no name. */
extern const tanner_rule tanner_rules[];
extern const tanner_schedule tanner_schedules[];

/* NULL if there is no such rule. */
const tanner_rule *tanner_rule_named(const char *name);
const tanner_rule *tanner_rule_of(const tanner_options *options);
/* "auto" gives the schedule that the rule gets by default. */
const tanner_schedule *tanner_schedule_of(const tanner_options *options);

static inline bool tanner_rule_is_soft(const tanner_rule *rule)
{
    return rule->kernels != NULL;
}

static inline bool tanner_rule_owns(const tanner_rule *rule, tanner_option_id id)
{
    return rule->options >> id & 1;
}

/* The option whose values become tanner_rule_setup.parameter, if the rule owns it. */
static inline tanner_option_id tanner_rule_parameter(const tanner_rule *rule)
{
    return tanner_rule_owns(rule, TANNER_OPT_OFFSET) ? TANNER_OPT_OFFSET : TANNER_OPT_FACTOR;
}

/* Whether the rule has a factor, an offset or a curve that depends on the code. */
static inline bool tanner_rule_is_corrected(const tanner_rule *rule)
{
    return rule->fits_curve || tanner_rule_owns(rule, tanner_rule_parameter(rule));
}

/* These add to a message the names of the rows that pass the test, as "a, b or c". They return
 * false, as tanner_fail() does. */
bool tanner_append_rules(tanner_error *err, bool (*test)(const tanner_rule *));
bool tanner_append_schedules(tanner_error *err, bool (*test)(const tanner_schedule *));

#endif
