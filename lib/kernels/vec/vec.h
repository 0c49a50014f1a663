/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Vectors of bytes for the instruction set that VEC_ISA names. Only x86.h and neon.h hold
 * intrinsics; generic.h says what each operation means. */
#ifndef TANNER_KERNELS_VEC_VEC_H
#define TANNER_KERNELS_VEC_VEC_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* VEC_UNROLL_EDGES is for loops over the edges of a check, whose number is a constant up to 10 or
 * else unknown. A debug build unrolls nothing, which sanitizers would take minutes to compile. */
#ifdef VEC_DEBUG
#define VEC_INLINE static inline
#define VEC_UNROLL
#else
#define VEC_INLINE static inline __attribute__((always_inline))
#define VEC_UNROLL _Pragma("GCC unroll 32")
#endif
#if defined(VEC_GENERIC) || defined(VEC_DEBUG)
#define VEC_UNROLL_EDGES
#elif defined(__clang__)
#pragma clang diagnostic ignored "-Wpass-failed"
#define VEC_UNROLL_EDGES _Pragma("clang loop unroll(full)")
#else
#define VEC_UNROLL_EDGES _Pragma("GCC unroll 10")
#endif

/* Before a plain loop whose turns touch different memory. */
#ifdef __clang__
#define VEC_INDEPENDENT
#else
#define VEC_INDEPENDENT _Pragma("GCC ivdep")
#endif

#define VEC_JOIN_(a, b) a##_##b
#define VEC_JOIN(a, b) VEC_JOIN_(a, b)
#define VEC_NAME(name) VEC_JOIN(name, VEC_ISA)

/* One lane of vec_quantize(): an LLR in steps of 1 / scale: rounded to even, but to 0 only from 0
 * and NaN, and held within +-limit. */
VEC_INLINE int vec_quantize_one(float value, float scale, float limit)
{
    const float steps = value * scale, magnitude = steps < 0 ? -steps : steps;
    if (!(magnitude > 0))
        return 0;
    const int whole =
        (int)__builtin_rintf(magnitude < 1 ? 1 : (magnitude > limit ? limit : magnitude));
    return steps < 0 ? -whole : whole;
}

#if defined(VEC_AVX512) || defined(VEC_AVX2) || defined(VEC_SSE41)
#include "kernels/vec/x86.h"
#elif defined(VEC_NEON)
#include "kernels/vec/neon.h"
#else
#include "kernels/vec/generic.h"
#endif

/* With only 16 registers, what a check keeps for its second pass would spill to the stack. */
#if defined(VEC_AVX2) || defined(VEC_SSE41) || (defined(VEC_NEON) && defined(__arm__))
#define VEC_FEW_REGISTERS 1
#else
#define VEC_FEW_REGISTERS 0
#endif

VEC_INLINE vec vec_load(const void *from)
{
    vec v;
    memcpy(&v, from, sizeof v);
    return v;
}

VEC_INLINE void vec_store(void *to, vec v)
{
    memcpy(to, &v, sizeof v);
}

/* Group g of 16 lanes goes to `to + g * stride`, in rising order. */
VEC_INLINE void vec_store_groups(uint8_t *to, size_t stride, vec v)
{
    VEC_UNROLL
    for (size_t group = 0; group < VEC_LANES / 16; group++)
        memcpy(to + group * stride, (const uint8_t *)&v + 16 * group, 16);
}

/* Stores the OR of all groups of 16 lanes. */
VEC_INLINE void vec_store_folded(uint8_t *to, vec v)
{
    typedef uint64_t group __attribute__((vector_size(16)));
    group groups[VEC_LANES / 16], all = {0};
    memcpy(groups, &v, sizeof v);
    VEC_UNROLL
    for (size_t g = 0; g < VEC_LANES / 16; g++)
        all |= groups[g];
    memcpy(to, &all, sizeof all);
}

#endif
