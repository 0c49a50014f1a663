/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Encoding and decoding under any matching. */
#include "link/matching/matching.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/message_crc.h"
#include "base/options.h"
#include "kernels/decode/llr.h"

#include <inttypes.h>
#include <string.h>

/* The input is not scaled yet, and stays finite under the largest `scale`. */
#define LARGEST_LLR 1e18F
/* So many LLRs are descrambled at a time. */
#define PIECE 1024

tanner_matching *tanner_matching_allocate(tanner_codewords words, uint64_t n, tanner_error *err)
{
    const uint64_t held = (uint64_t)words.count * tanner_code_n(words.code);
    if (n > TANNER_MAX_MATCHED_BITS || held > TANNER_MAX_MATCHED_BITS) {
        tanner_error_set(err, TANNER_ERROR_VALUE,
                         "rate matching would send %" PRIu64 " bits from words of %" PRIu64
                         "; the limit of each is %d",
                         n, held, TANNER_MAX_MATCHED_BITS);
        return NULL;
    }
    tanner_matching *const matching = tanner_alloc(1, sizeof *matching, err);
    if (!matching)
        return NULL;
    *matching = (tanner_matching){
        .words = words, .n = n, .positions = tanner_alloc(n, sizeof(uint32_t), err)};
    if (matching->positions)
        return matching;
    tanner_free(matching);
    return NULL;
}

void tanner_matching_destroy(tanner_matching *matching)
{
    if (!matching)
        return;
    tanner_code_destroy(matching->own_code);
    tanner_free(matching->positions);
    tanner_free(matching->transport);
    tanner_free(matching);
}

const tanner_code *tanner_matching_code(const tanner_matching *matching)
{
    return matching->words.code;
}

size_t tanner_matching_k(const tanner_matching *matching)
{
    return matching->transport ? matching->transport->bits : matching->words.bits;
}

size_t tanner_matching_n(const tanner_matching *matching)
{
    return matching->n;
}

size_t tanner_matching_words(const tanner_matching *matching)
{
    return matching->words.count;
}

const uint32_t *tanner_matching_positions(const tanner_matching *matching)
{
    return matching->positions;
}

static const tanner_scrambler *scrambler_of(const tanner_matching *matching)
{
    const tanner_transport *const transport = matching->transport;
    return transport && transport->scrambler.sequence ? &transport->scrambler : NULL;
}

struct tanner_matched_encoder {
    const tanner_matching *matching;
    tanner_encoder *encoder;
    uint8_t *message, *encoded;
};

tanner_matched_encoder *tanner_matched_encoder_create(const tanner_matching *matching,
                                                      tanner_error *err)
{
    tanner_matched_encoder *const e = tanner_alloc(1, sizeof *e, err);
    if (!e)
        return NULL;
    const tanner_codewords *const words = &matching->words;
    e->matching = matching;
    e->encoder = tanner_encoder_create(words->code, NULL, err);
    e->message = tanner_alloc(words->count, tanner_code_k(words->code), err);
    e->encoded = tanner_alloc(tanner_codewords_length(words), 1, err);
    if (e->encoder && e->message && e->encoded)
        return e;
    tanner_matched_encoder_destroy(e);
    return NULL;
}

void tanner_matched_encoder_destroy(tanner_matched_encoder *e)
{
    if (!e)
        return;
    tanner_encoder_destroy(e->encoder);
    tanner_free(e->message);
    tanner_free(e->encoded);
    tanner_free(e);
}

bool tanner_matched_encoder_run(tanner_matched_encoder *e, const uint8_t *message, uint8_t *sent,
                                tanner_error *err)
{
    const tanner_matching *const matching = e->matching;
    memcpy(e->message, message, tanner_matching_k(matching));
    if (matching->transport)
        tanner_transport_attach(matching->transport, e->message);
    const bool clean =
        tanner_codewords_encode(&matching->words, e->encoder, e->message, e->encoded, err);
    const uint32_t *const positions = matching->positions;
    const uint8_t *const encoded = e->encoded;
    for (size_t i = 0, n = matching->n; i < n; i++)
        sent[i] = encoded[positions[i]];
    if (scrambler_of(matching))
        tanner_scramble_bits(scrambler_of(matching), 0, sent, matching->n);
    return clean;
}

struct tanner_matched_decoder {
    const tanner_matching *matching;
    tanner_codewords words;
    tanner_decoder *decoder;
    const tanner_llr_kernels *kernels;
    float *llrs, sign;
    uint8_t *message;
    tanner_report report;
};

tanner_matched_decoder *tanner_matched_decoder_create(const tanner_matching *matching,
                                                      const tanner_options *options,
                                                      tanner_error *err)
{
    const tanner_kernels *const kernels = tanner_kernels_select(err);
    tanner_matched_decoder *const d = kernels ? tanner_alloc(1, sizeof *d, err) : NULL;
    if (!d)
        return NULL;
    d->kernels = tanner_llr_ops(kernels);
    d->matching = matching;
    d->words = matching->words;
    d->llrs = tanner_alloc(tanner_codewords_length(&d->words), sizeof(float), err);
    d->message = tanner_alloc(d->words.count, tanner_code_k(d->words.code), err);
    if (d->llrs && d->message && tanner_matched_decoder_update(d, options, err)) {
        tanner_matched_decoder_clear(d);
        return d;
    }
    tanner_matched_decoder_destroy(d);
    return NULL;
}

void tanner_matched_decoder_destroy(tanner_matched_decoder *d)
{
    if (!d)
        return;
    tanner_decoder_destroy(d->decoder);
    tanner_free(d->llrs);
    tanner_free(d->message);
    tanner_free(d);
}

/* The fillers are zeros, so a CRC before them holds over the whole of the code's message too. */
static bool check_crc(const tanner_matching *matching, const tanner_options *options,
                      tanner_error *err)
{
    const tanner_crc_kind kind = tanner_options_choice(options, TANNER_OPT_CRC);
    const char *const name = tanner_options_text(options, TANNER_OPT_CRC);
    if (kind && matching->transport)
        return tanner_fail(
            err,
            "crc=%s does not go with a transport block, whose size chooses its CRCs; leave it out",
            name);
    if (kind == TANNER_CRC_FT8)
        return tanner_fail(err, "crc=ft8 does not go with rate matching; use another CRC");
    return !kind || matching->code_blocks || matching->words.count == 1 ||
           tanner_fail(
               err,
               "crc=%s is that of one codeword, and this message is spread over %zu; leave it out",
               name, matching->words.count);
}

bool tanner_matched_decoder_update(tanner_matched_decoder *d, const tanner_options *options,
                                   tanner_error *err)
{
    if (!check_crc(d->matching, options, err))
        return false;
    tanner_options *const own = tanner_codewords_options(d->words.code, options, err);
    const tanner_transport *const transport = d->matching->transport;
    const char *const *const crcs = tanner_option_at(TANNER_OPT_CRC)->choices;
    const bool ready =
        own && (!transport || tanner_options_set(own, "crc", crcs[transport->block_crc.kind], err));
    tanner_decoder *const decoder = ready ? tanner_decoder_create(d->words.code, own, err) : NULL;
    tanner_options_destroy(own);
    if (!decoder)
        return false;
    tanner_decoder_destroy(d->decoder);
    d->decoder = decoder;
    d->sign = tanner_input_sign(options);
    return true;
}

const tanner_options *tanner_matched_decoder_options(const tanner_matched_decoder *d)
{
    return tanner_decoder_options(d->decoder);
}

bool tanner_matched_decoder_add(tanner_matched_decoder *d, const tanner_matching *matching,
                                const float *llrs, tanner_error *err)
{
    const tanner_codewords *const own = &d->words, *const other = &matching->words;
    /* The sizes of a code tell apart all those that the rules take. */
    if (tanner_matching_k(d->matching) != tanner_matching_k(matching) ||
        own->count != other->count || own->bits != other->bits ||
        tanner_code_n(own->code) != tanner_code_n(other->code) ||
        tanner_code_k(own->code) != tanner_code_k(other->code))
        return tanner_fail(err,
                           "a transmission of %zu bits in %zu words of %s cannot be added to one "
                           "of %zu bits in %zu words of %s; only what is sent of them may differ",
                           tanner_matching_k(matching), other->count, tanner_code_name(other->code),
                           tanner_matching_k(d->matching), own->count, tanner_code_name(own->code));
    float piece[PIECE];
    for (size_t first = 0; first < matching->n; first += PIECE) {
        const size_t count = tanner_min(PIECE, matching->n - first);
        d->kernels->clip(piece, llrs + first, count, d->sign, LARGEST_LLR);
        if (scrambler_of(matching))
            tanner_scramble_llrs(scrambler_of(matching), first, piece, count);
        d->kernels->scatter(d->llrs, matching->positions + first, piece, count);
    }
    return true;
}

const tanner_report *tanner_matched_decoder_run(tanner_matched_decoder *d)
{
    d->report = tanner_codewords_decode(&d->words, d->decoder, d->llrs, d->message);
    if (d->matching->transport) {
        d->report.ok &= tanner_transport_detach(d->matching->transport, d->message);
        d->report.count = d->matching->transport->bits;
    }
    return &d->report;
}

bool tanner_matched_decoder_warning(tanner_matched_decoder *d, tanner_error *warning)
{
    return tanner_decoder_warning(d->decoder, warning);
}

void tanner_matched_decoder_clear(tanner_matched_decoder *d)
{
    tanner_codewords_clear(&d->words, d->llrs);
}
