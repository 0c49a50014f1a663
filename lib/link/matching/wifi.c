/* SPDX-License-Identifier: GPL-3.0-or-later */
/* How IEEE 802.11n fits a packet into OFDM symbols: shortening, puncturing and repetition. */
#include "link/matching/matching.h"

#include "base/error.h"
#include "base/memory.h"

#include <stdio.h>
#include <string.h>

/* All sizes are in bits. The rate is a / (a + 1), and the rule is worked in whole numbers. */
typedef struct {
    int64_t a, payload, available;
    int64_t words, length;
    int64_t shortened, punctured, repeated;
} plan;

/* The longer codeword, if the available bits hold the payload and the parity of `worth` bits of
 * code. */
static int64_t choose_length(const plan *p, int64_t worth, int64_t longer)
{
    return (p->available - p->payload) * (p->a + 1) >= worth ? longer : longer - 648;
}

static int64_t positive(int64_t value)
{
    return value > 0 ? value : 0;
}

static plan make_plan(int64_t payload, int64_t a, int64_t symbol)
{
    plan p = {a, payload, symbol * ((payload * (a + 1) + symbol * a - 1) / (symbol * a)),
              1, 1944,    0,
              0, 0};
    if (p.available <= 648) {
        p.length = choose_length(&p, 912, 1296);
    } else if (p.available <= 1296) {
        p.length = choose_length(&p, 1464, 1944);
    } else if (p.available > 2592) {
        p.words = (payload * (a + 1) + 1944 * a - 1) / (1944 * a);
    } else if (p.available > 1944) {
        p.words = 2;
        p.length = choose_length(&p, 2916, 1944);
    }
    const int64_t parity = p.words * p.length / (a + 1);
    p.shortened = parity * a - payload;
    p.punctured = positive(payload + parity - p.available);
    if (10 * p.punctured > 3 * parity ||
        (10 * p.punctured > parity && 10 * p.shortened < 12 * p.punctured * a)) {
        p.available += symbol;
        p.punctured = positive(payload + parity - p.available);
    }
    p.repeated = positive(p.available - parity - payload);
    return p;
}

static void list_positions(tanner_matching *matching, const plan *p)
{
    const size_t n = p->length, k = tanner_code_k(matching->words.code), words = p->words;
    uint32_t *next = matching->positions;
    for (size_t word = 0; word < words; word++) {
        const uint32_t *again = next;
        const size_t message_bits = tanner_codeword_message_bits(&matching->words, word);
        for (size_t bit = 0; bit < n - tanner_share(p->punctured, words, word); bit++)
            if (bit < message_bits || bit >= k)
                *next++ = (uint32_t)(word * n + bit);
        for (size_t i = 0; i < tanner_share(p->repeated, words, word); i++)
            *next++ = *again++;
    }
}

static bool check(size_t payload_bits, const char *rate, size_t symbol_bits, tanner_error *err)
{
    if (strcmp(rate, "1/2") != 0 && strcmp(rate, "2/3") != 0 && strcmp(rate, "3/4") != 0 &&
        strcmp(rate, "5/6") != 0)
        return tanner_fail(err, "rate: found '%.60s'; use 1/2, 2/3, 3/4 or 5/6", rate);
    if (payload_bits == 0 || payload_bits > TANNER_MAX_MATCHED_BITS)
        return tanner_fail(err, "payload_bits: found %zu; use 1 to %d", payload_bits,
                           TANNER_MAX_MATCHED_BITS);
    if (symbol_bits == 0 || symbol_bits > TANNER_MAX_MATCHED_BITS)
        return tanner_fail(err,
                           "symbol_bits: found %zu; use the coded bits of an OFDM symbol, such "
                           "as 52",
                           symbol_bits);
    return true;
}

tanner_matching *tanner_matching_create_wifi(size_t payload_bits, const char *rate,
                                             size_t symbol_bits, tanner_error *err)
{
    if (!check(payload_bits, rate, symbol_bits, err))
        return NULL;
    const plan p = make_plan((int64_t)payload_bits, rate[0] - '0', (int64_t)symbol_bits);
    char name[32];
    snprintf(name, sizeof name, "wifi-%d-%.3s", (int)p.length, rate);
    tanner_code *const code = tanner_code_open(name, 0, err);
    const tanner_codewords words = {code, p.words, payload_bits, true};
    tanner_matching *const matching =
        code ? tanner_matching_allocate(words, p.available, err) : NULL;
    if (!matching) {
        tanner_code_destroy(code);
        return NULL;
    }
    matching->own_code = code;
    list_positions(matching, &p);
    return matching;
}
