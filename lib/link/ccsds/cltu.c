/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Communications link transmission units with LDPC codes (CCSDS 231.0-B). One start sequence stands
 * before any number of words, and the first word that does not decode ends the unit. */
#include "link/ccsds/decoder.h"

#include "base/bits.h"
#include "base/error.h"
#include "base/memory.h"

#include <math.h>
#include <strings.h>

#define TAIL_SEQUENCE "0x55555556AAAAAAAA5555555555555555"
#define TAIL_BITS 128
#define TAIL_CORRELATION 0.5F /* A random word reaches it about once in a hundred million. */
#define FILL 0x55
#define LONGEST_WORD 512

bool tanner_ccsds_is_telecommand(const tanner_code *code)
{
    const size_t n = tanner_code_n(code);
    return strncmp(tanner_code_name(code), "ccsds-tc-", 9) == 0 && 2 * tanner_code_k(code) == n &&
           (n == 128 || n == 256 || n == LONGEST_WORD);
}

static bool read_tail(const tanner_code *code, const char *tail, uint8_t *bits, size_t *count,
                      tanner_error *err)
{
    const bool is_standard = strcasecmp(tail, "ccsds") == 0;
    if (is_standard && tanner_code_n(code) != TAIL_BITS)
        return tanner_fail(err, "tail: the standard has one only for ccsds-tc-128; leave it out");
    if (strcasecmp(tail, "none") == 0)
        return true;
    *count = tanner_marker_bits(is_standard ? TAIL_SEQUENCE : tail, bits, NULL);
    return *count > 0 ||
           tanner_fail(err,
                       "tail: found '%.60s'; use none, ccsds, or 16 to %d bits, as hexadecimal "
                       "digits behind 0x or as 0 and 1",
                       tail, TANNER_MAX_MARKER);
}

typedef struct {
    tanner_scrambler randomizer;
    size_t n;
    tanner_bit_sink *sink;
    void *user;
    size_t filled;
    uint8_t word[LONGEST_WORD];
} word_sender;

static void send_words(void *user, const uint8_t *bits, size_t count)
{
    word_sender *const s = user;
    for (size_t i = 0; i < count; i++) {
        s->word[s->filled++] = bits[i];
        if (s->filled == s->n) {
            tanner_scramble_bits(&s->randomizer, 0, s->word, s->n);
            s->sink(s->user, s->word, s->n);
            s->filled = 0;
        }
    }
}

bool tanner_cltu_encode(const tanner_code *code, const uint8_t *bytes, size_t count,
                        const char *tail, tanner_bit_sink *sink, void *user, tanner_error *err)
{
    if (!tanner_ccsds_is_telecommand(code))
        return tanner_fail(err, "%.200s is no telecommand code; use ccsds-tc-128 or ccsds-tc-512",
                           tanner_code_name(code));
    uint8_t bits[TANNER_MAX_MARKER], tail_bits[TANNER_MAX_MARKER], table[TANNER_CCSDS_PERIOD];
    size_t tail_count = 0;
    if (!read_tail(code, tail, tail_bits, &tail_count, err))
        return false;
    if (count < 1 || count > TANNER_MAX_CLTU_BYTES)
        return tanner_fail(err, "found %zu bytes; a CLTU holds 1 to %d", count,
                           TANNER_MAX_CLTU_BYTES);
    tanner_encoder *const encoder = tanner_encoder_create(code, NULL, err);
    if (!encoder)
        return false;
    word_sender sender = {.randomizer = tanner_scrambler_over(table, tanner_lfsr_telecommand),
                          .n = tanner_code_n(code),
                          .sink = sink,
                          .user = user};
    sink(user, bits, tanner_marker_bits(tanner_ccsds_marker(code), bits, NULL));
    for (size_t i = 0; i < tanner_round_up(count, tanner_code_k(code) / 8); i++) {
        const uint8_t byte = i < count ? bytes[i] : FILL;
        tanner_unpack_bits(&byte, 1, bits);
        tanner_encoder_push(encoder, bits, 8, send_words, &sender, NULL);
    }
    tanner_encoder_finish(encoder, send_words, &sender, NULL);
    tanner_encoder_destroy(encoder);
    if (tail_count > 0)
        sink(user, tail_bits, tail_count);
    return true;
}

/* Something that is no codeword still decodes now and then, so what else may follow a CLTU is
 * looked for first: a tail, or the start of the next. */
static bool ends_at(tanner_ccsds_decoder *d, uint64_t position)
{
    uint8_t tail[TANNER_MAX_MARKER];
    float sum = 0, energy = 0;
    tanner_marker_bits(TAIL_SEQUENCE, tail, NULL);
    tanner_finder_read(&d->finder, position, TAIL_BITS, d->at.last.orientation, d->llrs);
    for (size_t i = 0; i < TAIL_BITS; i++) {
        sum += tail[i] ? d->llrs[i] : -d->llrs[i];
        energy += d->llrs[i] * d->llrs[i];
    }
    return sum >= TAIL_CORRELATION * sqrtf(TAIL_BITS * energy) ||
           tanner_finder_look(&d->finder, position).correlation >=
               tanner_firm_correlation(d->finder.threshold);
}

/* Returns whether the CLTU goes on. */
static bool add_word(tanner_ccsds_decoder *d, size_t offset)
{
    tanner_ccsds_frame *const cltu = &d->at.cltu;
    if (offset > 0 && ends_at(d, d->at.last.position + d->finder.marker + offset))
        return false;
    const tanner_ccsds_frame word =
        tanner_ccsds_decode_word(d, d->at.last, offset, 0, d->other_bytes);
    if (offset > 0 && !word.ok)
        return false;
    if (cltu->count == TANNER_MAX_CLTU_BYTES) {
        cltu->ok = false;
        return false;
    }
    memcpy(d->bytes + cltu->count, word.bytes, word.count);
    if (offset == 0) {
        *cltu = word;
        cltu->bytes = d->bytes;
    } else {
        cltu->count += word.count;
        cltu->iterations = (uint32_t)tanner_max(cltu->iterations, word.iterations);
        cltu->corrected += word.corrected;
    }
    return word.ok;
}

void tanner_find_cltus(tanner_ccsds_decoder *d)
{
    tanner_ccsds_progress *const at = &d->at;
    const tanner_finder *const finder = &d->finder;
    for (;;) {
        if (!at->has_last &&
            !tanner_finder_search(finder, &at->cursor, tanner_finder_searchable(finder),
                                  finder->threshold, &at->last))
            return;
        at->has_last = true;
        const size_t offset = at->cltu.count / d->frame_bytes * d->n;
        if (at->last.position + d->period + offset > tanner_finder_end(finder))
            return;
        if (add_word(d, offset))
            continue;
        if (at->cltu.ok || at->last.correlation >= tanner_firm_correlation(finder->threshold))
            tanner_ccsds_give(d, &at->cltu);
        /* The last word may have been a false one, over the next start sequence. */
        if (offset > 0)
            at->cursor = at->last.position + finder->marker + offset - d->n;
        at->cltu = (tanner_ccsds_frame){0};
        at->has_last = false;
    }
}
