/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The vector operations in plain C, which defines them. "Sizes" are unsigned bytes. */
#ifndef TANNER_KERNELS_VEC_GENERIC_H
#define TANNER_KERNELS_VEC_GENERIC_H

#define VEC_LANES 16

typedef struct {
    int8_t lane[VEC_LANES];
} vec;

#define VEC_EACH_LANE(value)                                                                       \
    vec out;                                                                                       \
    for (int i = 0; i < VEC_LANES; i++)                                                            \
        out.lane[i] = (int8_t)(value);                                                             \
    return out

#define VEC_SIZE(v) ((uint8_t)(v).lane[i])

VEC_INLINE int vec_saturate(int value)
{
    const int low = value < INT8_MIN ? INT8_MIN : value;
    return low > INT8_MAX ? INT8_MAX : low;
}

VEC_INLINE vec vec_splat(int value)
{
    VEC_EACH_LANE(value);
}

VEC_INLINE vec vec_xor(vec a, vec b)
{
    VEC_EACH_LANE(a.lane[i] ^ b.lane[i]);
}

VEC_INLINE vec vec_and(vec a, vec b)
{
    VEC_EACH_LANE(a.lane[i] & b.lane[i]);
}

VEC_INLINE vec vec_or(vec a, vec b)
{
    VEC_EACH_LANE(a.lane[i] | b.lane[i]);
}

/* Modulo 256. */
VEC_INLINE vec vec_add(vec a, vec b)
{
    VEC_EACH_LANE(a.lane[i] + b.lane[i]);
}

VEC_INLINE vec vec_sub(vec a, vec b)
{
    VEC_EACH_LANE(a.lane[i] - b.lane[i]);
}

/* Held within -128 and 127. */
VEC_INLINE vec vec_add_sat(vec a, vec b)
{
    VEC_EACH_LANE(vec_saturate(a.lane[i] + b.lane[i]));
}

VEC_INLINE vec vec_sub_sat(vec a, vec b)
{
    VEC_EACH_LANE(vec_saturate(a.lane[i] - b.lane[i]));
}

/* The magnitude of -128 is 128. */
VEC_INLINE vec vec_magnitude(vec a)
{
    VEC_EACH_LANE(a.lane[i] < 0 ? -a.lane[i] : a.lane[i]);
}

/* Of magnitudes. */
VEC_INLINE vec vec_min(vec a, vec b)
{
    VEC_EACH_LANE(VEC_SIZE(a) < VEC_SIZE(b) ? VEC_SIZE(a) : VEC_SIZE(b));
}

VEC_INLINE vec vec_max(vec a, vec b)
{
    VEC_EACH_LANE(VEC_SIZE(a) > VEC_SIZE(b) ? VEC_SIZE(a) : VEC_SIZE(b));
}

VEC_INLINE vec vec_add_ceil255(vec a, vec b)
{
    VEC_EACH_LANE(VEC_SIZE(a) + VEC_SIZE(b) > UINT8_MAX ? UINT8_MAX : VEC_SIZE(a) + VEC_SIZE(b));
}

VEC_INLINE vec vec_sub_floor0(vec a, vec b)
{
    VEC_EACH_LANE(VEC_SIZE(a) > VEC_SIZE(b) ? VEC_SIZE(a) - VEC_SIZE(b) : 0);
}

/* Of magnitudes below 128, rounded down. */
VEC_INLINE vec vec_eighth(vec a)
{
    VEC_EACH_LANE(VEC_SIZE(a) >> 3);
}

VEC_INLINE vec vec_select_eq(vec a, vec b, vec equal, vec other)
{
    VEC_EACH_LANE(a.lane[i] == b.lane[i] ? equal.lane[i] : other.lane[i]);
}

VEC_INLINE vec vec_negate_where_negative(vec a, vec sign)
{
    VEC_EACH_LANE(sign.lane[i] < 0 ? -a.lane[i] : a.lane[i]);
}

/* Sixteen entries for vec_lookup(). */
VEC_INLINE vec vec_table(const uint8_t entries[16])
{
    VEC_EACH_LANE(entries[i]);
}

/* An index is below 16, or else VEC_LOOKUP_BIAS more than an entry's number. Such a number gives 0
 * if it is past the table. */
#define VEC_LOOKUP_BIAS 0
VEC_INLINE vec vec_lookup(vec table, vec index)
{
    VEC_EACH_LANE(VEC_SIZE(index) < 16 ? table.lane[index.lane[i] & 15] : 0);
}

/* Bit i is set where lane i is negative. */
VEC_INLINE uint64_t vec_negative_lanes(vec a)
{
    uint64_t lanes = 0;
    for (int i = 0; i < VEC_LANES; i++)
        lanes |= (uint64_t)(a.lane[i] < 0) << i;
    return lanes;
}

/* Lane i is -1 where bit i is set, and else 0. */
VEC_INLINE vec vec_of_lanes(uint64_t lanes)
{
    VEC_EACH_LANE(-(int)(lanes >> i & 1));
}

/* Within each group of 16 lanes, takes turns from the low or the high halves of a and b. */
VEC_INLINE vec vec_zip_low(vec a, vec b)
{
    VEC_EACH_LANE(i % 2 ? b.lane[i / 2] : a.lane[i / 2]);
}

VEC_INLINE vec vec_zip_high(vec a, vec b)
{
    VEC_EACH_LANE(i % 2 ? b.lane[8 + i / 2] : a.lane[8 + i / 2]);
}

/* Group g of 16 lanes comes from `from + g * stride`. */
VEC_INLINE vec vec_load_groups(const uint8_t *from, size_t stride)
{
    (void)stride;
    VEC_EACH_LANE(from[i]);
}

VEC_INLINE vec vec_quantize(const float *values, float scale, float limit)
{
    VEC_EACH_LANE(vec_quantize_one(values[i], scale, limit));
}

#endif
