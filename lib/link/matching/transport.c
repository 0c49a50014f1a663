/* SPDX-License-Identifier: GPL-3.0-or-later */
/* The CRCs of 3GPP TS 38.212, and the scrambler of the shared channels in TS 38.211. */
#include "link/matching/matching.h"

#include "base/error.h"
#include "base/memory.h"

#include <string.h>

#define GOLD_OFFSET 1600
#define LARGEST_RNTI 65535
#define LARGEST_ID 1023

void tanner_transport_attach(const tanner_transport *t, uint8_t *message)
{
    tanner_message_crc_fill(&t->crc, message, t->bits + t->crc.width);
    const size_t size = t->share + t->block_crc.width;
    for (size_t block = t->blocks; t->blocks > 1 && block-- > 0;) {
        memmove(message + block * size, message + block * t->share, t->share);
        tanner_message_crc_fill(&t->block_crc, message + block * size, size);
    }
}

bool tanner_transport_detach(const tanner_transport *t, uint8_t *message)
{
    const size_t size = t->share + t->block_crc.width;
    for (size_t block = 1; block < t->blocks; block++)
        memmove(message + block * t->share, message + block * size, t->share);
    return tanner_message_crc_mismatch(&t->crc, message, t->bits + t->crc.width) == 0;
}

/* The Gold sequence is the sum of two registers of 31 stages. The first begins with a single 1, and
 * the second with `seed`, lowest bit first. `table` has room for both. */
static tanner_scrambler gold_sequence(uint8_t *table, uint32_t seed, size_t length)
{
    const uint32_t period = (uint32_t)(GOLD_OFFSET + length);
    const tanner_lfsr first = {31, 1U << 28 | 1U << 31, 1U << 31, period};
    tanner_lfsr second = {31, 15U << 28, 0, period};
    for (unsigned bit = 0; bit < 31; bit++)
        second.first_bits |= (seed >> bit & 1) << (31 - bit);
    tanner_scrambler_over(table, first);
    const tanner_scrambler other = tanner_scrambler_over(table + period, second);
    tanner_scramble_bits(&other, 0, table, period);
    return (tanner_scrambler){table + GOLD_OFFSET, length};
}

static bool check_scrambling(const tanner_nr_transport *rule, tanner_error *err)
{
    if (rule->rnti > LARGEST_RNTI)
        return tanner_fail(err, "rnti: found %zu; use 0 to %d", rule->rnti, LARGEST_RNTI);
    if (rule->n_id > LARGEST_ID)
        return tanner_fail(err, "n_id: found %zu; use 0 to %d", rule->n_id, LARGEST_ID);
    return rule->codeword <= 1 ||
           tanner_fail(err, "codeword: found %zu; use 0, or 1 for the second", rule->codeword);
}

static tanner_transport *create_transport(const tanner_nr_transport *rule, size_t blocks,
                                          tanner_error *err)
{
    const size_t tables = rule->scrambled ? 2 * (GOLD_OFFSET + rule->sent_bits) : 0;
    tanner_transport *const t = tanner_alloc(1, sizeof *t + tables, err);
    if (!t)
        return NULL;
    tanner_message_crc_init(&t->crc,
                            rule->bits > TANNER_NR_SHORT_BLOCK ? TANNER_CRC_24A : TANNER_CRC_16);
    tanner_message_crc_init(&t->block_crc, blocks > 1 ? TANNER_CRC_24B : t->crc.kind);
    t->bits = rule->bits;
    t->blocks = blocks;
    t->share = (rule->bits + t->crc.width) / blocks;
    const uint32_t seed = (uint32_t)(rule->rnti << 15 | rule->codeword << 14 | rule->n_id);
    if (rule->scrambled)
        t->scrambler = gold_sequence((uint8_t *)(t + 1), seed, rule->sent_bits);
    return t;
}

tanner_matching *tanner_matching_create_nr_transport(const tanner_nr_transport *rule,
                                                     tanner_error *err)
{
    tanner_nr_segments segments;
    if (!check_scrambling(rule, err) || !tanner_nr_segment(rule->bits, rule->rate, &segments, err))
        return NULL;
    const tanner_nr_rule inner = {.message_bits = segments.message_bits,
                                  .sent_bits = rule->sent_bits,
                                  .blocks = segments.blocks,
                                  .bits_per_symbol = rule->bits_per_symbol,
                                  .layers = rule->layers,
                                  .buffer = rule->buffer,
                                  .versions = rule->versions,
                                  .version_count = rule->version_count};
    tanner_code *const code = tanner_code_open(segments.code, 0, err);
    tanner_matching *const matching = code ? tanner_matching_create_nr(code, &inner, err) : NULL;
    if (!matching) {
        tanner_code_destroy(code);
        return NULL;
    }
    matching->own_code = code;
    matching->transport = create_transport(rule, segments.blocks, err);
    if (matching->transport)
        return matching;
    tanner_matching_destroy(matching);
    return NULL;
}
