/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Sum-product: box-plus from a table in int8, and a product of tanh in float. */
#include "kernels/rules/box_plus.h"
#include "kernels/rules/serial_sum_product.h"
#include "kernels/vec/float_arrays.h"

static float exact_correction(float x)
{
    return log1pf(expf(-x));
}

static void prepare(tanner_rule_setup *setup)
{
    tabulate_box_plus(setup, exact_correction);
    setup->least_ratio = expf(-setup->clamp);
    setup->largest_ratio = expf(setup->clamp);
}

#define combine box_plus
#define at_root(magnitude, c) (magnitude)
#define at_leaf(magnitude, c) vec_min(magnitude, (c)->cap)
#include "kernels/rules/one_message.h"
#include "kernels/rules/tree.h"

#define rule_check check_by_tree
#include "kernels/rules/int8_rule.h"

/* Gives each row the product of all the others, and spoils the last row of `in`. */
static void leave_one_out(float *out, float *in, size_t degree, size_t stride)
{
    if (degree == 1) {
        for (size_t i = 0; i < stride; i++)
            out[i] = 1;
        return;
    }
    memcpy(out + stride, in, stride * sizeof *in);
    for (size_t row = stride; row + stride < degree * stride; row += stride)
        array_multiply(out + row + stride, out + row, in + row, stride);
    float *const after = in + (degree - 1) * stride;
    for (size_t row = (degree - 2) * stride; row > 0; row -= stride) {
        array_multiply(out + row, out + row, after, stride);
        array_multiply(after, after, in + row, stride);
    }
    memcpy(out, after, stride * sizeof *out);
}

/* For a ratio r = e^x, tanh(x / 2) = (r - 1) / (r + 1). */
static void compute_float(float *out, float *in, size_t degree, size_t stride,
                          const tanner_rule_setup *setup)
{
    const float least = setup->least_ratio, largest = setup->largest_ratio;
    for (size_t i = 0; i < degree * stride; i++)
        in[i] = (in[i] - 1) / (in[i] + 1);
    leave_one_out(out, in, degree, stride);
    for (size_t i = 0; i < degree * stride; i++) {
        const float product = float_min(out[i], 1);
        out[i] = float_min(float_max((1 + product) / (1 - product), least), largest);
    }
}

const tanner_rule_kernels VEC_NAME(tanner_sum_product) = {
    .prepare = prepare,
    .int8 = &(const tanner_int8_rule){compute, update},
    .compute_one = compute_one,
    .compute_float = compute_float,
    .in_ratios = true,
    .compute_serial = compute_serial,
    .narrow_pick = narrow_pick};
