/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Functions for plain loops. They have no branches or calls, and use only operations that IEEE 754
 * rounds exactly, so they vectorise, and every instruction set gives the same floats. */
#ifndef TANNER_KERNELS_VEC_FLOAT_MATH_H
#define TANNER_KERNELS_VEC_FLOAT_MATH_H

#include "kernels/vec/vec.h"

VEC_INLINE uint32_t as_word(float value)
{
    uint32_t word;
    memcpy(&word, &value, sizeof word);
    return word;
}

VEC_INLINE float as_float(uint32_t word)
{
    float value;
    memcpy(&value, &word, sizeof value);
    return value;
}

/* Unlike fminf() and fmaxf() these are one instruction, and give `b` where either is NaN. */
VEC_INLINE float float_min(float a, float b)
{
    return a < b ? a : b;
}

VEC_INLINE float float_max(float a, float b)
{
    return a > b ? a : b;
}

/* Hides a value from the compiler. Given a limit, it would split a loop into a case for each side.
 */
VEC_INLINE float opaque(float value)
{
    const volatile float hidden = value;
    return hidden;
}

/* -ln(u) for any u > 0. With u = m 2^e and m within a factor sqrt(2) of 1, the series of
 * ln(m) = 2 atanh((m - 1) / (m + 1)) is good to 3e-8 after four terms. */
VEC_INLINE float minus_log(float u)
{
    const uint32_t root_half = 0x3F3504F3, one = 0x3F800000;
    const uint32_t moved = as_word(u) + (one - root_half);
    const float halvings = (float)(127 - (int32_t)(moved >> 23));
    const float m = as_float((moved & 0x7FFFFF) + root_half);
    const float s = (m - 1) / (m + 1), ss = s * s;
    return halvings * 0.69314718F - s * (2 + ss * (2.0F / 3 + ss * (2.0F / 5 + ss * (2.0F / 7))));
}

/* 2^power for power <= 0. It stops at 2^-100, clear of the slow subnormal numbers. */
VEC_INLINE float whole_power_of_two(int32_t power)
{
    return as_float((uint32_t)((power > -100 ? power : -100) + 127) << 23);
}

/* e^x = result * 2^whole, for -1e9 < x <= 0. The result is within a factor sqrt(2) of 1, where the
 * series is good to 3e-6. */
VEC_INLINE float split_exp(float x, int32_t *whole)
{
    const float twos = x * 1.44269504F;
    *whole = (int32_t)(twos - 0.5F);
    const float r = (twos - (float)*whole) * 0.69314718F;
    return 1 + r * (1 + r * (1.0F / 2 + r * (1.0F / 6 + r * (1.0F / 24 + r * (1.0F / 120)))));
}

#endif
