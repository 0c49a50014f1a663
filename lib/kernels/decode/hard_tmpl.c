/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "kernels/decode/hard_words.h"

static void begin(const tanner_hard_graph *state)
{
    const tanner_hard_graph v = *state;
    uint8_t *message = v.messages;
    const uint32_t *column = v.column_at;
    for (const tanner_degree_group *g = v.groups; g < v.groups + v.group_count; g++)
        for (size_t c = g->columns, degree = g->degree; c > 0; c--, column++)
            for (size_t e = 0; e < degree; e++, message += v.stride)
                EACH_WORD(at, v)
    store(message, at, v.repeat, load(v.received + *column + at));
}

VEC_INLINE word sum_edges(const uint8_t *base, const uint32_t *offsets, size_t degree)
{
    word sum = degree % 2 ? load(base + offsets[0]) : splat(0);
    for (size_t e = degree % 2; e < degree; e += 2)
        sum ^= load(base + offsets[e]) ^ load(base + offsets[e + 1]);
    return sum;
}

static void check(const tanner_hard_graph *state)
{
    const tanner_hard_graph v = *state;
    const uint32_t *offsets = v.to_message;
    for (size_t row = 0; row < v.rows; row++) {
        const size_t degree = v.row_start[row + 1] - v.row_start[row];
        EACH_WORD(at, v)
        {
            store(v.parity + row * v.stride, at, v.repeat, sum_edges(v.messages, offsets, degree));
            offsets += degree;
        }
    }
}

static tanner_frames violated(const tanner_hard_graph *state, const tanner_frames *live)
{
    const tanner_hard_graph v = *state;
    const word last = last_mask(state);
    const uint32_t *offsets = v.to_variable;
    word broken = splat(0);
    for (size_t row = 0; row < v.rows; row++) {
        const size_t degree = v.row_start[row + 1] - v.row_start[row];
        word mask = last;
        EACH_WORD(at, v)
        {
            broken |= mask & sum_edges(v.decided, offsets, degree);
            mask = splat(UINT64_MAX);
            offsets += degree;
        }
        if (row < 3 || (row & (row + 1)) != 0)
            continue;
        /* After 4, 8, 16 ... rows, see whether any frame can still pass. */
        const tanner_frames so_far = frames_in(broken & load(live), v.frames);
        if (memcmp(&so_far, live, sizeof so_far) == 0)
            break;
    }
    return frames_in(broken & load(live), v.frames);
}

VEC_INLINE word start_of_level(const tanner_degree_group *g, int bit, const word *level, int planes)
{
    word starts[TANNER_LEVELS];
    VEC_UNROLL
    for (int l = 0; l < 1 << planes; l++)
        starts[l] = load(&g->starts[l][bit]);
    VEC_UNROLL
    for (int p = planes - 1; p >= 0; p--) {
        VEC_UNROLL
        for (int l = 0; l < 1 << p; l++)
            starts[l] = choose(level[p], starts[l + (1 << p)], starts[l]);
    }
    return starts[0];
}

__attribute__((noinline)) static void look_up_starts(word *starts, const tanner_hard_graph *v,
                                                     const tanner_degree_group *g, size_t offset,
                                                     int top)
{
    word level[TANNER_LEVEL_PLANES] = {0};
    VEC_UNROLL
    for (size_t p = 0; p < TANNER_LEVEL_PLANES; p++)
        if (p < v->level_planes)
            level[p] = load(v->levels[p] + offset);
    for (int bit = 0; bit <= top; bit++)
        starts[bit] = v->level_planes == 1   ? start_of_level(g, bit, level, 1)
                      : v->level_planes == 2 ? start_of_level(g, bit, level, 2)
                                             : start_of_level(g, bit, level, TANNER_LEVEL_PLANES);
}

/* Where the work on the groups has got to. */
typedef struct {
    const uint32_t *column, *offsets;
    uint8_t *messages;
} cursor;

/* A counter ends at its start plus twice the checks that agree. The threshold is beaten by all
 * checks if that is below the largest value, and by the others of an edge if it is at most the
 * largest, where that edge agrees, or two below, where it does not. */
VEC_INLINE cursor update_group(const tanner_hard_graph *state, const tanner_degree_group *g,
                               cursor next, word live, size_t degree, int top)
{
    const tanner_hard_graph v = *state;
    for (size_t c = g->columns; c > 0; c--, next.column++, next.messages += degree * v.stride) {
        const size_t column = *next.column;
        EACH_WORD(at, v)
        {
            word counter[8], starts[8], agrees[TANNER_MOST_HARD_DEGREE];
            const word received = load(v.received + column + at),
                       erased = load(v.erased + column + at);
            if (v.level_planes > 0)
                look_up_starts(starts, state, g, column + at, top);
            for (int bit = 0; bit <= top; bit++)
                counter[bit] = choose(erased, load(&g->starts[TANNER_LEVELS][bit]),
                                      v.level_planes > 0 ? starts[bit] : load(&g->starts[0][bit]));
            for (size_t e = 0; e < tanner_counted_messages(degree); e++) {
                const size_t edge = degree == 1 ? 0 : e;
                word carry = agrees[edge] = ~received ^ load(v.parity + next.offsets[edge]) ^
                                            load(next.messages + edge * v.stride + at);
                for (int bit = 1; bit < top; bit++) {
                    const word before = counter[bit];
                    counter[bit] ^= carry;
                    carry &= before;
                }
                counter[top] |= carry;
            }
            word high = counter[1];
            for (int bit = 2; bit < top; bit++)
                high &= counter[bit];
            const word if_agrees = received ^ ~counter[top],
                       if_not = received ^ ~(counter[top] | high);
            for (size_t e = 0; degree > 1 && e < degree; e++)
                store(next.messages + e * v.stride, at, v.repeat,
                      choose(agrees[e], if_agrees, if_not));
            const word decided = received ^ ~(counter[top] | (high & counter[0]));
            store(v.decided + column, at, v.repeat,
                  choose(live, decided, load(v.decided + column + at)));
            next.offsets += degree;
        }
    }
    return next;
}

static void update_variables(const tanner_hard_graph *v, const tanner_frames *live_frames)
{
    const word live = load(live_frames);
    cursor next = {v->column_at, v->to_check, v->messages};
    for (const tanner_degree_group *g = v->groups; g < v->groups + v->group_count; g++) {
        const size_t degree = g->degree;
        const int top = tanner_top_bit(tanner_counted_messages(degree));
        next = degree == 1   ? update_group(v, g, next, live, 1, 2)
               : degree == 2 ? update_group(v, g, next, live, 2, 2)
               : degree == 3 ? update_group(v, g, next, live, 3, 2)
               : degree == 4 ? update_group(v, g, next, live, 4, 3)
               : top == 3    ? update_group(v, g, next, live, degree, 3)
               : top == 4    ? update_group(v, g, next, live, degree, 4)
               : top == 5    ? update_group(v, g, next, live, degree, 5)
                             : update_group(v, g, next, live, degree, top);
    }
}

static void find_single(const tanner_hard_graph *state)
{
    const tanner_hard_graph v = *state;
    const uint32_t *offsets = v.to_variable;
    for (size_t row = 0; row < v.rows; row++) {
        const size_t degree = v.row_start[row + 1] - v.row_start[row];
        EACH_WORD(at, v)
        {
            word any = splat(0), several = any, parity = any;
            for (size_t e = 0; e < degree; e++) {
                const word unknown = load(v.unknown + offsets[e]);
                several |= any & unknown;
                any |= unknown;
                parity ^= load(v.decided + offsets[e]);
            }
            store(v.single + row * v.stride, at, v.repeat, any & ~several);
            store(v.parity + row * v.stride, at, v.repeat, parity);
            offsets += degree;
        }
    }
}

static tanner_frames solve(const tanner_hard_graph *state, tanner_frames *left)
{
    const tanner_hard_graph v = *state;
    const word last = last_mask(state);
    const uint32_t *column = v.column_at, *offsets = v.to_check;
    word found = splat(0), remaining = found;
    for (const tanner_degree_group *g = v.groups; g < v.groups + v.group_count; g++) {
        for (size_t c = g->columns, degree = g->degree; c > 0; c--, column++) {
            word mask = last;
            EACH_WORD(at, v)
            {
                const word before = load(v.unknown + *column + at) & mask;
                word unknown = before, value = load(v.decided + *column + at);
                for (size_t e = 0; e < degree; e++) {
                    const word told = unknown & load(v.single + offsets[e]);
                    value |= told & load(v.parity + offsets[e]);
                    unknown ^= told;
                }
                store(v.unknown + *column, at, v.repeat, unknown);
                store(v.decided + *column, at, v.repeat, value);
                found |= before ^ unknown;
                remaining |= unknown;
                mask = splat(UINT64_MAX);
                offsets += degree;
            }
        }
    }
    *left = frames_in(remaining, v.frames);
    return frames_in(found, v.frames);
}

const tanner_hard_node_kernels VEC_NAME(tanner_hard_nodes) = {
    begin, check, update_variables, violated, find_single, solve};
