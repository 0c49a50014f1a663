/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/memory.h"
#include "kernels/decode/checks.h"
#include "kernels/decode/float_values.h"
#include "kernels/decode/flood.h"

/* So many int8 messages cannot overflow a 16-bit sum that has been clamped to half its range. */
#define TERMS_AT_ONCE 128
#define HALF_RANGE 16384
/* This is e^70, which leaves room for one more message. */
#define LARGEST_PRODUCT 2.5e30F

static void subtract_int8(void *inputs, const void *posteriors, const void *messages, size_t count)
{
    for (size_t i = 0; i < count; i += VEC_LANES)
        vec_store((int8_t *)inputs + i, vec_sub_sat(vec_load((const int8_t *)posteriors + i),
                                                    vec_load((const int8_t *)messages + i)));
}

static void store_int8(void *messages, const void *fresh, size_t count)
{
    memcpy(messages, fresh, count);
}

VEC_INLINE int16_t clamp_steps(int16_t sum, int16_t least, int16_t most)
{
    const int16_t low = (int16_t)(sum > least ? sum : least);
    return (int16_t)(low < most ? low : most);
}

VEC_INLINE void accumulate_chunk(int8_t *restrict out, const int8_t *received,
                                 const void *const *messages, size_t terms, size_t first)
{
    int16_t sum[TANNER_LANES];
    for (int i = 0; i < TANNER_LANES; i++)
        sum[i] = (int16_t)received[first + i];
    for (size_t e = 0; e < terms; e++) {
        const int8_t *const message = (const int8_t *)messages[e] + first;
        for (int i = 0; i < TANNER_LANES; i++)
            sum[i] = (int16_t)(sum[i] + message[i]);
        if (e % TERMS_AT_ONCE == TERMS_AT_ONCE - 1)
            for (int i = 0; i < TANNER_LANES; i++)
                sum[i] = clamp_steps(sum[i], -HALF_RANGE, HALF_RANGE);
    }
    for (int i = 0; i < TANNER_LANES; i++)
        out[i] = (int8_t)clamp_steps(sum[i], -INT8_MAX, INT8_MAX);
}

static void accumulate_int8(void *posteriors, const void *received, const void *const *messages,
                            size_t terms, size_t count)
{
    int8_t last[TANNER_LANES];
    for (size_t first = 0; first < count; first += TANNER_LANES) {
        const bool whole = first + TANNER_LANES <= count;
        accumulate_chunk(whole ? (int8_t *)posteriors + first : last, received, messages, terms,
                         first);
        if (!whole)
            memcpy((int8_t *)posteriors + first, last, count - first);
    }
}

/* Works in groups of eight, so that each lane's own index becomes a constant in its address. */
VEC_INLINE void gather(char *out, const char *values, const uint32_t *offsets, size_t count,
                       size_t size)
{
    for (; count >= 8; count -= 8, offsets += 8, values += 8 * size, out += 8 * size) {
        VEC_UNROLL
        for (size_t i = 0; i < 8; i++)
            memcpy(out + i * size, values + (offsets[i] + i) * size, size);
    }
    for (size_t i = 0; i < count; i++)
        memcpy(out + i * size, values + (offsets[i] + i) * size, size);
}

static void gather_int8(void *out, const void *values, const uint32_t *offsets, size_t count)
{
    gather(out, values, offsets, count, sizeof(int8_t));
}

static void fill_gaps_int8(void *values, const uint8_t *present, const void *filler, size_t count)
{
    const vec zero = vec_splat(0), fill = vec_splat(*(const int8_t *)filler);
    for (size_t i = 0; i < count; i += VEC_LANES) {
        int8_t *const at = (int8_t *)values + i;
        vec_store(at, vec_select_eq(vec_load(present + i), zero, fill, vec_load(at)));
    }
}

VEC_INLINE void subtract_floats(float *restrict inputs, const word *posteriors,
                                const word *messages, size_t count, bool ratios)
{
    for (size_t i = 0; i < count; i++)
        inputs[i] = take_out(posteriors[i], messages[i], ratios);
}

static void subtract_llrs(void *inputs, const void *posteriors, const void *messages, size_t count)
{
    subtract_floats(inputs, posteriors, messages, count, false);
}

static void subtract_ratios(void *inputs, const void *posteriors, const void *messages,
                            size_t count)
{
    subtract_floats(inputs, posteriors, messages, count, true);
}

static void store_llrs(void *messages, const void *fresh, size_t count)
{
    memcpy(messages, fresh, count * sizeof(float));
}

static void store_ratios(void *messages, const void *fresh, size_t count)
{
    VEC_INDEPENDENT
    for (size_t i = 0; i < count; i++)
        ((word *)messages)[i] = pack(((const float *)fresh)[i], true);
}

static void accumulate_llrs(void *posteriors, const void *received, const void *const *messages,
                            size_t terms, size_t count)
{
    float *restrict const sum = memcpy(posteriors, received, count * sizeof(float));
    for (size_t e = 0; e < terms; e++)
        for (size_t i = 0; i < count; i++)
            sum[i] += ((const float *)messages[e])[i];
}

VEC_INLINE float clamp_ratio(float ratio, float most)
{
    const float low = ratio > 1 / most ? ratio : 1 / most;
    return low < most ? low : most;
}

static void accumulate_ratios(void *posteriors, const void *received, const void *const *messages,
                              size_t terms, size_t count)
{
    word *restrict const product = memcpy(posteriors, received, count * sizeof(word));
    for (size_t e = 0; e < terms; e++) {
        const word *const message = messages[e];
        const float most = e + 1 < terms ? LARGEST_PRODUCT : LARGEST_RATIO;
        VEC_INDEPENDENT
        for (size_t i = 0; i < count; i++)
            product[i] =
                pack(clamp_ratio(unpack(product[i], true) * unpack(message[i], true), most), true);
    }
}

static void gather_words(void *out, const void *values, const uint32_t *offsets, size_t count)
{
    gather(out, values, offsets, count, sizeof(word));
}

static void fill_gaps_words(void *values, const uint8_t *present, const void *filler, size_t count)
{
    word *restrict const value = values;
    const int32_t fill = *(const word *)filler;
    for (size_t i = 0; i < count; i++)
        value[i] = present[i] ? value[i] : fill;
}

const tanner_floods VEC_NAME(tanner_flood_kernels) = {
    {subtract_int8, store_int8, accumulate_int8, gather_int8, fill_gaps_int8},
    {subtract_llrs, store_llrs, accumulate_llrs, gather_words, fill_gaps_words},
    {subtract_ratios, store_ratios, accumulate_ratios, gather_words, fill_gaps_words},
};
