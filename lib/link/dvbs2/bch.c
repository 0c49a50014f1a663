/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Shortened binary BCH codes (EN 302 307-1, 5.3.1). A word's first bit is its highest power of x.
 *
 * A word is divided by the generator a byte at a time, as for a CRC, and a clean word needs no
 * more. Otherwise the syndromes come from the short remainder, the Berlekamp-Massey algorithm gives
 * the error locator, and a Chien search finds its roots. */
#include "base/bits.h"
#include "base/error.h"
#include "base/memory.h"

#include <tanner/bch.h>

#define MOST_ERRORS 12
#define MOST_PARITY (16 * MOST_ERRORS)

/* A polynomial of degree below the generator's, with the highest power at the top of word 0. */
typedef struct {
    uint64_t words[3];
} residue;

struct tanner_bch {
    size_t n, parity, t;
    uint32_t order; /* Of the field's primitive element, alpha. */
    residue feedback, table[256];
    uint16_t *logs, powers[];
};

static uint16_t multiply(const tanner_bch *bch, uint16_t a, uint32_t log_b)
{
    return a ? bch->powers[(bch->logs[a] + log_b) % bch->order] : 0;
}

static unsigned bit_of(const residue *r, size_t index)
{
    return r->words[index / 64] >> (63 - index % 64) & 1;
}

static inline residue shift_and_add(residue r, unsigned bits, const residue *term)
{
    return (residue){{(r.words[0] << bits | r.words[1] >> (64 - bits)) ^ term->words[0],
                      (r.words[1] << bits | r.words[2] >> (64 - bits)) ^ term->words[1],
                      r.words[2] << bits ^ term->words[2]}};
}

static void fill_field(tanner_bch *bch, uint32_t primitive)
{
    for (uint32_t i = 0, value = 1; i < bch->order; i++) {
        bch->powers[i] = (uint16_t)value;
        bch->logs[value] = (uint16_t)i;
        value = value << 1 ^ (value > bch->order / 2 ? primitive : 0);
    }
}

/* The generator's roots are alpha^1, alpha^3, ... alpha^(2t - 1) and their conjugates. */
static void fill_table(tanner_bch *bch)
{
    uint16_t generator[MOST_PARITY + 1] = {1}; /* From the highest power down. */
    size_t degree = 0;
    for (uint32_t first = 1; first < 2 * bch->t; first += 2) {
        uint32_t root = first;
        do {
            for (size_t i = ++degree; i > 0; i--)
                generator[i] ^= multiply(bch, generator[i - 1], root);
            root = 2 * root % bch->order;
        } while (root != first);
    }
    for (size_t i = 0; i < degree; i++)
        bch->feedback.words[i / 64] |= (uint64_t)generator[i + 1] << (63 - i % 64);

    const residue zero = {{0}};
    for (uint64_t byte = 0; byte < 256; byte++) {
        residue r = {{byte << 56}};
        for (int bit = 0; bit < 8; bit++)
            r = shift_and_add(r, 1, bit_of(&r, 0) ? &bch->feedback : &zero);
        bch->table[byte] = r;
    }
}

/* Each frame size has its field. Four normal codes of DVB-S2, and those of DVB-T2 with the same
 * rates, correct fewer errors than the rest. */
static bool choose(const tanner_code *inner, unsigned *field_bits, uint32_t *primitive, size_t *t)
{
    static const struct {
        const char *word;
        unsigned bits;
        uint32_t primitive;
    } sizes[] = {{"-normal-", 16, 0x1002D}, {"-medium-", 15, 0x802D}, {"-short-", 14, 0x402B}};
    const char *const name = tanner_code_name(inner);
    bool is_builtin = false;
    for (size_t i = 0; tanner_builtin_name(i); i++)
        is_builtin |= strcmp(name, tanner_builtin_name(i)) == 0;
    if (!is_builtin || (strncmp(name, "dvb", 3) != 0 && strncmp(name, "vlsnr", 5) != 0))
        return false;
    for (size_t i = 0; i < sizeof sizes / sizeof *sizes; i++) {
        const char *const size = strstr(name, sizes[i].word);
        if (!size)
            continue;
        *field_bits = sizes[i].bits;
        *primitive = sizes[i].primitive;
        *t = !strcmp(size, "-normal-2/3") || !strcmp(size, "-normal-5/6")    ? 10
             : !strcmp(size, "-normal-8/9") || !strcmp(size, "-normal-9/10") ? 8
                                                                             : MOST_ERRORS;
        return tanner_code_k(inner) > *t * *field_bits && tanner_code_k(inner) >> *field_bits == 0;
    }
    return false;
}

tanner_bch *tanner_bch_create(const tanner_code *inner, tanner_error *err)
{
    unsigned field_bits = 0;
    uint32_t primitive = 0;
    size_t t = 0;
    if (!choose(inner, &field_bits, &primitive, &t)) {
        tanner_error_set(err, TANNER_ERROR_VALUE,
                         "%.200s has no outer BCH code; use a built-in DVB code, such as "
                         "dvbs2-normal-1/2",
                         tanner_code_name(inner));
        return NULL;
    }
    const size_t size = (size_t)1 << field_bits;
    tanner_bch *const bch = tanner_alloc(1, sizeof *bch + 2 * size * sizeof(uint16_t), err);
    if (!bch)
        return NULL;
    bch->n = tanner_code_k(inner);
    bch->parity = t * field_bits;
    bch->t = t;
    bch->order = (uint32_t)size - 1;
    bch->logs = bch->powers + size;
    fill_field(bch, primitive);
    fill_table(bch);
    return bch;
}

void tanner_bch_destroy(tanner_bch *bch)
{
    tanner_free(bch);
}

size_t tanner_bch_n(const tanner_bch *bch)
{
    return bch->n;
}

size_t tanner_bch_k(const tanner_bch *bch)
{
    return bch->n - bch->parity;
}

size_t tanner_bch_t(const tanner_bch *bch)
{
    return bch->t;
}

/* The parity that belongs to `message`. Zeros in front, to fill a byte, do not change it. */
static residue divide(const tanner_bch *bch, const uint8_t *message)
{
    const size_t k = tanner_bch_k(bch), odd = k % 8;
    uint8_t first[8] = {0};
    memcpy(first + 8 - odd, message, odd);
    residue r = bch->table[tanner_pack_byte(first)];
    for (size_t i = odd; i < k; i += 8)
        r = shift_and_add(r, 8, &bch->table[r.words[0] >> 56 ^ tanner_pack_byte(message + i)]);
    return r;
}

void tanner_bch_encode(const tanner_bch *bch, const uint8_t *message, uint8_t *parity)
{
    const residue r = divide(bch, message);
    for (size_t i = 0; i < bch->parity; i++)
        parity[i] = (uint8_t)bit_of(&r, i);
}

/* Syndrome j is the word's value at alpha^(j + 1). Returns whether any is not zero. */
static bool find_syndromes(const tanner_bch *bch, const uint8_t *word, uint16_t *syndromes)
{
    const residue r = divide(bch, word);
    bool is_damaged = false;
    for (size_t i = 0; i < bch->parity; i++) {
        if (bit_of(&r, i) == (word[tanner_bch_k(bch) + i] & 1U))
            continue;
        is_damaged = true;
        for (size_t j = 0; j < 2 * bch->t; j++)
            syndromes[j] ^= bch->powers[(j + 1) * (bch->parity - 1 - i)];
    }
    return is_damaged;
}

/* Returns the length of the shortest register that makes the syndromes. */
static size_t find_locator(const tanner_bch *bch, const uint16_t *syndromes, uint16_t *locator)
{
    uint16_t earlier[2 * MOST_ERRORS + 1] = {1}, before[2 * MOST_ERRORS + 1];
    uint32_t earlier_log = 0; /* Of the discrepancy at which `earlier` was the locator. */
    size_t length = 0, gap = 1;
    locator[0] = 1;
    for (size_t step = 0; step < 2 * bch->t; step++, gap++) {
        uint16_t discrepancy = 0;
        for (size_t i = 0; i <= length; i++)
            if (locator[i])
                discrepancy ^= multiply(bch, syndromes[step - i], bch->logs[locator[i]]);
        if (!discrepancy)
            continue;
        memcpy(before, locator, sizeof before);
        for (size_t i = gap; i <= 2 * bch->t; i++)
            locator[i] ^=
                multiply(bch, earlier[i - gap], bch->logs[discrepancy] + bch->order - earlier_log);
        if (2 * length <= step) {
            length = step + 1 - length;
            memcpy(earlier, before, sizeof earlier);
            earlier_log = bch->logs[discrepancy];
            gap = 0;
        }
    }
    return length;
}

/* An error at x^p makes alpha^-p a root. Writes the indices of such bits, and counts them. */
static size_t find_errors(const tanner_bch *bch, const uint16_t *locator, size_t degree,
                          size_t *errors)
{
    uint32_t logs[MOST_ERRORS], steps[MOST_ERRORS];
    size_t terms = 0, found = 0;
    for (uint32_t i = 1; i <= degree; i++) {
        if (locator[i]) {
            logs[terms] = bch->logs[locator[i]];
            steps[terms++] = i;
        }
    }
    for (size_t power = 0; power < bch->n && found < degree; power++) {
        uint16_t sum = 1;
        for (size_t i = 0; i < terms; i++) {
            sum ^= bch->powers[logs[i]];
            logs[i] += (logs[i] < steps[i] ? bch->order : 0) - steps[i];
        }
        if (sum == 0)
            errors[found++] = bch->n - 1 - power;
    }
    return found;
}

int tanner_bch_decode(const tanner_bch *bch, uint8_t *word)
{
    uint16_t syndromes[2 * MOST_ERRORS] = {0}, locator[2 * MOST_ERRORS + 1] = {0};
    if (!find_syndromes(bch, word, syndromes))
        return 0;
    size_t errors[MOST_ERRORS];
    const size_t count = find_locator(bch, syndromes, locator);
    if (count > bch->t || find_errors(bch, locator, count, errors) != count)
        return -1;
    for (size_t i = 0; i < count; i++)
        word[errors[i]] ^= 1;
    return (int)count;
}
