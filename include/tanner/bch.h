/* SPDX-License-Identifier: GPL-3.0-or-later */
/** @file The outer BCH codes of DVB-S2, DVB-T2 and DVB-S2X.
 *
 *  Buffers hold one bit per byte, of which the lowest bit counts. A BCH code never changes and
 *  allocates only when it is created, so threads may share it. */
#ifndef TANNER_BCH_H
#define TANNER_BCH_H

#include <tanner/code.h>

typedef struct tanner_bch tanner_bch;

/** The BCH code whose codeword is the message of `inner`, a built-in DVB code. That need not
 *  outlive it. */
TANNER_API tanner_bch *tanner_bch_create(const tanner_code *inner, tanner_error *err);
TANNER_API void tanner_bch_destroy(tanner_bch *bch);

TANNER_API size_t tanner_bch_n(const tanner_bch *bch);
TANNER_API size_t tanner_bch_k(const tanner_bch *bch);
/** The number of errors that it always corrects: 8, 10 or 12. */
TANNER_API size_t tanner_bch_t(const tanner_bch *bch);

/** Writes the n - k parity bits that follow the k bits of `message`. */
TANNER_API void tanner_bch_encode(const tanner_bch *bch, const uint8_t *message, uint8_t *parity);

/** Corrects the n bits of `word` in place, and returns how many it changed. Returns -1, and
 *  changes nothing, if no codeword lies within t bits. */
TANNER_API int tanner_bch_decode(const tanner_bch *bch, uint8_t *word);

#endif
