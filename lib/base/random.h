/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Random numbers that are a pure function of a seed and a counter, so that any thread or machine
 * can make any part of a sequence. The function is Threefry-4x32 with 13 rounds (Salmon, Moraes,
 * Dror and Shaw, 2011). It only adds, rotates and XORs, so it vectorises everywhere. */
#ifndef TANNER_BASE_RANDOM_H
#define TANNER_BASE_RANDOM_H

#include <tanner/base.h>

/* Sequences that differ in any of the first three fields are independent. */
typedef struct {
    uint64_t seed, label, stream;
    uint64_t counter; /* Each value gives four words. */
} tanner_random;

static inline uint32_t tanner_rotate(uint32_t word, int distance)
{
    return word << distance | word >> (32 - distance);
}

#define TANNER_RANDOM_MOST_LANES 64

/* Takes the next `lanes` counters, which must not carry out of their low 32 bits, and writes word w
 * of counter i to words[w * stride + i]. One counter is a long chain of dependent steps, so it
 * takes several vectors of them side by side to keep a processor busy. */
static inline __attribute__((always_inline)) void
tanner_random_next(tanner_random *random, uint32_t lanes, uint32_t *words, size_t stride)
{
    static const int rotations[8][2] = {{10, 26}, {11, 21}, {13, 27}, {23, 5},
                                        {6, 20},  {17, 11}, {25, 10}, {18, 20}};
    uint32_t key[5] = {(uint32_t)random->seed, (uint32_t)(random->seed >> 32),
                       (uint32_t)random->label, (uint32_t)(random->label >> 32)};
    key[4] = 0x1BD11BDA ^ key[0] ^ key[1] ^ key[2] ^ key[3];
    uint32_t x[4][TANNER_RANDOM_MOST_LANES];
    for (uint32_t i = 0; i < lanes; i++) {
        x[0][i] = (uint32_t)random->counter + i + key[0];
        x[1][i] = (uint32_t)(random->counter >> 32) + key[1];
        x[2][i] = (uint32_t)random->stream + key[2];
        x[3][i] = (uint32_t)(random->stream >> 32) + key[3];
    }
    random->counter += lanes;

#pragma GCC unroll 13
    for (uint32_t round = 0; round < 13; round++) {
        const uint32_t left = round % 2 ? 3 : 1, right = 4 - left, injection = round / 4 + 1;
#pragma GCC unroll 4
        for (uint32_t i = 0; i < lanes; i++) {
            x[0][i] += x[left][i];
            x[2][i] += x[right][i];
            x[left][i] = tanner_rotate(x[left][i], rotations[round % 8][0]) ^ x[0][i];
            x[right][i] = tanner_rotate(x[right][i], rotations[round % 8][1]) ^ x[2][i];
            if (round % 4 == 3) {
                x[0][i] += key[injection % 5];
                x[1][i] += key[(injection + 1) % 5];
                x[2][i] += key[(injection + 2) % 5];
                x[3][i] += key[(injection + 3) % 5] + injection;
            }
        }
    }
#pragma GCC unroll 4
    for (size_t w = 0; w < 4; w++)
        for (uint32_t i = 0; i < lanes; i++)
            words[w * stride + i] = x[w][i];
}

/* A whole number from 0 to `count` - 1. */
static inline uint32_t tanner_random_below(tanner_random *random, size_t count)
{
    uint32_t words[4];
    tanner_random_next(random, 1, words, 1);
    return (uint32_t)((uint64_t)words[0] * count >> 32);
}

#endif
