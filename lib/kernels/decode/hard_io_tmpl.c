/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "kernels/decode/checks.h"
#include "kernels/decode/hard_words.h"

/* -1 where a magnitude is at least `bound`, and else 0. */
VEC_INLINE vec reaches(vec magnitude, int bound)
{
    return vec_select_eq(vec_max(magnitude, vec_splat(bound)), magnitude, vec_splat(-1),
                         vec_splat(0));
}

VEC_INLINE void put_bit(uint8_t *to, vec kept, vec bit, vec where)
{
    vec_store(to, vec_or(vec_and(vec_load(to), kept), vec_and(where, bit)));
}

static bool slice(uint8_t *planes, size_t stride, const int8_t *values, size_t length, size_t frame,
                  const tanner_quantizer *quantizer)
{
    const tanner_quantizer q = *quantizer;
    const vec bit = vec_splat(1 << frame), kept = vec_splat((1 << frame) - 1);
    uint64_t any = 0;
    for (size_t i = 0; i < length; i += VEC_LANES) {
        const vec value = vec_load(values + i), magnitude = vec_magnitude(value);
        const vec heard = reaches(magnitude, q.least), erased = vec_xor(heard, vec_splat(-1));
        put_bit(planes + i, kept, bit, vec_and(heard, reaches(value, 128)));
        put_bit(planes + stride + i, kept, bit, erased);
        any |= vec_negative_lanes(erased) & tanner_first_lanes(length - i);

        vec level = vec_splat(0);
        for (size_t l = 1; l < q.count; l++)
            level = vec_sub(level, reaches(magnitude, q.bounds[l]));
        for (size_t p = 0; p < q.planes; p++)
            put_bit(planes + (2 + p) * stride + i, kept, bit,
                    reaches(vec_and(level, vec_splat(1 << p)), 1));
    }
    return any;
}

static void set_thresholds(tanner_degree_group *group, size_t level, const uint8_t *thresholds,
                           size_t frames)
{
    const int counted = (int)tanner_counted_messages(group->degree), top = tanner_top_bit(counted);
    for (int bit = 0; bit <= top; bit++) {
        tanner_frames *const set = &group->starts[level][bit];
        for (size_t f = 0; f < frames; f += VEC_LANES) {
            const vec start = vec_add(vec_min(vec_load(thresholds + f), vec_splat(counted + 1)),
                                      vec_splat((1 << top) - 1 - counted));
            const uint64_t lanes =
                vec_negative_lanes(reaches(vec_and(start, vec_splat(1 << bit)), 1));
            set->parts[f / 64] = (f % 64 ? set->parts[f / 64] : 0) | lanes << f % 64;
        }
        if (frames <= 64) {
            const word all = splat(tanner_repeat_bits(set->parts[0], frames));
            memcpy(set, &all, WIDTH);
        } else {
            tanner_frames_repeat(set, frames);
        }
    }
}

/* Counters of 4 bits and of 8. Counter k takes bit k of each nibble, or of each byte. */
typedef struct {
    word nibbles[4], bytes[8];
} tallies;

VEC_INLINE void widen_nibbles(tallies *t)
{
    for (int k = 0; k < 4; k++) {
        t->bytes[k] += t->nibbles[k] & 0x0f0f0f0f0f0f0f0f;
        t->bytes[k + 4] += t->nibbles[k] >> 4 & 0x0f0f0f0f0f0f0f0f;
        t->nibbles[k] = splat(0);
    }
}

/* Adds four sums of 16 bits to the frames that are 16 apart from `first` on. */
VEC_INLINE void add_sums(uint32_t *ones, size_t frames, size_t first, uint64_t sums)
{
    for (size_t field = 0; field < 4; field++)
        ones[(first + 16 * field) & (frames - 1)] += sums >> 16 * field & 0xffff;
}

VEC_INLINE void empty_bytes(tallies *t, size_t frames, uint32_t *ones)
{
    for (size_t k = 0; k < 16; k++) {
        const word wide = t->bytes[k % 8] >> (k & 8) & 0x00ff00ff00ff00ff;
        uint64_t parts[PARTS], total = 0;
        memcpy(parts, &wide, WIDTH);
        for (size_t p = 0; p < PARTS; p++)
            total += parts[p];
        if (frames <= 64)
            add_sums(ones, frames, k, total);
        for (size_t p = 0; frames > 64 && p < PARTS; p++)
            add_sums(ones, frames, 64 * p + k, parts[p]);
    }
    memset(t->bytes, 0, sizeof t->bytes);
}

static void count(const tanner_hard_graph *state, const uint8_t *strips, size_t strip_count,
                  uint32_t *ones)
{
    const tanner_hard_graph v = *state;
    const word last = last_mask(state);
    tallies t = {0};
    unsigned in_nibbles = 0, in_bytes = 0;
    memset(ones, 0, v.frames * sizeof *ones);
    for (size_t s = 0; s < strip_count; s++) {
        word mask = last;
        EACH_WORD(at, v)
        {
            const word bits = mask & load(strips + s * v.stride + at);
            mask = splat(UINT64_MAX);
            for (int k = 0; k < 4; k++)
                t.nibbles[k] += bits >> k & 0x1111111111111111;
            if (++in_nibbles < 15)
                continue;
            widen_nibbles(&t);
            in_nibbles = 0;
            if (++in_bytes % 17 == 0)
                empty_bytes(&t, v.frames, ones);
        }
    }
    widen_nibbles(&t);
    empty_bytes(&t, v.frames, ones);
}

const tanner_hard_io_kernels VEC_NAME(tanner_hard_io) = {WIDTH, slice, set_thresholds, count};
