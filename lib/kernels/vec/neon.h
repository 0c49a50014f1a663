/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The operations of generic.h for Arm, of 64 and of 32 bits. */
#ifndef TANNER_KERNELS_VEC_NEON_H
#define TANNER_KERNELS_VEC_NEON_H

#include <arm_neon.h>

#define VEC_LANES 16
#define VEC_LOOKUP_BIAS 0

typedef int8x16_t vec;

/* What takes one instruction on 64-bit Arm takes a few on 32-bit Arm. */
#ifdef __aarch64__
#define neon_zip_low_s8 vzip1q_s8
#define neon_zip_high_s8 vzip2q_s8
#define neon_lookup_u8 vqtbl1q_u8
#define neon_is_negative vcltzq_s8

/* The sums of the low and of the high half, which are below 256, as the low and the high byte. */
VEC_INLINE uint64_t neon_sum_halves(uint8x16_t a)
{
    return vaddv_u8(vget_low_u8(a)) | (uint64_t)vaddv_u8(vget_high_u8(a)) << 8;
}

/* To the nearest whole number, and on a tie to the even one. */
#define neon_round vcvtnq_s32_f32
#else
VEC_INLINE vec neon_zip_low_s8(vec a, vec b)
{
    return vzipq_s8(a, b).val[0];
}

VEC_INLINE vec neon_zip_high_s8(vec a, vec b)
{
    return vzipq_s8(a, b).val[1];
}

VEC_INLINE uint8x16_t neon_lookup_u8(uint8x16_t table, uint8x16_t index)
{
    const uint8x8x2_t halves = {{vget_low_u8(table), vget_high_u8(table)}};
    return vcombine_u8(vtbl2_u8(halves, vget_low_u8(index)), vtbl2_u8(halves, vget_high_u8(index)));
}

VEC_INLINE uint8x16_t neon_is_negative(vec a)
{
    return vreinterpretq_u8_s8(vshrq_n_s8(a, 7));
}

VEC_INLINE uint64_t neon_sum_halves(uint8x16_t a)
{
    const uint8x8_t twos = vpadd_u8(vget_low_u8(a), vget_high_u8(a)), fours = vpadd_u8(twos, twos);
    return vget_lane_u16(vreinterpret_u16_u8(vpadd_u8(fours, fours)), 0);
}

/* A sum with 1.5 * 2^23 has no fraction, so the addition rounds. Needs a magnitude below 2^22. */
VEC_INLINE int32x4_t neon_round(float32x4_t a)
{
    const float32x4_t bias = vdupq_n_f32(0x1.8p23F);
    return vsubq_s32(vreinterpretq_s32_f32(vaddq_f32(a, bias)), vreinterpretq_s32_f32(bias));
}
#endif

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
VEC_SIGNED(vec_zip_low, neon_zip_low)
VEC_SIGNED(vec_zip_high, neon_zip_high)
VEC_UNSIGNED(vec_add, vaddq)
VEC_UNSIGNED(vec_sub, vsubq)
VEC_UNSIGNED(vec_min, vminq)
VEC_UNSIGNED(vec_max, vmaxq)
VEC_UNSIGNED(vec_add_ceil255, vqaddq)
VEC_UNSIGNED(vec_sub_floor0, vqsubq)
VEC_UNSIGNED(vec_lookup, neon_lookup)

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
    return vbslq_s8(neon_is_negative(sign), vec_sub(vec_splat(0), a), a);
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
    return neon_sum_halves(vandq_u8(neon_is_negative(a), neon_lane_bits()));
}

VEC_INLINE vec vec_of_lanes(uint64_t lanes)
{
    const uint8x16_t bytes =
        vcombine_u8(vdup_n_u8((uint8_t)lanes), vdup_n_u8((uint8_t)(lanes >> 8)));
    return vreinterpretq_s8_u8(vtstq_u8(bytes, neon_lane_bits()));
}

/* Leaves `flushed` non-zero in the lanes where a value that is not 0 gave 0 or NaN. */
VEC_INLINE int16x4_t neon_quantize_quarter(const float *values, float scale, float limit,
                                           uint32x4_t *flushed)
{
    const float32x4_t loaded = vld1q_f32(values), steps = vmulq_n_f32(loaded, scale);
    const float32x4_t magnitude = vabsq_f32(steps);
    const float32x4_t held = vminq_f32(vmaxq_f32(magnitude, vdupq_n_f32(1)), vdupq_n_f32(limit));
    const int32x4_t whole = neon_round(vbslq_f32(vdupq_n_u32(0x80000000), steps, held));
    const uint32x4_t kept = vcgtq_f32(magnitude, vdupq_n_f32(0));
    *flushed = vorrq_u32(*flushed, vbicq_u32(vshlq_n_u32(vreinterpretq_u32_f32(loaded), 1), kept));
    return vmovn_s32(vandq_s32(whole, vreinterpretq_s32_u32(kept)));
}

VEC_INLINE vec vec_quantize(const float *values, float scale, float limit)
{
    int8x8_t halves[2];
    uint32x4_t flushed = vdupq_n_u32(0);
    VEC_UNROLL
    for (int i = 0; i < 2; i++) {
        const int16x4_t low = neon_quantize_quarter(values + 8 * i, scale, limit, &flushed);
        const int16x4_t high = neon_quantize_quarter(values + 8 * i + 4, scale, limit, &flushed);
        halves[i] = vmovn_s16(vcombine_s16(low, high));
    }
#ifdef __arm__
    /* 32-bit NEON flushes subnormal numbers to 0, which would erase them. Scalar floats do not. */
    const uint32x2_t any = vorr_u32(vget_low_u32(flushed), vget_high_u32(flushed));
    if (vget_lane_u32(vpmax_u32(any, any), 0)) {
        int8_t steps[VEC_LANES];
        for (int i = 0; i < VEC_LANES; i++)
            steps[i] = (int8_t)vec_quantize_one(values[i], scale, limit);
        return vld1q_s8(steps);
    }
#endif
    return vcombine_s8(halves[0], halves[1]);
}

#endif
