/* SPDX-License-Identifier: GPL-3.0-or-later */
/* How residuals become the keys of picks.h, a vector of keys at a time. A key is a logarithm with
 * eight steps to the octave, so that a quotient is a difference. */
#ifndef TANNER_KERNELS_DECODE_KEYS_H
#define TANNER_KERNELS_DECODE_KEYS_H

#include "kernels/decode/float_values.h"
#include "kernels/decode/picks.h"
#include "kernels/decode/residuals.h"

/* A constant at each call, so that only one way remains. */
typedef enum { STEPS, LLRS, RATIOS } value_kind;

#define KEY_OF_ONE 128
/* The bits of a float, less its mantissa's lowest 20, grow by 8 in an octave. */
#define KEY_SHIFT 20
#define FLOAT_ONE (127 * 8)

VEC_INLINE const void *value_at(const void *values, size_t index, value_kind kind)
{
    return (const char *)values + index * (kind == STEPS ? 1 : sizeof(word));
}

/* -1 where a >= b, and else 0. */
VEC_INLINE vec at_least(vec a, vec b)
{
    return vec_select_eq(vec_max(a, b), a, vec_splat(-1), vec_splat(0));
}

VEC_INLINE vec where(vec mask, vec set, vec clear)
{
    return vec_xor(clear, vec_and(mask, vec_xor(set, clear)));
}

/* At least 1, whatever the magnitude. */
VEC_INLINE uint8_t key_of(float magnitude)
{
    const int32_t key = (tanner_key(magnitude) >> KEY_SHIFT) - FLOAT_ONE + KEY_OF_ONE;
    return (uint8_t)(key < TANNER_LARGEST_KEY ? larger(key, 1) : TANNER_LARGEST_KEY);
}

/* 8 log2(x) for x up to 128, and 0 for 0. */
VEC_INLINE vec log_steps(vec x)
{
    static const uint8_t ones[16] = {0, 0, 8, 13, 16, 19, 21, 22, 24, 25, 27, 28, 29, 30, 30, 31};
    static const uint8_t eights[16] = {0,  0,  34, 38, 41, 44, 46, 47,
                                       49, 50, 51, 52, 53, 54, 55, 56};
    typedef uint8_t bytes __attribute__((vector_size(VEC_LANES)));
    bytes high;
    memcpy(&high, &x, sizeof x);
    high >>= 3;
    const vec last = vec_splat(15);
    return vec_max(vec_lookup(vec_table(ones), vec_min(x, last)),
                   vec_lookup(vec_table(eights), vec_min(vec_load(&high), last)));
}

VEC_INLINE float llr_of(word stored, value_kind kind)
{
    return kind == RATIOS ? -minus_log(unpack(stored, true)) : unpack(stored, false);
}

/* How far the posteriors would move. One that is saturated cannot, and so earns no pick. In int8
 * the key is the number of steps itself. */
VEC_INLINE vec change_keys(const void *posteriors, const void *messages, const void *fresh,
                           value_kind kind)
{
    if (kind == STEPS) {
        const vec posterior = vec_load(posteriors);
        const vec moved = vec_add_sat(posterior, vec_sub(vec_load(fresh), vec_load(messages)));
        return vec_magnitude(vec_sub(moved, posterior));
    }
    uint8_t keys[VEC_LANES];
    for (int i = 0; i < VEC_LANES; i++) {
        const float message = unpack(((const word *)messages)[i], kind == RATIOS);
        float change = ((const float *)fresh)[i] - message;
        if (kind == RATIOS) {
            const float posterior = unpack(((const word *)posteriors)[i], true);
            const float moved = posterior * (((const float *)fresh)[i] / message);
            change = minus_log(float_min(float_max(moved, 1 / LARGEST_RATIO), LARGEST_RATIO) /
                               posterior);
        }
        keys[i] = key_of(fabsf(change)) & -(fabsf(change) >= TANNER_LEAST_CHANGE);
    }
    return vec_load(keys);
}

/* `scale` is KEY_OF_ONE, less the logarithm of the steps to the unit. */
VEC_INLINE vec magnitude_keys(const void *posteriors, vec scale, value_kind kind)
{
    if (kind == STEPS)
        return vec_add(scale, log_steps(vec_magnitude(vec_load(posteriors))));
    uint8_t keys[VEC_LANES];
    for (int i = 0; i < VEC_LANES; i++)
        keys[i] = key_of(fabsf(llr_of(((const word *)posteriors)[i], kind)));
    return vec_load(keys);
}

/* |Q - Q'| / |Q + Q'|, if `weighted` times |Q'|, or 0 where nothing has changed. */
VEC_INLINE vec residual_keys(const void *before, const void *after, bool weighted, vec scale,
                             value_kind kind)
{
    if (kind == STEPS) {
        const vec old = vec_load(before), now = vec_load(after);
        /* The sum saturates, so the weight stops at half of that. */
        const vec weight =
            weighted ? vec_add(scale, log_steps(vec_min(vec_magnitude(old), vec_splat(64))))
                     : vec_splat(KEY_OF_ONE);
        const vec quotient = vec_sub(log_steps(vec_magnitude(vec_sub_sat(now, old))),
                                     log_steps(vec_magnitude(vec_add_sat(now, old))));
        return vec_select_eq(now, old, vec_splat(0), vec_add(weight, quotient));
    }
    uint8_t keys[VEC_LANES];
    for (int i = 0; i < VEC_LANES; i++) {
        const float old = llr_of(((const word *)before)[i], kind),
                    change = llr_of(((const word *)after)[i], kind) - old;
        keys[i] = key_of(variable_residual(old, change, weighted)) &
                  -(fabsf(change) >= TANNER_LEAST_CHANGE);
    }
    return vec_load(keys);
}

#endif
