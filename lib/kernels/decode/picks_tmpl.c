/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "base/memory.h"
#include "kernels/decode/keys.h"

/* A count in a byte takes so many ones. */
#define BYTE_COUNT 255

/* One vector of the checks of a proposal. */
typedef struct {
    vec real; /* The lanes that are not rubbish. */
    vec least;
    size_t entry, within; /* In the layer's tables, and in the chunk. */
    size_t lane, stride;  /* In `fresh`. */
    uint32_t *sent;
} check_vector;

VEC_INLINE check_vector checks_at(const tanner_proposal *p, const tanner_layer *l, size_t lane)
{
    const size_t chunk = lane / TANNER_LANES, within = lane % TANNER_LANES;
    return (check_vector){vec_of_lanes(tanner_first_lanes(l->lanes - lane)),
                          vec_load(p->range->least + within),
                          chunk * l->degree,
                          within,
                          lane,
                          tanner_round_up(l->lanes, TANNER_LANES),
                          p->sent + chunk * p->sent_stride + within};
}

VEC_INLINE const void *message_at(const tanner_proposal *p, const check_vector *c, size_t e,
                                  value_kind kind)
{
    return value_at(p->messages, (c->entry + e) * TANNER_LANES + c->within, kind);
}

VEC_INLINE void *fresh_at(const tanner_proposal *p, const check_vector *c, size_t e,
                          value_kind kind)
{
    return (void *)value_at(p->fresh, e * c->stride + c->lane, kind);
}

VEC_INLINE void keep_picked(const tanner_proposal *p, const check_vector *c, size_t e, vec picked,
                            value_kind kind)
{
    void *const fresh = fresh_at(p, c, e, kind);
    const void *const old = message_at(p, c, e, kind);
    if (kind == STEPS) {
        vec_store(fresh, where(picked, vec_load(fresh), vec_load(old)));
        return;
    }
    int8_t masks[VEC_LANES];
    vec_store(masks, picked);
    VEC_INDEPENDENT
    for (int i = 0; i < VEC_LANES; i++)
        ((word *)fresh)[i] = (((word *)fresh)[i] & masks[i]) |
                             ((((const word *)old)[i] + BIAS(kind == RATIOS)) & ~masks[i]);
}

VEC_INLINE void add_counts(uint32_t *restrict sums, vec counts, uint32_t times)
{
    uint8_t bytes[VEC_LANES];
    vec_store(bytes, counts);
    for (int i = 0; i < VEC_LANES; i++)
        sums[i] += bytes[i] * times;
}

/* Sends all the messages of the checks whose key is in range. */
VEC_INLINE void send_whole(const tanner_proposal *p, const check_vector *c, size_t degree, vec key,
                           value_kind kind)
{
    const vec below = at_least(vec_load(p->range->most + c->within), key);
    const vec picked = vec_and(vec_and(at_least(key, c->least), below), c->real);
    for (size_t e = 0; e < degree; e++)
        keep_picked(p, c, e, picked, kind);
    add_counts(c->sent, vec_and(picked, vec_splat(1)), (uint32_t)degree);
}

VEC_INLINE void pick_checks(tanner_proposal p, const uint8_t *keys, value_kind kind)
{
    const tanner_layer l = *p.layer;
    for (size_t lane = 0; lane < l.lanes; lane += VEC_LANES) {
        const check_vector c = checks_at(&p, &l, lane);
        send_whole(&p, &c, l.degree, vec_load(keys + lane), kind);
    }
}

VEC_INLINE void pick_variables(tanner_proposal p, const uint8_t *keys, const uint32_t *look,
                               value_kind kind)
{
    const tanner_layer l = *p.layer;
    for (size_t lane = 0; lane < l.lanes; lane += VEC_LANES) {
        const check_vector c = checks_at(&p, &l, lane);
        vec best = vec_splat(0);
        for (size_t e = 0; e < l.degree; e++)
            best = vec_max(best, vec_load(keys + look[c.entry + e] + c.within));
        send_whole(&p, &c, l.degree, best, kind);
    }
}

VEC_INLINE void pick_changes(tanner_proposal p, uint8_t *keys, bool whole, value_kind kind)
{
    const tanner_layer l = *p.layer;
    const vec zero = vec_splat(0);
    for (size_t lane = 0; lane < l.lanes; lane += VEC_LANES) {
        const check_vector c = checks_at(&p, &l, lane);
        vec largest = zero, counts = zero;
        for (size_t e = 0; e < l.degree; e++) {
            const void *const posteriors =
                value_at(p.posteriors, l.look[c.entry + e] + c.within, kind);
            const vec key = vec_and(c.real, change_keys(posteriors, message_at(&p, &c, e, kind),
                                                        fresh_at(&p, &c, e, kind), kind));
            largest = vec_max(largest, key);
            if (whole)
                continue;
            const vec picked = at_least(key, c.least);
            keep_picked(&p, &c, e, picked, kind);
            counts = vec_sub(counts, picked);
            if (e + 1 == l.degree || (e + 1) % BYTE_COUNT == 0) {
                add_counts(c.sent, counts, 1);
                counts = zero;
            }
        }
        if (whole)
            send_whole(&p, &c, l.degree, largest, kind);
        vec_store(keys + lane, vec_select_eq(c.least, vec_splat(TANNER_NO_PICKS),
                                             vec_load(keys + lane), largest));
    }
}

VEC_INLINE vec scale_of(float unit)
{
    return vec_splat(2 * KEY_OF_ONE - key_of(unit));
}

VEC_INLINE void seed_variables(uint8_t *keys, const void *posteriors, size_t count, uint64_t lanes,
                               float unit, value_kind kind)
{
    const vec scale = scale_of(unit);
    for (size_t i = 0; i < count; i += VEC_LANES)
        vec_store(keys + i, where(vec_of_lanes(lanes >> i % TANNER_LANES),
                                  magnitude_keys(value_at(posteriors, i, kind), scale, kind),
                                  vec_load(keys + i)));
}

VEC_INLINE void rank_variables(uint8_t *keys, const void *before, const void *after, size_t count,
                               const tanner_key_range *range, bool weighted, float unit,
                               value_kind kind)
{
    const vec scale = scale_of(unit), zero = vec_splat(0);
    for (size_t i = 0; i < count; i += VEC_LANES) {
        const vec old = vec_load(keys + i);
        const vec key = residual_keys(value_at(before, i, kind), value_at(after, i, kind), weighted,
                                      scale, kind);
        /* A sweep that picks every node leaves keys to those that had none. */
        const vec least = vec_max(vec_load(range->least + i % TANNER_LANES), vec_splat(1));
        vec_store(keys + i, where(at_least(old, least), zero, vec_select_eq(key, zero, old, key)));
    }
}

#define DEFINE_ARITHMETIC(kind)                                                                    \
    static void pick_checks_##kind(const tanner_proposal *p, const uint8_t *keys)                  \
    {                                                                                              \
        pick_checks(*p, keys, kind);                                                               \
    }                                                                                              \
    static void pick_variables_##kind(const tanner_proposal *p, const uint8_t *keys,               \
                                      const uint32_t *look)                                        \
    {                                                                                              \
        pick_variables(*p, keys, look, kind);                                                      \
    }                                                                                              \
    static void pick_changes_##kind(const tanner_proposal *p, uint8_t *keys, bool whole)           \
    {                                                                                              \
        pick_changes(*p, keys, whole, kind);                                                       \
    }                                                                                              \
    static void seed_variables_##kind(uint8_t *keys, const void *posteriors, size_t count,         \
                                      uint64_t lanes, float unit)                                  \
    {                                                                                              \
        seed_variables(keys, posteriors, count, lanes, unit, kind);                                \
    }                                                                                              \
    static void rank_variables_##kind(uint8_t *keys, const void *before, const void *after,        \
                                      size_t count, const tanner_key_range *range, bool weighted,  \
                                      float unit)                                                  \
    {                                                                                              \
        rank_variables(keys, before, after, count, range, weighted, unit, kind);                   \
    }

#define ARITHMETIC(kind)                                                                           \
    {                                                                                              \
        pick_checks_##kind, pick_variables_##kind, pick_changes_##kind, seed_variables_##kind,     \
            rank_variables_##kind                                                                  \
    }

DEFINE_ARITHMETIC(STEPS)
DEFINE_ARITHMETIC(LLRS)
DEFINE_ARITHMETIC(RATIOS)

/* Counts the keys that reach `least`, in the vector of lanes that begins `within` each chunk. */
VEC_INLINE void count_keys(uint32_t *sums, tanner_keys keys, size_t within, vec least)
{
    for (size_t lane = within; lane < keys.length; lane += TANNER_LANES) {
        const vec real = vec_of_lanes(tanner_first_lanes(keys.length - lane));
        for (size_t row = 0; row < keys.rows;) {
            vec counts = vec_splat(0);
            for (const size_t end = tanner_min(keys.rows, row + BYTE_COUNT); row < end; row++)
                counts = vec_sub(counts,
                                 at_least(vec_load(keys.first + row * keys.stride + lane), least));
            add_counts(sums, vec_and(counts, real), 1);
        }
    }
}

/* A search by bisection, a bit of the thresholds at a time. */
static void find_least(uint8_t least[TANNER_LANES], tanner_keys keys, size_t frames, size_t wanted)
{
    uint8_t found[TANNER_LANES] = {0};
    for (int bit = 128; bit > 0; bit /= 2) {
        uint32_t sums[TANNER_LANES] = {0};
        for (size_t i = 0; i < TANNER_LANES; i += VEC_LANES)
            count_keys(sums + i, keys, i, vec_or(vec_load(found + i), vec_splat(bit)));
        VEC_UNROLL
        for (size_t half = TANNER_LANES / 2; half > 0; half /= 2)
            for (size_t i = 0; half >= frames && i < half; i++)
                sums[i] += sums[i + half];
        for (size_t i = 0; i < frames; i++)
            found[i] |= sums[i] >= wanted ? bit : 0;
        VEC_UNROLL
        for (size_t half = 1; half < TANNER_LANES; half *= 2)
            if (half >= frames)
                memcpy(found + half, found, half);
    }
    memcpy(least, found, sizeof found);
}

static void rank_checks(uint8_t *keys, const float *llrs, const float *sums,
                        const tanner_layer *layer, uint64_t lanes)
{
    const uint32_t *look = layer->look;
    for (size_t chunk = 0; chunk < layer->lanes; chunk += TANNER_LANES) {
        float least[TANNER_LANES], second[TANNER_LANES];
        for (int i = 0; i < TANNER_LANES; i++)
            least[i] = second[i] = INFINITY;
        for (size_t e = 0; e < layer->degree; e++, look++) {
            const float *const llr = llrs + *look, *const sum = sums + *look;
            /* GCC would merge two turns of this loop, and then not vectorise the inner one. */
            __asm__ volatile("");
            for (int i = 0; i < TANNER_LANES; i++) {
                const float reliability =
                    as_float(as_word(sum[i]) ^ (as_word(llr[i]) & (uint32_t)INT32_MIN));
                second[i] = float_min(second[i], float_max(reliability, least[i]));
                least[i] = float_min(least[i], reliability);
            }
        }
        uint8_t found[TANNER_LANES];
        for (int i = 0; i < TANNER_LANES; i++)
            found[i] = key_of(second[i] - least[i]);
        const uint64_t renewed = lanes & tanner_first_lanes(layer->lanes - chunk);
        for (size_t i = 0; i < TANNER_LANES; i += VEC_LANES)
            vec_store(keys + chunk + i, where(vec_of_lanes(renewed >> i), vec_load(found + i),
                                              vec_load(keys + chunk + i)));
    }
}

const tanner_pick_kernels VEC_NAME(tanner_pick_ops) = {ARITHMETIC(STEPS), ARITHMETIC(LLRS),
                                                       ARITHMETIC(RATIOS), find_least, rank_checks};
