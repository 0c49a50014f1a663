/* SPDX-License-Identifier: GPL-3.0-or-later */
/* tanner_arithmetic in int8. */
#include "base/memory.h"
#include "kernels/bytes/bytes.h"
#include "kernels/decode/int8_edge.h"

static void convert(void *out, const float *llrs, size_t count, float scale, float limit)
{
    int8_t *const steps = out;
    if (count < VEC_LANES) {
        float few[VEC_LANES] = {0};
        memcpy(few, llrs, count * sizeof(float));
        const vec v = vec_quantize(few, scale, limit);
        memcpy(steps, &v, count);
        return;
    }
    for (size_t next = 0; next < count; next += VEC_LANES) {
        const size_t i = tanner_min(next, count - VEC_LANES);
        vec_store(steps + i, vec_quantize(llrs + i, scale, limit));
    }
}

static void split(void *planes, size_t stride, const void *interleaved, size_t ways, size_t count)
{
    VEC_NAME(tanner_bytes).split(planes, stride, interleaved, ways, count);
}

static void gather(void *inputs, const void *posteriors, const void *messages,
                   const tanner_layer *layer)
{
    const size_t degree = layer->degree, stride = tanner_round_up(layer->lanes, TANNER_LANES);
    const uint32_t *look = layer->look;
    const int8_t *message = messages;
    for (size_t chunk = 0; chunk < stride; chunk += TANNER_LANES) {
        for (size_t e = 0; e < degree; e++, message += TANNER_LANES) {
            const int8_t *const posterior = (const int8_t *)posteriors + *look++;
            int8_t *const input = (int8_t *)inputs + e * stride + chunk;
            for (int i = 0; i < TANNER_LANES; i += VEC_LANES)
                vec_store(input + i, vec_sub_sat(vec_load(posterior + i), vec_load(message + i)));
        }
    }
}

static void apply(void *posteriors, void *messages, const void *fresh, const tanner_layer *layer,
                  size_t first_edge)
{
    const tanner_layer l = *layer;
    const size_t entries = tanner_divide_up(l.lanes, TANNER_LANES) * l.degree;
    int8_t *const all = posteriors;
    const int8_t *next =
        (const int8_t *)fresh + first_edge * tanner_round_up(l.lanes, TANNER_LANES);
    for (size_t e = first_edge; e < l.degree; e++) {
        for (size_t entry = e; entry < entries; entry += l.degree, next += TANNER_LANES) {
            const int8_t *const from = all + l.from[entry];
            int8_t *const to = all + l.to[entry];
            int8_t *const message = (int8_t *)messages + entry * TANNER_LANES;
            for (int i = 0; i < TANNER_LANES; i += VEC_LANES)
                edge_apply(to + i, message + i, vec_load(from + i), vec_load(next + i));
        }
        if (l.repeat)
            edge_repeat(all + l.to[e], l.repeat);
    }
}

static void forget(void *messages, size_t entries, uint64_t lanes)
{
    vec keep[TANNER_LANES / VEC_LANES];
    for (int v = 0; v < TANNER_LANES / VEC_LANES; v++)
        keep[v] = vec_of_lanes(~lanes >> v * VEC_LANES);
    int8_t *message = messages;
    for (size_t entry = 0; entry < entries; entry++)
        for (int v = 0; v < TANNER_LANES / VEC_LANES; v++, message += VEC_LANES)
            vec_store(message, vec_and(vec_load(message), keep[v]));
}

static uint64_t violated(const void *posteriors, const uint32_t *offsets, size_t degree,
                         size_t lanes)
{
    uint64_t failing = 0;
    for (size_t lane = 0; lane < lanes; lane += TANNER_LANES, offsets += degree) {
        vec signs[TANNER_LANES / VEC_LANES];
        VEC_UNROLL
        for (int v = 0; v < TANNER_LANES / VEC_LANES; v++)
            signs[v] = vec_splat(0);
        for (size_t e = 0; e < degree; e++) {
            const int8_t *const chunk = (const int8_t *)posteriors + offsets[e];
            VEC_UNROLL
            for (int v = 0; v < TANNER_LANES / VEC_LANES; v++)
                signs[v] = vec_xor(signs[v], vec_load(chunk + v * VEC_LANES));
        }
        uint64_t odd = 0;
        VEC_UNROLL
        for (int v = 0; v < TANNER_LANES / VEC_LANES; v++)
            odd |= vec_negative_lanes(signs[v]) << v * VEC_LANES;
        failing |= odd & tanner_first_lanes(lanes - lane);
    }
    return failing;
}

static void decide(uint8_t *bits, const void *values, size_t count)
{
    for (size_t i = 0; i < count; i += VEC_LANES) {
        const vec value = vec_load((const int8_t *)values + i);
        vec_store(bits + i, vec_min(vec_and(value, vec_splat(INT8_MIN)), vec_splat(1)));
    }
}

static bool undecided(const void *values, size_t stride, size_t planes, size_t count)
{
    const vec zero = vec_splat(0), all = vec_splat(-1);
    for (size_t i = 0; i < count; i += VEC_LANES) {
        vec least = all;
        for (size_t p = 0; p < planes; p++)
            least = vec_min(least, vec_load((const int8_t *)values + p * stride + i));
        if (vec_negative_lanes(vec_select_eq(least, zero, all, zero)) &
            tanner_first_lanes(count - i))
            return true;
    }
    return false;
}

static size_t corrected(const void *values, const void *received, size_t count)
{
    const vec zero = vec_splat(0);
    size_t total = 0;
    for (size_t i = 0; i < count; i += VEC_LANES) {
        const vec value = vec_load((const int8_t *)values + i);
        const vec channel = vec_load((const int8_t *)received + i);
        const vec differ = vec_select_eq(channel, zero, zero, vec_xor(value, channel));
        total += __builtin_popcountll(vec_negative_lanes(differ) & tanner_first_lanes(count - i));
    }
    return total;
}

static void to_llrs(float *llrs, const void *values, const void *less, size_t count, float scale)
{
    const int8_t *const value = values, *const taken = less;
    VEC_INDEPENDENT
    for (size_t i = 0; i < count; i++)
        llrs[i] = scale * (float)(value[i] - (taken ? taken[i] : 0));
}

const tanner_arithmetic VEC_NAME(tanner_int8) = {
    sizeof(int8_t), convert, split,     gather,    apply,   forget,
    violated,       decide,  undecided, corrected, to_llrs,
};
