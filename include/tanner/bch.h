/* SPDX-License-Identifier: GPL-3.0-or-later */
/** @file
 *  DVB's outer BCH codes.
 *
 *  DVB-S2, DVB-T2 and DVB-S2X put a BCH code outside the LDPC code, to correct the few errors that
 *  belief propagation leaves.
 *
 *  Buffers hold one bit per byte, and only the lowest bit of a byte is read. A BCH code never
 *  changes and allocates only when it is created, so threads may share it. */
#ifndef TANNER_BCH_H
#define TANNER_BCH_H

#include <tanner/code.h>

/** The outer BCH code of one DVB code, with its encoder and decoder. */
typedef struct tanner_bch tanner_bch;

/** Creates the BCH code whose codeword is the message of `inner`, which must be a built-in DVB
 *  code. `inner` may be destroyed afterwards. Returns NULL on failure. */
TANNER_API tanner_bch *tanner_bch_create(const tanner_code *inner, tanner_error *err);
/** Frees a BCH code. NULL is allowed. */
TANNER_API void tanner_bch_destroy(tanner_bch *bch);

/** Returns n, the number of bits in a BCH codeword. It equals the LDPC code's k. */
TANNER_API size_t tanner_bch_n(const tanner_bch *bch);
/** Returns k, the number of message bits in a BCH codeword. */
TANNER_API size_t tanner_bch_k(const tanner_bch *bch);
/** Returns t, the number of bit errors in a codeword that are always corrected: 8, 10 or 12. */
TANNER_API size_t tanner_bch_t(const tanner_bch *bch);

/** Reads the k bits of `message`, and writes the n - k parity bits that follow them to `parity`. */
TANNER_API void tanner_bch_encode(const tanner_bch *bch, const uint8_t *message, uint8_t *parity);

/** Corrects the n bits of `word` in place, and returns the number of bits that it changed. If no
 *  codeword lies within t bits, it returns -1 and changes nothing. */
TANNER_API int tanner_bch_decode(const tanner_bch *bch, uint8_t *word);

#endif
