/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The operations of generic.h for 64-bit Arm. */
#ifndef TANNER_KERNELS_VEC_NEON_H
#define TANNER_KERNELS_VEC_NEON_H

#include <arm_neon.h>

#define VEC_LANES 16
#define VEC_LOOKUP_BIAS 0

typedef int8x16_t vec;

#define VEC_SIGNED(name, operation)                                                                \
    VEC_INLINE vec name(vec a, vec b)                                                              \
    {                                                                                              \
        return operation##_s8(a, b);                                                               \
    }
#define VEC_UNSIGNED(name, operation)                                                              \
    VEC_INLINE vec name(vec a, vec b)                                                              \
    {                                                                                              \
        return vreinterpretq_s8_u8(                                                                \
            operation##_u8(vreinterpretq_u8_s8(a), vreinterpretq_u8_s8(b)));                       \
    }

VEC_SIGNED(vec_xor, veorq)
VEC_SIGNED(vec_and, vandq)
VEC_SIGNED(vec_or, vorrq)
VEC_SIGNED(vec_add_sat, vqaddq)
VEC_SIGNED(vec_sub_sat, vqsubq)
VEC_SIGNED(vec_zip_low, vzip1q)
VEC_SIGNED(vec_zip_high, vzip2q)
VEC_UNSIGNED(vec_add, vaddq)
VEC_UNSIGNED(vec_sub, vsubq)
VEC_UNSIGNED(vec_min, vminq)
VEC_UNSIGNED(vec_max, vmaxq)
VEC_UNSIGNED(vec_add_ceil255, vqaddq)
VEC_UNSIGNED(vec_sub_floor0, vqsubq)
VEC_UNSIGNED(vec_lookup, vqtbl1q)

VEC_INLINE vec vec_splat(int value)
{
    return vdupq_n_s8((int8_t)value);
}

VEC_INLINE vec vec_magnitude(vec a)
{
    return vabsq_s8(a);
}

VEC_INLINE vec vec_eighth(vec a)
{
    return vshrq_n_s8(a, 3);
}

VEC_INLINE vec vec_select_eq(vec a, vec b, vec equal, vec other)
{
    return vbslq_s8(vceqq_s8(a, b), equal, other);
}

VEC_INLINE vec vec_negate_where_negative(vec a, vec sign)
{
    return vbslq_s8(vcltzq_s8(sign), vec_sub(vec_splat(0), a), a);
}

VEC_INLINE vec vec_table(const uint8_t entries[16])
{
    return vreinterpretq_s8_u8(vld1q_u8(entries));
}

VEC_INLINE vec vec_load_groups(const uint8_t *from, size_t stride)
{
    (void)stride;
    return vec_table(from);
}

/* Bit i % 8 in lane i. */
VEC_INLINE uint8x16_t neon_lane_bits(void)
{
    return vreinterpretq_u8_u64(vdupq_n_u64(0x8040201008040201));
}

VEC_INLINE uint64_t vec_negative_lanes(vec a)
{
    const uint8x16_t bits = vandq_u8(vcltzq_s8(a), neon_lane_bits());
    return vaddv_u8(vget_low_u8(bits)) | (uint64_t)vaddv_u8(vget_high_u8(bits)) << 8;
}

VEC_INLINE vec vec_of_lanes(uint64_t lanes)
{
    const uint8x16_t bytes =
        vcombine_u8(vdup_n_u8((uint8_t)lanes), vdup_n_u8((uint8_t)(lanes >> 8)));
    return vreinterpretq_s8_u8(vtstq_u8(bytes, neon_lane_bits()));
}

/* NaN passes through these minima and maxima, and converts to 0. */
VEC_INLINE int16x4_t neon_quantize_quarter(const float *values, float scale, float limit)
{
    const float32x4_t steps = vmulq_n_f32(vld1q_f32(values), scale);
    const float32x4_t held =
        vminq_f32(vmaxq_f32(vabsq_f32(steps), vdupq_n_f32(1)), vdupq_n_f32(limit));
    const int32x4_t whole = vcvtnq_s32_f32(vbslq_f32(vdupq_n_u32(0x80000000), steps, held));
    return vmovn_s32(vbslq_s32(vceqzq_f32(steps), vdupq_n_s32(0), whole));
}

VEC_INLINE vec vec_quantize(const float *values, float scale, float limit)
{
    int8x8_t halves[2];
    VEC_UNROLL
    for (int i = 0; i < 2; i++)
        halves[i] =
            vmovn_s16(vcombine_s16(neon_quantize_quarter(values + 8 * i, scale, limit),
                                   neon_quantize_quarter(values + 8 * i + 4, scale, limit)));
    return vcombine_s8(halves[0], halves[1]);
}

#endif
