/* SPDX-License-Identifier: GPL-3.0-or-later */
/* How a check rule takes in the inputs of one vector of checks, and gives out their messages. */
#ifndef TANNER_KERNELS_RULES_EDGES_H
#define TANNER_KERNELS_RULES_EDGES_H

#include "kernels/decode/int8_edge.h"
#include "kernels/rules/rule.h"

/* Where the edges of one vector of checks read and write. The ways to use it are constants at each
 * call, so that only one remains. */
typedef struct {
    enum { IN_ROWS, RELOADED, IN_REGISTERS } way;

    /* IN_ROWS: inputs and messages, a row for each edge. */
    const int8_t *in;
    int8_t *fresh;
    size_t stride;

    /* Otherwise the edges before `applied` go straight into the posteriors, and the rest to
     * `fresh`. */
    int8_t *posteriors, *messages;
    const uint32_t *look, *to;
    size_t applied;
    bool defers_last; /* The last edge goes to `fresh` even so, which keeps `applied` a constant. */
    vec *kept_posteriors, *kept_inputs;
    vec *work; /* TANNER_WORK_PER_EDGE vectors for each edge, for the rule. */
} edges;

VEC_INLINE bool is_deferred(const edges *at, size_t e, size_t degree)
{
    return e == degree - 1 && at->defers_last;
}

VEC_INLINE vec input_of(const edges *at, size_t e, vec *posterior)
{
    if (at->way == IN_ROWS)
        return *posterior = vec_load(at->in + e * at->stride);
    *posterior = vec_load(at->posteriors + at->look[e]);
    return vec_sub_sat(*posterior, vec_load(at->messages + e * TANNER_LANES));
}

VEC_INLINE vec take(const edges *at, size_t e)
{
    vec posterior;
    const vec in = input_of(at, e, &posterior);
    if (at->way == IN_REGISTERS) {
        at->kept_posteriors[e] = posterior;
        at->kept_inputs[e] = in;
    }
    return in;
}

/* An input that was taken before. */
VEC_INLINE vec retake(const edges *at, size_t e, vec *posterior)
{
    if (at->way != IN_REGISTERS)
        return input_of(at, e, posterior);
    *posterior =
        VEC_FEW_REGISTERS ? vec_load(at->posteriors + at->look[e]) : at->kept_posteriors[e];
    return at->kept_inputs[e];
}

/* Gives out the messages. `message` is an expression in the edge `e` and its input `in`. */
#define GIVE_EACH(at, degree, message)                                                             \
    do {                                                                                           \
        vec posterior;                                                                             \
        VEC_UNROLL_EDGES                                                                           \
        for (size_t e = 0; e < (at)->applied; e++) {                                               \
            const vec in = retake(at, e, &posterior), out = message;                               \
            if (is_deferred(at, e, degree))                                                        \
                vec_store((at)->fresh + e * (at)->stride, out);                                    \
            else                                                                                   \
                edge_apply((at)->posteriors + (at)->to[e], (at)->messages + e * TANNER_LANES,      \
                           posterior, out);                                                        \
        }                                                                                          \
        for (size_t e = (at)->applied; e < (degree); e++) {                                        \
            const vec in = retake(at, e, &posterior);                                              \
            vec_store((at)->fresh + e * (at)->stride, message);                                    \
        }                                                                                          \
    } while (0)

#endif
