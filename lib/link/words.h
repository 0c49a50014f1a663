/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A message of any length in shortened words of a code, as packets and rate matching send it. */
#ifndef TANNER_LINK_WORDS_H
#define TANNER_LINK_WORDS_H

#include <math.h>
#include <tanner/decode.h>

/* Beyond any decoder's clamp, but so that no sum of users' values passes for a known bit. */
static inline float tanner_finite(float value, float limit)
{
    const float low = value < limit ? value : limit, within = low > -limit ? low : -limit;
    return isnan(value) ? 0 : within;
}

/* The share of `total` that word `index` of `count` takes: the earliest take one more. */
static inline size_t tanner_share(size_t total, size_t count, size_t index)
{
    return total / count + (index < total % count);
}

/* `bits` message bits at the front of `count` frames or instants, whose other bits are zeros. */
typedef struct {
    const tanner_code *code;
    size_t count, bits;
    bool short_first; /* The earliest words take one zero more, instead of one bit more. */
} tanner_words;

/* The message bits of a word. Those of a tail, past `count`, are all in use. */
size_t tanner_words_carried(const tanner_words *words, size_t index);

/* The bits that the code sends for them, with the tail of a convolutional code. */
size_t tanner_words_size(const tanner_words *words);

/* `message` has room for count * k bits, and is changed. Fails as tanner_encoder_push() does. */
bool tanner_words_encode(const tanner_words *words, tanner_encoder *encoder, uint8_t *message,
                         uint8_t *encoded, tanner_error *err);

/* Makes the soft values of words of which nothing was received but the zeros are known. */
void tanner_words_clear(const tanner_words *words, float *soft);

/* The user's options for a decoder of such words; refuses those that would get in the way. */
tanner_options *tanner_words_options(const tanner_code *code, const tanner_options *options,
                                     tanner_error *err);

/* `message` has room for count * k bits. One report stands for all the words. */
tanner_report tanner_words_decode(const tanner_words *words, tanner_decoder *decoder,
                                  const float *soft, uint8_t *message);

#endif
