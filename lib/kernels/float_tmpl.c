/* SPDX-License-Identifier: GPL-3.0-or-later */
/* tanner_arithmetic in float: plain loops, which the compiler vectorises. */
#include "base/memory.h"
#include "kernels/checks.h"
#include "kernels/vec.h"

static void convert(void *out, const float *soft, size_t count, float scale, float limit)
{
    float *restrict const values = out;
    for (size_t i = 0; i < count; i++) {
        const float value = soft[i] * scale;
        const float positive = value > 0 ? value : 0, negative = value < 0 ? value : 0;
        values[i] = (positive < limit ? positive : limit) + (negative > -limit ? negative : -limit);
    }
}

static void split(void *planes, size_t stride, const void *woven, size_t ways, size_t count)
{
    for (size_t p = 0; p < ways; p++)
        for (size_t i = 0; i < count; i++)
            ((float *)planes)[p * stride + i] = ((const float *)woven)[i * ways + p];
}

static void gather(void *inputs, const void *posteriors, const void *messages,
                   const tanner_layer *layer)
{
    const size_t degree = layer->degree, stride = tanner_round_up(layer->lanes, TANNER_LANES);
    const uint32_t *look = layer->look;
    const float *message = messages;
    for (size_t chunk = 0; chunk < stride; chunk += TANNER_LANES) {
        for (size_t e = 0; e < degree; e++, message += TANNER_LANES) {
            const float *const posterior = (const float *)posteriors + *look++;
            float *restrict const input = (float *)inputs + e * stride + chunk;
            for (int i = 0; i < TANNER_LANES; i++)
                input[i] = posterior[i] - message[i];
        }
    }
}

static void apply(void *posteriors, void *messages, const void *fresh, const tanner_layer *layer)
{
    const size_t degree = layer->degree;
    const size_t entries = tanner_divide_up(layer->lanes, TANNER_LANES) * degree;
    float *const all = posteriors;
    const float *next = fresh;
    for (size_t e = 0; e < degree; e++) {
        for (size_t entry = e; entry < entries; entry += degree, next += TANNER_LANES) {
            const float *const from = all + layer->from[entry];
            float *const message = (float *)messages + entry * TANNER_LANES;
            float sums[TANNER_LANES];
            for (int i = 0; i < TANNER_LANES; i++)
                sums[i] = from[i] - message[i] + next[i];
            memcpy(all + layer->to[entry], sums, sizeof sums);
            memcpy(message, next, sizeof sums);
        }
        if (layer->repeat)
            memmove(all + layer->to[e] + layer->repeat, all + layer->to[e],
                    TANNER_LANES * sizeof(float));
    }
}

static void forget(void *messages, size_t entries, uint64_t lanes)
{
    float keep[TANNER_LANES];
    for (int i = 0; i < TANNER_LANES; i++)
        keep[i] = lanes >> i & 1 ? 0 : 1;
    float *message = messages;
    for (size_t entry = 0; entry < entries; entry++, message += TANNER_LANES)
        for (int i = 0; i < TANNER_LANES; i++)
            message[i] *= keep[i];
}

static uint64_t violated(const void *posteriors, const uint32_t *places, size_t degree,
                         size_t lanes)
{
    uint64_t failing = 0;
    for (size_t chunk = 0; chunk < lanes; chunk += TANNER_LANES) {
        int32_t odd[TANNER_LANES] = {0};
        for (size_t e = 0; e < degree; e++) {
            const float *const posterior = (const float *)posteriors + *places++;
            for (int i = 0; i < TANNER_LANES; i++)
                odd[i] ^= posterior[i] < 0;
        }
        for (size_t i = 0; i < tanner_min(TANNER_LANES, lanes - chunk); i++)
            failing |= (uint64_t)odd[i] << i;
    }
    return failing;
}

static void decide(uint8_t *bits, const void *values, size_t count)
{
    for (size_t i = 0; i < count; i++)
        bits[i] = ((const float *)values)[i] < 0;
}

static bool undecided(const void *values, size_t stride, size_t planes, size_t count)
{
    uint32_t zeros = 0;
    for (size_t p = 0; p < planes; p++)
        for (size_t i = 0; i < count; i++)
            zeros |= ((const float *)values)[p * stride + i] == 0;
    return zeros;
}

static size_t corrected(const void *values, const void *received, size_t count)
{
    const float *const value = values, *const channel = received;
    uint32_t total = 0;
    for (size_t i = 0; i < count; i++)
        total += (channel[i] != 0) & ((value[i] < 0) != (channel[i] < 0));
    return total;
}

const tanner_arithmetic VEC_NAME(tanner_float32) = {
    sizeof(float), convert, split, gather, apply, forget, violated, decide, undecided, corrected,
};
