/* SPDX-License-Identifier: GPL-3.0-or-later */
/* How a float decoder stores its values; float_tmpl.c says why. */
#ifndef TANNER_KERNELS_DECODE_FLOAT_VALUES_H
#define TANNER_KERNELS_DECODE_FLOAT_VALUES_H

#include "kernels/vec/vec.h"

#include <stdbool.h>

typedef int32_t word __attribute__((may_alias));

/* e^48, three messages' worth. A message can be divided out of it without overflow. */
#define LARGEST_RATIO 7e20F

/* What is taken off the bits of a stored value: those of 1.0 for a ratio. */
#define BIAS(ratios) ((ratios) ? 0x3f800000 : 0)

typedef union {
    float value;
    int32_t bits;
} float_bits;

VEC_INLINE float unpack(int32_t stored, bool ratios)
{
    return (float_bits){.bits = stored + BIAS(ratios)}.value;
}

VEC_INLINE int32_t pack(float value, bool ratios)
{
    return (float_bits){.value = value}.bits - BIAS(ratios);
}

VEC_INLINE float take_out(int32_t posterior, int32_t message, bool ratios)
{
    return ratios ? unpack(posterior, true) / unpack(message, true)
                  : unpack(posterior, false) - unpack(message, false);
}

#endif
