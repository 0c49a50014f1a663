/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Kernels for hard-decision messages, with one bit of a word for each.
 *
 * A *strip* holds one bit for each position in a circulant and each frame of a batch: bit
 * r * frames + f. The frames are a power of two from 8 up to a whole word, which is a vector. So a
 * shift of the circulant is a load some bytes further on, and for that the strip's first word is
 * repeated behind it. A *plane* has a strip for each column.
 *
 * Every rule comes down to a *flip threshold* for each variable node. The node turns against what
 * was received where the checks that disagree outnumber those that agree by more than that. */
#ifndef TANNER_KERNELS_DECODE_HARD_H
#define TANNER_KERNELS_DECODE_HARD_H

#include "kernels/kernels.h"

#define TANNER_MOST_HARD_DEGREE 127
#define TANNER_MOST_FRAMES 512
#define TANNER_LEVEL_PLANES 4
#define TANNER_LEVELS (1 << TANNER_LEVEL_PLANES)

/* A set of frames. Where kernels take one, it must be repeated to fill a word. */
typedef struct {
    uint64_t parts[TANNER_MOST_FRAMES / 64];
} tanner_frames;

/* Columns of one degree. Each variable node has a counter, which begins at a value that depends on
 * its threshold and overflows once too many checks agree. */
typedef struct {
    /* By level and by bit of the counter. Erased bits come last. */
    _Alignas(64) tanner_frames starts[TANNER_LEVELS + 1][8];
    uint32_t degree, columns;
} tanner_degree_group;

/* The one message of a variable node of degree 1 counts twice. Its check looks less reliable than
 * it is, because the node's own errors leave it unsatisfied. */
static inline uint32_t tanner_counted_messages(uint32_t degree)
{
    return degree == 1 ? 2 : degree;
}

/* The bit of the counter that overflows. */
static inline int tanner_top_bit(uint32_t counted)
{
    return counted < 4 ? 2 : 32 - __builtin_clz(counted);
}

typedef struct {
    size_t frames;
    size_t length, stride, words; /* A strip's bytes, those up to the next strip, and its words. */
    size_t repeat; /* The length; 0 where strips turn by whole words, and need no repeat. */
    size_t rows, group_count;
    const uint32_t *row_start;
    tanner_degree_group *groups;
    uint32_t *column_at; /* The strip in a plane of each column, group after group. */

    /* Offsets in bytes, by node, word and edge, with the words from the last to the first. For a
     * check node they are those of its messages and of its variables in a plane, and for a variable
     * node those of its checks. */
    uint32_t *to_message, *to_variable, *to_check;

    size_t level_planes;
    uint8_t *received, *erased, *levels[TANNER_LEVEL_PLANES];
    uint8_t *decided, *unknown; /* Planes too. */
    uint8_t *messages;          /* From the variables: a strip for each edge, group after group. */
    uint8_t *parity, *single;   /* A strip for each row. */
} tanner_hard_graph;

/* How received values are told apart, by their magnitude in int8 steps. */
typedef struct {
    uint8_t least;                 /* Smaller ones are erased. */
    size_t count, planes;          /* Levels, and the bits that it takes to number them. */
    uint8_t bounds[TANNER_LEVELS]; /* Where each level but the first begins. */
} tanner_quantizer;

typedef struct {
    size_t width; /* Of a word, in bytes. */

    /* Sets bit `frame` of each byte in planes of bytes, which are `stride` apart: the signs, the
     * erasures and the levels. Higher bits are cleared. Returns whether any value is erased. Reads
     * and writes whole vectors. */
    bool (*slice)(uint8_t *planes, size_t stride, const int8_t *values, size_t count, size_t frame,
                  const tanner_quantizer *quantizer);
    /* Sets the starts of one level from a threshold for each frame. Reads whole vectors. */
    void (*set_thresholds)(tanner_degree_group *group, size_t level, const uint8_t *thresholds,
                           size_t frames);
    /* Counts the ones of each frame in some strips. */
    void (*count)(const tanner_hard_graph *v, const uint8_t *strips, size_t count, uint32_t *ones);
} tanner_hard_io_kernels;

TANNER_DECLARE_KERNELS(tanner_hard_io_kernels, tanner_hard_io)

typedef struct {
    /* Has each variable node tell its checks what was received. */
    void (*begin)(const tanner_hard_graph *v);
    /* Sets `parity` from the messages. */
    void (*check)(const tanner_hard_graph *v);
    /* Sets the messages from `parity`, and in the `live` frames the decisions too. */
    void (*update_variables)(const tanner_hard_graph *v, const tanner_frames *live);
    /* Those of the `live` frames whose decisions break a check. */
    tanner_frames (*violated)(const tanner_hard_graph *v, const tanner_frames *live);

    /* The two halves of a round of solving for erasures. A check with a `single` unknown bit has
     * that bit's value for its `parity`. Unknown bits are decided to be 0. `solve` returns the
     * frames in which it found any, and sets those in which some are `left`. */
    void (*find_single)(const tanner_hard_graph *v);
    tanner_frames (*solve)(const tanner_hard_graph *v, tanner_frames *left);
} tanner_hard_node_kernels;

TANNER_DECLARE_KERNELS(tanner_hard_node_kernels, tanner_hard_nodes)

/* Repeats the lowest `count` bits, a power of two. */
static inline uint64_t tanner_repeat_bits(uint64_t bits, size_t count)
{
    if (count < 64)
        bits &= (UINT64_C(1) << count) - 1;
    for (; count < 64; count *= 2)
        bits |= bits << count;
    return bits;
}

/* Repeats the first `frames` of a set over all of it. */
static inline void tanner_frames_repeat(tanner_frames *set, size_t frames)
{
    set->parts[0] = tanner_repeat_bits(set->parts[0], frames);
    for (size_t period = (frames + 63) / 64, p = period; p < TANNER_MOST_FRAMES / 64; p++)
        set->parts[p] = set->parts[p & (period - 1)];
}

#endif
