/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Sum-product for the serial schedules, which rank LLRs and so cannot work in ratios. It combines
 * *complements*, 1 - tanh(|x| / 2), which keep their precision where tanh rounds to 1. */
#ifndef TANNER_KERNELS_RULES_SERIAL_SUM_PRODUCT_H
#define TANNER_KERNELS_RULES_SERIAL_SUM_PRODUCT_H

#include "kernels/decode/residuals.h"
#include "kernels/rules/rule.h"

#define MANTISSA_BITS 23
#define LN_2 0.693147181F
/* Larger inputs are as good as certain, at any clamp that sum-product takes. */
#define LARGEST_INPUT 40.0F
#define LEAST_COMPLEMENT 1e-18F

/* e^-x for x from 0 to LARGEST_INPUT: a power of two, and Taylor's series for the rest. */
VEC_INLINE float decay(float x)
{
    const float rounder = 0x1.8p23F, rounded = x * (1 / LN_2) + rounder;
    const float r = (rounded - rounder) * LN_2 - x, r2 = r * r;
    const float series = (1 + r) + r2 * (1.0F / 2 + r * (1.0F / 6)) +
                         r2 * r2 * (1.0F / 24 + r * (1.0F / 120) + r2 * (1.0F / 720));
    return as_float(as_word(series) - (as_word(rounded) << MANTISSA_BITS));
}

/* ln(a / b) for a >= b: a power of two, and the series of 2 atanh for the rest. */
VEC_INLINE float log_ratio(float a, float b)
{
    const int32_t octaves =
        (tanner_key(a) - tanner_key(b) + (1 << (MANTISSA_BITS - 1))) >> MANTISSA_BITS;
    const float near = as_float(as_word(b) + ((uint32_t)octaves << MANTISSA_BITS));
    const float z = (a - near) / (a + near), z2 = z * z;
    return ((float)octaves * LN_2 + 2 * z) +
           z * z2 * (2.0F / 3 + z2 * (2.0F / 5) + z2 * z2 * (2.0F / 7));
}

/* The complement of the product of two tanh. */
VEC_INLINE float both(float complement, float other)
{
    return complement + other * (1 - complement);
}

VEC_INLINE float complement_of(float input)
{
    const float odds = decay(float_min(fabsf(input), LARGEST_INPUT));
    return 2 * odds / (1 + odds);
}

VEC_INLINE float magnitude_of(float complement, float clamp)
{
    return float_min(log_ratio(2 - complement, float_max(complement, LEAST_COMPLEMENT)), clamp);
}

static void compute_serial(const tanner_check_batch *batch, const tanner_rule_setup *setup)
{
    float *const complement = batch->spare, *const before = complement + batch->room,
                 *const after = before + batch->room;
    float *const magnitudes = batch->magnitudes;
    const float *const inputs = batch->inputs, clamp = setup->clamp;
    const uint32_t *const starts = batch->starts;
    const size_t checks = batch->count, count = starts[checks];
    for (size_t first = 0; first < count; first += FLOATS) {
        VEC_INDEPENDENT
        for (size_t i = first; i < first + FLOATS; i++)
            complement[i] = complement_of(inputs[i]);
    }
    for (size_t c = 0; c < checks; c++) {
        float forward = 0, backward = 0;
        for (size_t up = starts[c], down = starts[c + 1], end = down; up < end; up++) {
            before[up] = forward;
            after[--down] = backward;
            forward = both(complement[up], forward);
            backward = both(complement[down], backward);
        }
    }
    for (size_t first = 0; first < count; first += FLOATS) {
        VEC_INDEPENDENT
        for (size_t i = first; i < first + FLOATS; i++)
            magnitudes[i] = magnitude_of(both(before[i], after[i]), clamp);
    }
}

/* Unrolled, a loop over the lanes would not become one vector. */
#define LANES_LOOP _Pragma("GCC unroll 1")

typedef struct {
    float messages[TANNER_NARROW], changes[TANNER_NARROW];
    int32_t keys[TANNER_NARROW];
    uint32_t slots[TANNER_NARROW];
} narrow_result;

typedef int32_t narrow_vector __attribute__((vector_size(4 * TANNER_NARROW)));

/* Each lane gets the bits of the lane `distance` away, a power of two. */
VEC_INLINE void swap_lanes(void *out, const void *in, int distance)
{
    narrow_vector v;
    memcpy(&v, in, sizeof v);
    v = distance == 1   ? (narrow_vector){v[1], v[0], v[3], v[2], v[5], v[4], v[7], v[6]}
        : distance == 2 ? (narrow_vector){v[2], v[3], v[0], v[1], v[6], v[7], v[4], v[5]}
                        : (narrow_vector){v[4], v[5], v[6], v[7], v[0], v[1], v[2], v[3]};
    memcpy(out, &v, sizeof v);
}

VEC_INLINE void compute_narrow(narrow_result *restrict result, tanner_variable_pick pick,
                               tanner_check_node check, float clamp)
{
    /* A lane's `group` is itself and its `others`, and doubles in each round. */
    float before[TANNER_NARROW], group[TANNER_NARROW], others[TANNER_NARROW], far[TANNER_NARROW];
    int32_t own[TANNER_NARROW], signs[TANNER_NARROW], far_signs[TANNER_NARROW];
    uint32_t nodes[TANNER_NARROW];
    narrow_vector gathered, low, high;
    VEC_UNROLL
    for (int i = 0; i < TANNER_NARROW; i++)
        gathered[i] = tanner_key(check.posteriors[check.edges[i].offset]);
    memcpy(before, &gathered, sizeof before);
    memcpy(&low, check.edges, sizeof low);
    memcpy(&high, check.edges + TANNER_NARROW / 2, sizeof high);
    gathered = (narrow_vector){low[1], low[3], low[5], low[7], high[1], high[3], high[5], high[7]};
    memcpy(nodes, &gathered, sizeof nodes);
    LANES_LOOP
    for (int i = 0; i < TANNER_NARROW; i++) {
        const float input = before[i] - check.messages[i];
        const int32_t present = -(i < (int)check.degree);
        group[i] = as_float((uint32_t)(tanner_key(complement_of(input)) & present));
        signs[i] = own[i] = tanner_key(input) & present;
    }
    VEC_UNROLL
    for (int distance = 1; distance < TANNER_NARROW; distance *= 2) {
        swap_lanes(far, group, distance);
        swap_lanes(far_signs, signs, distance);
        LANES_LOOP
        for (int i = 0; i < TANNER_NARROW; i++) {
            others[i] = distance == 1 ? far[i] : both(others[i], far[i]);
            group[i] = both(group[i], far[i]);
            signs[i] ^= far_signs[i];
        }
    }
    LANES_LOOP
    for (int i = 0; i < TANNER_NARROW; i++) {
        const int32_t sign = (signs[i] ^ own[i]) & INT32_MIN;
        const uint32_t node = check.node + nodes[i];
        result->messages[i] =
            as_float((uint32_t)(tanner_key(magnitude_of(others[i], clamp)) ^ sign));
        result->changes[i] = result->messages[i] - check.messages[i];
        result->keys[i] = residual(pick, node, before[i], result->changes[i]);
        result->slots[i] = tanner_slot_of(pick.map, node);
    }
}

static void narrow_pick(const tanner_variable_pick *pick, const tanner_check_node *checks,
                        size_t count, float clamp)
{
    narrow_result results[TANNER_NARROW];
    tanner_ranking ranking = *pick->ranking;
    for (size_t c = 0; c < count; c++)
        __builtin_prefetch(checks[c].messages);
    for (size_t c = 0; c < count; c++)
        compute_narrow(&results[c], *pick, checks[c], clamp);
    for (size_t c = 0; c < count; c++) {
        const tanner_check_node check = checks[c];
        const narrow_result *const result = &results[c];
        for (size_t e = 0; e < check.degree; e++) {
            check.posteriors[check.edges[e].offset] += result->changes[e];
            check.messages[e] = result->messages[e];
            if (result->keys[e] >= 0)
                set_one(&ranking, result->slots[e], result->keys[e]);
        }
    }
    pick->ranking->root = ranking.root;
}

#endif
