/* SPDX-License-Identifier: GPL-3.0-or-later */
/* tanner_arithmetic in float, as plain loops that the compiler vectorises.
 *
 * Values are log-likelihood ratios or, for sum-product, the ratios themselves, which spares an exp
 * and a log on each edge. Either way a stored value, read as an int32, has the sign of its LLR and
 * is 0 for an erasure, so only the arithmetic proper differs between the two. */
#include "base/memory.h"
#include "kernels/decode/checks.h"
#include "kernels/decode/float_values.h"
#include "kernels/vec/float_arrays.h"

#include <math.h>

VEC_INLINE float hold_within(float value, float least, float most)
{
    const float low = value > least ? value : least;
    return low < most ? low : most;
}

static void convert(void *out, const float *llrs, size_t count, float scale, float limit)
{
    float *restrict const values = out;
    for (size_t i = 0; i < count; i++) {
        const float value = llrs[i] * scale;
        /* Both are +0 for NaN and -0. */
        values[i] = hold_within(value, 0, limit) - hold_within(-value, 0, limit);
    }
}

static void convert_to_ratios(void *out, const float *llrs, size_t count, float scale, float limit)
{
    convert(out, llrs, count, scale, limit);
    array_exp(out, out, count);
    for (size_t i = 0; i < count; i++)
        ((word *)out)[i] -= BIAS(true);
}

static void split(void *planes, size_t stride, const void *interleaved, size_t ways, size_t count)
{
    for (size_t p = 0; p < ways; p++)
        for (size_t i = 0; i < count; i++)
            ((word *)planes)[p * stride + i] = ((const word *)interleaved)[i * ways + p];
}

VEC_INLINE void gather(float *inputs, const word *posteriors, const word *message,
                       const tanner_layer *layer, bool ratios)
{
    const size_t degree = layer->degree, stride = tanner_round_up(layer->lanes, TANNER_LANES);
    const uint32_t *look = layer->look;
    for (size_t chunk = 0; chunk < stride; chunk += TANNER_LANES) {
        for (size_t e = 0; e < degree; e++, message += TANNER_LANES) {
            const word *const posterior = posteriors + *look++;
            float *const input = inputs + e * stride + chunk;
            VEC_INDEPENDENT
            for (int i = 0; i < TANNER_LANES; i++)
                input[i] = take_out(posterior[i], message[i], ratios);
        }
    }
}

/* `from` and `to` are the same address or far apart. As in int8, a ratio's message is only what the
 * posterior has room for. A message that stays the same leaves no rounding error behind. */
VEC_INLINE void apply_chunk(word *to, const word *from, word *message, const float *fresh,
                            bool ratios)
{
    VEC_INDEPENDENT
    for (int i = 0; i < TANNER_LANES; i++) {
        const float rest = take_out(from[i], message[i], ratios);
        const float whole = ratios ? rest * fresh[i] : rest + fresh[i];
        const float held = ratios ? hold_within(whole, 1 / LARGEST_RATIO, LARGEST_RATIO) : whole;
        const int32_t old = message[i], same = -(pack(fresh[i], ratios) == old);
        to[i] = (from[i] & same) | (pack(held, ratios) & ~same);
        message[i] = ratios ? (old & same) | (pack(fresh[i] * (held / whole), true) & ~same)
                            : pack(fresh[i], false);
    }
}

VEC_INLINE void apply(word *posteriors, word *messages, const float *fresh,
                      const tanner_layer *layer, size_t first_edge, bool ratios)
{
    const tanner_layer l = *layer;
    const size_t entries = tanner_divide_up(l.lanes, TANNER_LANES) * l.degree;
    fresh += first_edge * tanner_round_up(l.lanes, TANNER_LANES);
    for (size_t e = first_edge; e < l.degree; e++) {
        for (size_t entry = e; entry < entries; entry += l.degree, fresh += TANNER_LANES)
            apply_chunk(posteriors + l.to[entry], posteriors + l.from[entry],
                        messages + entry * TANNER_LANES, fresh, ratios);
        if (l.repeat)
            memmove(posteriors + l.to[e] + l.repeat, posteriors + l.to[e],
                    TANNER_LANES * sizeof(word));
    }
}

static void gather_llrs(void *inputs, const void *posteriors, const void *messages,
                        const tanner_layer *layer)
{
    gather(inputs, posteriors, messages, layer, false);
}

static void gather_ratios(void *inputs, const void *posteriors, const void *messages,
                          const tanner_layer *layer)
{
    gather(inputs, posteriors, messages, layer, true);
}

static void apply_llrs(void *posteriors, void *messages, const void *fresh,
                       const tanner_layer *layer, size_t first_edge)
{
    apply(posteriors, messages, fresh, layer, first_edge, false);
}

static void apply_ratios(void *posteriors, void *messages, const void *fresh,
                         const tanner_layer *layer, size_t first_edge)
{
    apply(posteriors, messages, fresh, layer, first_edge, true);
}

static void forget(void *messages, size_t entries, uint64_t lanes)
{
    int32_t keep[TANNER_LANES];
    for (int i = 0; i < TANNER_LANES; i++)
        keep[i] = (int32_t)(lanes >> i & 1) - 1;
    word *message = messages;
    for (size_t entry = 0; entry < entries; entry++, message += TANNER_LANES)
        for (int i = 0; i < TANNER_LANES; i++)
            message[i] &= keep[i];
}

static uint64_t violated(const void *posteriors, const uint32_t *offsets, size_t degree,
                         size_t lanes)
{
    uint64_t failing = 0;
    for (size_t chunk = 0; chunk < lanes; chunk += TANNER_LANES) {
        int32_t signs[TANNER_LANES] = {0};
        for (size_t e = 0; e < degree; e++) {
            const word *const posterior = (const word *)posteriors + *offsets++;
            for (int i = 0; i < TANNER_LANES; i++)
                signs[i] ^= posterior[i];
        }
        uint8_t top[TANNER_LANES];
        for (int i = 0; i < TANNER_LANES; i++)
            top[i] = (uint32_t)signs[i] >> 24;
        for (int i = 0; i < TANNER_LANES; i += VEC_LANES)
            failing |=
                vec_negative_lanes(vec_load(top + i)) << i & tanner_first_lanes(lanes - chunk);
    }
    return failing;
}

static void decide(uint8_t *bits, const void *values, size_t count)
{
    VEC_INDEPENDENT
    for (size_t i = 0; i < count; i++)
        bits[i] = ((const word *)values)[i] < 0;
}

static bool undecided(const void *values, size_t stride, size_t planes, size_t count)
{
    uint32_t zeros = 0;
    for (size_t p = 0; p < planes; p++)
        for (size_t i = 0; i < count; i++)
            zeros |= ((const word *)values)[p * stride + i] == 0;
    return zeros;
}

static size_t corrected(const void *values, const void *received, size_t count)
{
    const word *const value = values, *const channel = received;
    uint32_t total = 0;
    for (size_t i = 0; i < count; i++)
        total += (channel[i] != 0) & ((value[i] ^ channel[i]) < 0);
    return total;
}

VEC_INLINE void to_llrs(float *llrs, const word *value, const word *less, size_t count, float scale,
                        bool ratios)
{
    for (size_t i = 0; i < count; i++) {
        const float rest = take_out(value[i], less ? less[i] : 0, ratios);
        llrs[i] = scale * (ratios ? logf(rest) : rest);
    }
}

static void export_llrs(float *llrs, const void *values, const void *less, size_t count,
                        float scale)
{
    to_llrs(llrs, values, less, count, scale, false);
}

static void export_ratios(float *llrs, const void *values, const void *less, size_t count,
                          float scale)
{
    to_llrs(llrs, values, less, count, scale, true);
}

const tanner_arithmetic VEC_NAME(tanner_llrs) = {
    sizeof(float), convert, split,     gather_llrs, apply_llrs,  forget,
    violated,      decide,  undecided, corrected,   export_llrs,
};

const tanner_arithmetic VEC_NAME(tanner_ratios) = {
    sizeof(float), convert_to_ratios, split,     gather_ratios, apply_ratios, forget, violated,
    decide,        undecided,         corrected, export_ratios,
};
