/* SPDX-License-Identifier: GPL-3.0-or-later */
/* A message of any length in shortened codewords, as packets and rate matching send it. */
#ifndef TANNER_LINK_CODEWORDS_H
#define TANNER_LINK_CODEWORDS_H

#include <math.h>
#include <tanner/decode.h>

/* Clips an LLR and erases NaN, so that no sum of LLRs becomes the infinity of a known bit. */
static inline float tanner_clip_llr(float value, float limit)
{
    const float low = value < limit ? value : limit, within = low > -limit ? low : -limit;
    return isnan(value) ? 0 : within;
}

/* The share of `total` that codeword `index` of `count` takes: the earliest take one more. */
static inline size_t tanner_share(size_t total, size_t count, size_t index)
{
    return total / count + (index < total % count);
}

/* `bits` message bits at the front of `count` frames or instants, whose other bits are zeros. */
typedef struct {
    const tanner_code *code;
    size_t count, bits;
    bool short_first; /* The earliest codewords take one zero more, instead of one bit more. */
} tanner_codewords;

/* The message bits of a codeword. Those of a tail, past `count`, are all in use. */
size_t tanner_codeword_message_bits(const tanner_codewords *words, size_t index);

/* The bits that the code sends for them, with the tail of a convolutional code. */
size_t tanner_codewords_length(const tanner_codewords *words);

/* `message` has room for count * k bits, and is changed. Fails as tanner_encoder_push() does. */
bool tanner_codewords_encode(const tanner_codewords *words, tanner_encoder *encoder,
                             uint8_t *message, uint8_t *encoded, tanner_error *err);

/* Sets the LLRs to those before any reception: erasures, and known zeros at the shortened bits. */
void tanner_codewords_clear(const tanner_codewords *words, float *llrs);

/* The user's options for a decoder of such codewords; refuses those that would get in the way.
 * `invert` is left to the caller, since it must not reach the shortened bits. */
tanner_options *tanner_codewords_options(const tanner_code *code, const tanner_options *options,
                                         tanner_error *err);

/* The same for the receiver of a standard, which makes its own LLRs and shortens nothing. */
tanner_options *tanner_standard_options(const tanner_options *options, tanner_error *err);

/* What the user's LLRs are multiplied by, for the option `invert`. */
float tanner_input_sign(const tanner_options *options);

/* `message` has room for count * k bits. One report stands for all the codewords. */
tanner_report tanner_codewords_decode(const tanner_codewords *words, tanner_decoder *decoder,
                                      const float *llrs, uint8_t *message);

#endif
