/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "link/codewords.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/options.h"
#include "code/code.h"

#include <string.h>

size_t tanner_codeword_message_bits(const tanner_codewords *words, size_t index)
{
    if (index >= words->count)
        return tanner_code_k(words->code);
    return tanner_share(words->bits, words->count,
                        words->short_first ? words->count - 1 - index : index);
}

size_t tanner_codewords_length(const tanner_codewords *words)
{
    return (words->count + tanner_code_tail(words->code)) * tanner_code_n(words->code);
}

static void append_bits(void *cursor, const uint8_t *bits, size_t count)
{
    uint8_t **const next = cursor;
    memcpy(*next, bits, count);
    *next += count;
}

bool tanner_codewords_encode(const tanner_codewords *words, tanner_encoder *encoder,
                             uint8_t *message, uint8_t *encoded, tanner_error *err)
{
    const size_t k = tanner_code_k(words->code);
    for (size_t word = words->count, end = words->bits; end < word * k; word--) {
        const size_t message_bits = tanner_codeword_message_bits(words, word - 1);
        end -= message_bits;
        memmove(message + (word - 1) * k, message + end, message_bits);
        memset(message + (word - 1) * k + message_bits, 0, k - message_bits);
    }
    const bool clean =
        tanner_encoder_push(encoder, message, words->count * k, append_bits, &encoded, err);
    tanner_encoder_finish(encoder, append_bits, &encoded, NULL);
    return clean;
}

void tanner_codewords_clear(const tanner_codewords *words, float *llrs)
{
    const size_t k = tanner_code_k(words->code), n = tanner_code_n(words->code);
    const uint32_t *const info = tanner_code_info_columns(words->code);
    const uint32_t *const sent = tanner_code_sent_columns(words->code);
    memset(llrs, 0, tanner_codewords_length(words) * sizeof *llrs);
    for (size_t word = 0; word < words->count; word++, llrs += n) {
        size_t bit = tanner_codeword_message_bits(words, word);
        for (size_t position = n; bit < k; bit++, position++) {
            if (position >= n || sent[position] != info[bit])
                position = tanner_code_sent_before(words->code, info[bit]);
            if (position < n && sent[position] == info[bit])
                llrs[position] = -INFINITY;
        }
    }
}

tanner_options *tanner_codewords_options(const tanner_code *code, const tanner_options *options,
                                         tanner_error *err)
{
    static const tanner_option_id taken[] = {
        TANNER_OPT_INPUT,   TANNER_OPT_OUTPUT,   TANNER_OPT_SPAN,       TANNER_OPT_ENDING,
        TANNER_OPT_PADDING, TANNER_OPT_PUNCTURE, TANNER_OPT_KNOWN_BITS, TANNER_OPT_SYNC};
    for (size_t i = 0; i < sizeof taken / sizeof *taken; i++) {
        if (!tanner_options_has(options, taken[i]))
            continue;
        tanner_error_set(err, TANNER_ERROR_VALUE,
                         "%s=%.60s does not go with packets or rate matching, which take float "
                         "LLRs, give bits and arrange the frames themselves; leave it out",
                         tanner_option_at(taken[i])->name, tanner_options_text(options, taken[i]));
        return NULL;
    }
    tanner_options *const copy = tanner_options_copy(options, err);
    if (copy && tanner_options_set(copy, "known_bits", "on", err) &&
        tanner_options_set(copy, "invert", "off", err) &&
        (!tanner_code_is_convolutional(code) || tanner_options_set(copy, "sync", "off", err)))
        return copy;
    tanner_options_destroy(copy);
    return NULL;
}

tanner_options *tanner_standard_options(const tanner_options *options, tanner_error *err)
{
    static const tanner_option_id taken[] = {
        TANNER_OPT_INPUT,   TANNER_OPT_INVERT,     TANNER_OPT_OUTPUT,
        TANNER_OPT_SPAN,    TANNER_OPT_PUNCTURE,   TANNER_OPT_ENDING,
        TANNER_OPT_PADDING, TANNER_OPT_KNOWN_BITS, TANNER_OPT_THREADS};
    for (size_t i = 0; i < sizeof taken / sizeof *taken; i++) {
        if (tanner_options_has(options, taken[i])) {
            tanner_error_set(err, TANNER_ERROR_VALUE,
                             "%s=%.60s does not go with a standard's receiver, which finds whole "
                             "frames and decodes them one at a time; leave it out",
                             tanner_option_at(taken[i])->name,
                             tanner_options_text(options, taken[i]));
            return NULL;
        }
    }
    return tanner_options_copy(options, err);
}

float tanner_input_sign(const tanner_options *options)
{
    return tanner_options_choice(options, TANNER_OPT_INVERT) ? -1 : 1;
}

typedef struct {
    tanner_report sum;
    uint8_t *bits;
    size_t room;
} collector;

static void collect(void *user, const tanner_report *report)
{
    collector *const all = user;
    /* A stream that failed may have found its end at the wrong offset. */
    const size_t count = tanner_min(report->count, all->room - all->sum.count);
    memcpy(all->bits + all->sum.count, report->bits, count);
    all->sum.count += count;
    all->sum.ok &= report->ok;
    all->sum.iterations = (uint32_t)tanner_max(all->sum.iterations, report->iterations);
    all->sum.corrected += report->corrected;
    all->sum.edge_updates += report->edge_updates;
}

tanner_report tanner_codewords_decode(const tanner_codewords *words, tanner_decoder *decoder,
                                      const float *llrs, uint8_t *message)
{
    const size_t k = tanner_code_k(words->code);
    collector all = {{.bits = message, .ok = true}, message, words->count * k};
    tanner_decoder_push(decoder, llrs, tanner_codewords_length(words), collect, &all);
    tanner_decoder_finish(decoder, collect, &all, NULL);
    memset(message + all.sum.count, 0, all.room - all.sum.count);

    all.sum.count = 0;
    for (size_t word = 0; word < words->count; word++) {
        const size_t message_bits = tanner_codeword_message_bits(words, word);
        all.sum.ok &= !memchr(message + word * k + message_bits, 1, k - message_bits);
        if (all.sum.count < word * k)
            memmove(message + all.sum.count, message + word * k, message_bits);
        all.sum.count += message_bits;
    }
    return all.sum;
}
