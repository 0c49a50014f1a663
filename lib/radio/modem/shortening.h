/* SPDX-License-Identifier: GPL-3.0-or-later */
/* How a burst's record lies in codewords. They share its bits evenly, and the zeros that fill up
 * their messages are not sent. Each codeword begins a symbol. */
#ifndef TANNER_RADIO_MODEM_SHORTENING_H
#define TANNER_RADIO_MODEM_SHORTENING_H

#include "base/pool.h"
#include "link/codewords.h"

typedef struct {
    size_t message_bits, sent_bits, symbols;
    float *llrs; /* As from tanner_codewords_clear(): not 0 where a bit is left out. */
} tanner_word_shape;

typedef struct {
    tanner_codewords words;
    size_t symbols;              /* Of them all. */
    tanner_word_shape shapes[2]; /* The earliest codewords may hold one bit more than the rest. */
} tanner_shortening;

bool tanner_shortening_init(tanner_shortening *shortening, const tanner_code *code,
                            tanner_pool *pool, tanner_error *err);
void tanner_shortening_plan(tanner_shortening *shortening, size_t message_bits, size_t symbol_bits);

static inline const tanner_word_shape *tanner_word_shape_at(const tanner_shortening *shortening,
                                                            size_t word)
{
    return &shortening->shapes[word < shortening->words.bits % shortening->words.count];
}

#endif
