/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The operations of generic.h for SSE4.1, AVX2 and AVX-512. Most differ only in a prefix. */
#ifndef TANNER_KERNELS_VEC_X86_H
#define TANNER_KERNELS_VEC_X86_H

#include <immintrin.h>

#if defined(VEC_AVX512)
#define VEC_LANES 64
#define X86(operation) _mm512_##operation
typedef __m512i vec;
typedef __m512 vec_floats;
#elif defined(VEC_AVX2)
#define VEC_LANES 32
#define X86(operation) _mm256_##operation
typedef __m256i vec;
typedef __m256 vec_floats;
#else
#define VEC_LANES 16
#define X86(operation) _mm_##operation
typedef __m128i vec;
typedef __m128 vec_floats;
#endif

#define VEC_LOOKUP_BIAS 0x70

#define VEC_BINARY(name, operation)                                                                \
    VEC_INLINE vec name(vec a, vec b)                                                              \
    {                                                                                              \
        return X86(operation)(a, b);                                                               \
    }

VEC_BINARY(vec_add, add_epi8)
VEC_BINARY(vec_sub, sub_epi8)
VEC_BINARY(vec_add_sat, adds_epi8)
VEC_BINARY(vec_sub_sat, subs_epi8)
VEC_BINARY(vec_min, min_epu8)
VEC_BINARY(vec_max, max_epu8)
VEC_BINARY(vec_add_ceil255, adds_epu8)
VEC_BINARY(vec_sub_floor0, subs_epu8)
VEC_BINARY(vec_lookup, shuffle_epi8)
VEC_BINARY(vec_zip_low, unpacklo_epi8)
VEC_BINARY(vec_zip_high, unpackhi_epi8)

VEC_INLINE vec vec_splat(int value)
{
    return X86(set1_epi8)((char)value);
}

VEC_INLINE vec vec_xor(vec a, vec b)
{
    return a ^ b;
}

VEC_INLINE vec vec_and(vec a, vec b)
{
    return a & b;
}

VEC_INLINE vec vec_or(vec a, vec b)
{
    return a | b;
}

VEC_INLINE vec vec_magnitude(vec a)
{
    return X86(abs_epi8)(a);
}

VEC_INLINE vec vec_eighth(vec a)
{
    return X86(srli_epi16)(a, 3) & vec_splat(15);
}

#ifdef VEC_WIDE_TABLES

/* 128 entries. An index counts modulo that. */
typedef struct {
    vec low, high;
} vec_wide_table;

VEC_INLINE vec_wide_table vec_load_wide(const uint8_t entries[128])
{
    return (vec_wide_table){_mm512_loadu_si512(entries), _mm512_loadu_si512(entries + 64)};
}

VEC_INLINE vec vec_lookup_wide(vec_wide_table table, vec index)
{
    return _mm512_permutex2var_epi8(table.low, index, table.high);
}

#endif

VEC_INLINE __m128i x86_load_group(const uint8_t *from)
{
    return _mm_loadu_si128((const __m128i *)from);
}

#if defined(VEC_AVX512)

VEC_INLINE vec vec_select_eq(vec a, vec b, vec equal, vec other)
{
    return _mm512_mask_blend_epi8(_mm512_cmpeq_epi8_mask(a, b), other, equal);
}

VEC_INLINE vec vec_negate_where_negative(vec a, vec sign)
{
    return _mm512_mask_sub_epi8(a, _mm512_movepi8_mask(sign), _mm512_setzero_si512(), a);
}

VEC_INLINE uint64_t vec_negative_lanes(vec a)
{
    return _mm512_movepi8_mask(a);
}

VEC_INLINE vec vec_of_lanes(uint64_t lanes)
{
    return _mm512_movm_epi8(lanes);
}

VEC_INLINE vec vec_load_groups(const uint8_t *from, size_t stride)
{
    vec v = _mm512_castsi128_si512(x86_load_group(from));
    v = _mm512_inserti32x4(v, x86_load_group(from + stride), 1);
    v = _mm512_inserti32x4(v, x86_load_group(from + 2 * stride), 2);
    return _mm512_inserti32x4(v, x86_load_group(from + 3 * stride), 3);
}

/* Packing works within groups of 16 lanes; this puts its words back in order. */
VEC_INLINE vec x86_unscramble(vec packed)
{
    return _mm512_permutexvar_epi32(
        _mm512_setr_epi32(0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15), packed);
}

/* Keeps `value` where `test` is neither 0 nor NaN. */
VEC_INLINE vec_floats x86_where_nonzero(vec_floats test, vec_floats value)
{
    return _mm512_maskz_mov_ps(_mm512_cmp_ps_mask(test, _mm512_setzero_ps(), _CMP_NEQ_OQ), value);
}

#else

VEC_INLINE vec vec_select_eq(vec a, vec b, vec equal, vec other)
{
    return X86(blendv_epi8)(other, equal, X86(cmpeq_epi8)(a, b));
}

VEC_INLINE vec vec_negate_where_negative(vec a, vec sign)
{
    /* The instruction gives 0 where its second operand is 0. */
    return X86(sign_epi8)(a, sign | vec_splat(1));
}

VEC_INLINE uint64_t vec_negative_lanes(vec a)
{
    return (uint32_t)X86(movemask_epi8)(a);
}

VEC_INLINE vec vec_of_lanes(uint64_t lanes)
{
    vec bytes, bits;
    VEC_UNROLL
    for (int i = 0; i < VEC_LANES / 8; i++) {
        const uint64_t repeated = (lanes >> 8 * i & 0xff) * 0x0101010101010101;
        bytes[i] = (long long)repeated;
        bits[i] = (long long)0x8040201008040201;
    }
    return X86(cmpeq_epi8)(bytes & bits, bits);
}

#if defined(VEC_AVX2)

VEC_INLINE vec vec_load_groups(const uint8_t *from, size_t stride)
{
    return _mm256_set_m128i(x86_load_group(from + stride), x86_load_group(from));
}

VEC_INLINE vec x86_unscramble(vec packed)
{
    return _mm256_permutevar8x32_epi32(packed, _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7));
}

VEC_INLINE vec_floats x86_where_nonzero(vec_floats test, vec_floats value)
{
    return _mm256_and_ps(_mm256_cmp_ps(test, _mm256_setzero_ps(), _CMP_NEQ_OQ), value);
}

#else

VEC_INLINE vec vec_load_groups(const uint8_t *from, size_t stride)
{
    (void)stride;
    return x86_load_group(from);
}

VEC_INLINE vec x86_unscramble(vec packed)
{
    return packed;
}

VEC_INLINE vec_floats x86_where_nonzero(vec_floats test, vec_floats value)
{
    const vec_floats zero = _mm_setzero_ps();
    return _mm_and_ps(_mm_or_ps(_mm_cmplt_ps(test, zero), _mm_cmpgt_ps(test, zero)), value);
}

#endif
#endif

VEC_INLINE vec vec_table(const uint8_t entries[16])
{
    return vec_load_groups(entries, 0);
}

VEC_INLINE vec x86_quantize_quarter(const float *values, float scale, float limit)
{
    const vec_floats steps = X86(loadu_ps)(values) * scale;
    const vec sign = (vec)steps & X86(set1_epi32)(INT32_MIN);
    const vec_floats magnitude = (vec_floats)((vec)steps ^ sign);
    const vec_floats held =
        X86(min_ps)(X86(max_ps)(magnitude, X86(set1_ps)(1)), X86(set1_ps)(limit));
    return X86(cvtps_epi32)(x86_where_nonzero(steps, (vec_floats)((vec)held | sign)));
}

VEC_INLINE vec vec_quantize(const float *values, float scale, float limit)
{
    vec quarters[4];
    VEC_UNROLL
    for (int i = 0; i < 4; i++)
        quarters[i] = x86_quantize_quarter(values + i * VEC_LANES / 4, scale, limit);
    return x86_unscramble(X86(packs_epi16)(X86(packs_epi32)(quarters[0], quarters[1]),
                                           X86(packs_epi32)(quarters[2], quarters[3])));
}

#endif
