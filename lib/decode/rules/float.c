/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The check rules in float, composed of stock VOLK kernels. VOLK has none with a scalar bound or
 * addend, so constants are arrays. */
#include "decode/rules/rules.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>
#include <volk/volk.h>

/* LEAST and MOST bound a ratio for sum-product, and a size for the other rules. */
enum { ONE, SIGN_BIT, LEAST, MOST, CONSTANTS };

struct tanner_float_rule {
    tanner_settings settings;
    const tanner_float_sizes *min_star;
    float *constants[CONSTANTS]; /* Each fills as many values as a call can have. */
    float *spare;                /* The same size. */
    float *row;                  /* One row. */
};

typedef void combine(float *out, const float *a, const float *b, unsigned count);

/* Gives each of `degree` rows the combination of all the others, or `alone` if there are none. */
static void leave_one_out(tanner_float_rule *rule, combine *with, const float *alone, float *out,
                          const float *in, size_t degree, size_t lanes)
{
    if (degree == 1) {
        memcpy(out, alone, lanes * sizeof(float));
        return;
    }
    memcpy(out + lanes, in, lanes * sizeof(float));
    for (size_t e = 2; e < degree; e++)
        with(out + e * lanes, out + (e - 1) * lanes, in + (e - 1) * lanes, lanes);
    const float *after = in + (degree - 1) * lanes;
    for (size_t e = degree - 2; e > 0; e--) {
        with(out + e * lanes, out + e * lanes, after, lanes);
        with(rule->row, after, in + e * lanes, lanes);
        after = rule->row;
    }
    memcpy(out, after, lanes * sizeof(float));
}

static void hold_within_bounds(const tanner_float_rule *rule, float *values, size_t count)
{
    volk_32f_x2_max_32f(values, values, rule->constants[LEAST], count);
    volk_32f_x2_min_32f(values, values, rule->constants[MOST], count);
}

/* For a ratio r = e^x, tanh(x / 2) = (r - 1) / (r + 1). */
static void sum_product(tanner_float_rule *rule, float *out, float *in, size_t degree, size_t lanes)
{
    const float *const one = rule->constants[ONE];
    const size_t count = degree * lanes;
    volk_32f_x2_add_32f(out, in, one, count);
    volk_32f_x2_subtract_32f(in, in, one, count);
    volk_32f_x2_divide_32f(in, in, out, count);

    leave_one_out(rule, volk_32f_x2_multiply_32f, one, out, in, degree, lanes);

    /* VOLK's division is inexact on Arm, and a product above 1 would give the wrong sign. */
    volk_32f_x2_min_32f(out, out, one, count);
    volk_32f_x2_subtract_32f(in, one, out, count);
    volk_32f_x2_add_32f(out, one, out, count);
    volk_32f_x2_divide_32f(out, out, in, count);
    hold_within_bounds(rule, out, count);
}

static void min_sum_sizes(tanner_float_rule *rule, float *out, const float *sizes, size_t degree,
                          size_t lanes, size_t iteration)
{
    float *const *const c = rule->constants;
    const size_t count = degree * lanes;
    leave_one_out(rule, volk_32f_x2_min_32f, c[MOST], out, sizes, degree, lanes);
    const tanner_correction *const correction = &rule->settings.correction;
    if (degree == 1 || correction->rule == TANNER_MIN_SUM)
        return;
    if (correction->rule == TANNER_CORRECTED_MIN_SUM) {
        for (size_t i = 0; i < count; i++)
            out[i] = tanner_correct(correction, 0, out[i]);
        return;
    }
    const float value = tanner_correction_value(correction, iteration);
    if (correction->rule == TANNER_NORMALIZED_MIN_SUM) {
        volk_32f_s32f_multiply_32f(out, out, value, count);
        return;
    }
    volk_32f_s32f_multiply_32f(rule->row, c[ONE], value, lanes);
    for (size_t e = 0; e < degree; e++)
        volk_32f_x2_subtract_32f(out + e * lanes, out + e * lanes, rule->row, lanes);
}

/* The rules that treat sizes and signs apart. A sign is kept as +-1. */
static void by_size_and_sign(tanner_float_rule *rule, float *out, float *in, size_t degree,
                             size_t lanes, size_t iteration)
{
    float *const *const c = rule->constants;
    float *const signs = rule->spare;
    const size_t count = degree * lanes;
    volk_32i_x2_and_32i((int32_t *)signs, (const int32_t *)in, (const int32_t *)c[SIGN_BIT], count);
    volk_32i_x2_or_32i((int32_t *)signs, (const int32_t *)signs, (const int32_t *)c[ONE], count);
    volk_32f_x2_multiply_32f(in, in, signs, count);

    if (rule->settings.rule == TANNER_APPROX_MIN_STAR)
        rule->min_star->compute(out, in, degree, lanes);
    else
        min_sum_sizes(rule, out, in, degree, lanes, iteration);
    hold_within_bounds(rule, out, count);

    leave_one_out(rule, volk_32f_x2_multiply_32f, c[ONE], in, signs, degree, lanes);
    volk_32f_x2_multiply_32f(out, out, in, count);
}

void tanner_float_rule_compute(tanner_float_rule *rule, float *out, float *in, size_t degree,
                               size_t lanes, size_t iteration)
{
    if (rule->settings.rule == TANNER_SUM_PRODUCT)
        sum_product(rule, out, in, degree, lanes);
    else
        by_size_and_sign(rule, out, in, degree, lanes, iteration);
}

tanner_float_rule *tanner_float_rule_create(const tanner_settings *settings,
                                            const tanner_kernels *kernels, size_t values,
                                            size_t lanes, tanner_error *err)
{
    tanner_float_rule *rule = tanner_alloc(1, sizeof *rule, err);
    float *memory = tanner_alloc((CONSTANTS + 1) * values + lanes, sizeof(float), err);
    if (!rule || !memory) {
        tanner_free(rule);
        tanner_free(memory);
        return NULL;
    }
    const float clamp = settings->clamp;
    const bool ratios = settings->rule == TANNER_SUM_PRODUCT;
    const float fill[CONSTANTS] = {
        [ONE] = 1,
        [SIGN_BIT] = -0.0F,
        [LEAST] = ratios ? expf(-clamp) : 0,
        [MOST] = ratios ? expf(clamp) : clamp,
    };
    rule->settings = *settings;
    rule->min_star = tanner_float_min_star(kernels);
    rule->spare = memory;
    rule->row = memory + (CONSTANTS + 1) * values;
    for (size_t c = 0; c < CONSTANTS; c++) {
        rule->constants[c] = memory + (c + 1) * values;
        for (size_t i = 0; i < values; i++)
            rule->constants[c][i] = fill[c];
    }
    return rule;
}

void tanner_float_rule_destroy(tanner_float_rule *rule)
{
    if (rule)
        tanner_free(rule->spare);
    tanner_free(rule);
}
