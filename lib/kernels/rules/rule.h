/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The arithmetic of a soft check rule, in every form that a schedule asks for. Each rule has one
 * template in this folder, and one row in decode/rules.def. */
#ifndef TANNER_KERNELS_RULES_RULE_H
#define TANNER_KERNELS_RULES_RULE_H

#include "kernels/decode/checks.h"
#include "kernels/decode/serial.h"

/* A fitted curve gives the message for minima of 0, 1/8, 2/8 ... LLR units. */
#define TANNER_CURVE_STEPS 8
#define TANNER_CURVE_POINTS 256

/* A rule's constants for one iteration. */
typedef struct {
    float clamp;        /* The largest message, in LLR units. */
    float parameter;    /* The factor or the offset, or 0 for a rule that has neither. */
    const float *curve; /* For a rule that fits one. */
    float steps;        /* To the LLR unit, in int8. */
    uint8_t cap;        /* The clamp, in steps. */

    /* The rule's `prepare` fills in those that its kernels use. */
    uint8_t offset, table[2 * (TANNER_MESSAGE_LIMIT + 1)];
    float least_ratio, largest_ratio;
} tanner_rule_setup;

#define TANNER_WORK_PER_EDGE 4

typedef struct {
    /* Turns `degree` rows of `stride` inputs, a multiple of 64, into messages. `work` is aligned,
     * with room for TANNER_WORK_PER_EDGE chunks for each edge. */
    void (*compute)(int8_t *out, const int8_t *in, void *work, size_t degree, size_t stride,
                    const tanner_rule_setup *setup);
    /* Gather, compute and apply in one pass, chunk after chunk, for a degree above 0. No edge may
     * change what another looks at in the same chunk, and `look` must equal `from`. The deferred
     * edges are exempt from that: their messages go to `fresh`, for apply. */
    void (*update)(int8_t *posteriors, int8_t *messages, int8_t *fresh, const tanner_layer *layer,
                   const tanner_rule_setup *setup);
} tanner_int8_rule;

typedef struct {
    void (*prepare)(tanner_rule_setup *setup);
    const tanner_int8_rule *int8;
    /* A faster way to the int8 messages of one edge, from the inputs of the others, or NULL. */
    void (*compute_one)(int8_t *out, const void *const *inputs, size_t count, size_t lanes,
                        const tanner_rule_setup *setup);

    /* As int8->compute, and may spoil `in`. */
    void (*compute_float)(float *out, float *in, size_t degree, size_t stride,
                          const tanner_rule_setup *setup);
    bool in_ratios; /* compute_float takes and gives likelihood ratios, not LLRs. */

    /* Writes the magnitudes of a batch's messages, from its inputs. */
    void (*compute_serial)(const tanner_check_batch *batch, const tanner_rule_setup *setup);
    /* A faster way through a whole pick of EDS, with each check in one vector, or NULL. It reads
     * TANNER_NARROW edges and messages of every check, so edges past a row's end must lead to some
     * posterior too. */
    void (*narrow_pick)(const tanner_variable_pick *pick, const tanner_check_node *checks,
                        size_t count, float clamp);

    /* For density evolution of a min-sum rule: the magnitude of the message for a minimum, before
     * the clamp. NULL for the other rules. */
    float (*correct)(float minimum, const tanner_rule_setup *setup);
} tanner_rule_kernels;

#endif
