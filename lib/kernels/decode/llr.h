/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Kernels on float LLRs, before they reach a schedule. */
#ifndef TANNER_KERNELS_DECODE_LLR_H
#define TANNER_KERNELS_DECODE_LLR_H

#include "kernels/kernels.h"

/* The shifts that `correlate` works on at once. */
#define TANNER_SHIFT_GROUP 64

/* Check c multiplies the values at offsets[starts[c]] up to offsets[starts[c + 1]]. */
typedef struct {
    size_t count;
    uint32_t *starts, *offsets;
} tanner_check_list;

/* For each shift: the sums of the checks of even and of odd degree, and of the squares of all. */
typedef struct {
    float even[TANNER_SHIFT_GROUP], odd[TANNER_SHIFT_GROUP], squares[TANNER_SHIFT_GROUP];
} tanner_check_sums;

typedef struct {
    /* `out` may be `in`. */
    void (*multiply)(float *out, const float *in, size_t count, float factor);
    /* Writes +-magnitude according to each byte's lowest bit. Returns whether no other bit is
     * set. */
    bool (*from_bits)(float *llrs, const uint8_t *bits, size_t count, float magnitude);
    bool (*any_infinite)(const float *llrs, size_t count);
    /* Multiplies by `sign`, holds within +-limit, and erases NaN. */
    void (*clip)(float *out, const float *in, size_t count, float sign, float limit);
    /* Adds each LLR to the sum at its position. */
    void (*scatter)(float *sums, const uint32_t *positions, const float *llrs, size_t count);
    /* Negates int8 LLRs and holds them within +-limit, as an int8 decoder wants them. */
    void (*from_int8)(int8_t *values, const int8_t *llrs, size_t count, int limit);
    /* Turns LLRs into about tanh(-llr / 2), the mean of a bit that is +1 for 0. */
    void (*to_means)(float *values, size_t count);
    /* Sums the checks over `values`, `values` + 1, and so on. */
    void (*correlate)(tanner_check_sums *sums, const float *values,
                      const tanner_check_list *checks);
} tanner_llr_kernels;

TANNER_DECLARE_KERNELS(tanner_llr_kernels, tanner_llr_ops)

#endif
