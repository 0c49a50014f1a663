/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A burst's codewords are decoded in batches. One that fails goes round the iterative receivers'
 * loop, in which the decoder's beliefs refine the carrier phase and help the demapper. */
#include "base/bits.h"
#include "base/error.h"
#include "base/options.h"
#include "decode/osd/frame_osd.h"
#include "radio/modem/payload.h"
#include "radio/modem/shortening.h"
#include "radio/sync/second_try.h"

#include <string.h>
#include <tanner/iterative.h>

#define BATCH_BITS 65536
#define MOST_BATCH_WORDS 64

typedef struct {
    const tanner_word_shape *shape;
    size_t first_symbol; /* In the batch. */
    size_t first_bit;    /* In the record, without its prefix. */
    tanner_payload_symbols level;
    bool is_whole, ok;
    uint32_t iterations, corrected;
} codeword;

typedef struct {
    tanner_payload payload;
    tanner_payload_context *context;
    tanner_pool pool;
    const tanner_code *code;
    tanner_decoder *decoder;
    tanner_decoder *osd_decoder; /* Or NULL. A wrong guess of its must not cost the second try. */
    tanner_loop *loop;
    tanner_second_try second;
    tanner_shortening shortening;
    size_t batch_room; /* Codewords. */

    tanner_frame_header header;
    size_t symbol_bits, words_begun, bits_begun;
    bool is_lost; /* A codeword has failed for good, so no more are worth a second try. */
    uint8_t *record, *message;

    codeword batch[MOST_BATCH_WORDS];
    size_t batch_count, reported, symbol_count, symbols_before;
    tanner_iq *symbols;
    float *llrs, *word_llrs;
    codeword *retried;
} burst;

/* Spreads the LLRs of the bits that were sent over a whole codeword. */
static const float *lengthen(const burst *b, const tanner_word_shape *shape, const float *sent,
                             float *llrs)
{
    const size_t n = tanner_code_n(b->code);
    if (shape->sent_bits == n)
        return sent;
    for (size_t i = 0; i < n; i++)
        llrs[i] = shape->llrs[i] == 0 ? *sent++ : shape->llrs[i];
    return llrs;
}

static void keep(burst *b, codeword *word, const uint8_t *bits, bool ok, uint32_t corrected)
{
    memcpy(b->message + word->first_bit, bits, word->shape->message_bits);
    word->ok = ok;
    word->corrected = corrected;
}

static void take_first_try(void *user, const tanner_report *report)
{
    burst *const b = user;
    codeword *const word = &b->batch[b->reported++];
    keep(b, word, report->bits, report->ok, report->corrected);
    word->iterations = report->iterations;
}

static void take_second_try(void *user, const tanner_loop_report *report)
{
    burst *const b = user;
    b->retried->iterations += report->iterations;
    b->context->receiver->status.rescued_codewords += report->ok;
    if (report->ok)
        keep(b, b->retried, report->bits, true, report->corrected);
}

/* A guess that is not ok is often right, and the packet's CRC will tell. */
static void take_last_try(void *user, const tanner_report *report)
{
    burst *const b = user;
    keep(b, b->retried, report->bits, report->ok, report->corrected);
}

static void renew_llrs(void *user, size_t frame, const float *priors, float *llrs)
{
    (void)frame;
    burst *const b = user;
    const codeword *const word = b->retried;
    const tanner_word_shape *const shape = word->shape;
    const size_t n = tanner_code_n(b->code), modulation = b->header.modulation;
    const size_t offset = (b->symbols_before + word->first_symbol) * b->symbol_bits;
    const float *sent = b->llrs + word->first_symbol * b->symbol_bits;
    float *const beliefs = b->second.priors;
    if (!priors) {
        tanner_second_try_begin(&b->second, b->symbols + word->first_symbol, shape->symbols,
                                b->symbol_bits, b->context->demappers[modulation],
                                word->level.noise, word->level.phase_noise);
    } else {
        for (size_t i = 0, kept = 0; i < n; i++)
            if (shape->llrs[i] == 0)
                beliefs[kept++] = priors[i];
        tanner_scramble_llrs(b->context->waveform.scrambler, TANNER_PAYLOAD_SCRAMBLING + offset,
                             beliefs, shape->sent_bits);
        const tanner_payload_symbols better = {tanner_second_try_round(&b->second), shape->symbols,
                                               word->level.noise, 0};
        tanner_payload_llrs(b->context, modulation, &better, beliefs, offset, b->word_llrs);
        sent = b->word_llrs;
    }
    if (lengthen(b, shape, sent, llrs) != llrs)
        memcpy(llrs, sent, n * sizeof *llrs);
}

static void decode_batch(burst *b)
{
    b->reported = 0;
    for (const codeword *word = b->batch; word < b->batch + b->batch_count; word++) {
        const float *const sent = b->llrs + word->first_symbol * b->symbol_bits;
        tanner_decoder_push(b->decoder, lengthen(b, word->shape, sent, b->word_llrs),
                            tanner_code_n(b->code), take_first_try, b);
    }
    tanner_decoder_flush(b->decoder, take_first_try, b);
    for (codeword *word = b->batch; word < b->batch + b->batch_count; word++) {
        b->retried = word;
        if (!word->ok && word->is_whole && !b->is_lost)
            tanner_loop_run(b->loop, 1, renew_llrs, b, take_second_try, b);
        if (!word->ok && word->is_whole && b->osd_decoder) {
            const float *const sent = b->llrs + word->first_symbol * b->symbol_bits;
            tanner_decoder_push(b->osd_decoder, lengthen(b, word->shape, sent, b->word_llrs),
                                tanner_code_n(b->code), take_last_try, b);
            tanner_decoder_flush(b->osd_decoder, take_last_try, b);
        }
        b->is_lost |= !word->ok;
        tanner_note_codeword(b->context->receiver, word->ok, word->iterations,
                             word->shape->sent_bits, word->corrected);
    }
    b->symbols_before += b->symbol_count;
    b->batch_count = b->symbol_count = 0;
}

static bool begin(tanner_payload *payload, const tanner_frame_header *header, size_t *symbols,
                  tanner_error *err)
{
    burst *const b = (burst *)payload;
    const tanner_waveform *const waveform = &b->context->waveform;
    const bool has_position = header->flags & TANNER_HAS_POSITION;
    if (header->flags & ~(uint32_t)TANNER_HAS_POSITION)
        return tanner_fail(err,
                           "a burst has a flag that this version does not know; update gr-tanner");
    b->header = *header;
    b->symbol_bits = tanner_constellation_bits(waveform->constellations[header->modulation]);
    b->words_begun = b->bits_begun = b->batch_count = b->symbol_count = b->symbols_before = 0;
    b->is_lost = false;
    tanner_record_prefix(waveform, b->record, header->length, has_position);
    const size_t bits =
        8 * (tanner_record_length(header->length, has_position) - TANNER_RECORD_PREFIX);
    memset(b->message, 0, bits);
    tanner_shortening_plan(&b->shortening, bits, b->symbol_bits);
    *symbols = b->shortening.symbols;
    return true;
}

/* The symbols that the batch's last codeword still lacks. */
static size_t symbols_due(const burst *b)
{
    if (b->batch_count == 0)
        return 0;
    const codeword *const word = &b->batch[b->batch_count - 1];
    return word->first_symbol + word->shape->symbols - b->symbol_count;
}

static void push(tanner_payload *payload, const tanner_payload_symbols *symbols)
{
    burst *const b = (burst *)payload;
    tanner_payload_symbols part = *symbols;
    for (size_t done = 0; done < symbols->count; done += part.count) {
        if (symbols_due(b) == 0) {
            if (b->batch_count == b->batch_room)
                decode_batch(b);
            const tanner_word_shape *const shape =
                tanner_word_shape_at(&b->shortening, b->words_begun++);
            b->batch[b->batch_count++] = (codeword){.shape = shape,
                                                    .first_symbol = b->symbol_count,
                                                    .first_bit = b->bits_begun,
                                                    .is_whole = true};
            b->bits_begun += shape->message_bits;
        }
        part.symbols = symbols->symbols ? symbols->symbols + done : NULL;
        part.count = tanner_min(symbols->count - done, symbols_due(b));
        b->batch[b->batch_count - 1].level = part;
        b->batch[b->batch_count - 1].is_whole &= part.symbols != NULL;
        if (part.symbols)
            memcpy(b->symbols + b->symbol_count, part.symbols, part.count * sizeof *b->symbols);
        tanner_payload_llrs(b->context, b->header.modulation, &part, NULL,
                            (b->symbols_before + b->symbol_count) * b->symbol_bits,
                            b->llrs + b->symbol_count * b->symbol_bits);
        b->symbol_count += part.count;
    }
}

static bool end(tanner_payload *payload)
{
    burst *const b = (burst *)payload;
    push(payload, &(tanner_payload_symbols){.count = symbols_due(b)});
    decode_batch(b);
    tanner_pack_bits(b->message, b->shortening.words.bits / 8, b->record + TANNER_RECORD_PREFIX);
    const bool ok = tanner_record_is_intact(&b->context->waveform, b->record);
    tanner_record_deliver(b->context->receiver, b->record, ok);
    return ok;
}

static void destroy(tanner_payload *payload)
{
    burst *const b = (burst *)payload;
    tanner_decoder_destroy(b->decoder);
    tanner_decoder_destroy(b->osd_decoder);
    tanner_loop_destroy(b->loop);
    tanner_pool_free(&b->pool);
    tanner_free(b);
}

static bool create_decoders(burst *b, tanner_error *err)
{
    tanner_options *const options = tanner_options_copy(b->context->receiver->options, err);
    bool ok = options && tanner_options_set(options, "window", "auto", err);
    if (ok && tanner_options_has(options, TANNER_OPT_OSD) &&
        tanner_code_columns(b->code) <= TANNER_OSD_MOST_COLUMNS) {
        b->osd_decoder = tanner_decoder_create(b->code, options, err);
        ok = b->osd_decoder != NULL;
    }
    if (ok && tanner_options_set(options, "osd", "off", err))
        b->decoder = tanner_decoder_create(b->code, options, err);
    if (b->decoder && tanner_options_set(options, "iterations", "auto", err))
        b->loop = tanner_loop_create(b->code, 1, TANNER_SECOND_TRY_ROUNDS, options, err);
    tanner_options_destroy(options);
    return b->loop != NULL;
}

tanner_payload *tanner_burst_payload_create(tanner_payload_context *context,
                                            const tanner_code *code, tanner_error *err)
{
    burst *const b = tanner_alloc(1, sizeof *b, err);
    if (!b)
        return NULL;
    const size_t room = tanner_code_n(code) + TANNER_MOST_SYMBOL_BITS;
    b->payload = (tanner_payload){begin, push, end, destroy};
    b->context = context;
    b->code = code;
    b->batch_room = tanner_min(tanner_divide_up(BATCH_BITS, room), MOST_BATCH_WORDS);
    b->record = tanner_pool_alloc(&b->pool, TANNER_LONGEST_RECORD, 1, err);
    b->message = tanner_pool_alloc(&b->pool, TANNER_LONGEST_RECORD, 8, err);
    b->symbols = tanner_pool_alloc(&b->pool, b->batch_room * room, sizeof(tanner_iq), err);
    b->llrs = tanner_pool_alloc(&b->pool, b->batch_room * room, sizeof(float), err);
    b->word_llrs = tanner_pool_alloc(&b->pool, room, sizeof(float), err);
    if (tanner_shortening_init(&b->shortening, code, &b->pool, err) &&
        tanner_second_try_init(&b->second, room, &b->pool, err) && create_decoders(b, err))
        return &b->payload;
    destroy(&b->payload);
    return NULL;
}
