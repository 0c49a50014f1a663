/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Copies here run in whole vectors. What they overrun is slack, or is written afterwards. */
#include "base/memory.h"
#include "kernels/decode/int8_edge.h"
#include "kernels/decode/lanes.h"
#include "kernels/vec/transpose.h"

#define GROUPS (VEC_LANES / TILE)
#define NO_ENTRY 0x80

/* The lanes of one frame among `frames`. If a vector has no more than 16 of them, the patterns are
 * for those 16 positions, and else for each group of 16 lanes. */
typedef struct {
    vec mine, spread, collect;
    size_t frames;
} frame_pattern;

VEC_INLINE bool is_sparse(size_t frames)
{
    return frames > 1 && frames >= GROUPS;
}

VEC_INLINE frame_pattern pattern_of(size_t frame, size_t frames)
{
    uint8_t mine[VEC_LANES], spread[VEC_LANES], collect[VEC_LANES];
    for (uint8_t i = 0; i < VEC_LANES; i++) {
        const uint8_t source = (uint8_t)(i % TILE * frames + frame);
        mine[i] = (uint8_t)(i % frames ^ frame);
        spread[i] = (is_sparse(frames) ? i : i % TILE) / frames;
        collect[i] =
            !is_sparse(frames) || source % VEC_LANES / TILE == i / TILE ? source % TILE : NO_ENTRY;
    }
    return (frame_pattern){vec_load(mine), vec_load(spread), vec_load(collect), frames};
}

/* `mine` is 0 in the frame's lanes. */
VEC_INLINE void put(uint8_t *lanes, const uint8_t *values, size_t count, const frame_pattern *p)
{
    for (size_t i = 0; i < count; i += VEC_LANES / p->frames, lanes += VEC_LANES) {
        if (p->frames == 1) {
            vec_store(lanes, vec_load(values + i));
            continue;
        }
        const vec source = is_sparse(p->frames) ? vec_table(values + i)
                                                : vec_load_groups(values + i, TILE / p->frames);
        vec_store(lanes, vec_select_eq(p->mine, vec_splat(0), vec_lookup(source, p->spread),
                                       vec_load(lanes)));
    }
}

VEC_INLINE void get(uint8_t *values, const uint8_t *lanes, size_t count, const frame_pattern *p)
{
    for (size_t i = 0; i < count; i += VEC_LANES / p->frames, lanes += VEC_LANES) {
        if (p->frames == 1)
            vec_store(values + i, vec_load(lanes));
        else if (is_sparse(p->frames))
            vec_store_folded(values + i, vec_lookup(vec_load(lanes), p->collect));
        else
            vec_store_groups(values + i, TILE / p->frames, vec_lookup(vec_load(lanes), p->collect));
    }
}

/* Each step goes through all columns, so that none waits for its own stores. */
VEC_INLINE void place_circulants(uint8_t *homes, tanner_lanes l, size_t frame,
                                 const uint8_t *values)
{
    const frame_pattern p = pattern_of(frame, l.frames);
    for (size_t j = 0; j < l.columns; j++)
        put(homes + j * l.stride, values + j * l.z + l.rotation[j], l.z - l.rotation[j], &p);
    for (size_t j = 0; j < l.columns; j++)
        put(homes + j * l.stride + (l.z - l.rotation[j]) * l.frames, values + j * l.z,
            l.rotation[j], &p);
    for (size_t j = 0; j < l.columns; j++)
        edge_repeat((int8_t *)homes + j * l.stride, l.z * l.frames);
}

VEC_INLINE void fetch_circulants(const uint8_t *home, tanner_lanes l, size_t frame, uint8_t *values)
{
    const frame_pattern p = pattern_of(frame, l.frames);
    for (size_t j = 0; j < l.columns; j++, home += l.stride, values += l.z) {
        const size_t turn = l.rotation[j], rest = l.z - turn;
        get(values, home + rest * l.frames, turn, &p);
        get(values + turn, home, rest, &p);
    }
}

/* Without circulants a column is a value from each frame, so both ways are transpositions. */
static void place_plain(uint8_t *homes, size_t columns, tanner_frame_group group)
{
    enum { NOT_PLACED = TILE };
    uint8_t source[TANNER_LANES], tile[TILE][VEC_LANES];
    memset(source, NOT_PLACED, sizeof source);
    for (size_t i = 0; i < group.count; i++)
        source[group.frame[i]] = i;

    for (size_t first = 0; first < columns; first += VEC_LANES) {
        vec rows[TILE];
        VEC_UNROLL
        for (size_t i = 0; i < TILE; i++)
            rows[i] = vec_load((const uint8_t *)group.values[i < group.count ? i : 0] + first);
        transpose(rows, TILE);
        memcpy(tile, rows, sizeof tile);

        for (size_t j = 0; j < tanner_min(VEC_LANES, columns - first); j++) {
            const vec column = vec_table(&tile[j % TILE][j - j % TILE]);
            uint8_t *const home = homes + (first + j) * TANNER_LANES;
            for (int i = 0; i < TANNER_LANES; i += VEC_LANES) {
                const vec from = vec_load(source + i);
                const vec placed = vec_lookup(column, vec_and(from, vec_splat(TILE - 1)));
                vec_store(home + i,
                          vec_select_eq(from, vec_splat(NOT_PLACED), vec_load(home + i), placed));
            }
        }
    }
}

static void fetch_plain(const uint8_t *homes, size_t columns, tanner_frame_group group)
{
    uint8_t tile[TILE][TANNER_LANES];
    for (size_t first = 0; first < columns; first += TILE) {
        for (int i = 0; i < TANNER_LANES; i += VEC_LANES) {
            vec rows[TILE];
            VEC_UNROLL
            for (size_t j = 0; j < TILE; j++)
                rows[j] = vec_load(homes + tanner_min(first + j, columns - 1) * TANNER_LANES + i);
            transpose(rows, TILE);
            VEC_UNROLL
            for (size_t r = 0; r < TILE; r++)
                vec_store(&tile[r][i], rows[r]);
        }
        for (size_t i = 0; i < group.count; i++) {
            const size_t f = group.frame[i];
            memcpy((uint8_t *)group.values[i] + first, &tile[f % TILE][f - f % TILE], TILE);
        }
    }
}

/* Calls `move` with the number of frames as a constant in `l`. */
#define MOVE_GROUP(constant, move, posteriors)                                                     \
    case constant:                                                                                 \
        l.frames = constant;                                                                       \
        for (size_t i = 0; i < group->count; i++)                                                  \
            move(posteriors, l, group->frame[i], group->values[i]);                                \
        break;
#define MOVE_CIRCULANTS(move, posteriors)                                                          \
    switch (l.z > 1 ? l.frames : 0) {                                                              \
        MOVE_GROUP(1, move, posteriors)                                                            \
        MOVE_GROUP(2, move, posteriors)                                                            \
        MOVE_GROUP(4, move, posteriors)                                                            \
        MOVE_GROUP(8, move, posteriors)                                                            \
        MOVE_GROUP(16, move, posteriors)                                                           \
    default:                                                                                       \
        break;                                                                                     \
    }

static void place_bytes(void *posteriors, const tanner_lanes *lanes,
                        const tanner_frame_group *group)
{
    if (lanes->z == 1)
        place_plain(posteriors, lanes->columns, *group);
    tanner_lanes l = *lanes;
    MOVE_CIRCULANTS(place_circulants, posteriors)
}

static void fetch_bytes(const void *posteriors, const tanner_lanes *lanes,
                        const tanner_frame_group *group)
{
    if (lanes->z == 1)
        fetch_plain(posteriors, lanes->columns, *group);
    tanner_lanes l = *lanes;
    MOVE_CIRCULANTS(fetch_circulants, posteriors)
}

typedef int32_t word __attribute__((may_alias));

/* Words go one by one, in either direction. */
VEC_INLINE void move_words(word *home, tanner_lanes l, const tanner_frame_group *group, bool inward)
{
    for (size_t j = 0; j < l.columns; j++, home += l.stride) {
        for (size_t i = 0; i < group->count; i++) {
            word *const values = (word *)group->values[i] + j * l.z, *lane = home + group->frame[i];
            for (size_t done = 0, r = l.rotation[j]; done < l.z; done++, lane += l.frames) {
                *(inward ? lane : &values[r]) = inward ? values[r] : *lane;
                r = r + 1 < l.z ? r + 1 : 0;
            }
        }
        if (inward && l.z > 1)
            memmove(home + l.z * l.frames, home, TANNER_LANES * sizeof(word));
    }
}

static void place_words(void *posteriors, const tanner_lanes *lanes,
                        const tanner_frame_group *group)
{
    move_words(posteriors, *lanes, group, true);
}

static void fetch_words(const void *posteriors, const tanner_lanes *lanes,
                        const tanner_frame_group *group)
{
    move_words((word *)posteriors, *lanes, group, false);
}

const tanner_lane_kernels VEC_NAME(tanner_byte_lanes) = {place_bytes, fetch_bytes, VEC_LANES};
const tanner_lane_kernels VEC_NAME(tanner_word_lanes) = {place_words, fetch_words, TANNER_LANES};
