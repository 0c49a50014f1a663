/* SPDX-License-Identifier: GPL-3.0-or-later */
/** @file
 *  Rate matching of 5G NR and Wi-Fi.
 *
 *  5G NR and IEEE 802.11n fit their codes to any message length and any number of channel bits. A
 *  *matching* describes one such fit. It divides k message bits among one or more codewords of a
 *  block code, shortens those with filler zeros that are not transmitted, and selects the n bits to
 *  transmit.
 *
 *  A matching never changes, so threads may share it. An encoder or a decoder may be used by one
 *  thread at a time, and allocates only when it is created. A function that creates an object
 *  returns NULL on failure. */
#ifndef TANNER_MATCHING_H
#define TANNER_MATCHING_H

#include <tanner/decode.h>

/** The most bits that a matching transmits, and the most that its codewords hold together. */
#define TANNER_MAX_MATCHED_BITS 16000000

/** The rate matching of k message bits to n transmitted bits. */
typedef struct tanner_matching tanner_matching;

/** The code block segmentation of an NR transport block. */
typedef struct {
    /** The name of the built-in code, which gives the base graph and the lifting size. */
    char code[16];
    size_t blocks; /**< C, the number of code blocks. */
    /** K', the bits in each code block, including its share of the CRCs. */
    size_t message_bits;
} tanner_nr_segments;

/** Chooses the base graph, the lifting size and the code blocks for a transport block of `bits`
 *  bits, not counting its CRC, at the target code rate `rate`. Returns false on failure. */
TANNER_API bool tanner_nr_segment(size_t bits, double rate, tanner_nr_segments *segments,
                                  tanner_error *err);

/** The parameters of NR's rate matching, for code blocks that already hold their CRCs. */
typedef struct {
    /** K', the bits in each code block. The rest of the code's k are filler bits. */
    size_t message_bits;
    size_t sent_bits;       /**< G, the transmitted bits of all code blocks together. */
    size_t blocks;          /**< C, the number of code blocks. */
    size_t bits_per_symbol; /**< Q, the modulation order: 1, 2, 4, 6, 8 or 10. */
    size_t layers;          /**< The number of transmission layers. */
    size_t buffer; /**< Nref, the length of a limited circular buffer, or 0 for no limit. */
    /** The redundancy versions, each from 0 to 3. Each transmits `sent_bits` bits, and they follow
     *  one another. */
    const uint32_t *versions;
    size_t version_count; /**< The number of `versions`. */
} tanner_nr_rule;

/** Creates NR's rate matching. `code` must be one of NR's codes, and must outlive the matching. */
TANNER_API tanner_matching *
tanner_matching_create_nr(const tanner_code *code, const tanner_nr_rule *rule, tanner_error *err);

/** The parameters of a transport block on NR's shared channels. */
typedef struct {
    size_t bits;            /**< A, the size of the transport block without its CRC. */
    double rate;            /**< The target code rate, which selects the base graph. */
    size_t sent_bits;       /**< G, the transmitted bits of all code blocks together. */
    size_t bits_per_symbol; /**< Q, the modulation order. */
    size_t layers;          /**< The number of transmission layers. */
    size_t buffer; /**< Nref, the length of a limited circular buffer, or 0 for no limit. */
    const uint32_t *versions; /**< The redundancy versions, as in tanner_nr_rule. */
    size_t version_count;     /**< The number of `versions`. */
    /** Whether the bits are scrambled. If they are not, `rnti`, `n_id` and `codeword` have no
     *  effect. */
    bool scrambled;
    size_t rnti;     /**< The RNTI, from 0 to 65,535. */
    size_t n_id;     /**< The scrambling identity, from 0 to 1,023. */
    size_t codeword; /**< q, which is 1 for the second of two codewords and otherwise 0. */
} tanner_nr_transport;

/** Creates a matching whose message is the bare transport block. Its encoder adds the CRCs and
 *  scrambles the bits. Its decoder undoes both, and reports `ok` if all the CRCs are correct. */
TANNER_API tanner_matching *
tanner_matching_create_nr_transport(const tanner_nr_transport *transport, tanner_error *err);

/** Creates the rate matching of one IEEE 802.11n packet, and chooses its code.
 *  @param rate "1/2", "2/3", "3/4" or "5/6".
 *  @param symbol_bits The coded bits in an OFDM symbol, or in two symbols with space-time block
 *      coding. */
TANNER_API tanner_matching *tanner_matching_create_wifi(size_t payload_bits, const char *rate,
                                                        size_t symbol_bits, tanner_error *err);

/** Frees a matching. NULL is allowed. */
TANNER_API void tanner_matching_destroy(tanner_matching *matching);

/** Returns the block code of the matching's codewords. */
TANNER_API const tanner_code *tanner_matching_code(const tanner_matching *matching);
/** Returns k, the number of message bits. */
TANNER_API size_t tanner_matching_k(const tanner_matching *matching);
/** Returns n, the number of transmitted bits. */
TANNER_API size_t tanner_matching_n(const tanner_matching *matching);
/** Returns the number of codewords that the message is divided among. */
TANNER_API size_t tanner_matching_words(const tanner_matching *matching);
/** Returns, for each of the n transmitted bits, its index in the code's output before rate
 *  matching. That index runs on from one codeword to the next. */
TANNER_API const uint32_t *tanner_matching_positions(const tanner_matching *matching);

/** An LDPC encoder with rate matching. */
typedef struct tanner_matched_encoder tanner_matched_encoder;

/** Creates an encoder. `matching` must outlive it. */
TANNER_API tanner_matched_encoder *tanner_matched_encoder_create(const tanner_matching *matching,
                                                                 tanner_error *err);
/** Frees an encoder. NULL is allowed. */
TANNER_API void tanner_matched_encoder_destroy(tanner_matched_encoder *encoder);

/** Encodes the k bits of `message`, and writes n bits to `sent`, one per byte. If a byte of the
 *  message is above 1, it encodes that byte's lowest bit and returns false. */
TANNER_API bool tanner_matched_encoder_run(tanner_matched_encoder *encoder, const uint8_t *message,
                                           uint8_t *sent, tanner_error *err);

/** A decoder with HARQ soft combining. It adds up the LLRs of one message from any number of
 *  transmissions, and decodes the sum. */
typedef struct tanner_matched_decoder tanner_matched_decoder;

/** Creates a decoder. `matching` must outlive it. It takes the options of a block decoder, except
 *  those that set the format of the input and the output. */
TANNER_API tanner_matched_decoder *tanner_matched_decoder_create(const tanner_matching *matching,
                                                                 const tanner_options *options,
                                                                 tanner_error *err);
/** Frees a decoder. NULL is allowed. */
TANNER_API void tanner_matched_decoder_destroy(tanner_matched_decoder *decoder);

/** Replaces all the options, as tanner_decoder_update() does. */
TANNER_API bool tanner_matched_decoder_update(tanner_matched_decoder *decoder,
                                              const tanner_options *options, tanner_error *err);

/** Returns the options in force. The decoder owns them. */
TANNER_API const tanner_options *
tanner_matched_decoder_options(const tanner_matched_decoder *decoder);

/** Adds the n LLRs of one transmission that was made with `matching`. That may differ from the
 *  decoder's own matching in its redundancy version or its length. Returns false unless it has the
 *  same codewords and the same message size. */
TANNER_API bool tanner_matched_decoder_add(tanner_matched_decoder *decoder,
                                           const tanner_matching *matching, const float *soft,
                                           tanner_error *err);

/** Decodes the LLRs that have been added. More may be added afterwards.
 *
 *  The report covers all k bits, and is valid until the next call. It is `ok` if all codewords are,
 *  and has the iterations of the slowest codeword. */
TANNER_API const tanner_report *tanner_matched_decoder_run(tanner_matched_decoder *decoder);

/** Fetches the next new warning, as tanner_decoder_warning() does. */
TANNER_API bool tanner_matched_decoder_warning(tanner_matched_decoder *decoder,
                                               tanner_error *warning);

/** Discards the LLRs that have been added, so that the next message can begin. */
TANNER_API void tanner_matched_decoder_clear(tanner_matched_decoder *decoder);

#endif
