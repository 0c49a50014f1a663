/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "link/packet/header.h"

#include "base/crc.h"
#include "base/memory.h"
#include "link/matching/matching.h"

#include <string.h>

/* NR's own choice for so many bits. One turn of its circular buffer leaves out the fillers. */
#define CODE "nr-bg2-z10"
#define FIELD_BITS 44
#define BITS (FIELD_BITS + 16)
#define BUFFER_BITS 460
#define ITERATIONS "40"

/* The Eb/N0 that a header must have where its payload could begin to decode. */
#define STRENGTH 2.9
/* The Eb/N0 near which headers begin to fail, and which unscaled LLRs are taken to have. */
#define DESIGN_EBN0 2.5F

size_t tanner_header_size_index(double least_esn0)
{
    size_t size_index = 0;
    while (size_index + 1 < TANNER_HEADER_SIZES &&
           (double)tanner_header_size(size_index) * least_esn0 < STRENGTH * BITS)
        size_index++;
    return size_index;
}

struct tanner_header_coder {
    tanner_crc crc;
    tanner_matching *matching;
    tanner_matched_encoder *encoder;
    tanner_decoder *decoder;
    float *words; /* A codeword for each size, so that they share the decoder's lanes. */
    tanner_header_guess guesses[TANNER_HEADER_SIZES];
    size_t guessed;
};

bool tanner_header_coder_use_osd(tanner_header_coder *coder, const tanner_options *options,
                                 tanner_error *err)
{
    const tanner_code *const code = coder->matching->words.code;
    tanner_options *const own = tanner_codewords_options(code, NULL, err);
    const bool set = own && tanner_options_set(own, "iterations", ITERATIONS, err) &&
                     tanner_options_set(own, "osd", tanner_options_get(options, "osd"), err);
    tanner_decoder *const decoder = set ? tanner_decoder_create(code, own, err) : NULL;
    tanner_options_destroy(own);
    if (!decoder)
        return false;
    tanner_decoder_destroy(coder->decoder);
    coder->decoder = decoder;
    return true;
}

static bool add_decoder(tanner_header_coder *coder, const tanner_code *code, tanner_error *err)
{
    coder->words = tanner_alloc(TANNER_HEADER_SIZES * tanner_code_n(code), sizeof(float), err);
    return coder->words && tanner_header_coder_use_osd(coder, NULL, err);
}

tanner_header_coder *tanner_header_coder_create(bool reads, tanner_error *err)
{
    static const uint32_t version = 0;
    static const tanner_nr_rule rule = {BITS, BUFFER_BITS, 1, 1, 1, 0, &version, 1};
    tanner_header_coder *const coder = tanner_alloc(1, sizeof *coder, err);
    tanner_code *const code = coder ? tanner_code_open(CODE, 0, err) : NULL;
    if (code)
        coder->matching = tanner_matching_create_nr(code, &rule, err);
    if (code && coder->matching) {
        tanner_crc_init(&coder->crc, tanner_crc16_ccitt);
        coder->matching->own_code = code;
        coder->encoder = tanner_matched_encoder_create(coder->matching, err);
        if (coder->encoder && (!reads || add_decoder(coder, code, err)))
            return coder;
    } else {
        tanner_code_destroy(code);
    }
    tanner_header_coder_destroy(coder);
    return NULL;
}

void tanner_header_coder_destroy(tanner_header_coder *coder)
{
    if (!coder)
        return;
    tanner_decoder_destroy(coder->decoder);
    tanner_matched_encoder_destroy(coder->encoder);
    tanner_matching_destroy(coder->matching);
    tanner_free(coder->words);
    tanner_free(coder);
}

static uint32_t crc_of(const tanner_header_coder *coder, const uint8_t *message)
{
    return tanner_crc_bits(&coder->crc, coder->crc.of_nothing, message, FIELD_BITS);
}

static void put_bits(uint64_t value, size_t count, uint8_t *bits)
{
    for (size_t i = 0; i < count; i++)
        bits[i] = value >> (count - 1 - i) & 1;
}

void tanner_header_write(tanner_header_coder *coder, const tanner_header *header, uint8_t *bits)
{
    const uint64_t fields = (uint64_t)header->version << 40 | (uint64_t)header->size_index << 36 |
                            (uint64_t)header->redundancy << 32 | header->number << 16 |
                            (header->length - 1);
    uint8_t message[BITS], buffer[BUFFER_BITS];
    put_bits(fields, FIELD_BITS, message);
    put_bits(crc_of(coder, message) ^ header->format, BITS - FIELD_BITS, message + FIELD_BITS);
    tanner_matched_encoder_run(coder->encoder, message, buffer, NULL);
    const size_t size = tanner_header_size(header->size_index);
    for (size_t done = 0; done < size; done += BUFFER_BITS)
        memcpy(bits + done, buffer, tanner_min(BUFFER_BITS, size - done));
}

static void take_guess(void *user, const tanner_report *report)
{
    tanner_header_coder *const coder = user;
    uint64_t all = 0;
    for (size_t i = 0; i < BITS; i++)
        all = all << 1 | report->bits[i];
    const uint64_t fields = all >> 16;
    coder->guesses[coder->guessed++] = (tanner_header_guess){
        {fields >> 40, fields >> 36 & 15, fields >> 32 & 15, fields >> 16 & 0xFFFF,
         (fields & 0xFFFF) + 1, (uint16_t)(all ^ crc_of(coder, report->bits))},
        report->ok};
}

static void fill_codeword(const tanner_matching *matching, const float *llrs, size_t size,
                          bool true_llrs, float *word)
{
    float sums[BUFFER_BITS] = {0}, power = 0;
    for (size_t done = 0; done < size; done += BUFFER_BITS)
        for (size_t i = 0; i < tanner_min(BUFFER_BITS, size - done); i++)
            sums[i] += llrs[done + i];
    const size_t count = tanner_min(BUFFER_BITS, size);
    for (size_t i = 0; i < count; i++)
        power += sums[i] * sums[i];

    /* A true LLR of mean m has variance 2m. */
    const float mean = 4 * DESIGN_EBN0 * BITS / (float)count;
    const float fitted = power > 1e-30F ? sqrtf((float)count * mean * (mean + 2) / power) : 0;
    const float gain = true_llrs && fitted < 1 ? 1 : fitted;
    tanner_codewords_clear(&matching->words, word);
    for (size_t i = 0; i < count; i++)
        word[matching->positions[i]] = gain * sums[i];
}

const tanner_header_guess *tanner_header_read(tanner_header_coder *coder, const float *llrs,
                                              size_t first, size_t end, bool true_llrs)
{
    const size_t n = tanner_codewords_length(&coder->matching->words);
    for (size_t size_index = first; size_index < end; size_index++)
        fill_codeword(coder->matching, llrs, tanner_header_size(size_index), true_llrs,
                      coder->words + (size_index - first) * n);
    coder->guessed = 0;
    tanner_decoder_push(coder->decoder, coder->words, (end - first) * n, take_guess, coder);
    tanner_decoder_finish(coder->decoder, take_guess, coder, NULL);
    return coder->guesses;
}
