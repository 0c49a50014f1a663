/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "radio/modem/shortening.h"

bool tanner_shortening_init(tanner_shortening *s, const tanner_code *code, tanner_pool *pool,
                            tanner_error *err)
{
    s->words.code = code;
    for (size_t i = 0; i < 2; i++)
        s->shapes[i].llrs = tanner_pool_alloc(pool, tanner_code_n(code), sizeof(float), err);
    return !pool->failed;
}

static void shape(tanner_word_shape *word, const tanner_code *code, size_t message_bits)
{
    if (word->message_bits == message_bits)
        return;
    word->message_bits = message_bits;
    tanner_codewords_clear(&(tanner_codewords){code, 1, message_bits, false}, word->llrs);
    size_t sent = 0;
    for (size_t i = 0, n = tanner_code_n(code); i < n; i++)
        sent += word->llrs[i] == 0;
    word->sent_bits = sent;
}

void tanner_shortening_plan(tanner_shortening *s, size_t message_bits, size_t symbol_bits)
{
    const size_t count = tanner_divide_up(message_bits, tanner_code_k(s->words.code));
    const size_t longer = message_bits % count;
    s->words.count = count;
    s->words.bits = message_bits;
    for (size_t i = 0; i <= (longer > 0); i++) {
        shape(&s->shapes[i], s->words.code, message_bits / count + i);
        s->shapes[i].symbols = tanner_divide_up(s->shapes[i].sent_bits, symbol_bits);
    }
    s->symbols = (count - longer) * s->shapes[0].symbols + longer * s->shapes[1].symbols;
}
