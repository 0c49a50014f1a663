/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Plain loops without branches or calls, which the compiler vectorises. They use only operations
 * that IEEE 754 rounds exactly, and no libm, so every instruction set gives the same floats. */
#include "kernels/modem/noise.h"
#include "kernels/vec/float_math.h"

#include <math.h>

#define SIGN 0x80000000U
#define LANES (VEC_LANES) /* Of words, so four vectors. */

/* From bits 0 to 30 of `high` and 0 to 12 of `low`. Small values keep all 44 bits. */
VEC_INLINE float to_uniform(uint32_t high, uint32_t low)
{
    return (float)(int32_t)(high & ~SIGN) * 0x1p-31F +
           (float)(int32_t)((low & 0x1FFF) * 2 + 1) * 0x1p-45F;
}

/* Box and Muller (1958). An angle x within pi/4 of the diagonal covers one quadrant, where
 * sqrt(2) (cos, sin) of the whole angle is cos x -+ sin x, and the two top bits pick the signs. */
VEC_INLINE void to_normals(uint32_t high, uint32_t low, float radius, float *first, float *second)
{
    const int32_t odd = (int32_t)((low >> 12 & 0x7FFFF) | 1) - 0x40000;
    const float x = (float)odd * (0.78539816F * 0x1p-18F), xx = x * x;
    const float sine = x + x * xx * (-1.0F / 6 + xx * (1.0F / 120 - xx * (1.0F / 5040)));
    const float cosine =
        1 + xx * (-1.0F / 2 + xx * (1.0F / 24 + xx * (-1.0F / 720 + xx * (1.0F / 40320))));
    *first = as_float(as_word(radius * (cosine - sine)) ^ (high & SIGN));
    *second = as_float(as_word(radius * (cosine + sine)) ^ (low & SIGN));
}

/* Fills `words` from `count` / 4 counters. */
VEC_INLINE void draw_words(tanner_random *random, uint32_t *restrict words, uint32_t count)
{
    tanner_random own = *random; /* So that the compiler sees that no store changes the key. */
    for (uint32_t i = 0; i < count / 4; i += LANES)
        tanner_random_next(&own, LANES, words + i, count / 4);
    *random = own;
}

static void draw_bits(tanner_random *random, uint8_t *restrict bits)
{
    enum { WORDS = TANNER_BIT_DRAW / 32 };
    uint32_t words[WORDS];
    draw_words(random, words, WORDS);
    for (int bit = 0; bit < 8; bit++, bits += sizeof words) {
        for (size_t i = 0; i < WORDS; i++) {
            const uint32_t four = words[i] >> bit & 0x01010101;
            memcpy(bits + i * sizeof four, &four, sizeof four);
        }
    }
}

static void draw_uniform(tanner_random *random, float *restrict values)
{
    uint32_t words[2 * TANNER_DRAW];
    draw_words(random, words, 2 * TANNER_DRAW);
    for (size_t i = 0; i < TANNER_DRAW; i++)
        values[i] = to_uniform(words[i], words[TANNER_DRAW + i]);
}

static void draw_exponential(tanner_random *random, float *restrict values)
{
    draw_uniform(random, values);
    for (size_t i = 0; i < TANNER_DRAW; i++)
        values[i] = minus_log(values[i]);
}

static void draw_normal(tanner_random *random, float *restrict values)
{
    enum { PAIRS = TANNER_DRAW / 2 };
    uint32_t words[TANNER_DRAW];
    draw_words(random, words, TANNER_DRAW);
    /* Short loops, because a processor overlaps more of their turns. */
    for (size_t i = 0; i < PAIRS; i++)
        values[i] = minus_log(to_uniform(words[i], words[PAIRS + i]));
    for (size_t i = 0; i < PAIRS; i++)
        to_normals(words[i], words[PAIRS + i], sqrtf(values[i]), &values[i], &values[PAIRS + i]);
}

/* `magnitude` for a 1, and its negative for a 0. */
VEC_INLINE float with_sign(float magnitude, uint8_t bit)
{
    return as_float(as_word(-magnitude) ^ (uint32_t)bit << 31);
}

static void add_noise(float *restrict llrs, const uint8_t *restrict bits,
                      const float *restrict noise, size_t count, float mean, float spread)
{
    for (size_t i = 0; i < count; i++)
        llrs[i] = with_sign(mean, bits[i]) + noise[i] * spread;
}

static void fade(float *restrict llrs, const uint8_t *restrict bits, const float *restrict noise,
                 const float *restrict power, size_t count, float mean, float spread)
{
    for (size_t i = 0; i < count; i++)
        llrs[i] = with_sign(power[i] * mean, bits[i]) + noise[i] * sqrtf(power[i]) * spread;
}

static void flip_or_erase(float *restrict llrs, const uint8_t *restrict bits,
                          const float *restrict uniform, size_t count, float chance, float hit,
                          float spared)
{
    for (size_t i = 0; i < count; i++)
        llrs[i] = with_sign(uniform[i] <= chance ? hit : spared, bits[i]);
}

const tanner_noise_kernels VEC_NAME(tanner_noise) = {
    draw_bits, draw_uniform, draw_exponential, draw_normal, add_noise, fade, flip_or_erase,
};
