/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The check rules in float, composed of stock VOLK kernels. VOLK's tanh exceeds 1 and its expfast
 * errs by 6%, so neither is used; and it has no kernel with a scalar bound or a sign. */
#include "decode/rules.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>
#include <volk/volk.h>

enum { ZERO, ONE, SIGN_BIT, UPPER, LOWER, LEAST_RATIO, MOST_RATIO, OFFSET, CONSTANTS };

struct tanner_float_rule {
    tanner_settings settings;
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

static void hold_within(float *values, const float *least, const float *most, size_t count)
{
    volk_32f_x2_max_32f(values, values, least, count);
    volk_32f_x2_min_32f(values, values, most, count);
}

/* tanh(x / 2) = (e^x - 1) / (e^x + 1), and back. */
static void sum_product(tanner_float_rule *rule, float *out, float *in, size_t degree, size_t lanes)
{
    float *const *const c = rule->constants;
    const size_t count = degree * lanes;
    hold_within(in, c[LOWER], c[UPPER], count);
    volk_32f_exp_32f(in, in, count);
    volk_32f_x2_add_32f(out, in, c[ONE], count);
    volk_32f_x2_subtract_32f(in, in, c[ONE], count);
    volk_32f_x2_divide_32f(in, in, out, count);

    leave_one_out(rule, volk_32f_x2_multiply_32f, c[ONE], out, in, degree, lanes);

    volk_32f_x2_subtract_32f(in, c[ONE], out, count);
    volk_32f_x2_add_32f(out, c[ONE], out, count);
    volk_32f_x2_divide_32f(out, out, in, count);
    hold_within(out, c[LEAST_RATIO], c[MOST_RATIO], count);
    volk_32f_log2_32f(out, out, count);
    volk_32f_s32f_multiply_32f(out, out, logf(2), count);
}

static void min_sum_sizes(tanner_float_rule *rule, float *out, const float *sizes, size_t degree,
                          size_t lanes)
{
    float *const *const c = rule->constants;
    const size_t count = degree * lanes;
    leave_one_out(rule, volk_32f_x2_min_32f, c[UPPER], out, sizes, degree, lanes);
    if (degree > 1 && rule->settings.factor != 1)
        volk_32f_s32f_multiply_32f(out, out, rule->settings.factor, count);
    if (degree > 1 && rule->settings.offset != 0)
        volk_32f_x2_subtract_32f(out, out, c[OFFSET], count);
}

static inline float smaller(float a, float b)
{
    return a < b ? a : b;
}

static inline float linear_box_plus(float a, float b)
{
    const float size =
        smaller(a, b) + tanner_linear_correction(a + b) - tanner_linear_correction(fabsf(a - b));
    return size > 0 ? size : 0;
}

/* VOLK cannot select by comparison, so this one is a plain loop. */
static void approx_min_star_sizes(float *out, const float *sizes, size_t degree, size_t lanes)
{
    for (size_t first = 0; first < lanes; first += TANNER_LANES) {
        float least[TANNER_LANES], others[TANNER_LANES], all[TANNER_LANES];
        for (int i = 0; i < TANNER_LANES; i++) {
            least[i] = sizes[first + i];
            others[i] = 1e6F;
        }
        for (size_t e = 1; e < degree; e++) {
            for (int i = 0; i < TANNER_LANES; i++) {
                const float size = sizes[e * lanes + first + i];
                others[i] = linear_box_plus(others[i], size > least[i] ? size : least[i]);
                least[i] = smaller(least[i], size);
            }
        }
        for (int i = 0; i < TANNER_LANES; i++)
            all[i] = linear_box_plus(others[i], least[i]);
        for (size_t e = 0; e < degree; e++)
            for (size_t i = 0, at = e * lanes + first; i < TANNER_LANES; i++, at++)
                out[at] = sizes[at] == least[i] ? others[i] : all[i];
    }
}

/* The rules that treat sizes and signs apart. A sign is kept as +-1. */
static void by_size_and_sign(tanner_float_rule *rule, float *out, float *in, size_t degree,
                             size_t lanes)
{
    float *const *const c = rule->constants;
    float *const signs = rule->spare;
    const size_t count = degree * lanes;
    volk_32i_x2_and_32i((int32_t *)signs, (const int32_t *)in, (const int32_t *)c[SIGN_BIT], count);
    volk_32i_x2_or_32i((int32_t *)signs, (const int32_t *)signs, (const int32_t *)c[ONE], count);
    volk_32f_x2_multiply_32f(in, in, signs, count);

    if (rule->settings.rule == TANNER_APPROX_MIN_STAR)
        approx_min_star_sizes(out, in, degree, lanes);
    else
        min_sum_sizes(rule, out, in, degree, lanes);
    hold_within(out, c[ZERO], c[UPPER], count);

    leave_one_out(rule, volk_32f_x2_multiply_32f, c[ONE], in, signs, degree, lanes);
    volk_32f_x2_multiply_32f(out, out, in, count);
}

void tanner_float_rule_compute(tanner_float_rule *rule, float *out, float *in, size_t degree,
                               size_t lanes)
{
    if (rule->settings.rule == TANNER_SUM_PRODUCT)
        sum_product(rule, out, in, degree, lanes);
    else
        by_size_and_sign(rule, out, in, degree, lanes);
}

tanner_float_rule *tanner_float_rule_create(const tanner_settings *settings, size_t values,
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
    const float fill[CONSTANTS] = {
        [ZERO] = 0,
        [ONE] = 1,
        [SIGN_BIT] = -0.0F,
        [UPPER] = clamp,
        [LOWER] = -clamp,
        [LEAST_RATIO] = expf(-clamp),
        [MOST_RATIO] = expf(clamp),
        [OFFSET] = settings->offset,
    };
    rule->settings = *settings;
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
