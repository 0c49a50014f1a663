/* SPDX-License-Identifier: GPL-3.0-or-later */
/** @file Rate matching: the rules by which 5G NR and IEEE 802.11n fit a code to the room they have.
 *
 *  A matching spreads k message bits over one or more codewords of a block code, fills them up with
 *  zeros that are not sent, and chooses the n bits to send. It never changes, so threads may share
 *  it. An encoder or decoder belongs to one thread at a time, and allocates only when created. */
#ifndef TANNER_MATCHING_H
#define TANNER_MATCHING_H

#include <tanner/decode.h>

/** The most bits that a matching sends, and that its codewords hold. */
#define TANNER_MAX_MATCHED_BITS 16000000

typedef struct tanner_matching tanner_matching;

/** How NR cuts a transport block. */
typedef struct {
    char code[16];       /**< The built-in name. */
    size_t blocks;       /**< C. */
    size_t message_bits; /**< K': of each code block, with its share of the CRCs. */
} tanner_nr_segments;

/** Chooses the base graph, the lifting size and the code blocks for a transport block of `bits`
 *  bits, not counting its CRC, at a target rate. */
TANNER_API bool tanner_nr_segment(size_t bits, double rate, tanner_nr_segments *segments,
                                  tanner_error *err);

typedef struct {
    size_t message_bits;    /**< K', of each code block. The rest are fillers. */
    size_t sent_bits;       /**< G, of all code blocks together. */
    size_t blocks;          /**< C. */
    size_t bits_per_symbol; /**< Q: 1, 2, 4, 6, 8 or 10. */
    size_t layers;
    size_t buffer; /**< Nref, of a limited buffer; else 0. */
    /** Redundancy versions, 0 to 3. Each sends `sent_bits` bits, one after the other. */
    const uint32_t *versions;
    size_t version_count;
} tanner_nr_rule;

/** `code` is one of NR's, and must outlive the matching. */
TANNER_API tanner_matching *
tanner_matching_create_nr(const tanner_code *code, const tanner_nr_rule *rule, tanner_error *err);

/** A transport block of NR's shared channels. The sizes are as in tanner_nr_rule. */
typedef struct {
    size_t bits; /**< A, without the CRC. */
    double rate; /**< The target rate, which chooses the base graph. */
    size_t sent_bits;
    size_t bits_per_symbol;
    size_t layers;
    size_t buffer;
    const uint32_t *versions;
    size_t version_count;
    bool scrambled;  /**< Whether the next three count. */
    size_t rnti;     /**< 0 to 65,535. */
    size_t n_id;     /**< 0 to 1,023. */
    size_t codeword; /**< q: 1 for the second of two, and else 0. */
} tanner_nr_transport;

/** Makes a matching whose message is the bare transport block. Its encoder adds the CRCs and
 *  scrambles. Its decoder undoes that, and `ok` says that all the CRCs hold. */
TANNER_API tanner_matching *
tanner_matching_create_nr_transport(const tanner_nr_transport *transport, tanner_error *err);

/** Chooses the code too. `rate` is "1/2", "2/3", "3/4" or "5/6". `symbol_bits` are the coded bits
 *  of an OFDM symbol, or of two under space-time block coding. */
TANNER_API tanner_matching *tanner_matching_create_wifi(size_t payload_bits, const char *rate,
                                                        size_t symbol_bits, tanner_error *err);

TANNER_API void tanner_matching_destroy(tanner_matching *matching);

TANNER_API const tanner_code *tanner_matching_code(const tanner_matching *matching);
TANNER_API size_t tanner_matching_k(const tanner_matching *matching);
TANNER_API size_t tanner_matching_n(const tanner_matching *matching);
TANNER_API size_t tanner_matching_words(const tanner_matching *matching);
/** For each of the n bits, its index among those that the code sends, codeword after codeword. */
TANNER_API const uint32_t *tanner_matching_positions(const tanner_matching *matching);

typedef struct tanner_matched_encoder tanner_matched_encoder;

/** `matching` must outlive the encoder. */
TANNER_API tanner_matched_encoder *tanner_matched_encoder_create(const tanner_matching *matching,
                                                                 tanner_error *err);
TANNER_API void tanner_matched_encoder_destroy(tanner_matched_encoder *encoder);

/** Encodes k bits to n, one per byte. Of a byte above 1 it takes the lowest bit, and fails. */
TANNER_API bool tanner_matched_encoder_run(tanner_matched_encoder *encoder, const uint8_t *message,
                                           uint8_t *sent, tanner_error *err);

/** Adds up the LLRs of one message, from any number of transmissions, and decodes them. */
typedef struct tanner_matched_decoder tanner_matched_decoder;

/** `matching` must outlive the decoder. The options that shape input and output are refused. */
TANNER_API tanner_matched_decoder *tanner_matched_decoder_create(const tanner_matching *matching,
                                                                 const tanner_options *options,
                                                                 tanner_error *err);
TANNER_API void tanner_matched_decoder_destroy(tanner_matched_decoder *decoder);

/** Replaces all the options, as tanner_decoder_update() does. */
TANNER_API bool tanner_matched_decoder_update(tanner_matched_decoder *decoder,
                                              const tanner_options *options, tanner_error *err);

/** The options in force. */
TANNER_API const tanner_options *
tanner_matched_decoder_options(const tanner_matched_decoder *decoder);

/** Adds the n LLRs of a transmission under `matching`. Fails unless that has the codewords and
 *  the message of the decoder's own, as another redundancy version or length has. */
TANNER_API bool tanner_matched_decoder_add(tanner_matched_decoder *decoder,
                                           const tanner_matching *matching, const float *soft,
                                           tanner_error *err);

/** Decodes what was added. The report, of all k bits, is valid until the next call: `ok` of all
 *  codewords, `iterations` of the slowest. More may be added afterwards. */
TANNER_API const tanner_report *tanner_matched_decoder_run(tanner_matched_decoder *decoder);

/** As tanner_decoder_warning(). */
TANNER_API bool tanner_matched_decoder_warning(tanner_matched_decoder *decoder,
                                               tanner_error *warning);

/** Forgets what was added, for the next message. */
TANNER_API void tanner_matched_decoder_clear(tanner_matched_decoder *decoder);

#endif
