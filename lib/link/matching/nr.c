/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Code block segmentation and rate matching of 5G NR (3GPP TS 38.212). */
#include "link/matching/matching.h"

#include "base/error.h"
#include "base/memory.h"
#include "code/matrix/graph.h"

#include <stdio.h>

#define BLOCK_CRC 24
#define LARGEST_Z 384
#define MOST_LAYERS 8

/* The lifting sizes are an odd number up to 15 times a power of two. */
static size_t lifting_from(size_t least)
{
    size_t z = tanner_max(least, 2);
    while (z >> __builtin_ctzll(z) > 15)
        z++;
    return z;
}

bool tanner_nr_segment(size_t bits, double rate, tanner_nr_segments *segments, tanner_error *err)
{
    if (bits == 0 || bits > TANNER_MAX_MATCHED_BITS)
        return tanner_fail(err, "a transport block of %zu bits does not exist; use 1 to %d", bits,
                           TANNER_MAX_MATCHED_BITS);
    if (!(rate > 0 && rate < 1))
        return tanner_fail(err, "rate: found %g; use a number between 0 and 1", rate);
    const bool second =
        bits <= 292 || rate <= 0.25 || (bits <= TANNER_NR_SHORT_BLOCK && rate <= 0.67);
    const size_t checked = bits + (bits > TANNER_NR_SHORT_BLOCK ? 24 : 16),
                 most = (second ? 10 : 22) * LARGEST_Z;
    const size_t blocks = checked <= most ? 1 : tanner_divide_up(checked, most - BLOCK_CRC);
    if (checked % blocks != 0)
        return tanner_fail(err,
                           "a transport block of %zu bits and its CRC do not divide into %zu code "
                           "blocks, as NR's sizes do; the next that does is %zu",
                           bits, blocks, bits + blocks - checked % blocks);
    const size_t columns = !second         ? 22
                           : checked > 640 ? 10
                           : checked > 560 ? 9
                           : checked > 192 ? 8
                                           : 6;
    segments->blocks = blocks;
    segments->message_bits = checked / blocks + (blocks > 1 ? BLOCK_CRC : 0);
    snprintf(segments->code, sizeof segments->code, "nr-bg%d-z%u", second ? 2 : 1,
             (uint16_t)lifting_from(tanner_divide_up(segments->message_bits, columns)));
    return true;
}

/* The circular buffer: the bits that the code sends, or the first of them. */
typedef struct {
    size_t z, length;
    size_t fillers, parity; /* Where each begins. */
    const uint8_t *starts;  /* Of the redundancy versions, in circulants of a whole buffer. */
} circular_buffer;

static bool find_buffer(circular_buffer *c, const tanner_code *code, const tanner_nr_rule *rule,
                        tanner_error *err)
{
    static const uint8_t first_starts[] = {0, 17, 33, 56}, second_starts[] = {0, 13, 25, 43};
    const size_t n = tanner_code_n(code), k = tanner_code_k(code);
    const size_t z = (tanner_code_columns(code) - n) / 2;
    const bool first = n == 66 * z && k == 22 * z, second = n == 50 * z && k == 10 * z;
    if ((!first && !second) || tanner_code_is_convolutional(code) ||
        tanner_code_sent_columns(code)[0] != 2 * z ||
        tanner_code_info_columns(code)[k - 1] != k - 1 || tanner_code_has_message_order(code))
        return tanner_fail(err, "%s is not a code of NR; use one such as nr-bg1-z384",
                           tanner_code_name(code));
    if (rule->message_bits < 2 * z || rule->message_bits > k)
        return tanner_fail(err, "message_bits: found %zu; a code block of %s takes %zu to %zu",
                           rule->message_bits, tanner_code_name(code), 2 * z, k);
    if (rule->buffer != 0 && rule->buffer <= k - 2 * z)
        return tanner_fail(err, "buffer: found %zu, which holds no parity; use more than %zu, or 0",
                           rule->buffer, k - 2 * z);
    *c = (circular_buffer){z, rule->buffer ? tanner_min(rule->buffer, n) : n,
                           rule->message_bits - 2 * z, k - 2 * z,
                           first ? first_starts : second_starts};
    return true;
}

static bool check_rule(const tanner_nr_rule *rule, tanner_error *err)
{
    const size_t q = rule->bits_per_symbol;
    if (q == 0 || q > 10 || (q > 1 && q % 2))
        return tanner_fail(err, "bits_per_symbol: found %zu; use 1, 2, 4, 6, 8 or 10", q);
    if (rule->layers == 0 || rule->layers > MOST_LAYERS)
        return tanner_fail(err, "layers: found %zu; use 1 to %d", rule->layers, MOST_LAYERS);
    if (rule->blocks == 0 || rule->blocks > TANNER_MAX_MATCHED_BITS)
        return tanner_fail(err, "blocks: found %zu; use the number of code blocks, from 1",
                           rule->blocks);
    const size_t unit = q * rule->layers;
    if (rule->sent_bits % unit || rule->sent_bits / unit < rule->blocks ||
        rule->sent_bits > TANNER_MAX_MATCHED_BITS)
        return tanner_fail(err, "sent_bits: found %zu; use a multiple of %zu, from %zu to %d",
                           rule->sent_bits, unit, unit * rule->blocks, TANNER_MAX_MATCHED_BITS);
    if (rule->version_count == 0)
        return tanner_fail(err, "no redundancy version is given; use 0, 1, 2 or 3");
    for (size_t i = 0; i < rule->version_count; i++)
        if (rule->versions[i] > 3)
            return tanner_fail(err, "redundancy version %u does not exist; use 0, 1, 2 or 3",
                               rule->versions[i]);
    return true;
}

/* Reads `count` bits of the circular buffer from `at`, through the interleaver of `rows` rows. */
static void select_bits(const circular_buffer *c, size_t at, size_t word_start, size_t count,
                        size_t rows, uint32_t *positions)
{
    for (size_t row = 0; row < rows; row++) {
        for (size_t index = row; index < count; index += rows) {
            if (at >= c->fillers && at < c->parity)
                at = c->parity;
            positions[index] = (uint32_t)(word_start + at);
            at = at + 1 < c->length ? at + 1 : 0;
        }
    }
}

tanner_matching *tanner_matching_create_nr(const tanner_code *code, const tanner_nr_rule *rule,
                                           tanner_error *err)
{
    circular_buffer c;
    if (!check_rule(rule, err) || !find_buffer(&c, code, rule, err))
        return NULL;
    const size_t blocks = rule->blocks, unit = rule->bits_per_symbol * rule->layers;
    const tanner_codewords words = {code, blocks, blocks * rule->message_bits, false};
    tanner_matching *const matching =
        tanner_matching_allocate(words, (uint64_t)rule->sent_bits * rule->version_count, err);
    if (!matching)
        return NULL;
    matching->code_blocks = true;
    const size_t n = tanner_code_n(code);
    uint32_t *positions = matching->positions;
    for (size_t v = 0; v < rule->version_count; v++) {
        const size_t start = c.z * (c.starts[rule->versions[v]] * c.length / n);
        for (size_t block = 0; block < blocks; block++) {
            const size_t count =
                unit * tanner_share(rule->sent_bits / unit, blocks, blocks - 1 - block);
            select_bits(&c, start, block * n, count, rule->bits_per_symbol, positions);
            positions += count;
        }
    }
    return matching;
}
