/* SPDX-License-Identifier: GPL-3.0-or-later */
/* What the kernels take from VOLK. On 32-bit Arm they are plain loops: there, Debian 12's VOLK
 * prints to standard output when it is first called, which would spoil a program's data. */
#ifndef TANNER_KERNELS_VEC_FLOAT_ARRAYS_H
#define TANNER_KERNELS_VEC_FLOAT_ARRAYS_H

#ifdef __arm__
#include <math.h>
#include <stddef.h>

static inline void array_exp(float *out, const float *in, size_t count)
{
    for (size_t i = 0; i < count; i++)
        out[i] = expf(in[i]);
}

static inline void array_multiply(float *out, const float *a, const float *b, size_t count)
{
    for (size_t i = 0; i < count; i++)
        out[i] = a[i] * b[i];
}
#else
#include <volk/volk.h>

#define array_exp volk_32f_exp_32f
#define array_multiply volk_32f_x2_multiply_32f
#endif

#endif
