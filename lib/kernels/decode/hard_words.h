/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Vectors as words of single bits, for the kernels of hard.h. */
#ifndef TANNER_KERNELS_DECODE_HARD_WORDS_H
#define TANNER_KERNELS_DECODE_HARD_WORDS_H

#include "kernels/decode/hard.h"
#include "kernels/vec/vec.h"

typedef uint64_t word __attribute__((vector_size(VEC_LANES)));

#define WIDTH sizeof(word)
#define PARTS (WIDTH / sizeof(uint64_t))

VEC_INLINE word load(const void *from)
{
    word w;
    memcpy(&w, from, WIDTH);
    return w;
}

VEC_INLINE word splat(uint64_t pattern)
{
    return (word){0} + pattern;
}

VEC_INLINE word choose(word mask, word set, word clear)
{
    return clear ^ (mask & (set ^ clear));
}

/* Stores the word at byte `at` of a strip. Word 0 must come last. */
VEC_INLINE void store(uint8_t *strip, size_t at, size_t repeat, word w)
{
    memcpy(strip + at, &w, WIDTH);
    if (at == 0)
        memcpy(strip + repeat, &w, WIDTH);
}

/* The bits of a strip's last word that belong to it. */
VEC_INLINE word last_mask(const tanner_hard_graph *v)
{
    uint8_t bytes[WIDTH] = {0};
    memset(bytes, 0xff, v->length - (v->words - 1) * WIDTH);
    return load(bytes);
}

/* The frames that have a 1 anywhere in the word. */
VEC_INLINE tanner_frames frames_in(word w, size_t frames)
{
    tanner_frames set = {0};
    memcpy(set.parts, &w, WIDTH);
    for (size_t period = (frames + 63) / 64, p = period; p < PARTS; p++)
        set.parts[p & (period - 1)] |= set.parts[p];
    for (size_t half = 32; half >= frames; half /= 2)
        set.parts[0] |= set.parts[0] >> half;
    tanner_frames_repeat(&set, frames);
    return set;
}

#define EACH_WORD(at, v) for (size_t at = (v).words * WIDTH; (at) > 0 && ((at) -= WIDTH, true);)

#endif
