/* SPDX-License-Identifier: GPL-3.0-or-later */
/* SHA-256 (FIPS 180-4) of a matrix written out as text. */
#include "code/code.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#define ROUNDS 64

typedef struct {
    uint32_t constants[ROUNDS], hash[8];
    uint8_t block[64];
    uint64_t length;
    bool with_delay;
} hasher;

static uint32_t fraction_bits(double root)
{
    return (uint32_t)ldexp(root - floor(root), 32);
}

/* The constants are the fractions of the square and cube roots of the first primes. */
static void start(hasher *h)
{
    for (int number = 2, found = 0; found < ROUNDS; number++) {
        int divisor = 2;
        while (number % divisor)
            divisor++;
        if (divisor < number)
            continue;
        if (found < 8)
            h->hash[found] = fraction_bits(sqrt(number));
        h->constants[found++] = fraction_bits(cbrt(number));
    }
}

static uint32_t rotate(uint32_t word, int by)
{
    return word >> by | word << (32 - by);
}

static void compress(hasher *state)
{
    uint32_t w[ROUNDS] = {0}, v[8];
    for (int i = 0; i < 64; i++)
        w[i / 4] = w[i / 4] << 8 | state->block[i];
    for (int i = 16; i < ROUNDS; i++)
        w[i] = w[i - 16] + (rotate(w[i - 15], 7) ^ rotate(w[i - 15], 18) ^ w[i - 15] >> 3) +
               w[i - 7] + (rotate(w[i - 2], 17) ^ rotate(w[i - 2], 19) ^ w[i - 2] >> 10);
    memcpy(v, state->hash, sizeof v);
    for (int i = 0; i < ROUNDS; i++) {
        const uint32_t a = v[0], b = v[1], c = v[2], d = v[3], e = v[4], f = v[5], g = v[6];
        const uint32_t first = v[7] + (rotate(e, 6) ^ rotate(e, 11) ^ rotate(e, 25)) +
                               ((e & f) ^ (~e & g)) + state->constants[i] + w[i];
        const uint32_t second =
            (rotate(a, 2) ^ rotate(a, 13) ^ rotate(a, 22)) + ((a & b) ^ (a & c) ^ (b & c));
        const uint32_t next[8] = {first + second, a, b, c, d + first, e, f, g};
        memcpy(v, next, sizeof v);
    }
    for (int i = 0; i < 8; i++)
        state->hash[i] += v[i];
}

static void put_byte(hasher *h, uint8_t byte)
{
    h->block[h->length++ % 64] = byte;
    if (h->length % 64 == 0)
        compress(h);
}

static void put_number(hasher *h, uint32_t number, char end)
{
    uint8_t digits[10];
    int count = 0;
    do
        digits[count++] = (uint8_t)('0' + number % 10);
    while (number /= 10);
    while (count)
        put_byte(h, digits[--count]);
    put_byte(h, end);
}

static void put_one(void *user, uint32_t row, uint32_t column, uint32_t delay)
{
    hasher *h = user;
    put_number(h, row, ' ');
    put_number(h, column, h->with_delay ? ' ' : '\n');
    if (h->with_delay)
        put_number(h, delay, '\n');
}

void tanner_code_fingerprint(const tanner_code *code, char fingerprint[65])
{
    hasher h = {.with_delay = code->memory > 0};
    start(&h);
    if (code->graph.period > 1)
        put_number(&h, code->graph.period, '\n');
    tanner_graph_visit(&code->graph, put_one, &h);

    const uint64_t bits = 8 * h.length;
    put_byte(&h, 0x80);
    while (h.length % 64 != 56)
        put_byte(&h, 0);
    for (int shift = 56; shift >= 0; shift -= 8)
        put_byte(&h, (uint8_t)(bits >> shift));
    for (size_t i = 0; i < 8; i++)
        snprintf(fingerprint + 8 * i, 9, "%08x", (unsigned)h.hash[i]);
}
